#include "orientation/euler.h"

gf_quat gf_quat_from_euler(gf_euler euler)
{
    double sum = (euler.phi1 + euler.phi2) / 2;
    double difference = (euler.phi1 - euler.phi2) / 2;
    double cosine = cos(euler.Phi / 2);
    double sine = sin(euler.Phi / 2);
    gf_quat q = {cosine * cos(sum), sine * cos(difference), sine * sin(difference),
                 cosine * sin(sum)};
    return q.w < 0 ? gf_quat_scale(q, -1) : q;
}

static double within_full_turn(double angle)
{
    angle -= 2 * M_PI * floor(angle / (2 * M_PI));
    return angle >= 2 * M_PI ? 0 : angle; /* a tiny negative angle rounds up to 2 pi */
}

gf_euler gf_euler_from_quat(gf_quat q)
{
    const double rounding = 1e-12;
    double sine = sqrt(q.x * q.x + q.y * q.y);
    double cosine = sqrt(q.w * q.w + q.z * q.z);
    double sum = atan2(q.z, q.w);
    double difference = atan2(q.y, q.x);
    if (sine < rounding) {
        difference = sum;
    } else if (cosine < rounding) {
        sum = difference;
    }
    return (gf_euler){within_full_turn(sum + difference), 2 * atan2(sine, cosine),
                      within_full_turn(sum - difference)};
}
