/* The map that carries a small disturbance of an orbit's past on by one period, in one spatial
 * mode. It is collocated at Radau's points: Gauss's would turn fast decay into false multipliers
 * near 1. */
#ifndef HOPFKIT_MONODROMY_H
#define HOPFKIT_MONODROMY_H

#include "cycles/orbit_problem.h"

typedef struct {
    const orbit_problem *orbit;
    linear_orbit linear;
    size_t past;    /* nodes before the one at 0 */
    size_t size;    /* of a disturbance: those and that one, for each state */
    double *blocks; /* the factors of each interval's own equations */
    int *pivots;
    double
        *units; /* of a disturbance, in floors: a state that ranges over decades has its own size */
    double *path; /* the disturbance last mapped, and one period more, in floors */
} monodromy;

/* `decay` is the mode's (k pi / L)^2 D, like dynamics->diffusion; NULL for mode 0. */
bool monodromy_new(arena *arena, const orbit_problem *orbit, const double *u, const double *decay,
                   monodromy *made);

void monodromy_apply(const monodromy *map, const double *disturbance, double *image);

#endif
