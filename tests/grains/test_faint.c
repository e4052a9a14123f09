/* The minimum cut is the best of all sets, and finds boundaries that single steps do not show. */
#include <string.h>

#include "fixture.h"
#include "grains/verify/min_cut.h"

enum { SMALL_COUNT = 12, MOST_FORWARD = 3 };

/* Of the set whose points are the bits of `set`, from the definition. */
static double gain_of(const gf_mesh *mesh, const gf_turn *turns, double toll, unsigned set)
{
    double gain = 0;
    for (int32_t i = 0; i < mesh->count; i++) {
        for (int direction = 0; direction < mesh->forward_count; direction++) {
            int32_t other = gf_mesh_neighbours(mesh, i)[direction];
            int rise = other < 0 ? 0 : (int)(set >> other & 1) - (int)(set >> i & 1);
            double turn = turns[gf_mesh_forward_edge(mesh, i, direction)][1];
            gain += rise ? rise * turn - toll : 0;
        }
    }
    return gain;
}

/* A block of 3 x 2 x 2 points, or a sheet of 4 x 3, with any turn on each edge. */
static void draw_graph(gf_mesh *mesh, gf_turn *turns, gf_random *random)
{
    static const int extents[2][MOST_FORWARD] = {{4, 3}, {3, 2, 2}};
    int forward = mesh->forward_count;
    memset(mesh->neighbours, 0xFF, sizeof *mesh->neighbours * SMALL_COUNT * 2 * MOST_FORWARD);
    for (int direction = 0, stride = 1; direction < forward; direction++) {
        int extent = extents[forward - 2][direction];
        for (int32_t i = 0; i < SMALL_COUNT; i++) {
            gf_turn *turn = &turns[gf_mesh_forward_edge(mesh, i, direction)];
            *turn = (gf_turn){0};
            if (i / stride % extent + 1 < extent) {
                mesh->neighbours[i * 2 * forward + direction] = i + stride;
                mesh->neighbours[(i + stride) * 2 * forward + forward + direction] = i;
                *turn = (gf_turn){5, (float)gf_random_normal(random), -5};
            }
        }
        stride *= extent;
    }
}

static void no_set_gains_more_than_the_minimum_cut(void **state)
{
    (void)state;
    const float toll = 0.5F;
    gf_random random = gf_random_of(11, 0);
    gf_flow flow = {0};
    int gainful_count = 0;
    for (int trial = 0; trial < 60; trial++) {
        int32_t neighbours[SMALL_COUNT * 2 * MOST_FORWARD];
        gf_turn turns[SMALL_COUNT * MOST_FORWARD];
        gf_mesh mesh = {
            .count = SMALL_COUNT, .forward_count = 2 + trial % 2, .neighbours = neighbours};
        draw_graph(&mesh, turns, &random);
        double best = 0;
        for (unsigned set = 0; set < 1U << SMALL_COUNT; set++) {
            best = fmax(best, gain_of(&mesh, turns, toll, set));
        }
        gainful_count += best > 0;

        int32_t side[SMALL_COUNT];
        assert_int_equal(gf_flow_reserve(&flow, &mesh, NULL), GF_OK);
        int32_t size = gf_min_cut(&flow, &mesh, turns, (gf_turn){0, 1, 0}, toll, side);
        unsigned found = 0;
        for (int i = 0; i < SMALL_COUNT; i++) {
            found |= (unsigned)side[i] << i;
        }
        assert_int_equal(size, __builtin_popcount(found));
        assert_near(gain_of(&mesh, turns, toll, found), best, 1e-3);
    }
    assert_true(gainful_count > 40);
    gf_flow_free(&flow);
}

static gf_vector random_vector(gf_random *random)
{
    gf_quat q = gf_random_orientation(random);
    return (gf_vector){q.x, q.y, q.z};
}

static bool is_turned(const gf_result *result, int64_t index)
{
    gf_site site = site_of(result, index);
    return 3 * site.col + site.row > 40;
}

/* As in deformed metal, the lattice ripples every few points. */
static gf_result *analyse_rippled_grain(int seed, double jump_deg)
{
    gf_result *result = new_result(seed % 2 ? hexagonal_grid(22, 20) : gf_grid_square(22, 20, 1));
    gf_random random = gf_random_of((uint64_t)seed, 1);
    add_noise(result, 0.2, (uint64_t)seed);
    for (int ripple = 0; ripple < 12; ripple++) {
        gf_vector axis = random_vector(&random);
        gf_vector wave = random_vector(&random);
        for (int64_t i = 0; i < site_count(result); i++) {
            gf_site site = site_of(result, i);
            gf_vector place = {(double)site.col, (double)site.row, 2 * M_PI};
            turn_in_sample(result, i, axis, 0.3 * sin(gf_vector_dot(wave, place)));
        }
    }
    gf_vector axis = random_vector(&random);
    for (int64_t i = 0; i < site_count(result); i++) {
        turn_in_sample(result, i, axis, is_turned(result, i) ? jump_deg : 0);
    }
    analyse(result);
    return result;
}

/* Two grains, with 95% of the points on their own side. */
static bool is_found(const gf_result *result)
{
    int64_t right_count = 0;
    for (int64_t i = 0; i < site_count(result); i++) {
        bool beyond = result->grain_id[i] != result->grain_id[0];
        right_count += result->scan.phase[i] && beyond == is_turned(result, i);
    }
    return result->grain_count == 2 && 20 * right_count >= 19 * result->regions[0].n_points;
}

static void a_small_jump_among_ripples_is_found_and_ripples_alone_are_not(void **state)
{
    (void)state;
    int found_count = 0;
    for (int seed = 0; seed < 100; seed++) {
        gf_result *jumping = analyse_rippled_grain(seed, 1.3);
        gf_result *plain = analyse_rippled_grain(seed, 0);
        found_count += is_found(jumping);
        assert_int_equal(plain->grain_count, 1);
        free_result(jumping);
        free_result(plain);
    }
    assert_in_range(found_count, 93, 100); /* more than merging finds alone */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_set_gains_more_than_the_minimum_cut),
        cmocka_unit_test(a_small_jump_among_ripples_is_found_and_ripples_alone_are_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
