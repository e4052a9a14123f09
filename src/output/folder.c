#include "output/folder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/jobs.h"

static const char lock_name[] = ".grainfit-lock";
static const char staging_name[] = ".grainfit-staging";

static bool holds(const char *folder, const char *name, gf_entry *found)
{
    gf_path path;
    return gf_path_join(&path, folder, name, NULL) == GF_OK && gf_look_up_name(path.text, found);
}

static void remove_file(const char *folder, const char *name)
{
    gf_path path;
    if (gf_path_join(&path, folder, name, NULL) == GF_OK) {
        (void)gf_remove_file(path.text);
    }
}

static gf_status move_file(const char *from_folder, const char *from_name, const char *to_folder,
                           const char *to_name, gf_error *error)
{
    gf_status status = GF_OK;
    gf_path from;
    gf_path to;
    GF_TRY(gf_path_join(&from, from_folder, from_name, error));
    GF_TRY(gf_path_join(&to, to_folder, to_name, error));
    GF_TRY(gf_rename_file(from.text, to.text) ? GF_OK : GF_PATH_FAIL(error, "write", to.text));
done:
    return status;
}

static gf_status take_lock(gf_folder *folder, bool wait, gf_error *error)
{
    gf_path path;
    gf_status status = gf_path_join(&path, folder->path.text, lock_name, error);
    while (status == GF_OK && !(folder->locked = gf_take_lock(path.text, wait, &folder->lock))) {
        status = errno == ENOENT && wait ? gf_path_make_folders(folder->path.text, error)
                                         : GF_PATH_FAIL(error, "write in", folder->path.text);
    }
    return status;
}

/* Leaves a staging folder that has been committed. */
static void discard_staging(const gf_folder *folder)
{
    gf_entry found;
    if (!holds(folder->path.text, staging_name, &found) || found.kind != GF_ENTRY_FOLDER ||
        holds(folder->staging.text, GF_RECORD_NAME, &found)) {
        return;
    }
    gf_listing listing;
    (void)gf_list_folder(folder->staging.text, &listing);
    for (int64_t i = 0; i < listing.count; i++) {
        remove_file(folder->staging.text, listing.names[i]);
    }
    gf_listing_free(&listing);
    (void)gf_remove_folder(folder->staging.text);
}

/* An output that has changed since it was written may hold someone's work. */
static gf_status set_aside_if_changed(gf_folder *folder, const char *name, gf_error *error)
{
    const char *path = folder->path.text;
    const gf_recorded_file *earlier = gf_record_find(&folder->record, name);
    gf_entry found;
    if (!holds(path, name, &found) || (earlier && gf_recorded_file_is_intact(earlier, path))) {
        return GF_OK;
    }
    char spare[300];
    int number = 1;
    do {
        (void)snprintf(spare, sizeof spare, "%s.changed-%d", name, number++);
    } while (holds(path, spare, &found));
    gf_text_printf(&folder->warnings, "%s had changed since it was written, and is kept as %s\n",
                   name, spare);
    return move_file(path, name, path, spare, error);
}

typedef struct moving {
    const gf_folder *folder;
    const gf_record *record;
} moving;

/* A job, since replacing a file waits for the disk. */
static gf_status move_if_staged(void *context, int64_t index, gf_error *error)
{
    const moving *job = context;
    const char *staging = job->folder->staging.text, *name = job->record->files[index].name;
    gf_entry found;
    return holds(staging, name, &found)
               ? move_file(staging, name, job->folder->path.text, name, error)
               : GF_OK;
}

/* May be repeated after an interruption at any point. */
static gf_status finish_commit(gf_folder *folder, const gf_record *next, gf_error *error)
{
    gf_status status = GF_OK;
    const char *path = folder->path.text;
    const char *staging = folder->staging.text;
    for (int64_t i = 0; i < next->file_count; i++) {
        const char *name = next->files[i].name;
        gf_entry found;
        GF_TRY(holds(staging, name, &found) ? set_aside_if_changed(folder, name, error) : GF_OK);
    }
    GF_TRY(gf_run_jobs(move_if_staged, &(moving){folder, next}, next->file_count, error));
    for (int64_t i = 0; i < folder->record.file_count; i++) {
        const gf_recorded_file *earlier = &folder->record.files[i];
        if (!gf_record_find(next, earlier->name) && gf_recorded_file_is_intact(earlier, path)) {
            remove_file(path, earlier->name);
        }
    }
    GF_TRY(move_file(staging, GF_RECORD_NAME, path, GF_RECORD_NAME, error));
    GF_TRY(gf_record_read(&folder->record, path, GF_RECORD_NAME, error));
done:
    return status;
}

