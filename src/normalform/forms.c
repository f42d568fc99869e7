#include "normalform/forms.h"

/* What the location of a point on the axis leaves in everything computed from it. */
static const double BASE_ERROR = 1e-13;

expansion expansion_at(arena *arena, const steady *steady, branch_point point,
                       const linearisation *linear)
{
    return (expansion){
        arena, steady->dynamics, linear,
        inputs_at_rest(arena, steady->dynamics, point.u, point.errors, HIGHEST_FORM)};
}

static const cplx *conjugated(const expansion *e, const cplx *original)
{
    cplx *vector = original ? NEW(e->arena, cplx, e->dynamics->n) : NULL;
    for (size_t i = 0; vector && i < e->dynamics->n; i++)
        vector[i] = conj(original[i]);
    return vector;
}

wave conjugate_wave(const expansion *e, wave w)
{
    return (wave){conjugated(e, w.vector), conj(w.exponent), w.error, conjugated(e, w.by_theta),
                  conjugated(e, w.by_theta_squared)};
}

void add_form(const expansion *e, estimate *sum, double weight, size_t count, const wave *waves)
{
    dynamics *d = e->dynamics;
    for (size_t which = 0; which < count; which++) {
        estimate *direction = e->inputs + (1 + which) * d->inputs.count + MOST_FREE;
        FOR_EACH (tap, d->taps) {
            const wave *w = &waves[which];
            double theta = -e->linear->whole.terms.items[tap->lag].delay;
            cplx phase = w->exponent * theta, value = w->vector[tap->state];
            value += w->by_theta ? theta * w->by_theta[tap->state] : 0;
            value += w->by_theta_squared ? theta * theta * w->by_theta_squared[tap->state] : 0;
            value *= phase == 0 ? 1 : cexp(phase);
            *direction++ =
                (estimate){value, (waves[which].error + 8 * EPSILON * norm1(phase)) * norm1(value)};
        }
    }
    estimate *values = NEW(e->arena, estimate, d->n);
    tape_estimate(form_tape(d, count), e->inputs, values);
    for (size_t i = 0; i < d->n; i++) {
        sum[i].value += weight * values[i].value;
        sum[i].error += fabs(weight) * values[i].error;
    }
}

/* A mode's matrix in balanced units, ready to be inverted. */
typedef struct {
    characteristic c;
    const double *scale;
    resolvent resolvent;
} mode_matrix;

static mode_matrix *matrix_of(arena *arena, const linearisation *linear, size_t mode)
{
    mode_matrix *m = NEW(arena, mode_matrix, 1);
    m->c = characteristic_of_mode(arena, linear, mode);
    m->scale = characteristic_balance(arena, &m->c, 0);
    m->resolvent = resolvent_new(arena, &m->c);
    return m;
}

static bool is_regular_at(mode_matrix *m, cplx lambda, double frequency)
{
    return resolvent_at(&m->resolvent, lambda) && resolvent_uncertainty(&m->resolvent) < 1e-4 &&
           frequency * norm1(resolvent_log_slope(&m->resolvent)) < 1e9;
}

bool is_resonant(const expansion *e, size_t mode, cplx lambda, double frequency)
{
    return !is_regular_at(matrix_of(e->arena, e->linear, mode), lambda, frequency);
}

static cplx *lifted(arena *arena, const linearisation *linear, size_t mode, const mode_matrix *m,
                    cplx *balanced)
{
    cplx *all = NEW(arena, cplx, linear->whole.n);
    for (size_t i = 0; i < m->c.n; i++)
        balanced[i] *= m->scale[i];
    lift_from_mode(linear, mode, balanced, all);
    return all;
}

bool solve_in_mode(const expansion *e, size_t mode, cplx exponent, const estimate *vector,
                   wave *solution)
{
    mode_matrix *m = matrix_of(e->arena, e->linear, mode);
    if (!is_regular_at(m, exponent, norm1(exponent)))
        return false;
    size_t n = m->c.n;
    cplx *all = NEW(e->arena, cplx, e->dynamics->n), *kept = NEW(e->arena, cplx, n),
         *solved = NEW(e->arena, cplx, n);
    for (size_t i = 0; i < e->dynamics->n;
         i++) /* what is only rounding must not pass for a value */
        all[i] = is_noise(vector[i]) ? 0 : vector[i].value;
    restrict_to_mode(e->linear, mode, all, kept);
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            solved[i] += m->resolvent.inverse[i + j * n] * (kept[j] / m->scale[j]);
    *solution = (wave){lifted(e->arena, e->linear, mode, m, solved), exponent,
                       .error = 10 * (BASE_ERROR + resolvent_uncertainty(&m->resolvent))};
    return true;
}

