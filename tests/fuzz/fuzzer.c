/* libFuzzer's entry points. tests/fuzz/run chooses the target and the folder for its seeds. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "fuzz/targets.h"
#include "support/support.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const fuzz_target *target;
static void *scratch;

static void leave_scratch(void)
{
    (void)remove_scratch(&scratch);
}

static void write_seeds(const char *corpus)
{
    sample seeds[MOST_SEEDS] = {0};
    target->make_seeds(seeds);
    for (int i = 0; i < MOST_SEEDS && seeds[i].bytes; i++) {
        char name[32];
        gf_format(name, sizeof name, "seed-%d", i);
        write_anew(corpus, name, seeds[i]);
    }
    free_samples();
}

/* Without a target, lists them. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    const char *name = getenv("FUZZ_TARGET");
    const char *corpus = getenv("FUZZ_CORPUS");
    for (target = fuzz_targets; target->name; target++) {
        if (!name) {
            puts(target->name);
        } else if (corpus && strcmp(name, target->name) == 0) {
            write_seeds(corpus);
            require(make_scratch(&scratch) == 0 && atexit(leave_scratch) == 0);
            return 0;
        }
    }
    if (name) {
        (void)fprintf(stderr, "no target '%s', or no FUZZ_CORPUS\n", name);
    }
    exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    target->run(scratch, target->file_name, (sample){(const char *)bytes, size});
    return 0;
}
