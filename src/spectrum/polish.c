#include "spectrum/polish.h"

/* The sums of 1/(lambda - root) and of its square, over all roots but the known ones. */
typedef struct {
    cplx first, second;
} moments;

static moments without_known(moments all, cplx lambda, root_list known)
{
    FOR_EACH (root, known)
        for (int half = 0; half <= (cimag(root->value) != 0); half++) {
            cplx gap = lambda - (half ? conj(root->value) : root->value);
            cplx pole = conj(gap) * (1 / norm2(gap));
            all.first -= (double)root->multiplicity * pole;
            all.second -= (double)root->multiplicity * pole * pole;
        }
    return all;
}

/* Halley's method, or Schroeder's once the root shows itself multiple. Returns how far rounding
 * blurs the root, or NaN if none was reached. */
static double converge(resolvent *r, cplx *lambda, root_list known, double floor, double radius)
{
    double last_order = 0;
    for (int iteration = 0; iteration < 40; iteration++) {
        if (!(creal(*lambda) > floor && norm1(*lambda) <= 3 * radius))
            return NAN;
        if (!resolvent_at(r, *lambda))
            return 0;
        resolvent_expand(r);
        moments all = {resolvent_log_slope(r), resolvent_log_curvature(r)};
        double uncertainty = resolvent_uncertainty(r), blur = uncertainty / norm1(all.first);
        if (uncertainty > 0.5 || !isfinite(norm1(all.second))) {
            /* The bound on rounding is pessimistic, so a last short step still gains digits. */
            *lambda -=
                norm1(all.first * *lambda) > 1e10 && isfinite(norm1(all.first)) ? 1 / all.first : 0;
            return lesser(blur, 1e-12 * radius);
        }
        moments m = without_known(all, *lambda, known);
        cplx order = m.first * m.first / m.second;
        double whole = norm1(order - rint(creal(order))) < 0.05 ? rint(creal(order)) : 0;
        bool is_multiple = whole >= 2 && whole == last_order && iteration >= 2;
        cplx step = is_multiple ? m.first / m.second : 2 * m.first / (m.first * m.first + m.second);
        last_order = whole;
        *lambda -= step;
        if (uncertainty > 0.02 ||
            (norm1(order - 1) < 1e-6 && norm1(step) < 1e-5 * norm1(*lambda)) ||
            norm1(step) < 1e-50 * radius)
            return blur;
    }
    return NAN;
}

/* Just far enough from a root of multiplicity m for det Delta to be reliable, its logarithmic
 * derivative is m over the distance. */
static bool measure(resolvent *r, cplx lambda, double blur, root_list known, double radius,
                    root *found)
{
    double offset = larger(larger(2000 * blur, 1e-13 * norm1(lambda)), 1e-50 * radius),
           uncertainty = 1;
    while (!resolvent_at(r, lambda + offset) ||
           !((uncertainty = resolvent_uncertainty(r)) < 2e-3)) {
        offset *= 8;
        if (!(offset < 1e4 * radius))
            return false;
    }
    cplx slope = resolvent_log_slope(r);
    cplx unknown = without_known((moments){slope, 0}, lambda + offset, known).first;
    double multiplicity = rint(creal(offset * unknown));
    if (!(multiplicity >= 1 && norm1(offset * unknown - multiplicity) < 0.2 * sqrt(multiplicity)))
        return false;
    if (multiplicity > 1)
        lambda += offset - multiplicity / unknown;
    *found = (root){.value = lambda,
                    .velocity = -resolvent_log_rate(r) / slope,
                    .error = 2 * offset * pow(larger(uncertainty, 1e-3), 1 / multiplicity),
                    .multiplicity = lrint(multiplicity)};
    /* Nearer the axis than this, the root and its conjugate would have been counted together. */
    if (fabs(cimag(lambda)) < offset / 2) {
        found->value = creal(lambda);
        found->velocity = creal(found->velocity);
    } else if (cimag(lambda) < 0) {
        found->value = conj(lambda);
        found->velocity = conj(found->velocity);
    }
    return true;
}

bool polish_root(resolvent *r, cplx guess, root_list known, double floor, double radius,
                 root *found)
{
    double blur = converge(r, &guess, known, floor, radius);
    return !isnan(blur) && measure(r, guess, blur, known, radius, found);
}
