#include "integrate/history.h"

static const double PUSH_SHARE = 0.01;

/* Off the state by a share of each component, unevenly over the states and over space. */
static expr pushed_from(dynamics *d, const double *state, size_t index)
{
    graph *g = d->graph;
    double push = PUSH_SHARE * (state[index] != 0 ? state[index] : 1) *
                  (1 - 0.5 * (double)index / (double)d->n);
    expr shape = ONE;
    /* Every low mode gets a seed, so that one that is unstable can show. */
    for (int mode = 1; mode <= 8 && d->model->domain; mode++) {
        expr share_along =
            expr_divide(g, expr_subtract(g, expr_leaf(g, OP_SPACE, 0, 0), d->left_end), d->length);
        expr wave = expr_unary(g, OP_COS, expr_multiply(g, expr_number(g, mode * PI), share_along));
        shape = expr_add(g, shape, expr_multiply(g, expr_number(g, 0.3 / mode), wave));
    }
    return expr_add(g, expr_number(g, state[index]), expr_multiply(g, expr_number(g, push), shape));
}

/* Without delays, a value at t = 0 is all the history that matters. */
static expr given_history(const dynamics *d, const state *state)
{
    return state->history == NO_EXPR && d->taps.count == d->n ? state->start : state->history;
}

const state *state_without_history(const dynamics *d)
{
    FOR_EACH (state, d->model->states)
        if (given_history(d, state) == NO_EXPR)
            return state;
    return NULL;
}

const expr *histories_near(arena *arena, dynamics *d, const double *rest)
{
    expr *histories = NEW(arena, expr, d->n);
    for (size_t i = 0; i < d->n; i++) {
        expr given = given_history(d, &d->model->states.items[i]);
        histories[i] = given == NO_EXPR ? pushed_from(d, rest, i) : dynamics_import(d, given);
    }
    return histories;
}

bool may_rest(const model *model)
{
    return !model_equation_using(model, USES_TIME | USES_SPACE) &&
           !(model->domain && model->domain->is_dirichlet);
}

void ask_for_history(job *job, const state *lacking)
{
    fail_at(job, lacking->label.place,
            "%s has no history, and there is no equilibrium to start near; add a line: history "
            "%s = ...",
            lacking->label.name, lacking->label.name);
}
