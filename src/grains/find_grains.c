#include "grains/find_grains.h"

#include <omp.h>
#include <pthread.h>
#include <string.h>

#include "core/memory.h"
#include "grains/clean/clean.h"
#include "grains/fit_region.h"
#include "grains/measure/footprint.h"
#include "grains/measure/measure.h"
#include "grains/outliers.h"
#include "grains/regions.h"
#include "result/registry.h"

/* Regions are handed to threads in batches of about this many points. */
enum { BATCH_POINTS = 1 << 12 };

/* The fitting of all regions. `status` is the first failure, which stops the rest. */
typedef struct fitting {
    const gf_scan_context *context;
    gf_groups regions; /* points by region id */
    gf_region_worker *workers;
    int worker_count;
    const gf_progress *progress;
    int64_t points_done;
    pthread_mutex_t lock;
    gf_status status;
    gf_error *error;
} fitting;

static gf_status find_regions(const gf_scan_context *context, gf_error *error)
{
    gf_status status = GF_OK;
    gf_result *result = context->result;
    GF_TRY(gf_result_set_orientations(result, context->kernels, error));
    GF_TRY(GF_NEW(result->region_id, gf_grid_size(&result->scan.grid), error));
    GF_TRY(GF_NEW_ZEROED(result->cleaned, gf_grid_size(&result->scan.grid), error));
    GF_TRY(result->scan.labels ? gf_regions_by_labels(result, error)
                               : gf_regions_by_segmentation(context, error));
    if (result->settings.clean == GF_CLEAN_AUTO) {
        GF_TRY(gf_clean_regions(context, error));
    }
done:
    return status;
}

/* Fits those of the regions first to end - 1 that are large, or those that are not. */
static void fit_batch(fitting *job, int32_t first, int32_t end, bool large, int worker)
{
    const gf_groups *regions = &job->regions;
    gf_error error = {""};
    pthread_mutex_lock(&job->lock);
    gf_status status = job->status;
    int64_t total = regions->start[job->context->result->region_count + 1] - regions->start[1];
    gf_watch watch = {job->progress, GF_STAGE_FIT, (double)job->points_done / (double)total};
    pthread_mutex_unlock(&job->lock);
    int64_t point_count = 0;
    for (int32_t id = first; id < end && status == GF_OK; id++) {
        int32_t size = gf_group_size(regions, id);
        if ((size >= GF_PARALLEL_POINTS) == large) {
            status = gf_fit_region(job->context, id, gf_group_members(regions, id), size,
                                   &job->workers[worker], large ? &watch : NULL, &error);
            point_count += size;
        }
    }
    pthread_mutex_lock(&job->lock);
    if (job->status == GF_OK && status != GF_OK) {
        job->status = GF_FAIL(job->error, status, "%s", error.message);
    } else if (job->status == GF_OK && point_count) {
        job->points_done += point_count;
        job->status = gf_progress_report(job->progress, GF_STAGE_FIT,
                                         (double)job->points_done / (double)total, job->error);
    }
    pthread_mutex_unlock(&job->lock);
}

/* A large region shares its own loops among the threads; the others take one thread each. */
static gf_status fit_regions(fitting *job, gf_error *error)
{
    gf_status status = GF_OK;
    gf_result *result = job->context->result;
    int64_t size = gf_grid_size(&result->scan.grid);
    int32_t *batch_start = NULL;
    GF_TRY(GF_NEW_ZEROED(result->grain_id, size, error));
    GF_TRY(GF_NEW_ZEROED(result->outlier, size, error));
    GF_TRY(gf_table_allocate(result, gf_table_kind_named("regions"), result->region_count, error));
    GF_TRY(GF_NEW(batch_start, size / BATCH_POINTS + 2, error));
    GF_TRY(gf_groups_sort(&job->regions, result->region_id, size, result->region_count + 1, error));

    int64_t batch_count = 0;
    const int32_t *start = job->regions.start;
    for (int32_t id = 1; id <= result->region_count; id++) {
        if (gf_group_size(&job->regions, id) >= GF_PARALLEL_POINTS) {
            fit_batch(job, id, id + 1, true, 0);
        }
        if (id == 1 || start[id] - start[batch_start[batch_count - 1]] >= BATCH_POINTS) {
            batch_start[batch_count++] = id;
        }
    }
    batch_start[batch_count] = (int32_t)result->region_count + 1;
#pragma omp parallel for schedule(dynamic) num_threads(job->worker_count)
    for (int64_t batch = 0; batch < batch_count; batch++) {
        fit_batch(job, batch_start[batch], batch_start[batch + 1], false, omp_get_thread_num());
    }
    status = job->status;
done:
    free(batch_start);
    gf_groups_free(&job->regions);
    return status;
}

static void make_grain(gf_result *result, const gf_fitted_part *part, int32_t id)
{
    gf_grain *grain = &result->grains[id - 1];
    grain->id = id;
    grain->region_id = part->region_id;
    grain->phase = result->regions[part->region_id - 1].phase;
    grain->n_points = part->n_points;
    grain->n_outliers = part->n_outliers;
    grain->mean_quaternion = part->fit.mean;
    grain->mean_euler = gf_euler_from_quat(part->fit.mean);
    grain->kappa = part->fit.kappa;
    grain->n_effective = 1;
    if (gf_grain_has_spread(grain)) {
        grain->spread_deg = part->fit.spread / GF_DEGREE;
        grain->confidence_deg = part->fit.confidence / GF_DEGREE;
    }
}

/* Grains are numbered by region and then part, whichever thread fitted them. `first_id` is by
 * region id, and becomes the id of that region's part 0. */
