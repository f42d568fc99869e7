/* Functions of position as series of cosines, or of sines between Dirichlet ends, and their values
 * on an even grid that includes the ends. A model without a domain has one mode and one point. */
#ifndef HOPFKIT_SPACE_H
#define HOPFKIT_SPACE_H

#include "base/lanes.h"

typedef struct {
    size_t size;      /* modes 0 to size - 1, and as many points; size - 1 is a power of two */
    double *waves[2]; /* while it is small: cosines, then sines, by mode and point */
    struct transform *fast[2];
    double *ramp_alias; /* the grid's error in the sine coefficients of 1 - x */
    lanes *work;
} space;

/* The sines are prepared only if asked for. */
space *space_new(arena *arena, size_t size, bool has_sines);

/* The arrays must not overlap. */
void space_to_grid(const space *space, bool is_sine, const lanes *modes, lanes *values);

/* Returns how far the lowest modes would differ on half the grid, in the last lane. */
double space_to_modes(const space *space, bool is_sine, const lanes *values, lanes *modes);

/* A series at a share of the way along the interval. */
double series_at(const double *coefficients, size_t size, bool is_sine, double share);

#endif
