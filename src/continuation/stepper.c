#include "continuation/stepper.h"

#include "base/numbers.h"

#include <string.h>

knot knot_new(arena *arena, size_t size)
{
    return (knot){.u = NEW(arena, double, size), .tangent = NEW(arena, double, size)};
}

knot knot_copy(arena *arena, size_t size, knot original)
{
    original.u = COPY(arena, double, original.u, size);
    original.tangent = COPY(arena, double, original.tangent, size);
    return original;
}

/* Corrects onto the curve, and replaces the rough tangent by the true one that has the same
 * product with the border. Where the equations are singular the rough tangent stays. */
static newton_outcome correct(problem *problem, knot *knot, const double *border)
{
    newton_outcome outcome = newton_correct(problem, knot->u, border);
    knot->orientation = outcome.last.orientation;
    if (outcome.converged && outcome.last.is_regular) {
        double advance = 0;
        for (size_t i = 0; i < problem->size; i++) {
            advance += border[i] * knot->tangent[i];
            knot->tangent[i] = 0;
        }
        knot->tangent[problem->size - 1] = advance;
        problem->solve(problem, knot->tangent);
        outcome.converged = all_finite(knot->tangent, problem->size);
    }
    return outcome;
}

static double *scale_at(arena *arena, problem *problem, const double *u)
{
    double *scale = NEW(arena, double, problem->size);
    problem->measure(problem, u, scale);
    return scale;
}

static double *border_across(arena *arena, size_t size, const double *direction,
                             const double *scale)
{
    double *border = NEW(arena, double, size);
    for (size_t i = 0; i < size; i++)
        border[i] = direction[i] / scale[i] / scale[i];
    return border;
}

static void normalise(arena *scratch, problem *problem, knot *knot)
{
    double length = scaled_norm(problem->size, knot->tangent, scale_at(scratch, problem, knot->u));
    for (size_t i = 0; i < problem->size; i++)
        knot->tangent[i] /= length;
}

bool knot_settle(problem *problem, knot *knot)
{
    arena *scratch = arena_open(problem->job);
    const double *scale = scale_at(scratch, problem, knot->u);
    bool converged =
        correct(problem, knot, border_across(scratch, problem->size, knot->tangent, scale))
            .converged;
    if (converged)
        normalise(scratch, problem, knot);
    arena_close(scratch);
    return converged;
}

cubic knot_cubic(const knot *a, const knot *b, size_t i)
{
    double length = b->at - a->at;
    return cubic_through(a->u[i], length * a->tangent[i], b->u[i], length * b->tangent[i]);
}

void knot_interpolate(size_t size, const knot *a, const knot *b, double at, knot *between)
{
    double length = b->at - a->at, share = (at - a->at) / length;
    for (size_t i = 0; i < size; i++) {
        cubic component = knot_cubic(a, b, i);
        between->u[i] = cubic_value(component, share);
        between->tangent[i] = cubic_value(cubic_derivative(component), share) / length;
    }
    between->at = at;
}

/* The angle between two directions. */
static double angle_between(size_t size, const double *a, const double *b, const double *scale)
{
    double product = 0;
    for (size_t i = 0; i < size; i++)
        product += a[i] / scale[i] * (b[i] / scale[i]);
    return acos(lesser(product / scaled_norm(size, a, scale) / scaled_norm(size, b, scale), 1));
}

static double *difference(arena *arena, size_t size, const double *to, const double *from)
{
    double *change = NEW(arena, double, size);
    for (size_t i = 0; i < size; i++)
        change[i] = to[i] - from[i];
    return change;
}

bool knot_between(problem *problem, const knot *a, const knot *b, double at, knot *between)
{
    size_t size = problem->size;
    arena *scratch = arena_open(problem->job);
    const double *scale = scale_at(scratch, problem, a->u);
    knot_interpolate(size, a, b, at, between);
    knot rough = knot_copy(scratch, size, *between);
    const double *border =
        border_across(scratch, size, difference(scratch, size, b->u, a->u), scale);
    bool found = correct(problem, between, border).converged &&
                 angle_between(size, rough.tangent, between->tangent, scale) < 0.3;
    arena_close(scratch);
    return found;
}

