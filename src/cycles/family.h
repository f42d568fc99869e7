/* One branch of periodic orbits while it is being followed. */
#ifndef HOPFKIT_FAMILY_H
#define HOPFKIT_FAMILY_H

#include "cycles/floquet.h"

typedef struct {
    double tolerance;
    size_t intervals; /* 0 to let the mesh grow as needed */
    const element *element;
    double_list wanted; /* parameter values to give the orbits at */
    hk_interval range;
} cycle_settings;

/* Where a branch starts: an orbit of no amplitude, or one run twice, and the way off it. */
typedef struct {
    orbit_problem *problem;
    knot knot;
    bool is_doubled;
} birth;
typedef LIST(birth) birth_list;

typedef struct {
    arena *kept, *lasting; /* the latter until the command ends */
    const cycle_settings *settings;
    LIST(const hk_orbit *) orbits, at;
    LIST(const hk_cycle_point *) points;
    birth_list doublings;
    double_list unexamined; /* values near which the multipliers could not show a bifurcation */
    const char *failure;    /* of something asked for along it */
} cycle_family;

/* Two neighbouring orbits on one mesh. A spectrum is NULL where there is no true orbit. */
typedef struct {
    orbit_problem *problem;
    knot ends[2];
    const floquet *spectra[2];
    bool has_fold;
} stride;

const hk_orbit *describe_orbit(arena *kept, const orbit_problem *problem, const double *u,
                               const floquet *spectrum);

/* Adds the special points and the wanted orbits that lie within a stride. */
void examine_stride(cycle_family *family, const stride *stride);

#endif
