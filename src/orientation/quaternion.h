/* Unit quaternions (w, x, y, z) under the Hamilton product. An orientation turns crystal
 * coordinates into sample coordinates, so crystal symmetry multiplies on the right. */
#ifndef GF_ORIENTATION_QUATERNION_H
#define GF_ORIENTATION_QUATERNION_H

#include <math.h>

#define GF_DEGREE (M_PI / 180)

typedef struct gf_quat {
    double w, x, y, z;
} gf_quat;

typedef struct gf_vector {
    double x, y, z;
} gf_vector;

#define GF_QUAT_IDENTITY ((gf_quat){1, 0, 0, 0})
#define GF_QUAT_NAN ((gf_quat){NAN, NAN, NAN, NAN})

static inline double gf_vector_dot(gf_vector a, gf_vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline gf_vector gf_vector_cross(gf_vector a, gf_vector b)
{
    return (gf_vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline gf_vector gf_vector_unit(gf_vector v)
{
    double scale = 1 / sqrt(gf_vector_dot(v, v));
    return (gf_vector){scale * v.x, scale * v.y, scale * v.z};
}

static inline gf_quat gf_quat_of_parts(const double parts[4])
{
    return (gf_quat){parts[0], parts[1], parts[2], parts[3]};
}

static inline double gf_quat_dot(gf_quat a, gf_quat b)
{
    return a.w * b.w + a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline gf_quat gf_quat_scale(gf_quat q, double factor)
{
    return (gf_quat){factor * q.w, factor * q.x, factor * q.y, factor * q.z};
}

/* a + factor * b, as four-vectors. */
static inline gf_quat gf_quat_add_scaled(gf_quat a, double factor, gf_quat b)
{
    return (gf_quat){a.w + factor * b.w, a.x + factor * b.x, a.y + factor * b.y,
                     a.z + factor * b.z};
}

static inline gf_quat gf_quat_unit(gf_quat q)
{
    return gf_quat_scale(q, 1 / sqrt(gf_quat_dot(q, q)));
}

static inline gf_quat gf_quat_inverse(gf_quat q)
{
    return (gf_quat){q.w, -q.x, -q.y, -q.z};
}

static inline gf_quat gf_quat_multiply(gf_quat a, gf_quat b)
{
    return (gf_quat){a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
                     a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
                     a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
                     a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w};
}

/* The turn from `from` to `to` in the crystal frame of `from`: to = from * turn. */
static inline gf_quat gf_quat_between(gf_quat from, gf_quat to)
{
    return gf_quat_multiply(gf_quat_inverse(from), to);
}

/* A turn by `angle` radians about a unit axis. */
static inline gf_quat gf_quat_from_axis(gf_vector axis, double angle)
{
    double sine = sin(angle / 2);
    return (gf_quat){cos(angle / 2), sine * axis.x, sine * axis.y, sine * axis.z};
}

static inline gf_vector gf_quat_vector(gf_quat q)
{
    return (gf_vector){q.x, q.y, q.z};
}

/* The angle of the turn in radians, 0 to pi. Unlike acos(w), accurate for small turns. */
static inline double gf_quat_angle(gf_quat q)
{
    return 2 * atan2(sqrt(q.x * q.x + q.y * q.y + q.z * q.z), fabs(q.w));
}

/* q v q*: for an orientation, a crystal direction in sample coordinates. */
static inline gf_vector gf_quat_rotate(gf_quat q, gf_vector v)
{
    gf_vector once = gf_vector_cross(gf_quat_vector(q), v);
    gf_vector twice = gf_vector_cross(gf_quat_vector(q), once);
    return (gf_vector){v.x + 2 * (q.w * once.x + twice.x), v.y + 2 * (q.w * once.y + twice.y),
                       v.z + 2 * (q.w * once.z + twice.z)};
}

#endif
