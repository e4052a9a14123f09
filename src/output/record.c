#include "output/record.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "core/file.h"
#include "core/jobs.h"
#include "core/memory.h"
#include "core/path.h"

static const char signature[] = "grainfit-record 1\n";

void gf_record_clear(gf_record *record)
{
    free(record->files);
    gf_text_free(&record->fields);
    *record = (gf_record){0};
}

gf_status gf_record_add(gf_record *record, const gf_recorded_file *file, gf_error *error)
{
    gf_status status =
        GF_RESERVE(record->files, record->file_capacity, record->file_count + 1, error);
    if (status == GF_OK) {
        record->files[record->file_count++] = *file;
    }
    return status;
}

static void append_line(gf_text *text, const char *key, const char *value)
{
    gf_text_printf(text, "%s ", key);
    while (*value) {
        size_t plain = strcspn(value, "\\\n");
        gf_text_append_bytes(text, value, plain);
        value += plain;
        if (*value) {
            gf_text_append(text, *value++ == '\n' ? "\\n" : "\\\\");
        }
    }
    gf_text_append(text, "\n");
}

/* Undoes append_line in place, and ends the string at the line feed. */
static void unescape(char *line)
{
    char *out = line;
    for (; *line && *line != '\n'; line++) {
        bool escaped = *line == '\\' && line[1];
        line += escaped;
        *out++ = escaped && *line == 'n' ? '\n' : *line;
    }
    *out = '\0';
}

/* Only a visible name within the folder is taken, since a listed file may be removed. */
static bool parse_file(char *value, gf_recorded_file *file)
{
    const size_t digits = sizeof file->checksum.hex - 1;
    file->size = strtoll(value, &value, 10);
    file->modified = strtoll(value, &value, 10);
    if (strlen(value) < digits + 3) {
        return false;
    }
    memcpy(file->checksum.hex, value + 1, digits);
    const char *name = value + digits + 2;
    if (*name == '.' || strpbrk(name, "/\\") || strlen(name) >= sizeof file->name) {
        return false;
    }
    memcpy(file->name, name, strlen(name) + 1);
    return true;
}

static gf_status parse_line(gf_record *record, char *line, gf_error *error)
{
    unescape(line);
    char *value = strchr(line, ' ');
    if (!value) {
        return GF_OK;
    }
    *value++ = '\0';
    if (strcmp(line, "file") != 0) {
        gf_fields_add(&record->fields, line, value);
        return gf_text_status(&record->fields, error);
    }
    gf_recorded_file file = {0};
    return parse_file(value, &file) ? gf_record_add(record, &file, error) : GF_OK;
}

/* Replaces `line` by the next, of any length. False at the end, and on a failure of either. */
static bool read_line(FILE *stream, gf_text *line)
{
    line->length = 0;
    for (char piece[1024]; fgets(piece, sizeof piece, stream);) {
        gf_text_append(line, piece);
        if (strchr(piece, '\n')) {
            break;
        }
    }
    return line->length && !line->failed;
}

gf_status gf_record_read(gf_record *record, const char *folder, const char *name, gf_error *error)
{
    gf_status status = GF_OK;
    FILE *stream = NULL;
    gf_text line = {0};
    gf_path path;
    gf_record_clear(record);
    GF_TRY(gf_path_join(&path, folder, name, error));
    stream = gf_open_stream(path.text);
    if (!stream) {
        bool missing = errno == ENOENT || errno == ENOTDIR;
        GF_TRY(missing ? GF_OK : GF_PATH_FAIL(error, "read", path.text));
    } else if (read_line(stream, &line) && strcmp(line.bytes, signature) == 0) {
        while (read_line(stream, &line)) {
            GF_TRY(parse_line(record, line.bytes, error));
        }
        GF_TRY(ferror(stream) ? GF_PATH_FAIL(error, "read", path.text) : GF_OK);
    }
    status = gf_text_status(&line, error);
done:
    gf_text_free(&line);
    if (stream) {
        (void)fclose(stream);
    }
    return status;
}

static void format_record(const gf_record *record, gf_text *text)
{
    gf_text_append(text, signature);
    for (int64_t i = 0; i < record->file_count; i++) {
        const gf_recorded_file *file = &record->files[i];
        char key[96];
        (void)snprintf(key, sizeof key, "file %" PRId64 " %" PRId64 " %s", file->size,
                       file->modified, file->checksum.hex);
        append_line(text, key, file->name);
    }
    for (gf_field field = {0}; gf_fields_next(&record->fields, &field);) {
        append_line(text, field.key, field.value);
    }
    text->failed |= record->fields.failed;
}

