#include "read/archive/scratch.h"

#include <errno.h>
#include <string.h>

#include "core/memory.h"
#include "core/number.h"
#include "core/path.h"
#include "platform/environment.h"
#include "read/read.h"

enum { BLOCK_BYTES = 1 << 18, LONGEST_EXTENSION = 12 };

/* Without its dot, which Windows drops where no extension follows. */
static const char file_stem[] = "member";
static const char lock_name[] = "lock";

/* The machines of a cluster may share TMPDIR but not their locks, so each minds its own folders. */
typedef struct name_start {
    char text[GF_HOST_NAME_SIZE + 32];
} name_start;

static name_start start_of_own_folders(void)
{
    char host[GF_HOST_NAME_SIZE];
    gf_host_name(host);
    name_start start;
    gf_format(start.text, sizeof start.text, "grainfit-unpacked-%s+", host);
    return start;
}

static bool is_member(const char *name)
{
    return strncmp(name, file_stem, strlen(file_stem)) == 0;
}

static bool holds_member(const char *folder)
{
    bool found = false;
    gf_listing listing;
    (void)gf_list_folder(folder, &listing);
    for (int64_t i = 0; i < listing.count; i++) {
        found |= is_member(listing.names[i]);
    }
    gf_listing_free(&listing);
    return found;
}

static void remove_members(const char *folder)
{
    gf_listing listing;
    (void)gf_list_folder(folder, &listing);
    for (int64_t i = 0; i < listing.count; i++) {
        gf_path path;
        if (is_member(listing.names[i]) &&
            gf_path_join(&path, folder, listing.names[i], NULL) == GF_OK) {
            (void)gf_remove_file(path.text);
        }
    }
    gf_listing_free(&listing);
}

/*
 * A folder without a member may be about to be locked, and is left alone. Taking the lock makes a
 * file, which may keep an owner who has just finished from removing the folder. So whoever gets the
 * lock removes it. Where there are no locks, no folder is taken for abandoned.
 */
static void remove_if_abandoned(const char *folder)
{
    gf_entry found;
    gf_path lock_path;
    gf_lock lock;
    if (gf_look_up_name(folder, &found) && found.kind == GF_ENTRY_FOLDER && found.is_own &&
        holds_member(folder) && gf_path_join(&lock_path, folder, lock_name, NULL) == GF_OK &&
        gf_take_lock(lock_path.text, false, &lock)) {
        remove_members(folder);
        gf_release_lock(lock_path.text, lock);
        (void)gf_remove_folder(folder);
    }
}

void gf_read_remove_abandoned_files(void)
{
    gf_path temporary;
    gf_temporary_folder(temporary.text);
    name_start start = start_of_own_folders();
    gf_listing listing;
    (void)gf_list_folder(temporary.text, &listing);
    for (int64_t i = 0; i < listing.count; i++) {
        gf_path folder;
        if (strncmp(listing.names[i], start.text, strlen(start.text)) == 0 &&
            gf_path_join(&folder, temporary.text, listing.names[i], NULL) == GF_OK) {
            remove_if_abandoned(folder.text);
        }
    }
    gf_listing_free(&listing);
}

static gf_status explain_failure(gf_error *error)
{
    int cause = errno;
    gf_path temporary;
    gf_temporary_folder(temporary.text);
    return GF_FAIL(error, GF_ERROR_OUTPUT,
                   "cannot be unpacked in %s: %s; TMPDIR names another folder", temporary.text,
                   strerror(cause));
}

static gf_status make_folder(gf_scratch *scratch, gf_error *error)
{
    gf_read_remove_abandoned_files();
    gf_path path;
    gf_temporary_folder(path.text);
    gf_format(scratch->folder, sizeof scratch->folder, "%s/%sXXXXXX", path.text,
              start_of_own_folders().text);
    if (!gf_make_unique_folder(scratch->folder)) {
        *scratch->folder = '\0';
        return explain_failure(error);
    }
    gf_format(path.text, sizeof path.text, "%s/%s", scratch->folder, lock_name);
    scratch->locked = gf_take_lock(path.text, true, &scratch->lock);
    return scratch->locked ? GF_OK : explain_failure(error);
}

static const char *plain_extension(const char *name)
{
    const char *dot = strrchr(name, '.');
    const char *extension = dot ? dot + 1 : "";
    size_t length =
        strspn(extension, "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    return !extension[length] && length <= LONGEST_EXTENSION ? extension : "";
}

static gf_status write_all(FILE *file, const unsigned char *bytes, size_t count, gf_error *error)
{
    return !count || fwrite(bytes, 1, count, file) == count ? GF_OK : explain_failure(error);
}

gf_status gf_scratch_unpack(gf_scratch *scratch, gf_archive *archive, const char *name,
                            const unsigned char *head, size_t head_size,
                            const gf_progress *progress, gf_error *error)
{
    gf_status status = GF_OK;
    unsigned char *block = NULL;
    FILE *file = NULL;
    GF_TRY(*scratch->folder ? GF_OK : make_folder(scratch, error));
    GF_TRY(GF_NEW(block, BLOCK_BYTES, error));
    gf_format(scratch->path, sizeof scratch->path, "%s/%s.%s", scratch->folder, file_stem,
              plain_extension(name));
    file = gf_create_stream(scratch->path);
    GF_TRY(file ? write_all(file, head, head_size, error) : explain_failure(error));
    for (size_t count = BLOCK_BYTES; count == BLOCK_BYTES;) {
        GF_TRY(gf_progress_report(progress, GF_STAGE_READ, 0, error));
        GF_TRY(gf_archive_read(archive, block, BLOCK_BYTES, &count, error));
        GF_TRY(write_all(file, block, count, error));
    }
done:
    if (file && fclose(file) != 0 && status == GF_OK) {
        status = explain_failure(error);
    }
    free(block);
    return status;
}

void gf_scratch_clear(gf_scratch *scratch)
{
    if (*scratch->folder) {
        remove_members(scratch->folder);
        if (scratch->locked) {
            gf_format(scratch->path, sizeof scratch->path, "%s/%s", scratch->folder, lock_name);
            gf_release_lock(scratch->path, scratch->lock);
        }
        (void)gf_remove_folder(scratch->folder);
    }
    *scratch->folder = '\0';
    scratch->locked = false;
}
