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

wave conjugate_wave(const expansion *e, wave w)
{
    cplx *vector = NEW(e->arena, cplx, e->dynamics->n);
    for (size_t i = 0; i < e->dynamics->n; i++)
        vector[i] = conj(w.vector[i]);
    return (wave){vector, conj(w.exponent), w.error};
}

void add_form(const expansion *e, estimate *sum, double weight, size_t count, const wave *waves)
{
    dynamics *d = e->dynamics;
    for (size_t which = 0; which < count; which++) {
        estimate *direction = e->inputs + (1 + which) * d->inputs.count + MOST_FREE;
        FOR_EACH (tap, d->taps) {
            cplx phase = -waves[which].exponent * e->linear->whole.terms.items[tap->lag].delay;
            cplx value = waves[which].vector[tap->state] * (phase == 0 ? 1 : cexp(phase));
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

static mode_matrix *matrix_of(const expansion *e, size_t mode)
{
    mode_matrix *m = NEW(e->arena, mode_matrix, 1);
    m->c = characteristic_of_mode(e->arena, e->linear, mode);
    m->scale = characteristic_balance(e->arena, &m->c, 0);
    m->resolvent = resolvent_new(e->arena, &m->c);
    return m;
}

static bool is_regular_at(mode_matrix *m, cplx lambda, double frequency)
{
    return resolvent_at(&m->resolvent, lambda) && resolvent_uncertainty(&m->resolvent) < 1e-4 &&
           frequency * norm1(resolvent_log_slope(&m->resolvent)) < 1e9;
}

bool is_resonant(const expansion *e, size_t mode, cplx lambda, double frequency)
{
    return !is_regular_at(matrix_of(e, mode), lambda, frequency);
}

static cplx *lifted(const expansion *e, size_t mode, const mode_matrix *m, cplx *balanced)
{
    cplx *all = NEW(e->arena, cplx, e->dynamics->n);
    for (size_t i = 0; i < m->c.n; i++)
        balanced[i] *= m->scale[i];
    lift_from_mode(e->linear, mode, balanced, all);
    return all;
}

bool solve_in_mode(const expansion *e, size_t mode, cplx exponent, const estimate *vector,
                   wave *solution)
{
    mode_matrix *m = matrix_of(e, mode);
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
    *solution = (wave){lifted(e, mode, m, solved), exponent,
                       10 * (BASE_ERROR + resolvent_uncertainty(&m->resolvent))};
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

/* At a simple root the inverse of Delta is, to rounding, a huge multiple of q p. */
bool eigenpair_at(const expansion *e, size_t mode, double omega, eigenpair *pair)
{
    mode_matrix *m = matrix_of(e, mode);
    resolvent *r = &m->resolvent;
    size_t n = m->c.n, all = e->dynamics->n;
    if (!resolvent_at(r, cplx_of(0, omega)) &&
        !resolvent_at(r, cplx_of(4 * EPSILON * omega, omega)))
        return false;
    size_t peak = largest_component(n * n, r->inverse);
    cplx *q = NEW(e->arena, cplx, n), *p = NEW(e->arena, cplx, n), *image = NEW(e->arena, cplx, n);
    for (size_t i = 0; i < n; i++) {
        q[i] = r->inverse[i + peak / n * n] / r->inverse[peak];
        p[i] = r->inverse[peak % n + i * n] / r->inverse[peak];
    }
    resolvent_apply_derivative(r, q, image);
    cplx pairing = dot(n, p, image);
    /* For a simple root tr(M Delta') is that multiple times p Delta' q. */
    double mismatch = norm1(resolvent_log_slope(r) / (r->inverse[peak] * pairing) - 1);
    if (!(mismatch < 1e-4))
        return false;
    resolvent_apply_rate(r, q, image);
    pair->velocity = -dot(n, p, image) / pairing;

    cplx *right = lifted(e, mode, m, q), *left = NEW(e->arena, cplx, all),
         top = right[largest_component(all, right)];
    double length = 0;
    for (size_t i = 0; i < all; i++)
        length += norm2(right[i] / top);
    cplx factor = 1 / (top * sqrt(length));
    for (size_t i = 0; i < all; i++)
        right[i] *= factor;
    /* p acts on the kept states only; lifting puts them in place, and the others are cleared. */
    for (size_t i = 0; i < n; i++)
        p[i] /= m->scale[i] * pairing * factor;
    lift_from_mode(e->linear, mode, p, left);
    for (size_t l = 0; l < e->linear->laws.count && mode == 0; l++)
        left[e->linear->laws.items[l].pivot] = 0;
    pair->phi = (wave){right, cplx_of(0, omega), BASE_ERROR + mismatch};
    pair->p = left;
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
