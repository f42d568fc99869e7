/* Finding every critical curve in the window, once. */
#ifndef HOPFKIT_CURVES_H
#define HOPFKIT_CURVES_H

#include "chart/critical.h"
#include "chart/lattice.h"

typedef struct {
    critical_problem *problem;
    curve curve;
    const hk_curve *public;
} critical_curve;

typedef struct {
    arena *kept;
    const lattice *lattice;
    LIST(critical_curve) curves;
    const char *undecided;
} curve_set;

/* From the crossings on the lattice's lines, and from roots that come near the axis at its nodes.
 */
curve_set find_curves(arena *kept, const lattice *lattice);

/* Traces any curve that crosses this line and is not known yet. */
void add_curves_across(curve_set *set, const line *line);

/* How often the curves cross the line x = value. */
size_t crossings_at(const curve_set *set, double value);

/* The expansion at a point, with the rate along `direction` in the two parameters. */
bool expansion_on_surface(arena *arena, const critical_problem *problem, critical_point point,
                          const double *direction, expansion *e);

#endif
