#include "stats/kernels/tables.h"

gf_status gf_kernels_select(gf_isa isa, const gf_kernels **kernels, gf_error *error)
{
    if (isa != GF_ISA_AUTO && isa != GF_ISA_SCALAR) {
        return GF_FAIL(error, GF_ERROR_ARGUMENT, "that instruction set is not available");
    }
    *kernels = &gf_scalar_kernels;
    return GF_OK;
}
