#include "spectrum/contour.h"

#include <string.h>

/* While E = M Delta - I has a Frobenius norm below this, arg det(I + E) is within
 * -ln(1 - BOUND) - BOUND < pi of Im tr E, which settles the multiple of 2 pi. */
static const double BOUND = 0.9;

contour contour_new(arena *arena, const characteristic *c, double effort)
{
    return (contour){.arena = arena,
                     .resolvent = resolvent_new(arena, c),
                     .earlier_inverse = NEW(arena, cplx, c->n * c->n),
                     .steps_left = larger(effort / (1 + pow((double)c->n, 2) / 4), 20000)};
}

static double angle_near(cplx direction, double roughly)
{
    return roughly + wrapped(carg(direction) - roughly);
}

/* A point of a walk. The derivatives of ln det Delta are NaN until they are needed. */
typedef struct {
    cplx lambda, determinant, slope, curvature;
    double reach;
} station;

static bool arrive(contour *c, cplx lambda, station *at)
{
    resolvent *r = &c->resolvent;
    c->steps_left--;
    if (!resolvent_at(r, lambda) || !(resolvent_uncertainty(r) < 0.05))
        return false;
    resolvent_expand(r);
    *at = (station){lambda, r->determinant, NAN, NAN, resolvent_reach(r, BOUND)};
    if (r->c->n > 1) {
        at->slope = resolvent_log_slope(r);
        at->curvature = resolvent_log_curvature(r);
    }
    c->largest_inverse = larger(c->largest_inverse, resolvent_norm(r) / (1 - BOUND));
    return true;
}

/* Where Delta is far from normal its inverse is huge though no root is near, and bounded steps
 * would be countless. A longer step is then judged by ln det Delta itself: its second derivative,
 * the sum of 1/(lambda - root)^2, must be small at both ends, and quadrature must reproduce the
 * changes of the angle and of the first derivative. */
static bool is_smooth_step(station from, station to, double *angle)
{
    cplx h = to.lambda - from.lambda;
    double expected =
        cimag(h * (from.slope + to.slope) / 2 + h * h * (to.curvature - from.curvature) / 12);
    double turned = angle_near(to.determinant * conj(from.determinant), expected);
    bool is_smooth =
        norm1(h * h * to.curvature) < 2 && fabs(turned - expected) < 0.03 &&
        norm1(h * (to.slope - from.slope) + h * h * (from.curvature + to.curvature) / 2) < 0.3;
    *angle += is_smooth ? turned : 0;
    return is_smooth;
}

/* Adds the change of arg det Delta along a segment that runs upwards or rightwards.
 * Returns 0, or why it could not. */
static long walk(contour *c, cplx start, cplx direction, double length, double *angle)
{
    resolvent *r = &c->resolvent;
    size_t n = r->c->n;
    station from, to;
    if (!arrive(c, start, &from))
        return ROOT_ON_CONTOUR;
    to = from;
    double last_step = from.reach;
    bool is_closing_in = true;
    for (double travelled = 0; travelled < length; from = to) {
        memcpy(c->earlier_inverse, r->inverse, n * n * sizeof(cplx));
        double step = lesser(likely_reach(r->c, from.curvature), 8 * last_step);
        while (step > WORTH_GUESSING * from.reach &&
               !(arrive(c, start + direction * lesser(travelled + step, length), &to) &&
                 is_smooth_step(from, to, angle)))
            step /= 2;
        if (!(step > WORTH_GUESSING * from.reach)) {
            step = from.reach;
            if (!(step > 1e-55 * length && travelled + step > travelled) ||
                !arrive(c, start + direction * lesser(travelled + step, length), &to))
                return ROOT_ON_CONTOUR;
            /* For n <= 2 the change is below pi anyway. */
            *angle += angle_near(to.determinant * conj(from.determinant),
                                 n > 2 ? cimag(resolvent_change_since(r, c->earlier_inverse)) : 0);
        }
        if (c->steps_left < 0)
            return CONTOUR_TOO_LONG;
        if (to.reach > from.reach && is_closing_in)
            PUSH(c->arena, c->near_roots, from.lambda + cplx_of(0.5, 0.5) * step);
        is_closing_in = to.reach <= from.reach;
        travelled += step;
        last_step = step;
    }
    return 0;
}

static long whole_number(double count)
{
    return fabs(count - rint(count)) < 0.1 && count > -0.1 ? lrint(count) : ROOT_ON_CONTOUR;
}

/* Above the root radius Delta = lambda (I - A/lambda) with |A/lambda| < BOUND, so the rest of the
 * way to infinity is known without walking it. */
long count_right_of(contour *c, double sigma)
{
    resolvent *r = &c->resolvent;
    size_t n = r->c->n;
    double radius = root_radius(r->job, r->c, sigma), angle = 0;
    if (!isfinite(radius))
        return CONTOUR_TOO_LONG;
    double top = radius > 0 ? radius / BOUND : fabs(sigma);
    long failure = top > 0 ? walk(c, sigma, I, top, &angle) : ROOT_ON_CONTOUR;
    if (failure)
        return failure;
    memset(c->earlier_inverse, 0, n * n * sizeof(cplx));
    for (size_t i = 0; i < n; i++)
        c->earlier_inverse[i + i * n] = 1 / r->lambda;
    double of_lambda = (double)n * carg(r->lambda);
    double of_rest = angle_near(r->determinant * turn(-of_lambda),
                                cimag(resolvent_change_since(r, c->earlier_inverse)));
    return whole_number((of_lambda + of_rest - angle) / PI);
}

long count_in_box(contour *c, box b)
{
    double width = b.right - b.left, height = b.top - b.bottom, forwards = 0, backwards = 0;
    long failure = walk(c, cplx_of(b.right, b.bottom), I, height, &forwards);
    if (!failure)
        failure = walk(c, cplx_of(b.left, b.top), 1, width, &backwards);
    if (!failure)
        failure = walk(c, cplx_of(b.left, b.bottom), I, height, &backwards);
    if (!failure && b.bottom > 0)
        failure = walk(c, cplx_of(b.left, b.bottom), 1, width, &forwards);
    return failure ? failure : whole_number((forwards - backwards) / (b.bottom > 0 ? TWO_PI : PI));
}
