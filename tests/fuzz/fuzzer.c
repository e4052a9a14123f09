/* libFuzzer's entry points. tests/fuzz/run chooses the target and gives it a folder. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/number.h"
#include "fuzz/targets.h"
#include "support/support.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const fuzz_target *target;
static const char *folder;

static void write_seeds(void)
{
    sample seeds[MOST_SEEDS] = {0};
    target->make_seeds(seeds);
    for (int i = 0; i < MOST_SEEDS && seeds[i].bytes; i++) {
        char name[32];
        gf_format(name, sizeof name, "corpus/seed-%d", i);
        write_test_file(folder, name, seeds[i].bytes, seeds[i].size);
    }
    free_samples();
}

/* Without a target, lists them. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    const char *name = getenv("FUZZ_TARGET");
    folder = getenv("FUZZ_FOLDER");
    for (target = fuzz_targets; target->name; target++) {
        if (!name) {
            puts(target->name);
        } else if (folder && strcmp(name, target->name) == 0) {
            write_seeds();
            return 0;
        }
    }
    if (name) {
        (void)fprintf(stderr, "no target '%s', or no FUZZ_FOLDER\n", name);
    }
    exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    target->run(folder, target->file_name, (sample){(const char *)bytes, size});
    return 0;
}
