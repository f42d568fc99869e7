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

/* Adds the change of arg det Delta along a segment that runs upwards or rightwards.
 * Returns 0, or why it could not. */
static long walk(contour *c, cplx from, cplx direction, double length, double *angle)
{
    resolvent *r = &c->resolvent;
    size_t n = r->c->n;
    double reach = INFINITY;
    bool is_closing_in = true;
    for (double travelled = 0;;) {
        cplx before = r->determinant, last = r->lambda;
        memcpy(c->earlier_inverse, r->inverse, n * n * sizeof(cplx));
        if (!resolvent_at(r, from + direction * travelled) || !(resolvent_uncertainty(r) < 0.05))
            return ROOT_ON_CONTOUR;
        if (travelled > 0) /* for n <= 2 the change is below pi anyway */
            *angle += angle_near(r->determinant * conj(before),
                                 n > 2 ? cimag(resolvent_change_since(r, c->earlier_inverse)) : 0);
        c->largest_inverse = larger(c->largest_inverse, resolvent_norm(r) / (1 - BOUND));
        if (travelled == length)
            return 0;
        resolvent_expand(r);
        double next_reach = resolvent_reach(r, BOUND);
        if (next_reach > reach && is_closing_in)
            PUSH(c->arena, c->near_roots, last + cplx_of(0.5, 0.5) * reach);
        is_closing_in = next_reach <= reach;
        reach = next_reach;
        if (--c->steps_left < 0)
            return CONTOUR_TOO_LONG;
        if (!(reach > 1e-30 * length && travelled + reach > travelled))
            return ROOT_ON_CONTOUR;
        travelled = lesser(travelled + reach, length);
    }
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
