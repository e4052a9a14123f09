/* Refusing a size before anything of that size is allocated. */
#ifndef GF_READ_CAPACITY_H
#define GF_READ_CAPACITY_H

#include <stdint.h>

#include "core/status.h"

/* Checks a claim of cols x rows x slices points (a plain count is count x 1 x 1) against
 * GF_MAX_POINTS and against the memory that reading them takes. `claimant` starts the message: "the
 * header", "dataset /a/b". The product is stored in `count` unless that is NULL. */
gf_status gf_check_capacity(const char *claimant, int64_t cols, int64_t rows, int64_t slices,
                            int64_t *count, gf_error *error) GF_CHECKED;

/* The most bytes that this process could hold: the least of the machine's memory and swap, its
 * resource limits and its control group's limit. */
int64_t gf_memory_limit(void);

#endif
