#include "spectrum/resolvent.h"

#include <string.h>

resolvent resolvent_new(arena *arena, const characteristic *c)
{
    size_t n = c->n;
    return (resolvent){.job = arena->job,
                       .c = c,
                       .factors = NEW(arena, cplx, c->terms.count),
                       .inverse = NEW(arena, cplx, n * n),
                       .slope = NEW(arena, cplx, n * n),
                       .couplings = NEW(arena, double, c->terms.count),
                       .work = NEW(arena, cplx, n * n),
                       .pivots = NEW(arena, int, n)};
}

void resolvent_place(resolvent *r, cplx lambda)
{
    const characteristic *c = r->c;
    r->lambda = lambda;
    for (size_t k = 0; k < c->terms.count; k++) {
        double delay = c->terms.items[k].delay;
        r->factors[k] = delay == 0 ? 1
                                   : turn(-cimag(lambda) * delay) *
                                         (creal(lambda) == 0 ? 1 : exp(-creal(lambda) * delay));
        if (r->twists)
            r->factors[k] *= r->twists[k];
    }
}

bool resolvent_at(resolvent *r, cplx lambda)
{
    const characteristic *c = r->c;
    size_t n = c->n;
    job_tick(r->job, 200 + 4 * (double)(n * n * n));
    resolvent_place(r, lambda);
    cplx *delta = memset(r->work, 0, n * n * sizeof *delta);
    for (size_t i = 0; i < n; i++)
        delta[i + i * n] = lambda;
    FOR_EACH (entry, c->coefficients)
        delta[entry->row + entry->column * n] -= entry->value * r->factors[entry->term];
    r->determinant = complex_invert(n, delta, r->pivots, r->inverse);
    return r->determinant != 0;
}

/* What an entry of Delta is multiplied by in tr(M Delta). */
static cplx partner(const cplx *inverse, size_t n, const coefficient *entry)
{
    return inverse[entry->column + entry->row * n];
}

static cplx trace_of(const cplx *matrix, size_t n)
{
    cplx sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += matrix[i + i * n];
    return sum;
}

/* The entry's share of Delta', and of Delta's rate. */
static cplx derivative_of(const resolvent *r, const coefficient *entry)
{
    return entry->value * r->c->terms.items[entry->term].delay * r->factors[entry->term];
}

static cplx rate_of(const resolvent *r, const coefficient *entry)
{
    return (entry->value * r->c->terms.items[entry->term].rate * r->lambda - entry->rate) *
           r->factors[entry->term];
}

cplx resolvent_trace(const resolvent *r, const double *weights)
{
    cplx sum = 0;
    FOR_EACH (entry, r->c->coefficients)
        sum += partner(r->inverse, r->c->n, entry) * r->factors[entry->term] *
               (entry->value * weights[entry->term]);
    return sum;
}

cplx resolvent_log_slope(const resolvent *r)
{
    cplx sum = trace_of(r->inverse, r->c->n);
    FOR_EACH (entry, r->c->coefficients)
        sum += partner(r->inverse, r->c->n, entry) * derivative_of(r, entry);
    return sum;
}

cplx resolvent_log_rate(const resolvent *r)
{
    cplx sum = 0;
    FOR_EACH (entry, r->c->coefficients)
        sum += partner(r->inverse, r->c->n, entry) * rate_of(r, entry);
    return sum;
}

double resolvent_uncertainty(const resolvent *r)
{
    size_t n = r->c->n;
    double size = norm1(r->lambda), sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += norm1(r->inverse[i + i * n]) * 2 * EPSILON * size;
    FOR_EACH (entry, r->c->coefficients) {
        double rounding =
            EPSILON * fabs(entry->value) * (2 + size * r->c->terms.items[entry->term].delay);
        sum += norm1(partner(r->inverse, n, entry)) * norm1(r->factors[entry->term]) *
               (entry->error + rounding);
    }
    return sum;
}

