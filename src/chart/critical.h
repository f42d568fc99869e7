/* The equations of a curve on which a root lies on the axis. Its unknowns are the states (if the
 * parameters move them), the two parameters, and for a Hopf curve omega. */
#ifndef HOPFKIT_CRITICAL_H
#define HOPFKIT_CRITICAL_H

#include "analyze/study.h"
#include "normalform/forms.h"

#include <hopfkit/chart.h>

typedef struct {
    hk_curve_kind kind;
    size_t mode;
    const double *u; /* a point of axis 0 */
    double omega;
} critical_point;

typedef struct {
    dense_problem dense;
    const study *study;
    critical_point seed;
    size_t moving; /* the states among the unknowns, and so the index of the first parameter */
    size_t *rows;
    size_t
        redundant; /* at a branch point, the steady equation that the others imply; or NOT_FOUND */
    double *floors;
} critical_problem;

critical_problem *critical_problem_new(arena *arena, const study *study, critical_point seed);

/* Between a point and the unknowns. */
knot critical_knot(arena *arena, const critical_problem *problem, critical_point point);
critical_point critical_point_of(arena *arena, const critical_problem *problem,
                                 const double *unknowns);

/* Finds the tangent too. */
bool critical_settle(critical_problem *problem, knot *knot);

/* Moves to the curve from up to `reach` away, as a share of the window, by the shortest steps. */
bool critical_descend(critical_problem *problem, knot *knot, double reach);

curve critical_trace(arena *arena, critical_problem *problem, const knot *start);

#endif
