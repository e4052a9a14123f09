#include "stats/p_value.h"

#include <math.h>

/* The closed form for whole degrees of freedom. GSL's reports underflow to its error handler. */
double gf_p_wilks(double statistic, int component_count)
{
    int dof = 5 * (component_count - 1);
    double x = statistic / 2;
    double p = dof % 2 ? erfc(sqrt(x)) : 0;
    double term = exp(-x) * (dof % 2 ? M_2_SQRTPI * sqrt(x) : 1);
    for (int reached = dof % 2; reached < dof; reached += 2) {
        p += term;
        term *= x / (reached / 2.0 + 1);
    }
    return fmin(p, 1);
}
