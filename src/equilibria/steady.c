#include "equilibria/steady.h"

#include <string.h>

static void refuse_unsteady(const model *model)
{
    job *job = model->arena->job;
    const state *forced = model_equation_using(model, USES_TIME);
    const state *uneven = model_equation_using(model, USES_SPACE);
    if (forced)
        fail_at(job, forced->label.place,
                "this equation depends on t itself, so the model has no equilibria to analyse; "
                "use `simulate`, or replace the forcing by its mean");
    if (uneven)
        fail_at(job, uneven->label.place,
                "this equation depends on the position, so its steady states are not uniform; use "
                "`simulate`, or make the coefficients constant");
    if (model->domain && model->domain->is_dirichlet)
        fail_at(job, model->domain->position.place,
                "with dirichlet ends the steady states are not uniform, and only uniform ones can "
                "be analysed; use `simulate`, or neumann ends");
}

static expr present_leaf(void *data, node leaf)
{
    return expr_leaf(data, leaf.op, leaf.a, 0);
}

tape *steady_compile(steady *s, const expr *outputs, size_t count)
{
    dynamics *d = s->dynamics;
    return tape_compile(d->arena, d->graph, d->inputs.items, MOST_FREE + d->n, outputs, count);
}

static void add_equations(steady *s)
{
    dynamics *d = s->dynamics;
    graph *g = d->graph;
    s->equations = (expr_list){NEW(d->arena, expr, d->n), d->n, d->n};
    graph_substitute(g, g, d->reactions, d->n, present_leaf, g, s->equations.items);
    for (size_t l = 0; l < s->laws.count; l++) {
        expr sum = ZERO;
        for (size_t i = 0; i < d->n; i++)
            sum = expr_add(
                g, sum,
                expr_multiply(g, expr_number(g, s->laws.items[l].weights[i]), tap_leaf(d, i)));
        PUSH(d->arena, s->equations, expr_subtract(g, sum, conserved_total(d, s->laws.items[l])));
    }
}

steady *steady_new(dynamics *d, const hk_interval *ranges)
{
    refuse_unsteady(d->model);
    arena *arena = d->arena;
    steady *s = NEW(arena, steady, 1);
    *s = (steady){.dynamics = d, .n = d->n, .laws = find_laws(d, ranges)};
    add_equations(s);
    expr_list outputs = {0};
    for (size_t row = 0; row < s->equations.count; row++)
        PUSH(arena, outputs, s->equations.items[row]);
    for (size_t row = 0; row < s->equations.count; row++) {
        partial_list gradient =
            expr_gradient(arena, d->graph, s->equations.items[row], USES_STATE | USES_PARAMETER);
        for (size_t k = 0; k < gradient.count; k++) {
            node leaf = graph_node(d->graph, gradient.items[k].leaf);
            size_t column = leaf.op == OP_STATE ? leaf.a : d->n + leaf.a;
            PUSH(arena, s->jacobian, (matrix_entry){row, column, gradient.items[k].derivative});
            PUSH(arena, outputs, gradient.items[k].derivative);
        }
    }
    s->residual_tape = steady_compile(s, outputs.items, s->equations.count);
    s->linear_tape = steady_compile(s, outputs.items, outputs.count);
    s->inputs = NEW(arena, double, MOST_FREE + d->n);
    s->estimated_inputs = NEW(arena, estimate, MOST_FREE + d->n);
    s->estimated_outputs = NEW(arena, estimate, outputs.count);
    return s;
}

static const double *as_inputs(steady *s, const double *u)
{
    memcpy(s->inputs, u + s->n, MOST_FREE * sizeof *u);
    memcpy(s->inputs + MOST_FREE, u, s->n * sizeof *u);
    return s->inputs;
}

void steady_run(steady *s, tape *tape, const double *u, double *outputs)
{
    tape_run(tape, as_inputs(s, u), outputs);
}

static const estimate *estimated(steady *s, tape *tape, const double *u)
{
    const double *inputs = as_inputs(s, u);
    for (size_t i = 0; i < MOST_FREE + s->n; i++)
        s->estimated_inputs[i] = rounded(inputs[i], 0);
    tape_estimate(tape, s->estimated_inputs, s->estimated_outputs);
    return s->estimated_outputs;
}

const estimate *steady_residuals(steady *s, const double *u)
{
    return estimated(s, s->residual_tape, u);
}

bool steady_holds(steady *s, const double *u)
{
    const estimate *residuals = steady_residuals(s, u);
    /* A reaction that a total stands in for is as exact as the others together. */
    double slack = s->laws.count ? 10 * (double)s->n : 1;
    for (size_t row = 0; row < s->equations.count; row++)
        if (!is_noise((estimate){residuals[row].value, slack * residuals[row].error}))
            return false;
    return true;
}

size_t vanishing_equations(steady *s, const double *u, bool *vanishes)
{
    arena *scratch = arena_open(s->dynamics->arena->job);
    double *point = COPY(scratch, double, u, s->n + MOST_FREE);
    uint64_t seed = 3;
    size_t count = NOT_FOUND;
    memset(vanishes, true, s->n * sizeof *vanishes);
    for (int trial = 0, defined = 0; trial < 12 && defined < 2; trial++) {
        double spread = trial < 4 ? 0.1 : trial;
        for (size_t i = 0; i < s->n; i++)
            point[i] = u[i] * exp(random_between(&seed, -spread, spread));
        const estimate *residuals = steady_residuals(s, point);
        bool is_defined = true;
        for (size_t i = 0; i < s->n; i++)
            is_defined &= isfinite(creal(residuals[i].value));
        if (!is_defined)
            continue;
        defined++;
        count = 0;
        for (size_t i = 0; i < s->n; i++) {
            vanishes[i] &= is_noise(residuals[i]);
            count += vanishes[i];
        }
    }
    arena_close(scratch);
    return count;
}

