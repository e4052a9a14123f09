/* Real scans that their vendors' software wrote in two formats. */
#include "read/reading.h"

static void test_two_formats_of_one_scan_agree(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {
        {"ang/ebsdlab_cu.ang", "osc/ebsdlab_cu.osc"},
        {"ang/openxy_steel.ang", "osc/openxy_steel.osc"},
        {"ang/openxy_steel.ang", "grainfile/openxy_steel.txt"},
        {"ctf/defdap_small.ctf", "crc/defdap_small.cpr"},
        {"ctf/zr_point.ctf", "ctf/zr_comma.ctf"},
    };
    static gf_scan other;
    set("symmetry", "-1");
    for (size_t i = 0; i < GF_COUNT_OF(pairs); i++) {
        assert_ok(read_path(corpus_file(pairs[i][0]).text));
        assert_ok(gf_read_scan(corpus_file(pairs[i][1]).text, 0, &settings, NULL, &other, &error));
        assert_int_equal(other.grid.type, scan.grid.type);
        assert_int_equal(other.grid.cols, scan.grid.cols);
        assert_int_equal(other.grid.rows, scan.grid.rows);
        assert_near(other.grid.step[1], scan.grid.step[1], 1e-6);
        for (int64_t k = 0; k < 3 * gf_grid_size(&scan.grid); k++) {
            assert_int_equal(other.phase[k / 3], scan.phase[k / 3]);
            if (scan.phase[k / 3]) {
                assert_near(other.euler[k], scan.euler[k], 1e-4);
            }
        }
        gf_scan_clear(&other);
    }
}

int run_corpus_tests(void)
{
    const struct CMUnitTest tests[] = {reading_test(test_two_formats_of_one_scan_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
