#include "read/read.h"

#include <omp.h>
#include <stdatomic.h>
#include <string.h>

#include "core/memory.h"
#include "core/number.h"
#include "read/assemble/phases.h"
#include "read/formats/formats.h"
#include "read/labels/labels.h"
#include "read/source.h"

gf_status gf_read_contents(const char *path, const gf_settings *settings,
                           gf_file_contents *contents, gf_error *error)
{
    *contents = (gf_file_contents){
        .kind = gf_has_scan_extension(path) ? GF_FILE_SCAN : GF_FILE_OTHER, .scan_count = 1};
    gf_source source;
    gf_status status = gf_source_open(&source, path, settings, error);
    const gf_reader *reader = status == GF_OK ? gf_choose_reader(&source) : NULL;
    if (reader) {
        contents->kind = GF_FILE_SCAN;
        status = reader->list ? reader->list(&source, contents, error) : GF_OK;
    }
    gf_source_close(&source);
    if (status == GF_ERROR_MEMORY) {
        gf_error_prefix(error, "%s", path);
        return status;
    }
    return GF_OK;
}

void gf_file_contents_clear(gf_file_contents *contents)
{
    free(contents->scan_names);
    *contents = (gf_file_contents){0};
}

/* The files whose contents make up a scan: its own, or both of a pair. */
typedef struct input_files {
    gf_file_pair pair;
    const char *paths[2];
    int count;
} input_files;

static void list_input_files(const char *path, const gf_reader *reader, input_files *files)
{
    bool is_pair = (reader == &gf_cpr_reader || reader == &gf_crc_reader) &&
                   gf_find_file_pair(path, reader == &gf_cpr_reader, &files->pair);
    files->paths[0] = is_pair ? files->pair.cpr : path;
    files->paths[1] = files->pair.crc;
    files->count = is_pair ? 2 : 1;
}

gf_status gf_read_checksum(const char *path, gf_checksum *checksum, gf_error *error)
{
    gf_settings settings;
    gf_settings_init(&settings);
    gf_source source;
    bool opened = gf_source_open(&source, path, &settings, NULL) == GF_OK;
    input_files files;
    list_input_files(path, opened ? gf_choose_reader(&source) : NULL, &files);
    gf_source_close(&source);
    return gf_checksum_files(files.paths, files.count, checksum, error);
}

/* Stops early, with a checksum of no use, once `abandoned` is set. */
static gf_status add_to_checksum(const char *path, const gf_source *scan_source,
                                 const atomic_bool *abandoned, gf_error *error)
{
    enum { BLOCK_BYTES = 1 << 18 };
    gf_status status = GF_OK;
    unsigned char *block = NULL;
    gf_source source;
    GF_TRY(gf_source_open(&source, path, scan_source->settings, error));
    GF_TRY(GF_NEW(block, BLOCK_BYTES, error));
    for (int64_t offset = 0; offset < source.size && !*abandoned; offset += BLOCK_BYTES) {
        size_t count =
            source.size - offset < BLOCK_BYTES ? (size_t)(source.size - offset) : BLOCK_BYTES;
        GF_TRY(gf_source_read(&source, offset, count, block, error));
        gf_checksum_stream_add(scan_source->checksum, block, count);
    }
done:
    free(block);
    gf_source_close(&source);
    return status;
}

/* A binary file is read on the calling thread while a second one takes its checksum. */
static gf_status read_beside_checksum(const gf_reader *reader, const gf_source *source,
                                      int scan_index, gf_points *points, gf_scan *scan,
                                      gf_error *error)
{
    input_files files;
    list_input_files(source->path, reader, &files);
    gf_status status = GF_OK;
    gf_status checksum_status = GF_OK;
    gf_error checksum_error;
    atomic_bool abandoned = false;
#pragma omp parallel num_threads(2) if (omp_get_max_threads() > 1)
    {
        if (omp_get_thread_num() == 0) {
            status = reader->read(source, scan_index, points, scan, error);
            abandoned = status != GF_OK;
        }
        bool takes_checksum = omp_get_thread_num() == omp_get_num_threads() - 1;
        for (int i = 0; takes_checksum && i < files.count && checksum_status == GF_OK; i++) {
            checksum_status = add_to_checksum(files.paths[i], source, &abandoned, &checksum_error);
        }
    }
    return status == GF_OK && checksum_status != GF_OK
               ? GF_FAIL(error, checksum_status, "%s", checksum_error.message)
               : status;
}

