#include "certify/rest.h"

#include "certify/identity.h"

const char NO_ENCLOSURE[] = "the equilibrium could not be enclosed, as it is singular or the "
                            "equations are not smooth there";

/* The laws were found by sampling, so each must be shown to be an identity. */
const char *obstacle_to_proof(const steady *steady)
{
    const dynamics *d = steady->dynamics;
    if (steady->laws.count && d->model->domain)
        return "proofs do not cover a conserved total together with diffusion";
    FOR_EACH (law, steady->laws) {
        expr change = ZERO;
        for (size_t i = 0; i < d->n; i++)
            change = expr_add(
                d->graph, change,
                expr_multiply(d->graph, expr_number(d->graph, law->weights[i]), d->reactions[i]));
        if (!is_identically_zero(d->arena->job, d->graph, change))
            return "the conserved total could not be verified exactly; use it to eliminate a state";
    }
    return NULL;
}

acb_ptr present_parameter(bench b, const steady *steady)
{
    const dynamics *d = steady->dynamics;
    return d->free_count
               ? enclose_value(b, d->model, d->model->parameters.items[d->free[0]].definition)
               : new_balls(b, 1);
}

acb_ptr inputs_at_point(bench b, resting_point point, size_t direction_count)
{
    const dynamics *d = point.steady->dynamics;
    acb_ptr inputs = new_balls(b, d->inputs.count * (1 + direction_count));
    acb_set(inputs, point.parameter);
    for (size_t i = 0; i < d->taps.count; i++)
        acb_set(inputs + MOST_FREE + i, point.state + d->taps.items[i].state);
    return inputs;
}

static void add_to_row(bench b, const steady *steady, size_t row, acb_t sum, const acb_t value)
{
    (row < steady->n ? acb_add : acb_sub)(sum, sum, value, b.bits);
}

static size_t row_for(const steady *steady, size_t equation)
{
    return equation < steady->n ? equation : steady->laws.items[equation - steady->n].pivot;
}

acb_ptr enclose_steady_equations(bench b, resting_point point, acb_ptr values, acb_mat_t jacobian)
{
    const steady *s = point.steady;
    acb_srcptr output = tape_enclose(b, s->linear_tape, inputs_at_point(b, point, 0));
    acb_ptr by_parameter = new_balls(b, s->n);
    for (size_t k = 0; k < s->equations.count; k++)
        add_to_row(b, s, k, values + row_for(s, k), output++);
    FOR_EACH (entry, s->jacobian) {
        size_t row = row_for(s, entry->row);
        add_to_row(b, s, entry->row,
                   entry->column < s->n ? acb_mat_entry(jacobian, row, entry->column)
                                        : by_parameter + row,
                   output++);
    }
    return by_parameter;
}

bool is_near_guess(size_t count, acb_srcptr box, const double *guess, double scale)
{
    for (size_t i = 0; i < count; i++)
        scale = larger(scale, fabs(guess[i]));
    for (size_t i = 0; i < count; i++) {
        hk_interval ends = ball_interval(box + i);
        double margin = 1e-8 * fabs(guess[i]) + 1e-12 * scale + 1e-100;
        if (!(ends.low >= guess[i] - margin && ends.high <= guess[i] + margin))
            return false;
    }
    return true;
}

typedef struct {
    equations equations;
    resting_point point;
} rest_system;

static bool enclose_rest(bench b, const equations *system, acb_srcptr box, acb_ptr values,
                         acb_mat_t jacobian)
{
    resting_point point = ((const rest_system *)system)->point;
    point.state = box;
    enclose_steady_equations(b, point, values, jacobian);
    return true;
}

resting_point enclose_equilibrium(bench b, const steady *steady, const double *state,
                                  acb_srcptr parameter)
{
    rest_system system = {{steady->n, steady->n, enclose_rest}, {steady, NULL, parameter}};
    acb_srcptr box = enclose_zero(b, &system.equations, state);
    system.point.state = box && is_near_guess(steady->n, box, state, 0) ? box : NULL;
    return system.point;
}

typedef struct {
    dynamics *dynamics;
    const expr *state;
} substitution;

static expr exact_leaf(void *data, node leaf)
{
    const substitution *with = data;
    dynamics *d = with->dynamics;
    return dynamics_import(d, leaf.op == OP_STATE
                                  ? with->state[leaf.a]
                                  : d->model->parameters.items[d->free[leaf.a]].definition);
}

bool is_exact_equilibrium(const steady *steady, const expr *state)
{
    dynamics *d = steady->dynamics;
    FOR_EACH (equation, steady->equations) {
        expr residual = ZERO;
        graph_substitute(d->graph, d->graph, equation, 1, exact_leaf, &(substitution){d, state},
                         &residual);
        if (!is_identically_zero(d->arena->job, d->graph, residual))
            return false;
    }
    return true;
}
