#include "grains/verify/border.h"

static const float least_evidence = 3;

/* The squared step forward from a point, at most the ceiling's; the noise's if there is none. */
static float ordinary_square(const gf_mesh *mesh, int32_t point, int direction)
{
    float angle = point < 0 ? -1 : mesh->angles[gf_mesh_forward_edge(mesh, point, direction)];
    angle = angle < 0 ? mesh->noise_deg : angle < mesh->ceiling_deg ? angle : mesh->ceiling_deg;
    return angle * angle;
}

gf_border gf_border_of_edge(const gf_mesh *mesh, int32_t point, int direction)
{
    int32_t before = gf_mesh_neighbours(mesh, point)[direction + mesh->forward_count];
    int32_t other = gf_mesh_neighbours(mesh, point)[direction];
    int64_t edge = gf_mesh_forward_edge(mesh, point, direction);
    float angle = mesh->angles[edge];
    float squares =
        ordinary_square(mesh, before, direction) + ordinary_square(mesh, other, direction);
    return (gf_border){.step = mesh->steps[edge],
                       .flank = gf_mesh_flank(mesh, point, direction),
                       .gap = mesh->steps[edge],
                       .a = point,
                       .b = other,
                       .length = 1,
                       .steep_deg = angle >= mesh->steep_deg ? angle : 0,
                       .flank_square = squares / 2};
}

/* Noise that is correlated along a border does not average out, and a border was chosen for being
 * where the noise is greatest. So only what exceeds the scatter of one point counts as evidence. */
static float allowance_deg(float noise_deg)
{
    return noise_deg * (float)M_SQRT1_2;
}

/* Of one component of the mean step. */
static float standard_error_deg(float noise_deg, float length)
{
    return noise_deg / sqrtf(3 * length);
}

gf_cut gf_border_measure(const gf_mesh *mesh, const gf_border *border)
{
    /* The steps are added with their signs, so that noise cancels along the border. */
    float size = sqrtf(gf_turn_dot(border->step, border->step));
    float step = (size + border->steep_deg) / border->length;
    /* Flanks that turn the same way are bending, which is no part of the jump. Flanks that turn
     * back show a ridge of noise, which is no evidence for it either. */
    float flank = size > 0 ? gf_turn_dot(border->flank, border->step) / (size * border->length) : 0;
    /* Patterns blur where a grain is deformed, so a border may lie in more noise than the rest. */
    float noise = fmaxf(mesh->noise_deg, sqrtf(border->flank_square / border->length));
    float excess = step - fabsf(flank) - allowance_deg(noise);
    return (gf_cut){border->a, border->b, step - fmaxf(flank, 0),
                    excess / standard_error_deg(noise, border->length)};
}

bool gf_cut_stands(const gf_mesh *mesh, gf_cut cut, float strictness)
{
    return cut.jump_deg >= strictness * mesh->region.result->settings.min_jump_deg &&
           cut.evidence >= strictness * least_evidence;
}

float gf_least_lone_step_deg(const gf_mesh *mesh)
{
    return allowance_deg(mesh->noise_deg) + least_evidence * standard_error_deg(mesh->noise_deg, 1);
}
