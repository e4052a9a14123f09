#include "write/pictures/figures/map_figure.h"

#include <inttypes.h>

#include "core/memory.h"
#include "core/number.h"
#include "write/pictures/figures/outline.h"
#include "write/pictures/figures/pen.h"
#include "write/pictures/lines.h"
#include "write/pictures/raster.h"
#include "write/pictures/ticks.h"

/* With its legend, a map of this length in points spans two columns of a journal. */
static const double map_length = 340;
static const double wanted_resolution = 300.0 / 72;
/* Finer scans are sampled, which bounds time and memory. */
static const double highest_resolution = 500.0 / 72;
static const double band_gap = 6;
static const double legend_gap = 12;
static const double scale_bar_height = 18;

/* A PDF or SVG with more strokes is slow to open, and gets its lines as pixels. */
enum { MAX_STROKED_POINTS = 400000 };

/* Pixels along the longer side: the same whole number for every square cell, where they fit. */
static double choose_pixels(const gf_grid *grid, double length)
{
    gf_extent size = gf_extent_in_micrometres(grid);
    double cells = fmax(size.x, size.y) / fmin(grid->step[0], grid->step[1]);
    double wanted = length * wanted_resolution;
    double pixels = grid->type == GF_GRID_SQUARE ? cells * fmax(round(wanted / cells), 1)
                                                 : fmax(wanted, 1.5 * cells);
    return fmin(pixels, length * highest_resolution);
}

gf_status gf_map_plan_make(gf_map_plan *plan, const gf_result *result, int64_t slice,
                           gf_error *error)
{
    enum { THINNEST_MAP = 12, MAX_BANDS = 4 };
    const gf_grid *grid = &result->scan.grid;
    gf_extent size = gf_extent_in_micrometres(grid);
    double longer = fmax(size.x, size.y);
    plan->bands = (int)fmin(ceil(sqrt(size.x / size.y / 10)), MAX_BANDS);
    /* A strip gets up to half as much length again. */
    double length =
        plan->bands * map_length * fmin(fmax(longer / fmin(size.x, size.y) / 2, 1), 1.5);
    double pixels = choose_pixels(grid, length);
    plan->view = gf_view_fitted(grid, slice, pixels);
    plan->view.width = plan->view.width > THINNEST_MAP ? plan->view.width : THINNEST_MAP;
    plan->view.height = plan->view.height > THINNEST_MAP ? plan->view.height : THINNEST_MAP;
    plan->resolution = pixels / length;
    gf_survey_slice(result, slice, &plan->contents);

    double grain_pixels = gf_typical_diameter(result) * pixels / longer;
    double cell_pixels = fmin(grid->step[0], grid->step[1]) * pixels / longer;
    double widest = fmin(0.7 * plan->resolution, fmax(cell_pixels / 2, 0.45 * plan->resolution));
    plan->crowded = grain_pixels < 20;
    plan->line_thickness = (int)fmax(round(fmin(widest, grain_pixels / 25)), 1);
    return gf_trace_lines(result, &plan->view, plan->line_thickness, &plan->lines, error);
}

void gf_map_plan_free(gf_map_plan *plan)
{
    free(plan->lines);
    *plan = (gf_map_plan){0};
}

static void fill_image(cairo_surface_t *image, int64_t left, int64_t top, const gf_raster *raster)
{
    cairo_surface_flush(image);
    if (cairo_surface_status(image) != CAIRO_STATUS_SUCCESS) {
        return;
    }
    gf_raster_draw(raster, gf_image_row(image, top) + left,
                   cairo_image_surface_get_stride(image) / (int64_t)sizeof(gf_rgb));
    cairo_surface_mark_dirty(image);
}

/* The part of the page that a band takes, on whole pixels. */
static gf_box band_box(const gf_map_plan *plan, int band)
{
    double margin = round(GF_MARGIN * plan->resolution);
    double width = ceil((double)plan->view.width / plan->bands);
    double height = (double)plan->view.height;
    double top = margin + band * (height + round(band_gap * plan->resolution));
    return (gf_box){margin / plan->resolution, top / plan->resolution,
                    fmin(width, (double)plan->view.width - band * width) / plan->resolution,
                    height / plan->resolution};
}

static void draw_frame(cairo_t *cr, gf_box box)
{
    cairo_rectangle(cr, box.x - GF_HAIRLINE / 2, box.y - GF_HAIRLINE / 2, box.width + GF_HAIRLINE,
                    box.height + GF_HAIRLINE);
    gf_pen_stroke(cr);
}

