#include "model/model.h"

#include "base/numbers.h"
#include "model/scope.h"

#include <string.h>

model *model_new(arena *arena, const source *source)
{
    model *made = NEW(arena, model, 1);
    *made = (model){.arena = arena, .source = source, .graph = graph_new(arena)};
    PUSH(arena, made->lags, (lag){.delay = ZERO});
    made->scope = NEW(arena, scope, 1);
    made->scope->model = made;
    return made;
}

void model_note(model *model, place place, const char *format, ...)
{
    enum { MOST_NOTES = 200 };
    if (model->noted_places.count > MOST_NOTES)
        return;
    FOR_EACH (noted, model->noted_places)
        if (*noted == place.at)
            return;
    PUSH(model->arena, model->noted_places, place.at);
    text note = text_new(model->arena);
    text_put(&note, place_prefix(model->arena, place));
    va_list arguments;
    va_start(arguments, format);
    if (model->noted_places.count > MOST_NOTES)
        text_printf(&note, "after %d notes on the reading, the rest are left out", MOST_NOTES);
    else
        text_vprintf(&note, format, arguments);
    va_end(arguments);
    add_once(model->arena, &model->notes, note.bytes);
}

double model_value(const model *model, expr e)
{
    arena *scratch = arena_open(model->arena->job);
    expr_list reached = graph_reach(scratch, model->graph, &e, 1);
    double *values = NEW(scratch, double, reached.count);
    for (size_t i = 0; i < reached.count; i++) {
        node n = graph_node(model->graph, reached.items[i]);
        if (operand_count(n.op) > 0)
            values[i] = operation_value(n.op, values[position_in(reached, n.a)],
                                        values[position_in(reached, n.b)]);
        else
            values[i] = n.op == OP_PARAMETER ? model->parameters.items[n.a].value : n.value;
    }
    double value = values[reached.count - 1];
    arena_close(scratch);
    return value;
}

expr model_add_parameter(model *model, label label, expr definition)
{
    scope_spend_on(model->scope, label.place, definition);
    double value = model_value(model, definition);
    if (!isfinite(value))
        fail_at(model->arena->job, label.place,
                "%s has no finite real value; look for a division by zero, an overflow, or the "
                "root or logarithm of a negative number",
                label.name ? label.name : "this delay");
    PUSH(model->arena, model->parameters,
         (parameter){label, definition, value, .is_implicit = !label.name});
    return expr_leaf(model->graph, OP_PARAMETER, model->parameters.count - 1, 0);
}

/* The index of the lag with this delay, added if new. */
static size_t model_lag(model *model, expr delay, place place, const char *written)
{
    for (size_t k = 0; k < model->lags.count; k++)
        if (model->lags.items[k].delay == delay)
            return k;
    if (model->lags.count > MOST_DELAYS)
        fail_at(model->arena->job, place, "the model has more delays than the limit of %d",
                MOST_DELAYS);
    PUSH(model->arena, model->lags, (lag){delay, place, written});
    return model->lags.count - 1;
}

/* A delay written as a number becomes a parameter, so that it can be varied like any other. */
static expr as_parameter(model *model, expr delay, place place)
{
    FOR_EACH (leaf, model->implicit_delays)
        if (model->parameters.items[graph_node(model->graph, *leaf).a].definition == delay)
            return *leaf;
    expr leaf = model_add_parameter(model, (label){.place = place}, delay);
    PUSH(model->arena, model->implicit_delays, leaf);
    return leaf;
}

typedef struct {
    model *model;
    expr delay;
    place place;
    const char *written;
} shift;

static expr shifted_leaf(void *data, node leaf)
{
    const shift *by = data;
    graph *graph = by->model->graph;
    if (leaf.op == OP_LAPLACE)
        fail_at(by->model->arena->job, by->place, "delayed diffusion is not supported");
    if (leaf.op == OP_STATE) {
        expr total = expr_add(graph, by->model->lags.items[leaf.b].delay, by->delay);
        leaf.b = (uint32_t)model_lag(by->model, total, by->place, by->written);
    }
    expr same = expr_leaf(graph, leaf.op, leaf.a, leaf.b);
    return leaf.op == OP_TIME ? expr_subtract(graph, same, by->delay) : same;
}

expr model_delayed(model *model, expr e, expr delay, place place, const char *written)
{
    if (delay == ZERO)
        return e;
    if (!expr_uses(model->graph, delay, USES_PARAMETER) && expr_uses(model->graph, e, USES_STATE))
        delay = as_parameter(model, delay, place);
    scope_spend_on(model->scope, place, e);
    shift by = {model, delay, place, written};
    graph_substitute(model->graph, model->graph, &e, 1, shifted_leaf, &by, &e);
    return e;
}

