/* One equilibrium: making it exact, and telling it from others. */
#ifndef HOPFKIT_EQUILIBRIUM_H
#define HOPFKIT_EQUILIBRIUM_H

#include "equilibria/steady.h"

#include <hopfkit/analysis.h>

typedef struct {
    double *u;
    double *errors; /* of the states */
    bool is_singular;
    bool is_in_continuum; /* it stands for a whole curve or surface of equilibria */
} equilibrium;
typedef LIST(equilibrium) equilibrium_list;

/* Finishes a nearby point by Newton's method. Where the Jacobian is singular a small residual may
 * be a mere asymptote, so unless `is_trusted` the last steps must have been short. */
bool equilibrium_polish(arena *arena, steady *steady, const double *u, bool is_trusted,
                        equilibrium *polished);

bool equilibrium_is_at(size_t n, const equilibrium *equilibrium, const double *u,
                       const double *errors);

hk_equilibrium_kind kind_of_state(size_t n, const double *u);

/* Negative if `a` is listed before `b`: positive ones first, then those on the boundary. */
int state_order(size_t n, const double *a, const double *b);

/* The index of the equilibrium nearest a state, whose NaN components do not count. */
size_t nearest_equilibrium(size_t n, equilibrium_list list, const double *state);

#endif
