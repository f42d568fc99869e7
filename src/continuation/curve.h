/* A whole curve, traced both ways from a point, round folds and straight through branch points. */
#ifndef HOPFKIT_CURVE_H
#define HOPFKIT_CURVE_H

#include "continuation/stepper.h"

typedef enum {
    END_AT_BOUND,
    END_CLOSED,
    END_IN_MODEL, /* the equations become undefined, or the problem says that it ends */
    END_STALLED
} curve_end;

typedef LIST(knot) knot_list;

typedef struct {
    problem *problem;
    knot_list knots; /* by rising arclength */
    curve_end ends[2];
} curve;

/* Whether the curve ends at this knot for a reason of the problem's own. */
typedef bool curve_limit(problem *problem, const knot *knot);

/* `start` must be settled. `has_ended` may be NULL. */
curve curve_trace(arena *arena, stepper stepper, const knot *start, curve_limit *has_ended);

/* The orientation flips at a branch point, but also when a step jumps the gap between two curves
 * that nearly meet. Only in the first case can the flip be closed in on along the curve; the knots
 * of a short piece round it are then appended. False in the second case. */
bool pass_branch_point(arena *arena, problem *problem, const knot *from, const knot *to,
                       knot_list *knots);

/* The index of the knot that starts the piece holding this arclength. */
size_t curve_piece(const curve *curve, double at);

/* Next to a branch point, where Newton's method would stray, the point is interpolated and gets
 * orientation 0. */
bool curve_point(const curve *curve, double at, knot *point);

/* Makes a closed curve start and end at this knot; those after it move to negative arclengths. */
void curve_reopen_at(arena *arena, curve *curve, size_t index);

bool curve_passes_through(const curve *curve, const double *u);

/* The points where component i has this value, by rising arclength. */

knot_list curve_points_at_value(arena *arena, const curve *curve, size_t i, double value);

#endif
