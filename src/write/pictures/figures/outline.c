#include "write/pictures/figures/outline.h"

#include "write/pictures/view.h"

/* In sixths of a step from the top left of the slice, in which every corner of a square or of a
 * hexagon is whole. */
typedef struct corner {
    int64_t x, y;
} corner;

typedef struct outline {
    cairo_t *cr;
    const gf_result *result;
    bool subgrains; /* or the other boundaries */
    corner end;     /* of the path so far */
} outline;

/* Adds the edge between a point and its neighbour in a forward direction, if it is a boundary. */
static void add_edge(outline *path, gf_site site, int direction)
{
    /* Ends of the edges from the cell's centre, for the directions of gf_grid_move. */
    static const corner square[2][2] = {{{3, -3}, {3, 3}}, {{-3, 3}, {3, 3}}};
    static const corner hexagon[3][2] = {{{3, -2}, {3, 2}}, {{-3, 2}, {0, 4}}, {{0, 4}, {3, 2}}};
    const gf_result *result = path->result;
    const gf_grid *grid = &result->scan.grid;
    int64_t index = gf_grid_index(grid, site);
    int64_t other = result->boundary[index] ? gf_grid_neighbour(grid, site, direction) : -1;
    if (other < 0) {
        return;
    }
    gf_boundary_kind kind =
        gf_boundary_between(result, result->grain_id[index], result->grain_id[other]);
    if (kind == GF_BOUNDARY_NONE || (kind == GF_BOUNDARY_SUBGRAIN) != path->subgrains) {
        return;
    }
    bool hexagonal = grid->type == GF_GRID_HEXAGONAL;
    const corner *ends = hexagonal ? hexagon[direction] : square[direction];
    corner centre = {6 * site.col + (gf_grid_row_is_shifted(grid, site.row) ? 6 : 3),
                     6 * site.row + (hexagonal ? 4 : 3)};
    corner start = {centre.x + ends[0].x, centre.y + ends[0].y};
    if (start.x != path->end.x || start.y != path->end.y) {
        cairo_move_to(path->cr, (double)start.x, (double)start.y);
    }
    path->end = (corner){centre.x + ends[1].x, centre.y + ends[1].y};
    cairo_line_to(path->cr, (double)path->end.x, (double)path->end.y);
}

/* Upright edges go by columns and the others by rows, so that edges in a line join up. */
static void trace(cairo_t *cr, gf_box box, const gf_result *result, int64_t slice, bool subgrains)
{
    const gf_grid *grid = &result->scan.grid;
    gf_extent steps = gf_extent_in_steps(grid);
    outline path = {cr, result, subgrains, {-1, -1}};
    cairo_save(cr);
    cairo_translate(cr, box.x, box.y);
    cairo_scale(cr, box.width / (6 * steps.x), box.height / (6 * steps.y));
    for (int64_t col = 0; col < grid->cols; col++) {
        for (int64_t row = 0; row < grid->rows; row++) {
            add_edge(&path, (gf_site){col, row, slice}, 0);
        }
    }
    for (int64_t row = 0; row < grid->rows; row++) {
        for (int64_t col = 0; col < grid->cols; col++) {
            add_edge(&path, (gf_site){col, row, slice}, 1);
            if (grid->type == GF_GRID_HEXAGONAL) {
                add_edge(&path, (gf_site){col, row, slice}, 2);
            }
        }
    }
    cairo_restore(cr);
}

void gf_stroke_boundaries(cairo_t *cr, gf_box box, const gf_result *result, int64_t slice,
                          double line_width)
{
    cairo_save(cr);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);

    /* A grey casing lets white lines show on pale grains. */
    trace(cr, box, result, slice, true);
    cairo_set_source_rgb(cr, 0.55, 0.55, 0.55);
    cairo_set_line_width(cr, 1.7 * line_width);
    cairo_stroke_preserve(cr);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_set_line_width(cr, line_width);
    cairo_stroke(cr);

    trace(cr, box, result, slice, false);
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_stroke(cr);
    cairo_restore(cr);
}
