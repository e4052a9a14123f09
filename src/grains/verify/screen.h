/* A quick look that spares most grains of a clean scan the search for boundaries. */
#ifndef GF_GRAINS_VERIFY_SCREEN_H
#define GF_GRAINS_VERIFY_SCREEN_H

#include "grains/verify/mesh.h"

/* False if the steps are too small or too scattered for any border to stand. */
bool gf_may_hold_boundary(const gf_mesh *mesh);

#endif
