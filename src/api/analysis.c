#include "api/handles.h"
#include "core/memory.h"
#include "grains/analyse.h"
#include "read/read.h"
#include "write/outputs.h"

gf_status gf_count_scans(const char *path, const gf_options *options, int *count, gf_error *error)
{
    gf_settings settings = gf_settings_of(options);
    gf_file_contents contents = {0};
    gf_status status = gf_read_contents(path, &settings, &contents, error);
    *count = status == GF_OK ? contents.scan_count : 0;
    gf_file_contents_clear(&contents);
    return status;
}

static void note_input(gf_analysis *analysis, const char *path)
{
    analysis->input_count += stat(path, &analysis->inputs[analysis->input_count]) == 0;
}

gf_status gf_analyse_file(const char *path, int scan, const gf_options *options,
                          gf_analysis **analysis, gf_error *error)
{
    gf_status status = GF_OK;
    gf_analysis *made = NULL;
    int count = 0;
    *analysis = NULL;
    GF_TRY(gf_count_scans(path, options, &count, error));
    if (scan < 0 || scan >= count) {
        return GF_FAIL(error, GF_ERROR_ARGUMENT, "%s: it has scans 0 to %d, and no scan %d", path,
                       count - 1, scan);
    }
    GF_TRY(GF_NEW_ZEROED(made, 1, error));
    gf_result *result = &made->result;
    result->settings = gf_settings_of(options);
    result->settings.outputs = gf_complete_outputs(result->settings.outputs);
    GF_TRY(gf_read_scan(path, scan, &result->settings, NULL, &result->scan, error));
    GF_TRY(gf_analyse_scan(result, NULL, error));
    note_input(made, path);
    gf_path labels;
    if (gf_read_label_path(&result->settings, labels.text, sizeof labels.text)) {
        note_input(made, labels.text);
    }
    *analysis = made;
    made = NULL;
done:
    gf_analysis_free(made);
    return status;
}

void gf_analysis_free(gf_analysis *analysis)
{
    if (analysis) {
        gf_result_clear(&analysis->result);
        free(analysis);
    }
}

const char *gf_analysis_warnings(const gf_analysis *analysis)
{
    return gf_text_string(&analysis->result.scan.warnings);
}

void gf_analysis_shape(const gf_analysis *analysis, int64_t shape[3])
{
    const gf_grid *grid = &analysis->result.scan.grid;
    shape[0] = grid->slices;
    shape[1] = grid->rows;
    shape[2] = grid->cols;
}

const int32_t *gf_analysis_grain_ids(const gf_analysis *analysis)
{
    return analysis->result.grain_id;
}

static bool is_input(const void *context, const struct stat *file)
{
    const gf_analysis *analysis = context;
    for (int i = 0; i < analysis->input_count; i++) {
        if (gf_same_file(&analysis->inputs[i], file)) {
            return true;
        }
    }
    return false;
}

gf_status gf_analysis_write(const gf_analysis *analysis, const char *folder, gf_error *error)
{
    gf_status status = GF_OK;
    const gf_result *result = &analysis->result;
    gf_folder opened = {0};
    GF_TRY(gf_folder_open(&opened, folder, error));
    GF_TRY(gf_stage_outputs(result, result->settings.outputs, &opened, NULL, NULL, error));
    GF_TRY(gf_folder_publish(&opened, &(gf_publication){.is_input = is_input, .context = analysis},
                             error));
done:
    gf_folder_close(&opened);
    return status;
}