static cplx dot(size_t n, const cplx *a, const cplx *b)
{
    cplx sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static size_t largest_component(size_t n, const cplx *vector)
{
    size_t largest = 0;
    for (size_t i = 1; i < n; i++) /* the first of equals, as in a symmetric model */
        if (norm2(vector[i]) > norm2(vector[largest]) * (1 + 1e-9))
            largest = i;
    return largest;
}

/* Near a root the inverse of Delta is a huge multiple of q p, so its largest entry's column and row
 * are those vectors. */
bool null_vectors_at(arena *arena, const linearisation *linear, size_t mode, cplx lambda,
                     null_vectors *null)
{
    mode_matrix *m = matrix_of(arena, linear, mode);
    resolvent *r = &m->resolvent;
    size_t n = m->c.n, all = linear->whole.n;
    if (n == 0)
        return false;
    bool is_exact = !resolvent_at(r, lambda), is_inverted = !is_exact;
    for (int digits = 15; digits > 5 && !is_inverted; digits--)
        is_inverted =
            resolvent_at(r, lambda + pow(10, -digits) *
                                         (lambda != 0 ? norm1(lambda)
                                                      : root_radius(arena->job, &m->c, 0) + 1e-30));
    if (!is_inverted)
        return false;
    size_t peak = largest_component(n * n, r->inverse);
    cplx gap = 1 / r->inverse[peak], *q = NEW(arena, cplx, n), *p = NEW(arena, cplx, n),
         *image = NEW(arena, cplx, n);
    for (size_t i = 0; i < n; i++) {
        q[i] = r->inverse[i + peak / n * n] * gap;
        p[i] = r->inverse[peak % n + i * n] * gap;
    }
    resolvent_apply_derivative(r, q, image);
    *null = (null_vectors){.lambda = lambda,
                           .gap = is_exact ? 0 : gap,
                           .gap_error = norm1(gap) * resolvent_uncertainty(r),
                           .pairing = dot(n, p, image),
                           .determinant_sign = sign_of(creal(r->determinant)),
                           .q = lifted(arena, linear, mode, m, q),
                           .p = NEW(arena, cplx, all)};
    /* For a simple root tr(M Delta') is that multiple times p Delta' q. */
    null->mismatch = norm1(resolvent_log_slope(r) * gap / null->pairing - 1);
    /* p acts on the kept states only; lifting puts them in place, and the others are cleared. */
    for (size_t i = 0; i < n; i++)
        p[i] /= m->scale[i];
    lift_from_mode(linear, mode, p, null->p);
    for (size_t l = 0; l < linear->laws.count && mode == 0; l++)
        null->p[linear->laws.items[l].pivot] = 0;
    return true;
}

cplx null_change(arena *arena, const linearisation *linear, size_t mode, const null_vectors *null)
{
    characteristic c = characteristic_of_mode(arena, linear, mode);
    resolvent r = {.c = &c, .factors = NEW(arena, cplx, c.terms.count)};
    cplx *q = NEW(arena, cplx, 3 * c.n), *p = q + c.n, *image = p + c.n;
    restrict_to_mode(linear, mode, null->q, q);
    restrict_to_mode(linear, mode, null->p, p);
    resolvent_place(&r, null->lambda);
    resolvent_apply_rate(&r, q, image);
    return dot(c.n, p, image);
}

bool eigenpair_at(const expansion *e, size_t mode, double omega, eigenpair *pair)
{
    null_vectors null;
    if (!null_vectors_at(e->arena, e->linear, mode, cplx_of(0, omega), &null) ||
        !(null.mismatch < 1e-4))
        return false;
    pair->velocity = -null_change(e->arena, e->linear, mode, &null) / null.pairing;
    size_t n = e->dynamics->n;
    cplx top = null.q[largest_component(n, null.q)];
    double length = 0;
    for (size_t i = 0; i < n; i++)
        length += norm2(null.q[i] / top);
    cplx factor = 1 / (top * sqrt(length));
    for (size_t i = 0; i < n; i++) {
        null.q[i] *= factor;
        null.p[i] /= null.pairing * factor;
    }
    pair->phi = (wave){null.q, null.lambda, .error = BASE_ERROR + null.mismatch};
    pair->p = null.p;
    return true;
}

estimate project(const expansion *e, const eigenpair *pair, const estimate *vector)
{
    estimate sum = {0, 0};
    for (size_t i = 0; i < e->dynamics->n; i++)
        if (pair->p[i] != 0) {
            sum.value += pair->p[i] * vector[i].value;
            sum.error +=
                norm1(pair->p[i]) * (vector[i].error + pair->phi.error * norm1(vector[i].value));
        }
    return sum;
}
