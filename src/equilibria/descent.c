#include "equilibria/descent.h"

#include "base/linalg.h"

#include <string.h>

typedef struct {
    double *u, *residual, *jacobian;
    double misfit; /* the sum of squares */
} iterate;

typedef struct {
    terms *terms;
    size_t n, rows;
    const double *scale; /* NULL in logarithms */
    double *row_sizes;
    size_t *moving, moving_count;
    double *normal, *step;
    int *pivots;
} descent;

static bool evaluate(descent *d, iterate *at)
{
    const terms *t = d->terms;
    if (!terms_balance(d->terms, at->u))
        return false;
    at->misfit = 0;
    for (size_t i = 0; i < d->rows; i++) {
        double gain = t->gains[i], loss = t->losses[i], by_gain = 0, by_loss = 0;
        if (d->scale) {
            if (d->row_sizes[i] == 0)
                d->row_sizes[i] = gain + loss > 0 ? gain + loss : 1;
            by_gain = by_loss = 1 / d->row_sizes[i];
            at->residual[i] = (gain - loss) * by_gain;
        } else if (gain > 0 || loss > 0) {
            by_gain = 1 / gain;
            by_loss = 1 / loss;
            at->residual[i] = log(gain * by_loss);
        } else {
            at->residual[i] = 0;
        }
        at->misfit += square(at->residual[i]);
        for (size_t k = 0; k < d->moving_count; k++) {
            size_t j = d->moving[k], entry = i + j * d->rows;
            at->jacobian[i + k * d->rows] =
                (t->gain_derivatives[entry] * by_gain - t->loss_derivatives[entry] * by_loss) *
                (d->scale ? d->scale[j] : at->u[j]);
        }
    }
    return isfinite(at->misfit) && all_finite(at->jacobian, d->rows * d->moving_count);
}

/* Solves (J'J + damping I) step = -J'r. Returns the step's largest component. */
static double damped_step(descent *d, const iterate *at, double damping)
{
    size_t m = d->moving_count;
    for (size_t j = 0; j < m; j++) {
        const double *column = at->jacobian + j * d->rows;
        d->step[j] = 0;
        for (size_t i = 0; i < d->rows; i++)
            d->step[j] -= column[i] * at->residual[i];
        for (size_t k = 0; k <= j; k++) {
            double product = 0;
            for (size_t i = 0; i < d->rows; i++)
                product += column[i] * at->jacobian[i + k * d->rows];
            d->normal[j + k * m] = d->normal[k + j * m] = product;
        }
        d->normal[j + j * m] += damping + 1e-13 * d->normal[j + j * m];
    }
    if (!real_factor(m, d->normal, d->pivots))
        return NAN;
    real_solve(m, d->normal, d->pivots, d->step, 1);
    double length = 0;
    for (size_t j = 0; j < m; j++)
        length = larger(fabs(d->step[j]), length);
    return length;
}

static descent_outcome iterate_down(descent *d, iterate *best, iterate *trial)
{
    enum { MOST_ITERATIONS = 70, MOST_SETBACKS = 6 };
    const double LONGEST_STEP = 10, EXACT_MISFIT = 1e-29 * (double)d->rows;
    double caution = 1e-3, length = 0;
    for (int i = 0, setbacks = 0; i < MOST_ITERATIONS && setbacks < MOST_SETBACKS; i++) {
        if (best->misfit <= EXACT_MISFIT)
            return length < 1e-3 ? DESCENT_EXACT : DESCENT_NEAR;
        length = damped_step(d, best, caution * lesser(best->misfit, 1));
        if (!(length > 1e-14))
            break;
        double share = lesser(1, LONGEST_STEP / length);
        for (size_t k = 0; k < d->moving_count; k++) {
            size_t j = d->moving[k];
            trial->u[j] = d->scale ? best->u[j] + share * d->step[k] * d->scale[j]
                                   : best->u[j] * exp(share * d->step[k]);
        }
        bool is_better = evaluate(d, trial) && trial->misfit < best->misfit;
        setbacks = is_better && trial->misfit < 0.98 * best->misfit
                       ? setbacks - (setbacks > 0 && i % 2)
                       : setbacks + 1;
        caution *= is_better ? 0.25 : 30;
        if (is_better) {
            iterate former = *best;
            *best = *trial;
            *trial = former;
        } else if (best->misfit < 1e-24) {
            return length < 1e-3 ? DESCENT_EXACT : DESCENT_NEAR;
        }
    }
    return best->misfit < 1e-8 ? DESCENT_NEAR : DESCENT_FAILED;
}

static descent_outcome descend(terms *terms, double *u, const double *scale)
{
    job *job = terms->steady->dynamics->arena->job;
    arena *scratch = arena_open(job);
    size_t n = terms->steady->n, rows = terms->steady->equations.count;
    descent d = {.terms = terms,
                 .n = n,
                 .rows = rows,
                 .scale = scale,
                 .row_sizes = NEW(scratch, double, rows),
                 .moving = NEW(scratch, size_t, n),
                 .normal = NEW(scratch, double, n *n),
                 .step = NEW(scratch, double, n),
                 .pivots = NEW(scratch, int, n)};
    for (size_t j = 0; j < n; j++)
        if (scale || u[j] != 0)
            d.moving[d.moving_count++] = j;
    iterate iterates[2];
    for (size_t i = 0; i < 2; i++)
        iterates[i] = (iterate){COPY(scratch, double, u, n + MOST_FREE), NEW(scratch, double, rows),
                                NEW(scratch, double, rows *n), 0};
    job_tick(job, 20 * (double)(terms->tape->code.count + n * n * n));
    descent_outcome outcome =
        evaluate(&d, iterates) ? iterate_down(&d, iterates, iterates + 1) : DESCENT_FAILED;
    memcpy(u, iterates[0].u, n * sizeof *u);
    arena_close(scratch);
    return outcome;
}

descent_outcome descend_in_logarithms(terms *terms, double *u)
{
    return descend(terms, u, NULL);
}

descent_outcome descend_plainly(terms *terms, double *u, const double *scale)
{
    return descend(terms, u, scale);
}
