#include "continuation/curve.h"

#include "base/numbers.h"

#include <string.h>

enum { MOST_KNOTS = 20000 };

/* Within so short a piece a cubic is exact to about 1e-13. */
static const double SINGULAR_PIECE = 2e-4;

bool pass_branch_point(arena *arena, problem *problem, const knot *from, const knot *to,
                       knot_list *knots)
{
    knot ends[2] = {*from, *to}, piece[2] = {*from, *to};
    while (from->orientation * to->orientation < 0 && ends[1].at - ends[0].at > 1e-5) {
        knot middle = knot_new(arena, problem->size);
        double width = ends[1].at - ends[0].at;
        if (!knot_between(problem, &ends[0], &ends[1], ends[0].at + 0.47 * width, &middle) &&
            !knot_between(problem, &ends[0], &ends[1], ends[0].at + 0.61 * width, &middle))
            return false;
        ends[middle.orientation != from->orientation] = middle;
        if (width > SINGULAR_PIECE)
            memcpy(piece, ends, sizeof piece);
    }
    for (size_t i = 0; i < 2; i++)
        if (piece[i].at > from->at && piece[i].at < to->at)
            PUSH(arena, *knots, piece[i]);
    return true;
}

/* Whether the piece from `from` to `to` runs through `start`; if so, `to` is moved back to it. */
static bool closes_at(problem *problem, const knot *start, const knot *from, knot *to)
{
    size_t size = problem->size;
    arena *scratch = arena_open(problem->job);
    double *scale = NEW(scratch, double, size), *gap = NEW(scratch, double, size);
    problem->measure(problem, start->u, scale);
    double before = 0, after = 0, length = to->at - from->at;
    for (size_t i = 0; i < size; i++) {
        before += (from->u[i] - start->u[i]) * start->tangent[i] / square(scale[i]);
        after += (to->u[i] - start->u[i]) * start->tangent[i] / square(scale[i]);
    }
    bool closes = false;
    if (before < 0 && after >= 0) {
        double share = before / (before - after), along = 0;
        for (size_t i = 0; i < size; i++) {
            gap[i] = cubic_value(knot_cubic(from, to, i), share) - start->u[i];
            along += gap[i] * start->tangent[i] / square(scale[i]);
        }
        double across = square(scaled_norm(size, gap, scale)) - square(along);
        closes = across < square(2e-3 * length) && fabs(along) < 0.1 * length;
        if (closes) {
            to->at = from->at + share * length - along;
            memcpy(to->u, start->u, size * sizeof(double));
            memcpy(to->tangent, start->tangent, size * sizeof(double));
            to->orientation = start->orientation;
        }
    }
    arena_close(scratch);
    return closes;
}

/* Whether a knot is on a bound, or as good as, and heading out. */
static bool is_leaving(const stepper *stepper, const knot *knot)
{
    for (size_t i = 0; i < stepper->problem->size; i++) {
        double ahead = knot->u[i] + 4 * stepper->shortest_step * knot->tangent[i];
        if (ahead < stepper->bounds[i].low || ahead > stepper->bounds[i].high)
            return true;
    }
    return false;
}

static curve_end trace_one_way(arena *arena, stepper stepper, curve_limit *has_ended,
                               knot_list *knots)
{
    problem *problem = stepper.problem;
    while (knots->count < MOST_KNOTS) {
        knot from = knots->items[knots->count - 1], to = knot_new(arena, problem->size);
        if (is_leaving(&stepper, &from))
            return END_AT_BOUND;
        if (has_ended && has_ended(problem, &from))
            return END_IN_MODEL;
        step_outcome outcome = stepper_advance(&stepper, &from, &to);
        if (outcome == STEP_UNDEFINED || outcome == STEP_STALLED)
            return outcome == STEP_UNDEFINED ? END_IN_MODEL : END_STALLED;
        bool closes = knots->count > 2 && closes_at(problem, &knots->items[0], &from, &to);
        if (!pass_branch_point(arena, problem, &from, &to, knots)) {
            stepper.step = (to.at - from.at) / 3;
            continue;
        }
        if (to.at > from.at)
            PUSH(arena, *knots, to);
        if (closes || outcome == STEP_REACHED_BOUND)
            return closes ? END_CLOSED : END_AT_BOUND;
    }
    return END_STALLED;
}

static knot reversed(arena *arena, size_t size, knot original)
{
    knot turned = knot_copy(arena, size, original);
    for (size_t i = 0; i < size; i++)
        turned.tangent[i] = -turned.tangent[i];
    turned.at = -turned.at;
    turned.orientation = -turned.orientation;
    return turned;
}

