#include "support/support.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fail_at(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        fail_at(file, line, "%.17g is not within %g of %.17g", actual, tolerance, expected);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (!strstr(text, part)) {
        fail_at(file, line, "'%s' is not in '%.2000s'", part, text);
    }
}

int make_scratch(void **state)
{
    const char *temporary = getenv("TMPDIR");
    test_path pattern = path_in(temporary ? temporary : "/tmp", "grainfit-test-XXXXXX");
    *state = mkdtemp(pattern.text) ? strdup(pattern.text) : NULL;
    return *state ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

int remove_scratch(void **state)
{
    enum { OPEN_FOLDERS = 16 };
    int status = nftw(*state, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return status;
}

test_path path_in(const char *folder, const char *name)
{
    test_path path;
    require(snprintf(path.text, sizeof path.text, "%s/%s", folder, name) < (int)sizeof path.text);
    return path;
}

test_path write_test_file(const char *folder, const char *name, const void *bytes, size_t count)
{
    test_path path = path_in(folder, name);
    FILE *file = fopen(path.text, "wb");
    require(file);
    require(fwrite(bytes, 1, count, file) == count);
    require(fclose(file) == 0);
    return path;
}

gf_text read_test_file(const char *folder, const char *name)
{
    test_path path = path_in(folder, name);
    FILE *file = fopen(path.text, "rb");
    if (!file) {
        fail_at(__FILE__, __LINE__, "cannot open %s", path.text);
    }
    gf_text text = {0};
    char block[4096];
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;) {
        gf_text_append_bytes(&text, block, count);
    }
    require(fclose(file) == 0 && !text.failed);
    return text;
}

test_path corpus_file(const char *name)
{
    const char *folder = getenv("GRAINFIT_CORPUS");
    if (!folder || !*folder) {
        print_message("skipped: GRAINFIT_CORPUS does not name a folder of real scans\n");
        skip();
        abort();
    }
    return path_in(folder, name);
}
