#include "write/pictures/figures/key_panel.h"

#include "write/pictures/figures/pen.h"

enum { RIM_STEPS = 120 };

/* On the projection plane: the equator has radius 1, y is up, and the sector's first edge runs to
 * the right. */
typedef struct place {
    double x, y;
} place;

typedef struct projection {
    const gf_ipf_key *key;
    double first, width; /* azimuths in radians */
    place least, most;   /* of the sector */
    double scale;        /* points per unit */
} projection;

static place project(const projection *plane, double polar, double azimuth)
{
    double radius = tan(polar / 2);
    return (place){radius * cos(azimuth - plane->first), radius * sin(azimuth - plane->first)};
}

static place rim_place(const projection *plane, int step)
{
    double azimuth = plane->first + plane->width * step / RIM_STEPS;
    return project(plane, gf_ipf_polar_limit(plane->key, azimuth), azimuth);
}

static bool is_disc(const gf_ipf_key *key)
{
    return key->sector->width_deg == 360;
}

static projection projection_of(const gf_ipf_key *key)
{
    projection plane = {key, key->sector->first_azimuth_deg * GF_DEGREE,
                        key->sector->width_deg * GF_DEGREE};
    for (int step = 0; step <= RIM_STEPS; step++) {
        place rim = rim_place(&plane, step);
        plane.least = (place){fmin(plane.least.x, rim.x), fmin(plane.least.y, rim.y)};
        plane.most = (place){fmax(plane.most.x, rim.x), fmax(plane.most.y, rim.y)};
    }
    /* The room that the labels leave. Those of the disc stand beside it. */
    const double widest = 84, tallest = is_disc(key) ? 62 : 68;
    plane.scale =
        fmin(widest / (plane.most.x - plane.least.x), tallest / (plane.most.y - plane.least.y));
    return plane;
}

static double height_with_labels(const projection *plane)
{
    return (plane->most.y - plane->least.y) * plane->scale + 2 * GF_LINE_HEIGHT + 2;
}

double gf_key_height(const gf_ipf_key *key)
{
    projection plane = projection_of(key);
    return height_with_labels(&plane);
}

static gf_rgb colour_at(const void *context, double across, double down)
{
    const projection *plane = context;
    double x = plane->least.x + across * (plane->most.x - plane->least.x);
    double y = plane->most.y - down * (plane->most.y - plane->least.y);
    double half = plane->width / 2;
    double from_middle = atan2(y, x) - half;
    from_middle = fmin(fmax(from_middle + (from_middle < -M_PI ? 2 * M_PI : 0), -half), half);
    return gf_ipf_sector_colour(plane->key, 2 * atan(sqrt(x * x + y * y)),
                                plane->first + half + from_middle);
}

static place on_page(const projection *plane, gf_box box, place at)
{
    return (place){box.x + (at.x - plane->least.x) * plane->scale,
                   box.y + (plane->most.y - at.y) * plane->scale};
}

static void label_corner(cairo_t *cr, const projection *plane, gf_box box,
                         const gf_ipf_corner *corner)
{
    place at = project(plane, corner->polar_deg * GF_DEGREE, corner->azimuth_deg * GF_DEGREE);
    place spot = on_page(plane, box, at);
    gf_align align = GF_ALIGN_CENTRE;
    if (is_disc(plane->key)) {
        align = at.x > 0.5 ? GF_ALIGN_LEFT : at.x < -0.5 ? GF_ALIGN_RIGHT : GF_ALIGN_CENTRE;
        spot = (place){spot.x + 3 * at.x, spot.y + 0.36 * GF_LABEL_SIZE};
    } else if (at.y < 1e-9) {
        spot.y += GF_LINE_HEIGHT;
    } else {
        /* Above the whole sector, because the rim may rise beside the corner. */
        spot.y = box.y - (at.y < plane->most.y - 1e-3 ? 2 : 4);
    }
    gf_pen_indices(cr, spot.x, spot.y, GF_LABEL_SIZE, align, corner->label);
}

void gf_draw_key(cairo_t *cr, double x, double y, const gf_ipf_key *key)
{
    const double samples_per_point = 1.5;
    projection plane = projection_of(key);
    double width = (plane.most.x - plane.least.x) * plane.scale;
    gf_box box = {x + (GF_KEY_WIDTH - width) / 2, y + GF_LINE_HEIGHT + 1, width,
                  (plane.most.y - plane.least.y) * plane.scale};
    for (int step = is_disc(key) ? 0 : -1; step <= RIM_STEPS; step++) {
        place spot = on_page(&plane, box, step < 0 ? (place){0, 0} : rim_place(&plane, step));
        cairo_line_to(cr, spot.x, spot.y);
    }
    cairo_close_path(cr);
    gf_pen_shade(cr, box, (int)(box.width * samples_per_point),
                 (int)(box.height * samples_per_point), colour_at, &plane);
    gf_pen_stroke(cr);
    for (const gf_ipf_corner *corner = key->sector->corners; corner->label; corner++) {
        label_corner(cr, &plane, box, corner);
    }
}
