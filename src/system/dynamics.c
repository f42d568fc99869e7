#include "system/dynamics.h"

#include "expr/derive.h"

static expr imported_leaf(void *data, node leaf)
{
    dynamics *d = data;
    if (leaf.op == OP_PARAMETER)
        return d->parameter_images[leaf.a];
    if (leaf.op == OP_LAPLACE)
        return ZERO;
    return expr_leaf(d->graph, leaf.op, leaf.a, leaf.op == OP_STATE ? d->lag_images[leaf.b] : 0);
}

expr dynamics_import(dynamics *d, expr e)
{
    graph_substitute(d->graph, d->model->graph, &e, 1, imported_leaf, d, &e);
    return e;
}

static void import_parameters(dynamics *d)
{
    const model *model = d->model;
    d->parameter_images = NEW(d->arena, expr, model->parameters.count);
    for (size_t i = 0; i < model->parameters.count; i++) {
        d->parameter_images[i] = dynamics_import(d, model->parameters.items[i].definition);
        for (size_t which = 0; which < d->free_count; which++)
            if (d->free[which] == i)
                d->parameter_images[i] = expr_leaf(d->graph, OP_PARAMETER, which, 0);
    }
}

/* Lags whose delays have become the same expression are merged. */
static void import_lags(dynamics *d)
{
    d->lag_images = NEW(d->arena, size_t, d->model->lags.count);
    for (size_t k = 0; k < d->model->lags.count; k++) {
        expr delay = dynamics_import(d, d->model->lags.items[k].delay);
        size_t image = 0;
        while (image < d->delays.count && d->delays.items[image] != delay)
            image++;
        if (image == d->delays.count)
            PUSH(d->arena, d->delays, delay);
        d->lag_images[k] = image;
    }
}

static void find_taps(dynamics *d)
{
    arena *scratch = arena_open(d->arena->job);
    for (size_t i = 0; i < d->n; i++)
        PUSH(d->arena, d->taps, (tap){i, 0});
    expr_list reached = graph_reach(scratch, d->graph, d->reactions, d->n);
    for (size_t i = 0; i < reached.count; i++) {
        node leaf = graph_node(d->graph, reached.items[i]);
        if (leaf.op == OP_STATE && leaf.b != 0)
            PUSH(d->arena, d->taps, (tap){leaf.a, leaf.b});
    }
    arena_close(scratch);
}

/* Starts the graph with the inputs, in order, so that a leaf's number tells its place. */
static void import_into_new_graph(dynamics *d)
{
    graph *graph = d->graph = graph_new(d->arena);
    d->inputs = d->delays = (expr_list){0};
    for (size_t which = 0; which < MOST_FREE; which++)
        PUSH(d->arena, d->inputs, expr_leaf(graph, OP_PARAMETER, which, 0));
    for (size_t i = 0; i < d->taps.count; i++)
        PUSH(d->arena, d->inputs,
             expr_leaf(graph, OP_STATE, d->taps.items[i].state, d->taps.items[i].lag));
    PUSH(d->arena, d->inputs, expr_leaf(graph, OP_TIME, 0, 0));
    PUSH(d->arena, d->inputs, expr_leaf(graph, OP_SPACE, 0, 0));
    import_parameters(d);
    import_lags(d);
    for (size_t i = 0; i < d->n; i++)
        d->reactions[i] = d->model->states.items[i].rate;
    graph_substitute(graph, d->model->graph, d->reactions, d->n, imported_leaf, d, d->reactions);
}

static void differentiate(dynamics *d)
{
    arena *scratch = arena_open(d->arena->job);
    const model *model = d->model;
    for (size_t i = 0; i < d->n; i++) {
        partial_list by_taps = expr_gradient(scratch, d->graph, d->reactions[i], USES_STATE);
        for (const partial *p = by_taps.items; p && p < by_taps.items + by_taps.count; p++)
            PUSH(d->arena, d->jacobian,
                 (matrix_entry){i, input_index(d, p->leaf) - MOST_FREE, p->derivative});
        const state *state = &model->states.items[i];
        for (size_t j = 0; j < state->diffusion.count; j++) {
            expr coefficient = dynamics_import(d, state->diffusion.items[j].derivative);
            size_t column = graph_node(model->graph, state->diffusion.items[j].leaf).a;
            if (coefficient != ZERO)
                PUSH(d->arena, d->diffusion, (matrix_entry){i, column, coefficient});
        }
    }
    arena_close(scratch);
}

