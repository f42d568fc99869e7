/* The cubic on [0, 1] with given values and slopes at its ends. */
#ifndef HOPFKIT_CUBIC_H
#define HOPFKIT_CUBIC_H

#include <hopfkit/core.h>

typedef struct {
    double c0, c1, c2, c3;
} cubic;

static inline cubic cubic_through(double value0, double slope0, double value1, double slope1)
{
    double rise = value1 - value0;
    return (cubic){value0, slope0, 3 * rise - 2 * slope0 - slope1, slope0 + slope1 - 2 * rise};
}

static inline double cubic_value(cubic p, double s)
{
    return p.c0 + s * (p.c1 + s * (p.c2 + s * p.c3));
}

static inline cubic cubic_derivative(cubic p)
{
    return (cubic){p.c1, 2 * p.c2, 3 * p.c3, 0};
}

/* Writes the turning points inside (0, 1), ascending, and returns how many there are. */
size_t cubic_turning_points(cubic p, double points[2]);

/* The least and greatest values on [0, 1]. */
hk_interval cubic_range(cubic p);

/* Writes where in [0, 1] the sign changes, ascending, and returns how often it does. Zero counts
 * as negative. */
size_t cubic_zeros(cubic p, double zeros[3]);

#endif
