#include "simulate/auxiliary.h"

static int by_lag(const void *a, const void *b)
{
    return order_of((double)((const tap *)a)->lag, (double)((const tap *)b)->lag);
}

auxiliaries *auxiliaries_new(arena *arena, dynamics *d)
{
    size_t count = d->model->auxiliaries.count;
    if (count == 0)
        return NULL;
    auxiliaries *made = NEW(arena, auxiliaries, 1);
    expr *outputs = NEW(arena, expr, count);
    for (size_t k = 0; k < count; k++)
        outputs[k] = dynamics_import(d, d->model->auxiliaries.items[k].value);
    expr_list reached = graph_reach(arena, d->graph, outputs, count), inputs = {0};
    FOR_EACH (e, reached) {
        node leaf = graph_node(d->graph, *e);
        if (leaf.op == OP_STATE)
            PUSH(arena, made->taps, (tap){leaf.a, leaf.b});
    }
    SORT(made->taps, by_lag);
    for (size_t which = 0; which < MOST_FREE; which++)
        PUSH(arena, inputs, parameter_leaf(d, which));
    PUSH(arena, inputs, d->inputs.items[time_input(d)]);
    FOR_EACH (tap, made->taps)
        PUSH(arena, inputs, expr_leaf(d->graph, OP_STATE, tap->state, tap->lag));
    made->tape = tape_compile(arena, d->graph, inputs.items, inputs.count, outputs, count);
    made->inputs = NEW(arena, double, inputs.count);
    made->states = NEW(arena, double, d->n);
    return made;
}

void auxiliaries_read(auxiliaries *a, integrator *run, double time, double *values)
{
    for (size_t which = 0; which < MOST_FREE; which++)
        a->inputs[which] = run->setting.parameters[which];
    a->inputs[MOST_FREE] = time;
    for (size_t k = 0; k < a->taps.count; k++) {
        tap tap = a->taps.items[k];
        if (k == 0 || tap.lag != a->taps.items[k - 1].lag)
            integrator_read(run, time - run->setting.delays[tap.lag], 1, a->states);
        a->inputs[MOST_FREE + 1 + k] = a->states[tap.state];
    }
    tape_run(a->tape, a->inputs, values);
}