gf_status gf_record_write(const gf_record *record, const char *folder, const char *name,
                          gf_error *error)
{
    gf_status status = GF_OK;
    gf_file file = {0};
    gf_text text = {0};
    gf_path path;
    gf_path draft = {""};
    char draft_name[256];
    (void)snprintf(draft_name, sizeof draft_name, "%s.part", name);
    GF_TRY(gf_path_join(&path, folder, name, error));
    GF_TRY(gf_path_join(&draft, folder, draft_name, error));
    (void)gf_remove_file(draft.text); /* of a run that was killed */
    GF_TRY(gf_file_create(&file, folder, draft_name, error));
    format_record(record, &text);
    gf_file_write_text(&file, &text);
    GF_TRY(gf_file_close(&file, GF_OK, error));
    GF_TRY(gf_rename_file(draft.text, path.text) ? GF_OK : GF_PATH_FAIL(error, "write", path.text));
done:
    if (status != GF_OK) {
        (void)gf_remove_file(draft.text);
    }
    gf_text_free(&text);
    return status;
}

static int64_t modification_time(const gf_entry *found)
{
    /* Unsigned, so that a date past 2262 wraps instead of overflowing. */
    return (int64_t)((uint64_t)found->modified_seconds * 1000000000U +
                     (uint64_t)found->modified_nanoseconds);
}

static int larger_first(const void *a, const void *b)
{
    const gf_recorded_file *first = a, *second = b;
    return first->size != second->size ? (first->size < second->size ? 1 : -1)
                                       : strcmp(first->name, second->name);
}

typedef struct summing {
    gf_recorded_file *files;
    const char *folder;
} summing;

static gf_status sum_file(void *context, int64_t index, gf_error *error)
{
    const summing *job = context;
    gf_recorded_file *file = &job->files[index];
    gf_path path;
    gf_status status = gf_path_join(&path, job->folder, file->name, error);
    return status != GF_OK
               ? status
               : gf_checksum_files((const char *[]){path.text}, 1, &file->checksum, error);
}

static gf_status add_unsummed(gf_record *record, const char *folder, const char *name,
                              gf_error *error)
{
    gf_status status = GF_OK;
    gf_path path;
    gf_entry found;
    GF_TRY(gf_path_join(&path, folder, name, error));
    GF_TRY(gf_look_up_name(path.text, &found) ? GF_OK : GF_PATH_FAIL(error, "read", path.text));
    gf_recorded_file file = {.size = found.size, .modified = modification_time(&found)};
    (void)snprintf(file.name, sizeof file.name, "%s", name);
    GF_TRY(gf_record_add(record, &file, error));
done:
    return status;
}

gf_status gf_record_folder(gf_record *record, const char *folder, gf_error *error)
{
    gf_status status = GF_OK;
    gf_listing listing;
    GF_TRY(gf_list_folder(folder, &listing) ? GF_OK : GF_PATH_FAIL(error, "list", folder));
    for (int64_t i = 0; i < listing.count; i++) {
        GF_TRY(*listing.names[i] == '.' ? GF_OK
                                        : add_unsummed(record, folder, listing.names[i], error));
    }
    if (record->file_count) {
        qsort(record->files, (size_t)record->file_count, sizeof *record->files, larger_first);
    }
    GF_TRY(gf_run_jobs(sum_file, &(summing){record->files, folder}, record->file_count, error));
done:
    gf_listing_free(&listing);
    return status;
}

const gf_recorded_file *gf_record_find(const gf_record *record, const char *name)
{
    for (int64_t i = 0; i < record->file_count; i++) {
        if (strcmp(record->files[i].name, name) == 0) {
            return &record->files[i];
        }
    }
    return NULL;
}

bool gf_recorded_file_is_intact(const gf_recorded_file *file, const char *folder)
{
    gf_path path;
    gf_entry found;
    if (gf_path_join(&path, folder, file->name, NULL) != GF_OK ||
        !gf_look_up_name(path.text, &found) || found.kind != GF_ENTRY_FILE ||
        found.size != file->size) {
        return false;
    }
    gf_checksum checksum;
    return modification_time(&found) == file->modified ||
           (gf_checksum_files((const char *[]){path.text}, 1, &checksum, NULL) == GF_OK &&
            strcmp(checksum.hex, file->checksum.hex) == 0);
}

const gf_recorded_file *gf_record_find_damaged(const gf_record *record, const char *folder)
{
    for (int64_t i = 0; i < record->file_count; i++) {
        if (!gf_recorded_file_is_intact(&record->files[i], folder)) {
            return &record->files[i];
        }
    }
    return NULL;
}
