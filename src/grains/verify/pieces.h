/* A label's points need not touch. This decides about the pieces that touch no other. */
#ifndef GF_GRAINS_VERIFY_PIECES_H
#define GF_GRAINS_VERIFY_PIECES_H

#include "grains/partition.h"
#include "grains/verify/clumps.h"

/* A rim, or a piece too small for a sub-grain, goes to the largest part, as outliers where it
 * differs. The others stay one grain if the region has no cut and they all agree; else each is a
 * part. */
gf_status gf_settle_pieces(const gf_mesh *mesh, gf_clumps *clumps, gf_partition *partition,
                           gf_error *error) GF_CHECKED;

#endif
