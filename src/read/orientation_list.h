/* A plain list of orientations, one on each line. */
#ifndef GF_READ_ORIENTATION_LIST_H
#define GF_READ_ORIENTATION_LIST_H

#include "core/settings.h"
#include "orientation/quaternion.h"

/* Reads a file, or standard input if `path` is "-": three Bunge angles or a quaternion w, x, y, z
 * on each line, or a wider table that names those columns. With GF_ANGLES_AUTO the unit comes from
 * the heading or the angles' size, and small angles without one are refused. Gives at least one
 * unit quaternion with w >= 0, which the caller frees. A message starts with the file's name. */
gf_status gf_read_orientation_list(const char *path, gf_angle_unit unit, gf_quat **orientations,
                                   int64_t *count, gf_error *error) GF_CHECKED;

#endif