void resolvent_expand(resolvent *r)
{
    const characteristic *c = r->c;
    size_t n = c->n;
    const coefficient *entries = c->coefficients.items;
    memcpy(r->slope, r->inverse, n * n * sizeof(cplx));
    for (size_t k = 0; k < c->terms.count; k++)
        r->couplings[k] = 0;
    cplx *column = r->work;
    for (size_t k = 0, next = 0; k < c->coefficients.count; k = next) {
        uint32_t term = entries[k].term, j = entries[k].column;
        double delay = c->terms.items[term].delay;
        next = k + 1;
        if (delay == 0)
            continue;
        for (size_t i = 0; i < n; i++)
            column[i] = r->inverse[i + entries[k].row * n] * entries[k].value;
        for (; next < c->coefficients.count && entries[next].term == term &&
               entries[next].column == j;
             next++)
            for (size_t i = 0; i < n; i++)
                column[i] += r->inverse[i + entries[next].row * n] * entries[next].value;
        cplx weight = delay * r->factors[term];
        for (size_t i = 0; i < n; i++) {
            r->slope[i + j * n] += weight * column[i];
            r->couplings[term] += norm2(column[i]);
        }
    }
    for (size_t k = 0; k < c->terms.count; k++)
        r->couplings[k] = sqrt(r->couplings[k] * norm2(r->factors[k]));
}

/* tr(M Delta' M Delta') - tr(M Delta'') */
cplx resolvent_log_curvature(const resolvent *r)
{
    size_t n = r->c->n;
    cplx sum = 0;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            sum += r->slope[i + j * n] * r->slope[j + i * n];
    FOR_EACH (entry, r->c->coefficients)
        sum += partner(r->inverse, n, entry) * derivative_of(r, entry) *
               r->c->terms.items[entry->term].delay;
    return sum;
}

static double frobenius(const cplx *matrix, size_t n)
{
    double sum = 0;
    for (size_t k = 0; k < n * n; k++)
        sum += norm2(matrix[k]);
    return sqrt(sum);
}

double resolvent_norm(const resolvent *r)
{
    return frobenius(r->inverse, r->c->n);
}

/* For a step h with Re h >= 0, |exp(-h tau) - 1| <= min(|h| tau, 2), and it differs from -h tau by
 * at most |h tau|^2 / 2. The first serves long steps, and the second those near a double root. */
double resolvent_reach(const resolvent *r, double bound)
{
    const term *terms = r->c->terms.items;
    double norm = resolvent_norm(r), reach = 0, bend = 0;
    for (int pass = 0; pass < 4; pass++) {
        double room = bound, slope = norm, before = reach;
        for (size_t k = 0; k < r->c->terms.count; k++) {
            bool is_saturated = reach * terms[k].delay > 2;
            room -= is_saturated ? 2 * r->couplings[k] : 0;
            slope += is_saturated ? 0 : terms[k].delay * r->couplings[k];
        }
        reach = room / slope;
        if (reach <= before)
            break;
    }
    for (size_t k = 0; k < r->c->terms.count; k++)
        bend += square(terms[k].delay) * r->couplings[k];
    double slope = frobenius(r->slope, r->c->n);
    return larger(reach, 2 * bound / (slope + sqrt(square(slope) + 2 * bend * bound)));
}

double likely_reach(const characteristic *c, cplx curvature)
{
    double delay = 0;
    FOR_EACH (term, c->terms)
        delay = larger(delay, term->delay);
    return 1 / (sqrt(norm1(curvature)) * 1.5 + delay);
}

cplx resolvent_change_since(const resolvent *r, const cplx *earlier_inverse)
{
    size_t n = r->c->n;
    cplx sum = r->lambda * trace_of(earlier_inverse, n) - (double)n;
    FOR_EACH (entry, r->c->coefficients)
        sum -= partner(earlier_inverse, n, entry) * r->factors[entry->term] * entry->value;
    return sum;
}

void resolvent_apply_derivative(const resolvent *r, const cplx *vector, cplx *result)
{
    memcpy(result, vector, r->c->n * sizeof *result);
    FOR_EACH (entry, r->c->coefficients)
        result[entry->row] += derivative_of(r, entry) * vector[entry->column];
}

void resolvent_apply_rate(const resolvent *r, const cplx *vector, cplx *result)
{
    memset(result, 0, r->c->n * sizeof *result);
    FOR_EACH (entry, r->c->coefficients)
        result[entry->row] += rate_of(r, entry) * vector[entry->column];
}