static newton_outcome correct_at_value(arena *scratch, problem *problem, knot *knot, size_t i,
                                       double value)
{
    double *border = NEW(scratch, double, problem->size);
    border[i] = 1;
    knot->u[i] = value;
    newton_outcome outcome = correct(problem, knot, border);
    knot->u[i] = value;
    return outcome;
}

bool knot_settle_at_value(problem *problem, knot *knot, size_t i)
{
    arena *scratch = arena_open(problem->job);
    bool converged = correct_at_value(scratch, problem, knot, i, knot->u[i]).converged;
    if (converged)
        normalise(scratch, problem, knot);
    arena_close(scratch);
    return converged;
}

bool knot_at_value(problem *problem, const knot *a, const knot *b, double at, size_t i,
                   double value, knot *found)
{
    knot_interpolate(problem->size, a, b, at, found);
    found->u[i] = value;
    return knot_settle_at_value(problem, found, i);
}

/* The first bound met on the straight way from `from` to `to`, and the share of the way to it. */
typedef struct {
    size_t component;
    double value, share;
} landing;

static landing first_bound(const stepper *stepper, const double *from, const double *to)
{
    landing first = {.share = INFINITY};
    for (size_t i = 0; i < stepper->problem->size; i++) {
        hk_interval bound = stepper->bounds[i];
        double value = to[i] < bound.low ? bound.low : bound.high;
        double share = (value - from[i]) / (to[i] - from[i]);
        if ((to[i] < bound.low || to[i] > bound.high) && share < first.share)
            first = (landing){i, value, share};
    }
    return first;
}

typedef struct {
    step_outcome outcome;
    double strain; /* 1 is the most that a step may have */
} attempt;

static attempt try_step(arena *scratch, const stepper *stepper, const knot *from, knot *to)
{
    problem *problem = stepper->problem;
    size_t size = problem->size;
    const double *scale = scale_at(scratch, problem, from->u);
    for (size_t i = 0; i < size; i++)
        to->u[i] = from->u[i] + stepper->step * from->tangent[i];
    memcpy(to->tangent, from->tangent, size * sizeof(double));
    /* Looking a little further avoids a sliver of a last step. */
    double *beyond = NEW(scratch, double, size);
    for (size_t i = 0; i < size; i++)
        beyond[i] = from->u[i] + 1.2 * stepper->step * from->tangent[i];
    landing bound = first_bound(stepper, from->u, beyond);
    newton_outcome newton;
    if (bound.share <= 1) {
        for (size_t i = 0; i < size; i++)
            to->u[i] = from->u[i] + bound.share * (beyond[i] - from->u[i]);
        newton = correct_at_value(scratch, problem, to, bound.component, bound.value);
    } else {
        newton = correct(problem, to, border_across(scratch, size, from->tangent, scale));
    }
    if (!newton.converged || first_bound(stepper, from->u, to->u).share <= 1)
        return (attempt){newton.last.is_defined ? STEP_STALLED : STEP_UNDEFINED, INFINITY};

    normalise(scratch, problem, to);
    const double *chord = difference(scratch, size, to->u, from->u);
    to->at = from->at + (scaled_norm(size, chord, scale) +
                         scaled_norm(size, chord, scale_at(scratch, problem, to->u))) /
                            2;
    double turn = angle_between(size, from->tangent, to->tangent, scale);
    if (to->at - from->at > 1e-9) /* or else the chord's direction is noise */
        turn = larger(turn, 2 * angle_between(size, from->tangent, chord, scale));
    return (attempt){bound.share <= 1 ? STEP_REACHED_BOUND : STEP_TAKEN,
                     larger(turn / stepper->sharpest_turn, newton.iterations / 8.0)};
}

step_outcome stepper_advance(stepper *stepper, const knot *from, knot *to)
{
    arena *scratch = arena_open(stepper->problem->job);
    attempt last;
    for (;;) {
        last = try_step(scratch, stepper, from, to);
        /* A turn that the shortest step does not soften is a corner, as min and abs make. */
        if (last.strain <= 1 || stepper->step <= stepper->shortest_step)
            break;
        stepper->step /= 2;
        arena_clear(scratch);
    }
    stepper->step =
        lesser(stepper->step * lesser(2, 0.7 / lesser(last.strain, 1)), stepper->longest_step);
    arena_close(scratch);
    return last.outcome;
}