static void name_implicit_delays(model *model)
{
    size_t count = model->implicit_delays.count, number = 0;
    for (size_t i = 0; i < model->parameters.count; i++) {
        parameter *next = &model->parameters.items[i];
        const char *name = count == 1 ? "delay" : NULL;
        while (next->is_implicit && (!name || scope_find(model->scope, name)))
            name = formatted(model->arena, "delay%zu", ++number);
        if (next->is_implicit)
            next->label.name = next->label.key = name;
    }
}

static void find_diffusion(model *model)
{
    job *job = model->arena->job;
    for (size_t i = 0; i < model->states.count; i++) {
        state *state = &model->states.items[i];
        if (model->domain)
            scope_spend_on(model->scope, state->label.place, state->rate);
        partial_list gradient =
            expr_gradient(model->arena, model->graph, state->rate, USES_LAPLACE);
        state->diffusion = gradient;
        for (size_t j = 0; j < gradient.count; j++) {
            expr coefficient = gradient.items[j].derivative;
            if (expr_uses(model->graph, coefficient, USES_VARIABLES))
                fail_at(job, state->label.place,
                        "the coefficient of laplace() may use parameters only, as in d*laplace(%s)",
                        state->label.name);
            scope_spend_on(model->scope, state->label.place, coefficient);
            double value = model_value(model, coefficient);
            if (graph_node(model->graph, gradient.items[j].leaf).a == i && gradient.count == 1 &&
                !(value >= 0))
                fail_at(job, state->label.place,
                        "the diffusion coefficient of %s is %g; it must not be negative",
                        state->label.name, value);
        }
    }
    const domain *domain = model->domain;
    double length = domain ? model_value(model, domain->high) - model_value(model, domain->low) : 1;
    if (!(length > 0 && length < INFINITY))
        fail_at(job, domain->position.place, "the domain's right end must lie beyond its left end");
}

void model_finish(model *model)
{
    job *job = model->arena->job;
    if (model->states.count == 0)
        fail_at(job, (place){model->source, model->source->text},
                "there is no equation; write one for each state, such as x' = -k*x(t - tau)");
    for (size_t k = 1; k < model->lags.count; k++) {
        lag lag = model->lags.items[k];
        scope_spend_on(model->scope, lag.place, lag.delay);
        double value = model_value(model, lag.delay);
        if (!(value >= 0 && value < INFINITY))
            fail_at(job, lag.place, "the delay in %s is %s (%g); make it zero or more", lag.written,
                    value < 0 ? "negative" : "undefined", value);
    }
    find_diffusion(model);
    name_implicit_delays(model);
}

static const label *label_at(const void *labels, size_t index, size_t size)
{
    return (const label *)((const char *)labels + index * size);
}

/* `labels` is the first of `count` structs of `size` bytes that each start with a label. */
static size_t index_of(const model *model, const token *name, const char *what, const void *labels,
                       size_t count, size_t size)
{
    enum { MOST_LISTED = 30 };
    scope_spend(model->scope, name->place, count / 64);
    const char *key = name->kind == TOKEN_NAME ? scope_key(model->scope, name) : "";
    for (size_t i = 0; i < count; i++)
        if (strcmp(key, label_at(labels, i, size)->key) == 0)
            return i;
    /* A paper's u^* and \tau^* are particular values of u and tau. */
    const char *accent = strrchr(key, '_');
    if (accent && (strcmp(accent, "_star") == 0 || strcmp(accent, "_bar") == 0)) {
        token plain = *name;
        plain.written = plain.text = substring(model->arena, key, (size_t)(accent - key));
        return index_of(model, &plain, what, labels, count, size);
    }
    if (name->kind != TOKEN_NAME)
        fail_at(model->arena->job, name->place, "a %s's name belongs here", what);
    text known = text_new(model->arena);
    for (size_t i = 0; i < count && i <= MOST_LISTED; i++)
        text_printf(&known, "%s%s", i ? ", " : "",
                    i < MOST_LISTED ? label_at(labels, i, size)->name : "...");
    fail_at(model->arena->job, name->place, "%s is not a %s of the model, which has %s",
            token_written(model->arena, name), what, count ? known.bytes : "none");
}

size_t model_state_named(const model *model, const token *name)
{
    return index_of(model, name, "state", model->states.items, model->states.count, sizeof(state));
}

size_t model_parameter_named(const model *model, const token *name)
{
    return index_of(model, name, "parameter", model->parameters.items, model->parameters.count,
                    sizeof(parameter));
}

const state *model_equation_using(const model *model, unsigned kinds)
{
    for (size_t i = 0; i < model->states.count; i++)
        if (expr_uses(model->graph, model->states.items[i].rate, kinds))
            return &model->states.items[i];
    return NULL;
}
