/* The parts from which merging starts. */
#ifndef GF_GRAINS_VERIFY_BANDS_H
#define GF_GRAINS_VERIFY_BANDS_H

#include "grains/verify/mesh.h"

/* Makes a part of each point. A large region is then merged into small patches in bands of rows,
 * which share the threads and take far less memory than the whole would. */
gf_status gf_start_parts(const gf_mesh *mesh, float strictness, gf_partition *partition,
                         gf_error *error) GF_CHECKED;

#endif
