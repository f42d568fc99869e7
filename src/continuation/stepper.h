/* Pseudo-arclength steps along a curve, and points between two of them. */
#ifndef HOPFKIT_STEPPER_H
#define HOPFKIT_STEPPER_H

#include "base/cubic.h"
#include "continuation/newton.h"

typedef struct {
    double at;           /* the arclength, in the problem's measure */
    double *u, *tangent; /* the tangent is du/d(at) */
    int orientation;
} knot;

knot knot_new(arena *arena, size_t size);
knot knot_copy(arena *arena, size_t size, knot original);

/* Corrects knot->u within the plane across knot->tangent, and replaces that rough tangent by the
 * curve's own, of unit length and on the same side. */
bool knot_settle(problem *problem, knot *knot);

/* The same, but keeping component i as it is. */
bool knot_settle_at_value(problem *problem, knot *knot, size_t i);

/* Component i between two knots, as a cubic in the share of the way. */
cubic knot_cubic(const knot *a, const knot *b, size_t i);

/* The point and tangent of those cubics. */
void knot_interpolate(size_t size, const knot *a, const knot *b, double at, knot *between);

/* The point of the curve at an arclength between two knots'. Together such points make a
 * parametrisation with a continuous derivative. */
bool knot_between(problem *problem, const knot *a, const knot *b, double at, knot *between);

/* The point between two knots, near `at`, where component i has exactly this value. */
bool knot_at_value(problem *problem, const knot *a, const knot *b, double at, size_t i,
                   double value, knot *found);

typedef struct {
    problem *problem;
    const hk_interval *bounds; /* for each unknown; a step ends on a bound rather than pass it */
    double step, longest_step, shortest_step;
    double sharpest_turn; /* of the tangent in one step, in radians */
} stepper;

typedef enum { STEP_TAKEN, STEP_REACHED_BOUND, STEP_UNDEFINED, STEP_STALLED } step_outcome;

/* Takes the longest step that the curve's shape allows, and adapts the next one. */
step_outcome stepper_advance(stepper *stepper, const knot *from, knot *to);

#endif
