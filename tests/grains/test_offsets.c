/* The sites nearby, against the positions of the points. */
#include "grains/clean/offsets.h"
#include "support/support.h"

/* The point at a place, by trying them all; -1 if there is none. */
static int64_t point_at(const gf_grid *grid, gf_vector place)
{
    for (int64_t i = 0; i < gf_grid_size(grid); i++) {
        gf_site site = gf_grid_site(grid, i);
        gf_vector own = gf_grid_position(grid, site);
        if (fabs(own.x - place.x) + fabs(own.y - place.y) + fabs(own.z - place.z) < 1e-9 &&
            site.col < gf_grid_row_length(grid, site.row)) {
            return i;
        }
    }
    return -1;
}

static void check_grid(gf_grid grid)
{
    gf_nearby nearby = gf_nearby_of(&grid);
    int inside_count = 0;
    for (int64_t i = 0; i < gf_grid_size(&grid); i++) {
        gf_surroundings around = gf_surroundings_of(&grid, &nearby, i);
        gf_vector from = gf_grid_position(&grid, around.site);
        inside_count += around.strides != NULL;
        for (int k = 0; k < nearby.count; k++) {
            gf_offset offset = nearby.offsets[k];
            gf_vector to = {from.x + offset.x / 2.0, from.y + offset.row, from.z + offset.slice};
            assert_int_equal(gf_index_nearby(&around, k), point_at(&grid, to));
        }
    }
    require(inside_count > 0);
}

static void offsets_lead_to_their_points_inside_and_at_the_edge(void **state)
{
    (void)state;
    check_grid(gf_grid_square(9, 12, 1));
    check_grid(gf_grid_square(9, 7, 6));
    for (int kind = 0; kind < 4; kind++) {
        gf_grid grid = gf_grid_square(10, 9, 1);
        grid.type = GF_GRID_HEXAGONAL;
        grid.shifted_parity = kind & 1;
        grid.short_rows[kind & 1] = kind >= 2;
        check_grid(grid);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(offsets_lead_to_their_points_inside_and_at_the_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
