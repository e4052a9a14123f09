#include "core/checksum.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

static gf_checksum to_hex(XXH128_hash_t hash)
{
    gf_checksum checksum;
    (void)snprintf(checksum.hex, sizeof checksum.hex, "%016" PRIx64 "%016" PRIx64, hash.high64,
                   hash.low64);
    return checksum;
}

gf_checksum gf_checksum_bytes(const void *bytes, size_t count)
{
    return to_hex(XXH3_128bits(bytes, count));
}

static gf_status add_file(XXH3_state_t *state, const char *path, gf_error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return GF_FAIL(error, GF_ERROR_INPUT, "%s: %s", path, strerror(errno));
    }
    char block[1 << 16];
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;) {
        (void)XXH3_128bits_update(state, block, count); /* fails only on NULL */
    }
    gf_status status =
        ferror(file) ? GF_FAIL(error, GF_ERROR_INPUT, "%s: %s", path, strerror(errno)) : GF_OK;
    (void)fclose(file);
    return status;
}

gf_status gf_checksum_files(const char *const *paths, int count, gf_checksum *checksum,
                            gf_error *error)
{
    XXH3_state_t state = {0};
    (void)XXH3_128bits_reset(&state);
    gf_status status = GF_OK;
    for (int i = 0; i < count && status == GF_OK; i++) {
        status = add_file(&state, paths[i], error);
    }
    *checksum = to_hex(XXH3_128bits_digest(&state));
    return status;
}