static gf_status read_points(const char *path, int scan_index, const gf_settings *settings,
                             const gf_progress *progress, gf_points *points, gf_scan *scan,
                             gf_error *error)
{
    gf_status status = GF_OK;
    gf_source source;
    GF_TRY(gf_source_open(&source, path, settings, error));
    const gf_reader *reader = gf_choose_reader(&source);
    if (!reader) {
        GF_TRY(GF_FAIL(error, GF_ERROR_INPUT,
                       "not a scan: neither .ang, .ctf, .cpr, .osc, HDF5, an OIM grain file nor a "
                       "table with columns such as phi1, Phi, phi2, x and y"));
    }
    source.progress = progress;
    source.checksum = gf_checksum_stream_new();
    GF_TRY(source.checksum ? GF_OK : GF_OUT_OF_MEMORY(error));
    GF_TRY(reader->reads_rows
               ? reader->read(&source, scan_index, points, scan, error)
               : read_beside_checksum(reader, &source, scan_index, points, scan, error));
    scan->checksum = gf_checksum_stream_result(source.checksum);
done:
    free(source.checksum);
    gf_source_close(&source);
    return status;
}

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

gf_status gf_read_scan(const char *path, int scan_index, const gf_settings *settings,
                       const gf_progress *progress, gf_scan *scan, gf_error *error)
{
    gf_status status = GF_OK;
    gf_points points = {0};
    gf_label_image image = {0};
    memset(scan, 0, sizeof *scan);
    GF_TRY(gf_read_check_settings(settings, error));
    GF_TRY(gf_progress_report(progress, GF_STAGE_READ, 0, error));
    GF_TRY(read_points(path, scan_index, settings, progress, &points, scan, error));
    gf_copy_name(scan->input_name, sizeof scan->input_name, file_name(path));
    if (!gf_wants_own_labels(settings)) {
        free(points.labels);
        points.labels = NULL;
    }
    char label_path[sizeof settings->labels];
    if (gf_read_label_path(settings, label_path, sizeof label_path)) {
        GF_TRY(gf_read_label_file(settings, &image, error));
        gf_give_labels_to_points(&image, &points);
        gf_copy_name(scan->label_source, sizeof scan->label_source,
                     settings->labels + (file_name(label_path) - label_path));
    }
    GF_TRY(gf_points_to_scan(&points, settings, scan, error));
    if (image.labels) {
        GF_TRY(gf_give_labels_to_scan(&image, settings, scan, error));
    }
    gf_review_labels(scan);
    status = gf_text_status(&scan->warnings, error);
done:
    free(image.labels);
    gf_points_clear(&points);
    if (status != GF_OK) {
        gf_error_prefix(error, "%s", path);
        gf_scan_clear(scan);
    }
    return status;
}

gf_status gf_read_check_settings(const gf_settings *settings, gf_error *error)
{
    const double *shape = settings->shape;
    for (int axis = 0; axis < 3; axis++) {
        if (islessgreater(shape[axis], floor(shape[axis])) || isnan(shape[0]) != isnan(shape[1])) {
            return GF_FAIL(error, GF_ERROR_ARGUMENT,
                           "--shape takes whole numbers: COLS,ROWS or COLS,ROWS,SLICES");
        }
    }
    char path[sizeof settings->labels];
    if (gf_read_label_path(settings, path, sizeof path) && !path[0]) {
        return GF_FAIL(error, GF_ERROR_ARGUMENT, "--labels takes auto, none or FILE[:/dataset]");
    }
    return gf_check_symmetry_setting(settings, error);
}
