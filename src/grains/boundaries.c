#include <string.h>

#include "core/memory.h"
#include "grains/measure.h"
#include "orientation/csl.h"

/* Every pair of neighbouring points in different grains, filed under the lower grain id. A contact
 * is the higher id times GF_MAX_NEIGHBOURS, plus the direction. */
typedef struct contact_list {
    int64_t *start; /* by grain id; while being filled, the next free place */
    int64_t *contacts;
} contact_list;

/* Counts the contacts of a row in one direction and marks the map; or, once there is room for the
 * contacts, files them. */
static void visit_row(gf_result *result, int64_t line, int direction, contact_list *list)
{
    const gf_grid *grid = &result->scan.grid;
    gf_neighbour_run run =
        gf_grid_neighbour_run(grid, line / grid->rows, line % grid->rows, direction);
    const int32_t *ids = result->grain_id + line * grid->cols;
    uint8_t *map = result->boundary + line * grid->cols;
    for (int64_t i = run.first; i < run.end; i++) {
        int32_t a = ids[i];
        int32_t b = ids[i + run.offset];
        if (a == b || !a || !b) {
            continue;
        }
        int32_t lower = a < b ? a : b;
        if (list->contacts) {
            list->contacts[list->start[lower]++] =
                (int64_t)(a < b ? b : a) * GF_MAX_NEIGHBOURS + direction;
        } else {
            list->start[lower + 1]++;
            uint8_t kind = (uint8_t)gf_boundary_between(result, a, b);
            map[i] = kind > map[i] ? kind : map[i];
            map[i + run.offset] = kind > map[i + run.offset] ? kind : map[i + run.offset];
        }
    }
}

static void visit_scan(gf_result *result, contact_list *list)
{
    const gf_grid *grid = &result->scan.grid;
    for (int64_t line = 0; line < grid->rows * grid->slices; line++) {
        for (int direction = 0; direction < gf_grid_forward_directions(grid); direction++) {
            visit_row(result, line, direction, list);
        }
    }
}

static int compare_partners(const void *a, const void *b)
{
    return ((const gf_boundary *)a)->grain_b - ((const gf_boundary *)b)->grain_b;
}

/* Once filled, grain g's contacts run from start[g - 1] to start[g]. `row_of` holds, by the higher
 * grain id, 1 + the row of the last boundary made with it. */
static gf_status make_rows(gf_result *result, const contact_list *list, int64_t *row_of,
                           gf_error *error)
{
    gf_status status = GF_OK;
    int64_t capacity = 0;
    double face[GF_MAX_NEIGHBOURS] = {0};
    for (int d = 0; d < gf_grid_forward_directions(&result->scan.grid); d++) {
        face[d] = gf_grid_face_measure(&result->scan.grid, d);
    }
    /* A plane map of connected grains has fewer than three boundaries per grain. */
    GF_TRY(GF_RESERVE(result->boundaries, capacity, 3 * result->grain_count, error));
    for (int32_t a = 1; a <= result->grain_count; a++) {
        int64_t first_row = result->boundary_count;
        for (int64_t i = list->start[a - 1]; i < list->start[a]; i++) {
            int32_t b = (int32_t)(list->contacts[i] / GF_MAX_NEIGHBOURS);
            if (row_of[b] <= first_row) {
                GF_TRY(GF_RESERVE(result->boundaries, capacity, result->boundary_count + 1, error));
                result->boundaries[result->boundary_count++] =
                    (gf_boundary){.grain_a = a, .grain_b = b};
                row_of[b] = result->boundary_count;
                result->grains[a - 1].n_neighbours++;
                result->grains[b - 1].n_neighbours++;
            }
            result->boundaries[row_of[b] - 1].size += face[list->contacts[i] % GF_MAX_NEIGHBOURS];
        }
        qsort(result->boundaries + first_row, (size_t)(result->boundary_count - first_row),
              sizeof *result->boundaries, compare_partners);
    }
done:
    return status;
}

static void describe_boundary(const gf_scan_context *context, gf_boundary *boundary)
{
    const gf_grain *a = &context->result->grains[boundary->grain_a - 1];
    const gf_grain *b = &context->result->grains[boundary->grain_b - 1];
    boundary->kind = (int32_t)gf_boundary_between(context->result, a->id, b->id);
    boundary->misorientation_deg = boundary->jump_deg = boundary->evidence = NAN;
    boundary->axis = (gf_vector){NAN, NAN, NAN};
    if (boundary->kind == GF_BOUNDARY_PHASE) {
        return;
    }
    const gf_symmetry *symmetry = &context->symmetries[a->phase];
    gf_quat turn = gf_misorientation(symmetry, a->mean_quaternion, b->mean_quaternion);
    boundary->misorientation_deg = gf_quat_angle(turn) / GF_DEGREE;
    boundary->axis = gf_misorientation_axis(symmetry, turn);
    const gf_csl *csl = gf_laue_is_cubic(symmetry->laue) ? gf_csl_of(turn) : NULL;
    if (csl) {
        boundary->csl_sigma = csl->sigma;
        gf_copy_name(boundary->csl, sizeof boundary->csl, csl->name);
    }
}

gf_status gf_measure_boundaries(const gf_scan_context *context, gf_error *error)
{
    gf_status status = GF_OK;
    gf_result *result = context->result;
    contact_list list = {0};
    int64_t *row_of = NULL;
    GF_TRY(GF_NEW_ZEROED(result->boundary, gf_grid_size(&result->scan.grid), error));
    GF_TRY(GF_NEW_ZEROED(list.start, result->grain_count + 2, error));
    GF_TRY(GF_NEW_ZEROED(row_of, result->grain_count + 1, error));
    visit_scan(result, &list);
    for (int64_t id = 1; id <= result->grain_count + 1; id++) {
        list.start[id] += list.start[id - 1];
    }
    GF_TRY(GF_NEW_ZEROED(list.contacts, list.start[result->grain_count + 1], error));
    visit_scan(result, &list);
    GF_TRY(make_rows(result, &list, row_of, error));
#pragma omp parallel for schedule(static)
    for (int64_t i = 0; i < result->boundary_count; i++) {
        describe_boundary(context, &result->boundaries[i]);
    }
done:
    free(list.start);
    free(list.contacts);
    free(row_of);
    return status;
}
