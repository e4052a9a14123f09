/* Items that are freed together. */
#include <string.h>

#include "core/arena.h"
#include "support/support.h"

enum { COUNT = 5000, LONGEST = 301 };

static size_t size_of(int i)
{
    return 1 + (size_t)i * 37 % LONGEST;
}

static void copies_from_many_threads_stay_whole(void **state)
{
    (void)state;
    gf_arena arena = {0};
    static unsigned char *copies[COUNT];
#pragma omp parallel for num_threads(4) schedule(dynamic)
    for (int i = 0; i < COUNT; i++) {
        unsigned char item[LONGEST];
        memset(item, i % 251, sizeof item);
        copies[i] = gf_arena_copy(&arena, item, size_of(i));
    }
    for (int i = 0; i < COUNT; i++) {
        require(copies[i] && (uintptr_t)copies[i] % sizeof(double) == 0);
        for (size_t k = 0; k < size_of(i); k++) {
            require(copies[i][k] == i % 251);
        }
    }
    gf_arena_free(&arena);
}

static void an_item_may_fill_a_block_and_an_arena_be_used_again(void **state)
{
    (void)state;
    static char block[GF_ARENA_BLOCK_BYTES];
    memset(block, 'z', sizeof block);
    gf_arena arena = {0};
    for (int round = 0; round < 2; round++) {
        const char *first = gf_arena_copy(&arena, "a", 2);
        const char *whole = gf_arena_copy(&arena, block, sizeof block);
        const char *last = gf_arena_copy(&arena, "b", 2);
        assert_string_equal(first, "a");
        assert_memory_equal(whole, block, sizeof block);
        assert_string_equal(last, "b");
        gf_arena_free(&arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_from_many_threads_stay_whole),
        cmocka_unit_test(an_item_may_fill_a_block_and_an_arena_be_used_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
