#include "cycles/mesh.h"

#include "base/gauss.h"

const element *element_new(arena *arena, size_t degree)
{
    element *e = NEW(arena, element, 1);
    e->degree = degree;
    for (size_t k = 0; k <= degree; k++)
        e->nodes[k] = square(sin(PI / 2 * (double)k / (double)degree));
    for (size_t k = 0; k <= degree; k++) {
        e->barycentric[k] = 1;
        for (size_t j = 0; j <= degree; j++)
            e->barycentric[k] /= j == k ? 1 : e->nodes[k] - e->nodes[j];
    }
    for (size_t i = 0; i <= degree; i++)
        for (size_t k = 0; k <= degree; k++)
            if (k != i) {
                e->differentiation[i][k] =
                    e->barycentric[k] / e->barycentric[i] / (e->nodes[i] - e->nodes[k]);
                e->differentiation[i][i] -= e->differentiation[i][k];
            }
    gauss_rule(degree, e->gauss, e->gauss_weights);
    radau_points(degree, e->radau);
    /* The error is h^(d+1) u^(d+1) / d! times the integral of the product of (s - Gauss point),
     * which stays below 1 / (2d binomial(2d, d)). The d! cancels against that in the d-th
     * derivative. */
    e->error_constant = 1 / (2 * (double)degree);
    for (size_t k = 1; k <= degree; k++)
        e->error_constant *= (double)k / (double)(degree + k);
    return e;
}

void element_weights(const element *e, double place, double *weights)
{
    double product = 1;
    for (size_t k = 0; k <= e->degree; k++) {
        weights[k] = e->barycentric[k] * product;
        product *= place - e->nodes[k];
    }
    product = 1;
    for (size_t k = e->degree + 1; k-- > 0;) {
        weights[k] *= product;
        product *= place - e->nodes[k];
    }
}

void element_slope_weights(const element *e, const double *weights, double *slope_weights)
{
    for (size_t k = 0; k <= e->degree; k++) {
        slope_weights[k] = 0;
        for (size_t i = 0; i <= e->degree; i++)
            slope_weights[k] += weights[i] * e->differentiation[i][k];
    }
}

mesh mesh_even(arena *arena, const element *element, size_t n, size_t intervals)
{
    mesh made = {element, n, intervals, NEW(arena, double, intervals + 1)};
    for (size_t i = 0; i <= intervals; i++)
        made.edges[i] = (double)i / (double)intervals;
    return made;
}

mesh mesh_doubled(arena *arena, const mesh *single)
{
    mesh made = mesh_even(arena, single->element, single->n, 2 * single->intervals);
    for (size_t i = 0; i < single->intervals; i++) {
        made.edges[i] = single->edges[i] / 2;
        made.edges[single->intervals + i] = (1 + single->edges[i]) / 2;
    }
    return made;
}

double node_phase(const mesh *m, size_t node)
{
    size_t interval = node / m->element->degree;
    return interval == m->intervals
               ? 1
               : m->edges[interval] +
                     interval_width(m, interval) * m->element->nodes[node % m->element->degree];
}

spot mesh_locate(const mesh *m, double phase)
{
    double turns = floor(phase);
    size_t low = 0, high = m->intervals;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(m->edges[middle] <= phase - turns ? &low : &high) = middle;
    }
    return (spot){(long)turns, low, (phase - turns - m->edges[low]) / interval_width(m, low)};
}

double weighted_value(const mesh *m, const double *profile, size_t interval, size_t state,
                      const double *weights)
{
    size_t degree = m->element->degree;
    const double *values = profile + interval * degree * m->n + state;
    double sum =
        weights[degree] * (interval + 1 < m->intervals ? values[degree * m->n] : profile[state]);
    for (size_t k = 0; k < degree; k++)
        sum += weights[k] * values[k * m->n];
    return sum;
}

void profile_at(const mesh *m, const double *profile, double phase, double *values)
{
    double weights[MOST_LOCAL_NODES];
    spot at = mesh_locate(m, phase);
    element_weights(m->element, at.place, weights);
    for (size_t state = 0; state < m->n; state++)
        values[state] = weighted_value(m, profile, at.interval, state, weights);
}

void profile_transfer(const mesh *from, const double *profile, const mesh *to, double *result)
{
    for (size_t node = 0; node < node_count(to); node++)
        profile_at(from, profile, node_phase(to, node), result + node * to->n);
}

hk_interval node_range(const mesh *m, const double *profile, size_t state)
{
    hk_interval range = {INFINITY, -INFINITY};
    for (size_t node = 0; node < node_count(m); node++)
        range = (hk_interval){lesser(range.low, profile[node * m->n + state]),
                              larger(range.high, profile[node * m->n + state])};
    return range;
}

