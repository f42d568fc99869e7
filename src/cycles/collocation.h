/* The collocation equations of a periodic orbit and their derivatives. An orbit's unknowns are its
 * profile, then its period T, then the parameter. At each point of an interval of width h,
 * u'(place) - T h f(u(s), u(s - tau/T), ...) = 0. */
#ifndef HOPFKIT_COLLOCATION_H
#define HOPFKIT_COLLOCATION_H

#include "cycles/mesh.h"
#include "equilibria/steady.h"

/* Nodes are numbered on through earlier periods, so a delayed one may be negative. */
typedef struct {
    size_t row;
    long node;
    size_t state;
    double value;
} node_entry;

typedef struct {
    const steady *steady;
    tape *tape;            /* the reactions, their derivatives by the parameter, then by the taps */
    tape *parameters;      /* the delays, their derivatives, the totals, their derivatives */
    size_t *first_entries; /* of each equation in the dynamics' Jacobian, and one more */
} collocation;

collocation collocation_new(arena *arena, const steady *steady);

typedef struct {
    double *residual, *by_period, *by_parameter;
    LIST(node_entry) entries; /* by row */
    double *
        couplings; /* the most that each entry of the dynamics' Jacobian is, and the most in size */
} linear_orbit;

/* Rows are by interval, point and state. With `keeps_totals`, a conserved total at a node stands
 * in for its pivot's equation. False where the equations are undefined. */
bool collocate(arena *arena, const collocation *c, const mesh *mesh, const double *u,
               const double *points, bool keeps_totals, linear_orbit *linear);

#endif
