/* How the sample frame of the Euler angles lies in the map, whose x points right, y down and z into
 * the screen. Results are never turned; only pictures use this. */
#ifndef GF_SCAN_FRAMES_H
#define GF_SCAN_FRAMES_H

#include "core/settings.h"
#include "orientation/quaternion.h"

/* The preset's name in --sample-frame. */
const char *gf_sample_frame_name(gf_sample_frame frame);

/* The turn r for which r * q is the orientation q in the map's frame. `chosen` is the setting, and
 * `recorded` what the file says, which GF_SAMPLE_FRAME_AUTO follows. */
gf_quat gf_sample_to_map(gf_sample_frame chosen, gf_sample_frame recorded);

#endif
