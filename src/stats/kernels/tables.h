/* The tables that gf_kernels_select chooses among. */
#ifndef GF_STATS_KERNELS_TABLES_H
#define GF_STATS_KERNELS_TABLES_H

#include "stats/kernels/kernels.h"

extern const gf_kernels gf_scalar_kernels;

#endif
