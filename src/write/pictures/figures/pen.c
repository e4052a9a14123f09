#include "write/pictures/figures/pen.h"

#include <string.h>

#include "core/number.h"
#include "scan/scan.h"

void gf_pen_colour(cairo_t *cr, gf_rgb colour)
{
    cairo_set_source_rgb(cr, gf_rgb_channel(colour, 0) / 255.0, gf_rgb_channel(colour, 1) / 255.0,
                         gf_rgb_channel(colour, 2) / 255.0);
}

void gf_pen_stroke(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_set_line_width(cr, GF_HAIRLINE);
    cairo_stroke(cr);
}

static double text_width(cairo_t *cr, double size, const char *text)
{
    cairo_text_extents_t extents;
    cairo_set_font_size(cr, size);
    cairo_text_extents(cr, text, &extents);
    return extents.x_advance;
}

void gf_pen_text(cairo_t *cr, double x, double y, double size, gf_align align, const char *text)
{
    cairo_move_to(cr, x - text_width(cr, size, text) * (int)align / 2, y);
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_show_text(cr, text);
    cairo_new_path(cr);
}

/* Unicode's noncharacters are valid UTF-8, but cairo fails the whole page on one. They are U+FDD0
 * to U+FDEF and the last two of each plane. */
static void replace_noncharacters(char *text)
{
    for (int length; *text; text += length) {
        length = gf_utf8_length(text);
        uint32_t code = gf_utf8_code(text, length);
        if ((code >= 0xFDD0 && code <= 0xFDEF) || (code & 0xFFFE) == 0xFFFE) {
            memset(text, '?', (size_t)length);
        }
    }
}

void gf_pen_name(cairo_t *cr, double x, double y, double size, double width, const char *name,
                 const char *suffix)
{
    char kept[GF_NAME_SIZE];
    char line[2 * GF_NAME_SIZE];
    size_t room = sizeof kept;
    do {
        gf_copy_name(kept, room, name);
        replace_noncharacters(kept);
        gf_format(line, sizeof line, "%s%s%s", kept, room < sizeof kept ? "…" : "", suffix);
        room = strlen(kept);
    } while (room > 0 && text_width(cr, size, line) > width);
    gf_pen_text(cr, x, y, size, GF_ALIGN_LEFT, line);
}

void gf_pen_indices(cairo_t *cr, double x, double y, double size, gf_align align,
                    const char *indices)
{
    char plain[32] = "";
    double bars[sizeof plain];
    size_t length = 0;
    size_t bar_count = 0;
    for (; *indices && length + bar_count + 1 < sizeof plain; indices++) {
        if (*indices == '-') {
            bars[bar_count++] = text_width(cr, size, plain);
        } else {
            plain[length++] = *indices;
        }
    }
    double left = x - text_width(cr, size, plain) * (int)align / 2;
    double digit = text_width(cr, size, "0");
    gf_pen_text(cr, left, y, size, GF_ALIGN_LEFT, plain);
    for (size_t i = 0; i < bar_count; i++) {
        cairo_rectangle(cr, left + bars[i] + 0.15 * digit, y - 0.93 * size, 0.7 * digit,
                        0.07 * size);
    }
    cairo_fill(cr);
}

void gf_pen_image(cairo_t *cr, cairo_surface_t *image, gf_box box, cairo_filter_t filter)
{
    cairo_save(cr);
    cairo_translate(cr, box.x, box.y);
    if (cairo_surface_status(image) == CAIRO_STATUS_SUCCESS) {
        cairo_scale(cr, box.width / cairo_image_surface_get_width(image),
                    box.height / cairo_image_surface_get_height(image));
    }
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), filter);
    cairo_paint(cr);
    cairo_restore(cr);
}

void gf_pen_shade(cairo_t *cr, gf_box box, int cols, int rows, gf_shader *shader,
                  const void *context)
{
    /* The outermost samples lie on the box's edges, so that nothing fades there. */
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, cols, rows);
    for (int y = 0; y < rows && cairo_surface_status(image) == CAIRO_STATUS_SUCCESS; y++) {
        gf_rgb *pixels = gf_image_row(image, y);
        for (int x = 0; x < cols; x++) {
            pixels[x] = shader(context, x / (cols - 1.0), y / (rows - 1.0));
        }
    }
    double dx = box.width / (cols - 1);
    double dy = box.height / (rows - 1);
    cairo_surface_mark_dirty(image);
    cairo_save(cr);
    cairo_clip_preserve(cr);
    gf_pen_image(cr, image,
                 (gf_box){box.x - dx / 2, box.y - dy / 2, box.width + dx, box.height + dy},
                 CAIRO_FILTER_BILINEAR);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}
