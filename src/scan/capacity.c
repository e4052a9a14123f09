#include "scan/capacity.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

#include "core/memory.h"
#include "core/number.h"
#include "scan/grid.h"

/* The list of points (angles, phase, x, y, confidence) and the phase map. The rest of a job takes
 * more, so this never refuses a scan that could be finished. */
enum { READING_BYTES_PER_POINT = 29 };

/* Asking the system costs more than reading a scan this small. */
enum { ALWAYS_FITTING_POINTS = 1 << 18 };

static int64_t lesser(int64_t limit, uint64_t other)
{
    return other < (uint64_t)limit ? (int64_t)other : limit;
}

/* The number in a control group's file; "max" and a missing file leave the limit as it is. */
static int64_t apply_limit_file(int64_t limit, const char *path)
{
    FILE *file = fopen(path, "re");
    if (!file) {
        return limit;
    }
    char line[32];
    int64_t bytes = 0;
    if (fgets(line, sizeof line, file) && gf_parse_integer(line, &bytes) && bytes > 0) {
        limit = lesser(limit, bytes);
    }
    (void)fclose(file);
    return limit;
}

/* A scheduler may set the limit on any ancestor of the process's group. */
static int64_t apply_group_limits(int64_t limit, const char *root, char *group, const char *name)
{
    for (;;) {
        char path[1200];
        gf_format(path, sizeof path, "%s%s/%s", root, group, name);
        limit = apply_limit_file(limit, path);
        char *slash = strrchr(group, '/');
        if (!slash) {
            return limit;
        }
        *slash = '\0';
    }
}

static int64_t apply_control_groups(int64_t limit)
{
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file) {
        return limit;
    }
    for (char line[1024]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *version_1 = strstr(line, ":memory:");
        if (strncmp(line, "0::", 3) == 0) {
            limit = apply_group_limits(limit, "/sys/fs/cgroup", line + 3, "memory.max");
        } else if (version_1) {
            limit = apply_group_limits(limit, "/sys/fs/cgroup/memory",
                                       version_1 + strlen(":memory:"), "memory.limit_in_bytes");
        }
    }
    (void)fclose(file);
    return limit;
}

int64_t gf_memory_limit(void)
{
    int64_t limit = INT64_MAX;
    struct sysinfo machine;
    if (sysinfo(&machine) == 0) {
        limit = lesser(limit, ((uint64_t)machine.totalram + machine.totalswap) * machine.mem_unit);
    }
    static const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t i = 0; i < GF_COUNT_OF(resources); i++) {
        struct rlimit resource;
        if (getrlimit(resources[i], &resource) == 0) {
            limit = lesser(limit, resource.rlim_cur);
        }
    }
    return apply_control_groups(limit);
}

gf_size_text gf_describe_size(int64_t cols, int64_t rows, int64_t slices)
{
    gf_size_text size;
    gf_format(size.text, sizeof size.text,
              slices != 1 ? "%" PRId64 " x %" PRId64 " x %" PRId64 : "%" PRId64 " x %" PRId64, cols,
              rows, slices);
    return size;
}

gf_status gf_check_capacity(const char *claimant, int64_t cols, int64_t rows, int64_t slices,
                            int64_t *count, gf_error *error)
{
    gf_size_text size = gf_describe_size(cols, rows, slices);
    if (rows == 1 && slices == 1) {
        gf_format(size.text, sizeof size.text, "%" PRId64, cols);
    }
    int64_t product = 0;
    if (!gf_multiply_counts(cols, rows, &product) ||
        !gf_multiply_counts(product, slices, &product) || product > GF_MAX_POINTS) {
        return GF_FAIL(error, GF_ERROR_INPUT,
                       "%s claims %s points, beyond the limit of %" PRId64 " points", claimant,
                       size.text, GF_MAX_POINTS);
    }
    int64_t needed = product * READING_BYTES_PER_POINT;
    int64_t limit = product > ALWAYS_FITTING_POINTS ? gf_memory_limit() : INT64_MAX;
    if (needed > limit) {
        return GF_FAIL(error, GF_ERROR_MEMORY,
                       "%s claims %s points, which need over %" PRId64
                       " MB of memory, and the limit here is %" PRId64 " MB",
                       claimant, size.text, needed / 1000000, limit / 1000000);
    }
    if (count) {
        *count = product;
    }
    return GF_OK;
}
