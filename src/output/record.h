/* The hidden file in an output folder that lists what grainfit wrote there, and from what. It is
 * text: a signature, a line "file SIZE MODIFIED CHECKSUM NAME" for each file, and a line
 * "KEY VALUE" for each field, with backslash and line feed escaped. */
#ifndef GF_OUTPUT_RECORD_H
#define GF_OUTPUT_RECORD_H

#include <stdint.h>

#include "core/checksum.h"
#include "output/fields.h"

#define GF_RECORD_NAME ".grainfit-record"

typedef struct gf_recorded_file {
    char name[256];
    int64_t size;
    int64_t modified; /* nanoseconds since 1970 */
    gf_checksum checksum;
} gf_recorded_file;

/* Start from {0}. */
typedef struct gf_record {
    gf_recorded_file *files;
    int64_t file_count, file_capacity;
    gf_text fields; /* see output/fields.h */
} gf_record;

void gf_record_clear(gf_record *record);

/* Replaces `record` by folder/name. A file that is missing, or is no record, gives an empty one. */
gf_status gf_record_read(gf_record *record, const char *folder, const char *name,
                         gf_error *error) GF_CHECKED;

/* Replaces folder/name in one step. */
gf_status gf_record_write(const gf_record *record, const char *folder, const char *name,
                          gf_error *error) GF_CHECKED;

gf_status gf_record_add(gf_record *record, const gf_recorded_file *file,
                        gf_error *error) GF_CHECKED;

/* Fills an empty record with the visible files of a folder. The largest come first, so that threads
 * which share the files finish together. */
gf_status gf_record_folder(gf_record *record, const char *folder, gf_error *error) GF_CHECKED;

/* NULL if the record does not list the name. */
const gf_recorded_file *gf_record_find(const gf_record *record, const char *name);

/* Whether the file is in `folder` as it was written. It is read only if its time has changed, as
 * after copying the folder. */
bool gf_recorded_file_is_intact(const gf_recorded_file *file, const char *folder);

/* The first file that is missing or changed, or NULL. */
const gf_recorded_file *gf_record_find_damaged(const gf_record *record, const char *folder);

#endif
