#include "system/conservation.h"

#include "base/gauss.h"
#include "base/linalg.h"

/* Evaluates the reactions at random points over many decades, one point a row. `sizes` gets the
 * rounding error of each value. Returns how many points the reactions were defined at. */
static size_t sample(dynamics *d, const hk_interval *ranges, size_t rows, double *values,
                     double *sizes)
{
    arena *scratch = arena_open(d->arena->job);
    estimate *inputs = NEW(scratch, estimate, d->inputs.count),
             *rates = NEW(scratch, estimate, d->n);
    uint64_t seed = 1;
    size_t row = 0;
    for (size_t attempt = 0; attempt < 20 * rows && row < rows; attempt++) {
        for (size_t k = 0; k < d->free_count; k++)
            inputs[k] = rounded(random_between(&seed, ranges[k].low, ranges[k].high), 0);
        double level = random_between(&seed, -18, 18), spread = attempt % 2 ? 1 : 10;
        for (size_t i = MOST_FREE; i < d->inputs.count; i++)
            inputs[i] =
                rounded(exp((attempt % 4 ? level : 0) + random_between(&seed, -spread, spread)), 0);
        tape_estimate(reaction_tape(d), inputs, rates);
        bool defined = true;
        for (size_t i = 0; i < d->n; i++) {
            values[row + i * rows] = creal(rates[i].value);
            sizes[row + i * rows] = rates[i].error;
            defined &= fabs(creal(rates[i].value)) < 1e100 && rates[i].error < 1e100;
        }
        row += defined;
    }
    arena_close(scratch);
    return row;
}

/* Scales columns, then rows, so that rounding errors are at most about EPSILON throughout. */
static void equilibrate(size_t rows, size_t n, double *values, const double *sizes, double *scale)
{
    double *column = scale + n;
    for (size_t i = 0; i < n; i++) {
        for (size_t row = 0; row < rows; row++)
            column[row] = sizes[row + i * rows];
        sort_items(column, rows, sizeof *column, ascending_doubles);
        double typical = column[rows / 2] > 1e-100 ? column[rows / 2] : column[rows - 1];
        scale[i] = typical > 1e-200 ? ldexp(1, -ilogb(typical)) : 1;
    }
    for (size_t row = 0; row < rows; row++) {
        double largest = DBL_MIN;
        for (size_t i = 0; i < n; i++)
            largest = larger(largest, sizes[row + i * rows] * scale[i]);
        for (size_t i = 0; i < n; i++)
            values[row + i * rows] *= scale[i] * EPSILON / largest;
    }
}

/* Diffusion moves mass about but keeps its total, so the reactions alone decide. */
law_list find_laws(dynamics *d, const hk_interval *ranges)
{
    const double NEGLIGIBLE = 1e-13 * sqrt((double)d->n);
    arena *scratch = arena_open(d->arena->job);
    size_t n = d->n, rows = 2 * n + 24, *leading = NEW(scratch, size_t, n);
    double *values = NEW(scratch, double, rows *n), *sizes = NEW(scratch, double, rows *n);
    double *scale = NEW(scratch, double, n + rows);
    size_t rank = n;
    bool *is_leading = NEW(scratch, bool, n);
    if (sample(d, ranges, rows, values, sizes) == rows) {
        equilibrate(rows, n, values, sizes, scale);
        rank = echelon_form(rows, n, values, NEGLIGIBLE, leading);
        for (size_t r = 0; r < rank; r++)
            is_leading[leading[r]] = true;
    }
    law_list laws = {0};
    for (size_t pivot = 0; pivot < n && rank < n; pivot++) {
        if (is_leading[pivot])
            continue;
        double *weights = NEW(d->arena, double, n);
        weights[pivot] = 1;
        for (size_t r = 0; r < rank; r++) {
            double entry = values[r + pivot * rows],
                   weight = -entry * scale[leading[r]] / scale[pivot];
            bool is_simple = fabs(weight - rint(16 * weight) / 16) < 1e-11 * fabs(weight);
            weights[leading[r]] = fabs(entry) < 1e-11 ? 0
                                  : is_simple         ? rint(16 * weight) / 16
                                                      : weight;
        }
        PUSH(d->arena, laws, (law){weights, pivot});
    }
    arena_close(scratch);
    return laws;
}

static expr mean_over_domain(dynamics *d, expr e)
{
    enum { PANELS = 16, POINTS = 16 };
    if (!expr_uses(d->graph, e, USES_SPACE))
        return e;
    double nodes[POINTS], weights[POINTS];
    gauss_rule(POINTS, nodes, weights);
    graph *g = d->graph;
    expr sum = ZERO;
    for (int panel = 0; panel < PANELS; panel++)
        for (int i = 0; i < POINTS; i++) {
            expr share = expr_number(g, (panel + nodes[i]) / PANELS);
            expr position = expr_add(g, d->left_end, expr_multiply(g, share, d->length));
            expr value = expr_replace(g, e, expr_leaf(g, OP_SPACE, 0, 0), position);
            sum = expr_add(g, sum, expr_multiply(g, expr_number(g, weights[i] / PANELS), value));
        }
    return sum;
}

expr conserved_total(dynamics *d, law law)
{
    expr total = ZERO;
    for (size_t i = 0; i < d->n; i++) {
        const state *state = &d->model->states.items[i];
        expr initial = state->start != NO_EXPR ? state->start : state->history;
        if (law.weights[i] == 0)
            continue;
        if (initial == NO_EXPR)
            fail_at(d->arena->job, state->label.place,
                    "the equations conserve a total that includes %s, so the equilibria depend on "
                    "where it starts; add a line: history %s = ...",
                    state->label.name, state->label.name);
        total = expr_add(d->graph, total,
                         expr_multiply(d->graph, expr_number(d->graph, law.weights[i]),
                                       dynamics_import(d, initial)));
    }
    return mean_over_domain(
        d, expr_replace(d->graph, total, expr_leaf(d->graph, OP_TIME, 0, 0), ZERO));
}