/* The zero states that the equations keep at zero, whatever the other states and the parameters. */
static bool *frozen_states(arena *arena, steady *s, const double *u)
{
    bool *frozen = NEW(arena, bool, s->n), *vanishes = NEW(arena, bool, s->n), thawed = false;
    double *point = COPY(arena, double, u, s->n + MOST_FREE);
    for (size_t i = 0; i < s->n; i++) {
        frozen[i] = u[i] == 0;
        thawed |= frozen[i];
    }
    for (size_t k = 0; k < s->dynamics->free_count; k++)
        point[s->n + k] += 1e-3 * (point[s->n + k] == 0 ? 1 : point[s->n + k]);
    while (thawed && vanishing_equations(s, point, vanishes) != NOT_FOUND) {
        thawed = false;
        for (size_t i = 0; i < s->n; i++)
            if (frozen[i] && !vanishes[i]) {
                frozen[i] = false;
                point[i] = 0.1;
                thawed = true;
            }
    }
    return frozen;
}

size_t *rows_on_face(arena *arena, steady *s, const double *u)
{
    size_t n = s->n, *rows = NEW(arena, size_t, n);
    struct arena *scratch = arena_open(arena->job);
    const bool *frozen = frozen_states(scratch, s, u);
    for (size_t i = 0; i < n; i++)
        rows[i] = frozen[i] ? NOT_FOUND : i;
    /* Gaussian elimination among the laws, over the states that are free to move. */
    double *weights = NEW(scratch, double, n * s->laws.count);
    for (size_t l = 0; l < s->laws.count; l++)
        memcpy(weights + l * n, s->laws.items[l].weights, n * sizeof *weights);
    for (size_t l = 0; l < s->laws.count; l++) {
        const double *law = weights + l * n;
        size_t pivot = NOT_FOUND;
        for (size_t i = 0; i < n; i++)
            if (rows[i] == i && fabs(law[i]) > (pivot == NOT_FOUND ? 0 : fabs(law[pivot])))
                pivot = i;
        if (pivot == NOT_FOUND)
            continue;
        rows[pivot] = n + l;
        for (double *later = weights + (l + 1) * n; later < weights + s->laws.count * n;
             later += n) {
            double factor = later[pivot] / law[pivot];
            for (size_t i = 0; i < n; i++)
                later[i] = fabs(later[i] - factor * law[i]) > 1e-10 * fabs(later[i])
                               ? later[i] - factor * law[i]
                               : 0;
        }
    }
    arena_close(scratch);
    return rows;
}

bool steady_linearise(steady *s, const size_t *rows, const double *u, size_t parameter_count,
                      double *residual, double *errors, double *jacobian, size_t stride)
{
    const estimate *outputs = estimated(s, s->linear_tape, u),
                   *entries = outputs + s->equations.count;
    size_t n = s->n;
    bool is_defined = true;
    for (size_t i = 0; i < n; i++) {
        estimate value = rows[i] == NOT_FOUND ? (estimate){u[i], 0} : outputs[rows[i]];
        residual[i] = creal(value.value);
        errors[i] = value.error;
        jacobian[i + i * stride] = rows[i] == NOT_FOUND;
        is_defined &= isfinite(creal(outputs[i].value));
    }
    for (size_t k = 0; k < s->jacobian.count; k++) {
        matrix_entry entry = s->jacobian.items[k];
        size_t row = entry.row < n ? entry.row : 0;
        while (entry.row >= n && row + 1 < n && rows[row] != entry.row)
            row++;
        bool is_used =
            entry.column < n ? rows[entry.column] != NOT_FOUND : entry.column < n + parameter_count;
        if (rows[row] == entry.row && is_used)
            jacobian[row + entry.column * stride] = creal(entries[k].value);
    }
    return is_defined;
}

static bool evaluate_branch(dense_problem *dense, const double *u, double *residual, double *errors,
                            double *jacobian)
{
    branch_problem *branch = (branch_problem *)dense;
    size_t size = dense->problem.size;
    memcpy(branch->u, u, size * sizeof *u);
    return steady_linearise(branch->steady, branch->rows, branch->u, !branch->is_pinned, residual,
                            errors, jacobian, size);
}

/* States are measured against their own size, so that a step covers decades as readily as units. */
static void measure_branch(problem *problem, const double *u, double *scale)
{
    const branch_problem *branch = (branch_problem *)problem;
    size_t n = branch->steady->n;
    double spread = 2 * sqrt((double)n);
    for (size_t i = 0; i < n; i++)
        scale[i] = spread * (fabs(u[i]) + branch->floors[i]);
    scale[n] = branch->floors[n];
}

branch_problem *branch_problem_new(arena *arena, steady *s, const double *u)
{
    branch_problem *branch = NEW(arena, branch_problem, 1);
    dense_init(&branch->dense, arena, s->n + 1);
    branch->dense.evaluate = evaluate_branch;
    branch->dense.problem.measure = measure_branch;
    branch->steady = s;
    branch->rows = rows_on_face(arena, s, u);
    branch->u = COPY(arena, double, u, s->n + MOST_FREE);
    branch->floors = NEW(arena, double, s->n + 1);
    for (size_t i = 0; i <= s->n; i++)
        branch->floors[i] = u[i] == 0 ? 1 : 0.05 * fabs(u[i]);
    return branch;
}