static gf_status number_grains(const fitting *job, int32_t *first_id, gf_error *error)
{
    gf_status status = GF_OK;
    gf_result *result = job->context->result;
    first_id[0] = 0;
    for (int64_t i = 0; i < result->region_count; i++) {
        first_id[i + 1] = (int32_t)result->grain_count + 1;
        result->grain_count += result->regions[i].n_grains;
    }
    GF_TRY(gf_table_allocate(result, gf_table_kind_named("grains"), result->grain_count, error));
    int64_t size = gf_grid_size(&result->scan.grid);
#pragma omp parallel
    {
        for (int w = 0; w < job->worker_count; w++) {
#pragma omp for schedule(static) nowait
            for (int64_t i = 0; i < job->workers[w].fitted_count; i++) {
                const gf_fitted_part *part = &job->workers[w].fitted[i];
                make_grain(result, part, first_id[part->region_id] + part->part);
            }
        }
#pragma omp for schedule(static)
        for (int64_t i = 0; i < size; i++) {
            result->grain_id[i] += first_id[result->region_id[i]];
        }
    }
done:
    return status;
}

/* Gives the regions and their grains and points the ids that the rows' places call for. */
static void renumber_regions(gf_result *result)
{
    gf_grain *grain = result->grains;
    for (int32_t id = 1; id <= result->region_count; id++) {
        gf_region *region = &result->regions[id - 1];
        region->id = region->label = id;
        for (int32_t i = 0; i < region->n_grains; i++) {
            grain++->region_id = id;
        }
    }
    int64_t size = gf_grid_size(&result->scan.grid);
#pragma omp parallel for schedule(static)
    for (int64_t i = 0; i < size; i++) {
        int32_t id = result->grain_id[i];
        result->region_id[i] = id ? result->grains[id - 1].region_id : 0;
    }
}

/* Puts its pieces in the place of each region that leaked. The grains keep their ids. */
static gf_status insert_pieces(const fitting *job, gf_error *error)
{
    gf_status status = GF_OK;
    gf_result *result = job->context->result;
    struct {
        const gf_region *first;
        int32_t count;
    } *pieces = NULL; /* by region */
    int64_t count = result->region_count, capacity = count;
    GF_TRY(GF_NEW_ZEROED(pieces, result->region_count, error));
    for (int w = 0; w < job->worker_count; w++) {
        for (int64_t i = job->workers[w].piece_count - 1; i >= 0; i--) {
            const gf_region *piece = &job->workers[w].pieces[i];
            pieces[piece->id - 1].first = piece;
            count += pieces[piece->id - 1].count++ > 0;
        }
    }
    if (count == result->region_count) {
        goto done;
    }
    GF_TRY(GF_RESERVE(result->regions, capacity, count, error));
    for (int64_t i = result->region_count - 1, place = count; i >= 0; i--) {
        int32_t rows = pieces[i].count ? pieces[i].count : 1;
        place -= rows;
        memmove(&result->regions[place], pieces[i].count ? pieces[i].first : &result->regions[i],
                (size_t)rows * sizeof(gf_region));
    }
    result->region_count = count;
    renumber_regions(result);
done:
    free(pieces);
    return status;
}

/* The rest is as large as the table of grains, and measuring needs the room. */
static void keep_only_cuts(const fitting *job)
{
    for (int w = 0; w < job->worker_count; w++) {
        gf_region_worker *worker = &job->workers[w];
        gf_region_worker kept = {.cuts = worker->cuts, .cut_count = worker->cut_count};
        worker->cuts = NULL;
        gf_region_worker_free(worker);
        *worker = kept;
    }
}

static void record_cuts(const fitting *job, const int32_t *first_id)
{
    for (int w = 0; w < job->worker_count; w++) {
        for (int64_t i = 0; i < job->workers[w].cut_count; i++) {
            const gf_cut *cut = &job->workers[w].cuts[i].cut;
            int32_t first = first_id[job->workers[w].cuts[i].region_id];
            gf_boundary *row = gf_boundary_of(job->context->result, first + cut->a, first + cut->b);
            if (row) {
                row->jump_deg = cut->jump_deg;
                row->evidence = cut->evidence;
            }
        }
    }
}

gf_status gf_find_grains(const gf_scan_context *context, const gf_progress *progress,
                         gf_error *error)
{
    gf_status status = GF_OK;
    gf_result *result = context->result;
    fitting job = {.context = context, .progress = progress, .error = error};
    int32_t *first_id = NULL;
    job.lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    GF_TRY(GF_NEW_ZEROED(job.workers, omp_get_max_threads(), error));
    job.worker_count = omp_get_max_threads();

    GF_TRY(gf_progress_report(progress, GF_STAGE_SEGMENT, 0, error));
    GF_TRY(find_regions(context, error));
    GF_TRY(gf_check_footprint(result, error));

    GF_TRY(gf_progress_report(progress, GF_STAGE_FIT, 0, error));
    GF_TRY(fit_regions(&job, error));
    GF_TRY(GF_NEW(first_id, result->region_count + 1, error));
    GF_TRY(number_grains(&job, first_id, error));
    GF_TRY(insert_pieces(&job, error));
    keep_only_cuts(&job);

    GF_TRY(gf_progress_report(progress, GF_STAGE_MEASURE, 0, error));
    GF_TRY(gf_fill_gaps(result, error));
    GF_TRY(gf_summarise_outliers(context, error));
    GF_TRY(gf_result_derive(result, error));
    GF_TRY(gf_measure_deviations(context, error));
    GF_TRY(gf_measure_boundaries(context, error));
    record_cuts(&job, first_id);
done:
    for (int w = 0; w < job.worker_count; w++) {
        gf_region_worker_free(&job.workers[w]);
    }
    pthread_mutex_destroy(&job.lock);
    free(job.workers);
    free(first_id);
    return status;
}
