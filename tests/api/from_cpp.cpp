// The public headers compile and link as C++.
#include <grainfit/grainfit.h>

int main()
{
    gf_options *options = nullptr;
    bool refused = gf_options_new(&options, nullptr) == GF_OK &&
                   gf_options_set(options, "model", "bingham", nullptr) == GF_ERROR_ARGUMENT;
    gf_options_free(options);
    gf_fit_free(nullptr);
    return refused && *gf_version() ? 0 : 1;
}
