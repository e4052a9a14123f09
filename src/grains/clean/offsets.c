#include "grains/clean/offsets.h"

#include "core/assertion.h"

static int parity_of_row(const gf_grid *grid, int row)
{
    return grid->type == GF_GRID_HEXAGONAL ? row & 1 : 0;
}

gf_offset gf_offset_nearest(const gf_grid *grid, double x, double y, double z)
{
    int row = (int)lround(y / gf_row_pitch(grid));
    int parity = parity_of_row(grid, row);
    return (gf_offset){2 * (int)lround(x - parity / 2.0) + parity, row, (int)lround(z)};
}

static void add_shell(const gf_grid *grid, int length_squared, gf_nearby *nearby)
{
    for (int slice = 0; slice <= (grid->slices > 1 ? GF_NEARBY_SLICES : 0); slice++) {
        for (int row = slice ? -GF_NEARBY_STEPS : 0; row <= GF_NEARBY_STEPS; row++) {
            for (int x = slice || row ? -2 * GF_NEARBY_STEPS : 1; x <= 2 * GF_NEARBY_STEPS; x++) {
                gf_offset offset = {x, row, slice};
                if ((x & 1) == parity_of_row(grid, row) &&
                    lround(gf_offset_length_squared(grid, offset)) == length_squared) {
                    GF_ASSERT(nearby->count + 2 <= GF_MAX_NEARBY);
                    nearby->offsets[nearby->count++] = offset;
                    nearby->offsets[nearby->count++] = gf_offset_times(offset, -1);
                }
            }
        }
    }
}

gf_nearby gf_nearby_of(const gf_grid *grid)
{
    gf_nearby nearby = {.count = 0};
    add_shell(grid, 1, &nearby);
    nearby.direct_count = nearby.count;
    add_shell(grid, 2, &nearby);
    nearby.touching_count = nearby.count;
    for (int length_squared = 3; length_squared <= (grid->slices > 1 ? 5 : 10); length_squared++) {
        add_shell(grid, length_squared, &nearby);
    }
    for (int parity = 0; parity < 2; parity++) {
        gf_site from = {GF_NEARBY_STEPS, parity, 0};
        for (int k = 0; k < nearby.count; k++) {
            gf_site to = from;
            (void)gf_site_move(grid, &to, nearby.offsets[k]);
            nearby.strides[parity][k] = gf_grid_index(grid, to) - gf_grid_index(grid, from);
        }
    }
    return nearby;
}
