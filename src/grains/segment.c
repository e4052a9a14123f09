#include "core/memory.h"
#include "grains/disjoint_sets.h"
#include "grains/regions.h"

/* Sets bit d of a point's links if its neighbour in forward direction d is in the same region. */
static void link_piece(const gf_scan_context *context, gf_row_piece piece, uint8_t *links)
{
    const gf_scan *scan = &context->result->scan;
    float limit = (float)(context->result->settings.segment_angle_deg * GF_DEGREE);
    const uint8_t *phase = scan->phase + piece.first;
    for (int direction = 0; direction < gf_grid_forward_directions(&scan->grid); direction++) {
        float angles[GF_RUN_POINTS];
        gf_neighbour_run run = gf_row_piece_run(&scan->grid, piece, direction);
        gf_neighbour_angles(context, piece, run, angles);
        for (int64_t i = run.first; i < run.end; i++) {
            bool linked = (phase[i] == phase[i + run.offset]) & (angles[i] < limit);
            links[piece.first + i] |= (uint8_t)(linked << direction);
        }
    }
}

static void join_piece(const gf_grid *grid, gf_row_piece piece, const uint8_t *links,
                       int32_t *parent)
{
    for (int direction = 0; direction < gf_grid_forward_directions(grid); direction++) {
        gf_neighbour_run run = gf_row_piece_run(grid, piece, direction);
        for (int64_t i = piece.first + run.first; i < piece.first + run.end; i++) {
            if (links[i] >> direction & 1) {
                gf_sets_join(parent, (int32_t)i, (int32_t)(i + run.offset));
            }
        }
    }
}

gf_status gf_regions_by_segmentation(const gf_scan_context *context, gf_error *error)
{
    gf_status status = GF_OK;
    gf_result *result = context->result;
    const gf_grid *grid = &result->scan.grid;
    int64_t size = gf_grid_size(grid);
    int64_t piece_count = gf_row_piece_count(grid);
    uint8_t *links = NULL;
    GF_TRY(GF_NEW_ZEROED(links, size, error));

    int32_t *parent = result->region_id;
#pragma omp parallel for schedule(dynamic, 16)
    for (int64_t number = 0; number < piece_count; number++) {
        gf_row_piece piece = gf_row_piece_at(grid, number);
        link_piece(context, piece, links);
        for (int64_t i = piece.first; i < piece.first + piece.count; i++) {
            parent[i] = result->scan.phase[i] ? (int32_t)i : -1;
        }
    }
    for (int64_t number = 0; number < piece_count; number++) {
        join_piece(grid, gf_row_piece_at(grid, number), links, parent);
    }
    result->region_count = gf_sets_number(parent, size);
    for (int64_t i = 0; i < size; i++) {
        result->region_id[i]++;
    }
done:
    free(links);
    return status;
}