curve curve_trace(arena *arena, stepper stepper, const knot *start, curve_limit *has_ended)
{
    size_t size = stepper.problem->size;
    curve traced = {.problem = stepper.problem};
    knot_list ahead = {0}, behind = {0};
    PUSH(arena, ahead, knot_copy(arena, size, *start));
    ahead.items[0].at = 0;
    PUSH(arena, behind, reversed(arena, size, ahead.items[0]));
    traced.ends[0] = traced.ends[1] = trace_one_way(arena, stepper, has_ended, &ahead);
    if (traced.ends[1] != END_CLOSED)
        traced.ends[0] = trace_one_way(arena, stepper, has_ended, &behind);
    for (size_t i = behind.count; i-- > 1;)
        PUSH(arena, traced.knots, reversed(arena, size, behind.items[i]));
    for (size_t i = 0; i < ahead.count; i++)
        PUSH(arena, traced.knots, ahead.items[i]);
    return traced;
}

size_t curve_piece(const curve *curve, double at)
{
    size_t low = 0, high = curve->knots.count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(curve->knots.items[middle].at <= at ? &low : &high) = middle;
    }
    return low;
}

bool curve_point(const curve *curve, double at, knot *point)
{
    const knot *a = &curve->knots.items[curve_piece(curve, at)];
    if (curve->knots.count < 2)
        return false;
    if (a[0].orientation * a[1].orientation >= 0 || a[1].at - a[0].at > SINGULAR_PIECE)
        return knot_between(curve->problem, a, a + 1, at, point);
    knot_interpolate(curve->problem->size, a, a + 1, at, point);
    point->orientation = 0;
    return true;
}

void curve_reopen_at(arena *arena, curve *curve, size_t index)
{
    size_t last = curve->knots.count - 1;
    const knot *old = COPY(arena, knot, curve->knots.items, last + 1);
    for (size_t k = 0; k <= last; k++) {
        curve->knots.items[k] = old[index + k < last ? index + k : index + k - last];
        curve->knots.items[k].at -= index + k < last ? old[last].at - old[0].at : 0;
    }
}

/* From a nearby arclength, slides to the curve's point nearest u, and returns how far off it is. */
static double distance_near(const curve *curve, double at, const double *u, const double *scale,
                            knot *point)
{
    size_t size = curve->problem->size;
    double across = INFINITY, along = 1;
    for (int i = 0; i < 6 && fabs(along) > 1e-8 && curve_point(curve, at, point); i++) {
        double length = scaled_norm(size, point->tangent, scale);
        along = 0;
        for (size_t k = 0; k < size; k++) {
            point->u[k] = u[k] - point->u[k];
            along += point->u[k] * point->tangent[k] / square(scale[k] * length);
        }
        across = scaled_norm(size, point->u, scale);
        at += along;
    }
    return across;
}

bool curve_passes_through(const curve *curve, const double *u)
{
    size_t size = curve->problem->size;
    arena *scratch = arena_open(curve->problem->job);
    double *scale = NEW(scratch, double, size);
    curve->problem->measure(curve->problem, u, scale);
    knot point = knot_new(scratch, size);
    bool passes = false;
    for (const knot *a = curve->knots.items;
         a + 1 < curve->knots.items + curve->knots.count && !passes; a++) {
        double chord = 0, offset = 0, along = 0;
        for (size_t k = 0; k < size; k++) {
            double step = (a[1].u[k] - a->u[k]) / scale[k], to_u = (u[k] - a->u[k]) / scale[k];
            chord += step * step;
            offset += to_u * to_u;
            along += step * to_u;
        }
        double share = lesser(larger(along / chord, 0), 1);
        if (offset - 2 * share * along + share * share * chord < 0.01 * chord + 1e-13)
            passes =
                distance_near(curve, a->at + share * (a[1].at - a->at), u, scale, &point) < 3e-7;
    }
    arena_close(scratch);
    return passes;
}

knot_list curve_points_at_value(arena *arena, const curve *curve, size_t i, double value)
{
    size_t size = curve->problem->size, count = curve->knots.count - (curve->ends[0] == END_CLOSED);
    knot_list points = {0};
    for (size_t k = 0; k < count; k++) {
        const knot *a = &curve->knots.items[k], *b = a + 1;
        if (a->u[i] == value)
            PUSH(arena, points, knot_copy(arena, size, *a));
        if (k + 1 == curve->knots.count)
            break;
        cubic offset = knot_cubic(a, b, i);
        offset.c0 -= value;
        double shares[3];
        for (size_t z = 0, zeros = cubic_zeros(offset, shares); z < zeros; z++) {
            bool is_knot = (a->u[i] == value && shares[z] < 1e-7) ||
                           (b->u[i] == value && shares[z] > 1 - 1e-7);
            knot point = knot_new(arena, size);
            if (!is_knot && knot_at_value(curve->problem, a, b, a->at + shares[z] * (b->at - a->at),
                                          i, value, &point))
                PUSH(arena, points, point);
        }
    }
    return points;
}
