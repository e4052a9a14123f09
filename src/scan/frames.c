#include "scan/frames.h"

const char *gf_sample_frame_name(gf_sample_frame frame)
{
    return gf_setting_named("sample-frame")->words[frame];
}

gf_quat gf_sample_to_map(gf_sample_frame chosen, gf_sample_frame recorded)
{
    switch (chosen == GF_SAMPLE_FRAME_AUTO ? recorded : chosen) {
    case GF_SAMPLE_FRAME_EDAX_1: /* A1 = +y, A2 = +x */
        return (gf_quat){0, M_SQRT1_2, M_SQRT1_2, 0};
    case GF_SAMPLE_FRAME_EDAX_2: /* A1 = -y, A2 = -x */
        return (gf_quat){0, M_SQRT1_2, -M_SQRT1_2, 0};
    case GF_SAMPLE_FRAME_EDAX_4: /* A1 = +x, A2 = -y */
    case GF_SAMPLE_FRAME_HALF_TURN_X:
        return (gf_quat){0, 1, 0, 0};
    case GF_SAMPLE_FRAME_EDAX_3: /* A1 = -x, A2 = +y */
    case GF_SAMPLE_FRAME_HALF_TURN_Y:
        return (gf_quat){0, 0, 1, 0};
    case GF_SAMPLE_FRAME_HALF_TURN_Z:
        return (gf_quat){0, 0, 0, 1};
    default:
        return GF_QUAT_IDENTITY;
    }
}
