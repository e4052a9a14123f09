/* Numbers from text, and sizes that must not overflow. */
#include "core/memory.h"
#include "core/number.h"
#include "support/support.h"

static void a_real_is_the_whole_text(void **state)
{
    (void)state;
    double value = 0;
    assert_true(gf_parse_real(" 2.5e-1\t", &value));
    assert_near(value, 0.25, 0);
    assert_true(gf_parse_real("-1,5", &value));
    assert_near(value, -1.5, 0);
    static const char *const refused[] = {"", " ", "1.5 deg", "1,000.5", "nan", "inf", "1e999"};
    for (size_t i = 0; i < GF_COUNT_OF(refused); i++) {
        assert_false(gf_parse_real(refused[i], &value));
    }
}

static void an_integer_is_whole_and_in_range(void **state)
{
    (void)state;
    int64_t value = 0;
    assert_true(gf_parse_integer("-9223372036854775808", &value));
    assert_true(value == INT64_MIN);
    assert_false(gf_parse_integer("9223372036854775808", &value));
    assert_false(gf_parse_integer("2.0", &value));
    assert_false(gf_parse_integer("", &value));
}

static void sizes_that_overflow_are_refused(void **state)
{
    (void)state;
    int64_t product = 0;
    assert_true(gf_multiply_counts(INT64_C(1) << 31, INT64_C(1) << 31, &product));
    assert_true(product == INT64_C(1) << 62);
    assert_false(gf_multiply_counts(INT64_C(1) << 32, INT64_C(1) << 31, &product));
    assert_false(gf_multiply_counts(-1, -1, &product));
    assert_null(gf_allocate(INT64_C(1) << 61, 8));
    assert_null(gf_allocate_zeroed(-1, 1));
}

static void a_failed_growth_keeps_the_array(void **state)
{
    (void)state;
    gf_error error;
    double *array = NULL;
    int64_t capacity = 0;
    assert_ok(GF_RESERVE(array, capacity, 1, &error));
    array[0] = 42;
    assert_ok(GF_RESERVE(array, capacity, 1000, &error));
    assert_int_equal(GF_RESERVE(array, capacity, INT64_MAX, &error), GF_ERROR_MEMORY);
    assert_int_equal(capacity, 1000);
    assert_near(array[0], 42, 0);
    free(array);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_real_is_the_whole_text),
        cmocka_unit_test(an_integer_is_whole_and_in_range),
        cmocka_unit_test(sizes_that_overflow_are_refused),
        cmocka_unit_test(a_failed_growth_keeps_the_array),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