static void draw_map(const gf_page *page, const gf_map_plan *plan, const gf_layer *layer,
                     bool with_lines)
{
    cairo_t *cr = page->cr;
    bool stroked = with_lines && page->format != GF_FIGURE_PNG &&
                   plan->contents.boundary_points * plan->bands <= MAX_STROKED_POINTS;
    gf_raster raster = {layer, plan->view, GF_WHITE, with_lines && !stroked ? plan->lines : NULL};
    gf_box first = band_box(plan, 0);
    if (page->format == GF_FIGURE_PNG && plan->bands == 1) {
        fill_image(cairo_get_target(cr), llround(first.x * plan->resolution),
                   llround(first.y * plan->resolution), &raster);
        draw_frame(cr, first);
        return;
    }
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)plan->view.width,
                                                        (int)plan->view.height);
    fill_image(image, 0, 0, &raster);
    for (int band = 0; band < plan->bands; band++) {
        gf_box box = band_box(plan, band);
        gf_box whole = {box.x - band * first.width, box.y,
                        (double)plan->view.width / plan->resolution, box.height};
        cairo_save(cr);
        cairo_rectangle(cr, box.x, box.y, box.width, box.height);
        cairo_clip(cr);
        gf_pen_image(cr, image, whole, CAIRO_FILTER_NEAREST);
        if (stroked) {
            gf_stroke_boundaries(cr, whole, layer->result, plan->view.slice,
                                 plan->line_thickness / plan->resolution);
        }
        cairo_restore(cr);
        draw_frame(cr, box);
    }
    cairo_surface_destroy(image);
}

/* Beneath the map, where it hides no point. */
static void draw_scale_bar(cairo_t *cr, gf_box map, const gf_map_plan *plan)
{
    const gf_view *view = &plan->view;
    gf_extent size = gf_extent_in_micrometres(view->grid);
    double points_per_micrometre =
        fmax((double)view->width, (double)view->height) / plan->resolution / fmax(size.x, size.y);
    double micrometres = gf_round_down(fmin(fmax(map.width / 3, 50), 110) / points_per_micrometre);
    double length = micrometres * points_per_micrometre;
    double y = map.y + map.height + scale_bar_height - 9;
    char slice[32] = "";
    if (view->grid->slices > 1) {
        gf_format(slice, sizeof slice, "      slice %" PRId64, view->slice);
    }
    char label[96];
    gf_format(label, sizeof label, "%.9g µm%s", micrometres, slice);
    if (plan->bands > 1) {
        gf_pen_text(cr, map.x + map.width, y + 4.7, GF_LABEL_SIZE, GF_ALIGN_RIGHT,
                    "Each band continues the one above.");
    }
    gf_pen_text(cr, map.x + length + 5, y + 4.7, GF_HEADING_SIZE, GF_ALIGN_LEFT, label);
    cairo_rectangle(cr, map.x, y, length, 3);
    cairo_fill(cr);
}

gf_status gf_write_map_figure(const gf_map_plan *plan, const gf_layer *layer,
                              enum gf_figure_format format, const char *folder, const char *name,
                              gf_error *error)
{
    bool is_plain = layer->kind == GF_LAYER_IPF || layer->kind == GF_LAYER_MEAN_IPF;
    bool with_lines = layer->kind == GF_LAYER_BOUNDARIES || (!is_plain && !plan->crowded);
    gf_box map = band_box(plan, 0);
    double margin = map.x;
    map.height += band_box(plan, plan->bands - 1).y - map.y;
    bool beside = plan->bands == 1 && map.width < 2.2 * map.height;
    gf_legend legend = gf_legend_lay_out(layer, &plan->contents, with_lines, beside,
                                         beside ? map.height : map.width);
    double legend_x = beside ? margin + map.width + legend_gap : margin;
    double legend_y = beside ? margin : margin + map.height + scale_bar_height + legend_gap;
    /* Beneath a narrow map the scale bar reaches under the legend. */
    double scale_room = plan->view.grid->slices > 1 ? 170 : 110;
    if (beside && map.width < scale_room && legend.height > map.height) {
        legend_x = margin + scale_room;
    }

    gf_page page;
    gf_page_open(&page, format,
                 fmax(margin + fmax(map.width, scale_room), legend_x + legend.width) + margin,
                 fmax(margin + map.height + scale_bar_height, legend_y + legend.height) + margin,
                 plan->resolution);
    draw_map(&page, plan, layer, with_lines);
    draw_scale_bar(page.cr, map, plan);
    gf_legend_draw(page.cr, legend_x, legend_y, &legend);
    return gf_page_save(&page, folder, name, error);
}