/* The value is flat at its turning point, so a few secant steps give it in full. */
static double turning_value(const mesh *m, const double *profile, size_t interval, size_t state,
                            hk_interval places, hk_interval slopes)
{
    double weights[MOST_LOCAL_NODES], slope_weights[MOST_LOCAL_NODES];
    for (int i = 0; i < 8; i++) {
        double place =
            places.low + (places.high - places.low) * slopes.low / (slopes.low - slopes.high);
        element_weights(m->element, place, weights);
        element_slope_weights(m->element, weights, slope_weights);
        double slope = weighted_value(m, profile, interval, state, slope_weights);
        bool is_low = (slope > 0) == (slopes.low > 0);
        *(is_low ? &places.low : &places.high) = place;
        *(is_low ? &slopes.low : &slopes.high) = slope;
    }
    return weighted_value(m, profile, interval, state, weights);
}

hk_interval profile_range(const mesh *m, const double *profile, size_t state)
{
    const element *e = m->element;
    hk_interval range = node_range(m, profile, state);
    for (size_t i = 0; i < m->intervals; i++) {
        double before = weighted_value(m, profile, i, state, e->differentiation[0]);
        for (size_t k = 1; k <= e->degree; k++) {
            double slope = weighted_value(m, profile, i, state, e->differentiation[k]);
            if (before * slope < 0) {
                double value =
                    turning_value(m, profile, i, state, (hk_interval){e->nodes[k - 1], e->nodes[k]},
                                  (hk_interval){before, slope});
                range = (hk_interval){lesser(range.low, value), larger(range.high, value)};
            }
            before = slope;
        }
    }
    return range;
}

/* The next derivative is estimated from how the highest one differs between neighbours. */
double interval_errors(arena *arena, const mesh *m, const double *profile, double *errors)
{
    const element *e = m->element;
    size_t count = m->intervals;
    double *highest = NEW(arena, double, count), largest = 0;
    for (size_t i = 0; i < count; i++)
        errors[i] = 0;
    for (size_t state = 0; state < m->n; state++) {
        hk_interval range = node_range(m, profile, state);
        double swing =
            larger(range.high - range.low, 1e-3 * larger(fabs(range.low), fabs(range.high)));
        for (size_t i = 0; i < count; i++)
            highest[i] = weighted_value(m, profile, i, state, e->barycentric);
        for (size_t i = 0; i < count && swing > 1e-100; i++) {
            double width = interval_width(m, i), change = 0,
                   own = fabs(profile[(i * e->degree + e->degree / 2) * m->n + state]);
            for (size_t side = 0; side < 2; side++) {
                size_t other = side ? (i + 1) % count : (i + count - 1) % count;
                double ratio = width / interval_width(m, other);
                change += fabs(highest[other] * pow(ratio, (double)e->degree) - highest[i]) *
                          ratio / (1 + ratio);
            }
            double size = range.low * range.high > 0 ? lesser(swing, 30 * own) : swing;
            errors[i] = larger(errors[i], e->error_constant * change / size);
            largest = larger(largest, errors[i]);
        }
    }
    return largest;
}

/* How many intervals of unit error each would be cut into. The floor keeps neighbours alike. */
static double share_of(const mesh *m, const double *errors, size_t i)
{
    double root = 1 / (double)(m->element->degree + 1);
    size_t next = (i + 1) % m->intervals, before = (i + m->intervals - 1) % m->intervals;
    return larger(pow(errors[i] + 1e-17, root),
                  0.6 * pow(larger(errors[before], errors[next]), root));
}

size_t intervals_needed(const mesh *m, const double *errors, double target)
{
    double sum = 0;
    for (size_t i = 0; i < m->intervals; i++)
        sum += share_of(m, errors, i);
    return (size_t)lesser(ceil(sum / pow(target, 1 / (double)(m->element->degree + 1))),
                          4 * (double)m->intervals);
}

mesh mesh_adapted(arena *arena, const mesh *old, const double *errors, size_t intervals)
{
    mesh made = mesh_even(arena, old->element, old->n, intervals);
    double *sums = NEW(arena, double, old->intervals + 1);
    for (size_t i = 0; i < old->intervals; i++)
        sums[i + 1] = sums[i] + share_of(old, errors, i);
    for (size_t k = 1, i = 0; k < intervals; k++) {
        double wanted = sums[old->intervals] * (double)k / (double)intervals;
        while (sums[i + 1] < wanted)
            i++;
        made.edges[k] =
            old->edges[i] + interval_width(old, i) * (wanted - sums[i]) / (sums[i + 1] - sums[i]);
    }
    return made;
}
