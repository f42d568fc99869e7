#include "integrate/switches.h"

#include "base/cubic.h"

#include <string.h>

enum { LEAST_SAMPLES = 64 };

switches switches_in(arena *arena, dynamics *d, const double *parameters, const expr *roots,
                     size_t count, hk_interval span)
{
    switches found = {.job = arena->job, .span = span};
    memcpy(found.inputs, parameters, MOST_FREE * sizeof *parameters);
    expr time = d->inputs.items[time_input(d)],
         inputs[MOST_FREE + 1] = {parameter_leaf(d, 0), parameter_leaf(d, 1), time};
    expr_list reached = graph_reach(arena, d->graph, roots, count);
    FOR_EACH (e, reached) {
        node n = graph_node(d->graph, *e);
        bool is_switch = n.op == OP_HEAVISIDE || n.op == OP_ABS || n.op == OP_MIN ||
                         n.op == OP_MAX || n.op == OP_FLOOR;
        if (!is_switch || (n.uses & USES_VARIABLES) != USES_TIME)
            continue;
        expr argument = expr_subtract(d->graph, n.a, n.b);
        if (n.op == OP_FLOOR) /* sin(pi a) changes sign where it jumps */
            argument =
                expr_unary(d->graph, OP_SIN, expr_multiply(d->graph, expr_pi(d->graph), n.a));
        expr outputs[2] = {argument, expr_derivative(d->graph, argument, time)};
        tape *compiled = tape_compile(arena, d->graph, inputs, COUNT_OF(inputs), outputs, 2);
        PUSH(arena, found.toggles,
             (toggle){compiled, span.low, 1e-6 * (span.high - span.low), NAN});
    }
    return found;
}

typedef struct {
    double value, slope;
} reading;

static reading read_at(switches *s, const toggle *toggle, double time)
{
    double outputs[2];
    s->inputs[MOST_FREE] = time;
    tape_run(toggle->argument, s->inputs, outputs);
    return (reading){outputs[0], outputs[1]};
}

static double bisect(switches *s, const toggle *toggle, double before, double after)
{
    bool side = read_at(s, toggle, before).value >= 0;
    for (int i = 0; i < 100 && after - before > EPSILON * fabs(after); i++) {
        double middle = (before + after) / 2;
        *((read_at(s, toggle, middle).value >= 0) == side ? &before : &after) = middle;
    }
    return after;
}

/* A stretch is passed once a cubic fits the argument there and either clears zero or is monotone,
 * so that however short a pulse is, both its edges are found. */
static double scan(switches *s, toggle *toggle)
{
    double width = s->span.high - s->span.low;
    while (toggle->scanned < s->span.high) {
        job_tick(s->job, 300);
        double from = toggle->scanned, step = toggle->step;
        reading a = read_at(s, toggle, from), b = read_at(s, toggle, from + step);
        cubic fit = cubic_through(a.value, step * a.slope, b.value, step * b.slope);
        reading inner = read_at(s, toggle, from + 0.41 * step);
        double doubt = 4 * fabs(cubic_value(fit, 0.41) - inner.value) +
                       2 * fabs(cubic_value(cubic_derivative(fit), 0.41) - step * inner.slope) +
                       0.01 * step * fabs(b.slope - a.slope);
        hk_interval values = cubic_range(fit), slopes = cubic_range(cubic_derivative(fit));
        bool is_clear = values.low >= doubt || values.high < -doubt || slopes.low > 4 * doubt ||
                        slopes.high < -4 * doubt;
        if (!is_clear && !isnan(a.value + b.value) && step > 1e-12 * width) {
            toggle->step /= 4;
            continue;
        }
        toggle->scanned += step;
        toggle->step = lesser(1.7 * step, width / LEAST_SAMPLES);
        if ((a.value >= 0) != (b.value >= 0))
            return bisect(s, toggle, from, from + step);
    }
    return INFINITY;
}

double next_switch(switches *s)
{
    toggle *first = NULL;
    FOR_EACH (toggle, s->toggles) {
        if (isnan(toggle->next))
            toggle->next = scan(s, toggle);
        first = !first || toggle->next < first->next ? toggle : first;
    }
    if (!first || first->next > s->span.high)
        return INFINITY;
    double time = first->next;
    first->next = NAN;
    return time;
}
