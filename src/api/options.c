#include "api/handles.h"
#include "core/memory.h"
#include "read/read.h"
#include "write/pictures/choices.h"

gf_settings gf_settings_of(const gf_options *options)
{
    if (options) {
        return options->settings;
    }
    gf_settings defaults;
    gf_settings_init(&defaults);
    return defaults;
}

gf_status gf_options_new(gf_options **options, gf_error *error)
{
    gf_status status = GF_NEW(*options, 1, error);
    if (status == GF_OK) {
        gf_settings_init(&(*options)->settings);
    }
    return status;
}

gf_status gf_options_set(gf_options *options, const char *name, const char *value, gf_error *error)
{
    gf_status status = GF_OK;
    gf_settings changed = options->settings;
    GF_TRY(gf_settings_assign(&changed, name, value, error));
    GF_TRY(gf_read_check_settings(&changed, error));
    GF_TRY(gf_check_picture_settings(&changed, NULL, error));
    options->settings = changed;
done:
    return status;
}

void gf_options_free(gf_options *options)
{
    free(options);
}