static gf_status enter(gf_folder *folder, const char *path, bool wait, gf_error *error)
{
    gf_status status = GF_OK;
    gf_record committed = {0};
    gf_entry found;
    GF_TRY(gf_path_join(&folder->path, path, "", error));
    GF_TRY(gf_path_join(&folder->staging, path, staging_name, error));
    GF_TRY(take_lock(folder, wait, error));
    GF_TRY(gf_record_read(&folder->record, path, GF_RECORD_NAME, error));
    if (holds(folder->staging.text, GF_RECORD_NAME, &found)) {
        GF_TRY(gf_record_read(&committed, folder->staging.text, GF_RECORD_NAME, error));
        if (committed.file_count) {
            GF_TRY(finish_commit(folder, &committed, error));
        } else {
            remove_file(folder->staging.text, GF_RECORD_NAME); /* emptied by a power cut */
        }
    }
    discard_staging(folder);
done:
    gf_record_clear(&committed);
    return status;
}

gf_status gf_folder_open(gf_folder *folder, const char *path, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(gf_path_make_folders(path, error));
    GF_TRY(enter(folder, path, true, error));
    GF_TRY(gf_make_folder(folder->staging.text) ? GF_OK : GF_PATH_FAIL(error, "write in", path));
done:
    return status;
}

static bool is_input(const gf_folder *folder, const gf_publication *publication, const char *name)
{
    gf_path path;
    gf_file_id id;
    return publication->is_input && gf_path_join(&path, folder->path.text, name, NULL) == GF_OK &&
           gf_identify(path.text, &id) && publication->is_input(publication->context, id);
}

static gf_status check_replaceable(const gf_folder *folder, const gf_publication *publication,
                                   const char *name, gf_error *error)
{
    gf_entry found;
    if (is_input(folder, publication, name)) {
        return GF_FAIL(error, GF_ERROR_OUTPUT,
                       "%.600s/%s is an input and would be overwritten: choose another output "
                       "folder",
                       folder->path.text, name);
    }
    if (holds(folder->path.text, name, &found) && !gf_record_find(&folder->record, name)) {
        return GF_FAIL(error, GF_ERROR_OUTPUT,
                       "%.600s/%s is in the way and was not written there by grainfit: move it, or "
                       "choose another output folder",
                       folder->path.text, name);
    }
    gf_path path;
    if (gf_path_join(&path, folder->path.text, name, NULL) == GF_OK && gf_is_held_open(path.text)) {
        return GF_FAIL(error, GF_ERROR_OUTPUT,
                       "%.600s is open in another program, such as Excel: close it there and run "
                       "again. The earlier result is unchanged",
                       path.text);
    }
    return GF_OK;
}

gf_status gf_folder_publish(gf_folder *folder, const gf_publication *publication, gf_error *error)
{
    gf_status status = GF_OK;
    gf_record next = {0};
    GF_TRY(gf_record_folder(&next, folder->staging.text, error));
    for (int64_t i = 0; i < next.file_count; i++) {
        GF_TRY(check_replaceable(folder, publication, next.files[i].name, error));
    }
    for (int64_t i = 0; i < folder->record.file_count; i++) {
        const gf_recorded_file *earlier = &folder->record.files[i];
        if (!gf_record_find(&next, earlier->name) &&
            (publication->keep_others || is_input(folder, publication, earlier->name))) {
            GF_TRY(gf_record_add(&next, earlier, error));
        }
    }
    if (publication->fields) {
        gf_fields_add_all(&next.fields, publication->fields);
    }
    GF_TRY(gf_record_write(&next, folder->staging.text, GF_RECORD_NAME, error));
    GF_TRY(finish_commit(folder, &next, error));
done:
    gf_record_clear(&next);
    return status;
}

gf_status gf_folder_add(gf_folder *folder, gf_error *error)
{
    gf_publication publication = {.fields = &folder->record.fields, .keep_others = true};
    return gf_folder_publish(folder, &publication, error);
}

void gf_folder_close(gf_folder *folder)
{
    if (folder->locked) {
        discard_staging(folder);
        gf_path path;
        if (gf_path_join(&path, folder->path.text, lock_name, NULL) ==
            GF_OK) { /* as it did before */
            gf_release_lock(path.text, folder->lock);
        }
        folder->locked = false;
    }
    gf_record_clear(&folder->record);
    gf_text_free(&folder->warnings);
}

void gf_folder_recover(const char *path)
{
    gf_entry found;
    if (holds(path, lock_name, &found) || holds(path, staging_name, &found)) {
        gf_folder folder = {0};
        (void)enter(&folder, path, false, NULL); /* the next writer meets any failure again */
        gf_folder_close(&folder);
    }
}
