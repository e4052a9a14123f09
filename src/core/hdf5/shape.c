/* Comparing and describing the shapes of arrays. */
#include <inttypes.h>
#include <string.h>

#include "core/hdf5/input.h"
#include "core/number.h"

gf_h5_shape gf_h5_squeeze(gf_h5_shape shape)
{
    int rank = 0;
    for (int i = 0; i < shape.rank; i++) {
        if (shape.dims[i] != 1) {
            shape.dims[rank++] = shape.dims[i];
        }
    }
    shape.rank = rank;
    return shape;
}

bool gf_h5_shapes_agree(const gf_h5_shape *a, const gf_h5_shape *b)
{
    gf_h5_shape first = gf_h5_squeeze(*a);
    gf_h5_shape second = gf_h5_squeeze(*b);
    if (first.rank <= 1 || second.rank <= 1) {
        return first.count == second.count;
    }
    return first.rank == second.rank &&
           memcmp(first.dims, second.dims, (size_t)first.rank * sizeof *first.dims) == 0;
}

gf_h5_text gf_h5_shape_text(const gf_h5_shape *shape)
{
    gf_h5_text result;
    gf_format(result.text, sizeof result.text, "%" PRId64,
              shape->rank ? shape->dims[0] : shape->count);
    for (int i = 1; i < shape->rank; i++) {
        size_t used = strlen(result.text);
        gf_format(result.text + used, sizeof result.text - used, " x %" PRId64, shape->dims[i]);
    }
    return result;
}
