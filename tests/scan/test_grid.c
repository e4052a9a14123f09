/* Neighbours and cells, against the positions of the points. */
#include "scan/grid.h"
#include "support/support.h"

/* With these steps, every neighbour lies at a distance of 1. */
static gf_grid unit_hexagonal_grid(int shifted_parity, int short_parity, int64_t slices)
{
    gf_grid grid = gf_grid_square(5, 4, slices);
    grid.type = GF_GRID_HEXAGONAL;
    grid.step[1] = sqrt(3) / 2;
    grid.shifted_parity = shifted_parity;
    grid.short_rows[0] = short_parity == 0;
    grid.short_rows[1] = short_parity == 1;
    return grid;
}

static bool is_point(const gf_grid *grid, int64_t index)
{
    gf_site site = gf_grid_site(grid, index);
    return site.col < gf_grid_row_length(grid, site.row);
}

static bool one_step_apart(const gf_grid *grid, int64_t first, int64_t second)
{
    gf_vector a = gf_grid_position(grid, gf_grid_site(grid, first));
    gf_vector b = gf_grid_position(grid, gf_grid_site(grid, second));
    return fabs(hypot(hypot(a.x - b.x, a.y - b.y), a.z - b.z) - 1) < 1e-9;
}

static void check_pair(const gf_grid *grid, int64_t a, int64_t b)
{
    int forward = gf_grid_forward_directions(grid);
    int ways = 0;
    for (int direction = 0; direction < 2 * forward; direction++) {
        if (gf_grid_neighbour(grid, gf_grid_site(grid, a), direction) == b) {
            ways++;
            assert_int_equal(b > a, direction < forward);
            int back = (direction + forward) % (2 * forward);
            assert_int_equal(gf_grid_neighbour(grid, gf_grid_site(grid, b), back), a);
        }
    }
    assert_int_equal(ways, is_point(grid, a) && is_point(grid, b) && one_step_apart(grid, a, b));
}

static void neighbours_are_the_points_one_step_away(void **state)
{
    (void)state;
    const gf_grid grids[] = {
        gf_grid_square(5, 4, 1),       gf_grid_square(1, 4, 1),      gf_grid_square(4, 3, 3),
        unit_hexagonal_grid(1, 1, 1),  unit_hexagonal_grid(0, 0, 1), unit_hexagonal_grid(1, -1, 1),
        unit_hexagonal_grid(0, -1, 1), unit_hexagonal_grid(1, 1, 2),
    };
    for (size_t g = 0; g < GF_COUNT_OF(grids); g++) {
        int64_t size = gf_grid_size(&grids[g]);
        for (int64_t pair = 0; pair < size * size; pair++) {
            check_pair(&grids[g], pair / size, pair % size);
        }
    }
}

static void padding_is_not_counted(void **state)
{
    (void)state;
    gf_grid grid = unit_hexagonal_grid(1, 1, 1);
    grid.rows = 3;
    assert_int_equal(gf_grid_size(&grid), 15);
    assert_int_equal(gf_grid_point_count(&grid), 5 + 4 + 5);
}

static void cells_are_regular_hexagons_or_boxes(void **state)
{
    (void)state;
    gf_grid hexagonal = unit_hexagonal_grid(1, 1, 1);
    double side = 1 / sqrt(3);
    assert_near(gf_grid_cell_measure(&hexagonal), 1.5 * sqrt(3) * side * side, 1e-15);
    for (int direction = 0; direction < 6; direction++) {
        assert_near(gf_grid_face_measure(&hexagonal, direction), side, 1e-15);
    }
    gf_grid volume = {.cols = 2, .rows = 2, .slices = 2, .step = {2, 3, 5}};
    assert_near(gf_grid_cell_measure(&volume), 30, 0);
    assert_near(gf_grid_face_measure(&volume, 0), 15, 0);
    assert_near(gf_grid_face_measure(&volume, 1), 10, 0);
    assert_near(gf_grid_face_measure(&volume, 2), 6, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neighbours_are_the_points_one_step_away),
        cmocka_unit_test(padding_is_not_counted),
        cmocka_unit_test(cells_are_regular_hexagons_or_boxes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