dynamics *dynamics_new(arena *arena, const model *model, const variation *free, size_t free_count)
{
    dynamics *d = NEW(arena, dynamics, 1);
    *d = (dynamics){
        .arena = arena, .model = model, .n = model->states.count, .free_count = free_count};
    for (size_t which = 0; which < free_count; which++) {
        d->free[which] = free[which].parameter;
        d->present[which] = model->parameters.items[d->free[which]].value;
    }
    d->reactions = NEW(arena, expr, d->n);
    import_into_new_graph(d); /* a first time, to see which taps are left */
    find_taps(d);
    import_into_new_graph(d);
    differentiate(d);
    d->length = ONE;
    if (model->domain) {
        d->left_end = dynamics_import(d, model->domain->low);
        d->length = expr_subtract(d->graph, dynamics_import(d, model->domain->high), d->left_end);
    }
    return d;
}

tape *dynamics_compile(dynamics *d, const expr *outputs, size_t count)
{
    return dynamics_compile_along(d, outputs, count, 0);
}

tape *dynamics_compile_along(dynamics *d, const expr *outputs, size_t count, size_t direction_count)
{
    size_t width = d->inputs.count;
    expr *inputs = NEW(d->arena, expr, width * (1 + direction_count));
    for (size_t i = 0; i < width; i++) {
        inputs[i] = d->inputs.items[i];
        for (size_t which = 0; which < direction_count; which++)
            inputs[(1 + which) * width + i] = expr_leaf(d->graph, OP_DIRECTION, which, i);
    }
    return tape_compile(d->arena, d->graph, inputs, width * (1 + direction_count), outputs, count);
}

tape *reaction_tape(dynamics *d)
{
    if (!d->reaction_tape)
        d->reaction_tape = dynamics_compile(d, d->reactions, d->n);
    return d->reaction_tape;
}

tape *jacobian_tape(dynamics *d)
{
    if (!d->jacobian_tape) {
        expr *values = NEW(d->arena, expr, d->jacobian.count);
        for (size_t i = 0; i < d->jacobian.count; i++)
            values[i] = d->jacobian.items[i].value;
        d->jacobian_tape = dynamics_compile(d, values, d->jacobian.count);
    }
    return d->jacobian_tape;
}

void dynamics_delays(dynamics *d, const double *parameters, double *delays)
{
    if (!d->delay_tape)
        d->delay_tape = tape_compile(d->arena, d->graph, d->inputs.items, MOST_FREE,
                                     d->delays.items, d->delays.count);
    tape_run(d->delay_tape, parameters, delays);
}

double dynamics_value(dynamics *d, expr e, const double *parameters)
{
    arena *scratch = arena_open(d->arena->job);
    double value = 0;
    tape_run(tape_compile(scratch, d->graph, d->inputs.items, MOST_FREE, &e, 1), parameters,
             &value);
    arena_close(scratch);
    return value;
}

typedef struct {
    dynamics *dynamics;
    size_t which;
} direction;

static expr direction_component(void *data, node leaf)
{
    const direction *along = data;
    graph *graph = along->dynamics->graph;
    size_t index = input_index(along->dynamics, expr_leaf(graph, leaf.op, leaf.a, leaf.b));
    return expr_leaf(graph, OP_DIRECTION, along->which, index);
}

expr dynamics_along(dynamics *d, expr e, size_t which, unsigned kinds)
{
    direction along = {d, which};
    return expr_along(d->graph, e, kinds, direction_component, &along);
}

tape *form_tape(dynamics *d, size_t order)
{
    if (!d->form_tapes[order]) {
        expr *form = COPY(d->arena, expr, d->reactions, d->n);
        for (size_t which = 0; which < order; which++)
            for (size_t i = 0; i < d->n; i++)
                form[i] = dynamics_along(d, form[i], which, USES_STATE);
        d->form_tapes[order] = dynamics_compile_along(d, form, d->n, order);
    }
    return d->form_tapes[order];
}

estimate *inputs_at_rest(arena *arena, const dynamics *d, const double *u, const double *errors,
                         size_t direction_count)
{
    estimate *inputs = NEW(arena, estimate, d->inputs.count * (1 + direction_count));
    for (size_t which = 0; which < MOST_FREE; which++)
        inputs[which] = rounded(u[d->n + which], 0);
    for (size_t i = 0; i < d->taps.count; i++) {
        size_t state = d->taps.items[i].state;
        inputs[MOST_FREE + i] = rounded(u[state], errors ? errors[state] : 0);
    }
    return inputs;
}
