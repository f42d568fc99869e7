#include "cycles/collocation.h"

static expr state_at_zero(void *data, node leaf)
{
    return leaf.op == OP_STATE ? ZERO : expr_leaf(data, leaf.op, leaf.a, leaf.b);
}

collocation collocation_new(arena *arena, const steady *steady)
{
    dynamics *d = steady->dynamics;
    expr p = parameter_leaf(d, 0);
    collocation c = {.steady = steady, .first_entries = NEW(arena, size_t, d->n + 1)};
    expr_list outputs = {0}, constants = {0};
    for (size_t i = 0; i < 2 * d->n; i++)
        PUSH(arena, outputs,
             i < d->n ? d->reactions[i] : expr_derivative(d->graph, d->reactions[i - d->n], p));
    FOR_EACH (entry, d->jacobian) {
        PUSH(arena, outputs, entry->value);
        for (size_t i = entry->row + 1; i <= d->n; i++)
            c.first_entries[i]++;
    }
    for (size_t k = 0; k < d->delays.count + steady->laws.count; k++) {
        expr value = k < d->delays.count ? d->delays.items[k]
                                         : steady->equations.items[d->n + k - d->delays.count];
        graph_substitute(d->graph, d->graph, &value, 1, state_at_zero, d->graph, &value);
        PUSH(arena, constants, value);
        PUSH(arena, constants, expr_derivative(d->graph, value, p));
    }
    c.tape = dynamics_compile(d, outputs.items, outputs.count);
    c.parameters =
        tape_compile(arena, d->graph, d->inputs.items, MOST_FREE, constants.items, constants.count);
    return c;
}

/* Where one lag looks from one collocation point. */
typedef struct {
    spot spot;
    double weights[MOST_LOCAL_NODES], slope_weights[MOST_LOCAL_NODES];
} look;

typedef struct {
    arena *arena;
    const collocation *c;
    const dynamics *d;
    const mesh *mesh;
    const double *u;
    double period, *constants, *inputs, *outputs, *slopes;
    look *looks;
    linear_orbit *linear;
} assembly;

static void add_entries(const assembly *a, size_t row, const look *from, size_t state,
                        double factor, const double *weights)
{
    size_t degree = a->mesh->element->degree;
    long first =
        (from->spot.turns * (long)a->mesh->intervals + (long)from->spot.interval) * (long)degree;
    node_entry *entries = a->linear->entries.items + a->linear->entries.count;
    for (size_t k = 0; k <= degree; k++)
        entries[k] = (node_entry){row, first + (long)k, state, factor * weights[k]};
    a->linear->entries.count += degree + 1;
}

static void add_equation(const assembly *a, size_t row, size_t state)
{
    const dynamics *d = a->d;
    linear_orbit *linear = a->linear;
    const look *now = a->looks;
    double width = interval_width(a->mesh, now->spot.interval), time = a->period * width;
    linear->residual[row] = a->slopes[state] * width - time * a->outputs[state];
    linear->by_period[row] = -width * a->outputs[state];
    linear->by_parameter[row] = -time * a->outputs[d->n + state];
    add_entries(a, row, now, state, 1, now->slope_weights);
    for (size_t e = a->c->first_entries[state]; e < a->c->first_entries[state + 1]; e++) {
        size_t column = d->jacobian.items[e].column;
        tap tap = d->taps.items[column];
        double value = a->outputs[2 * d->n + e], shift = width * value * a->slopes[column];
        add_entries(a, row, &a->looks[tap.lag], tap.state, -time * value,
                    a->looks[tap.lag].weights);
        linear->by_period[row] -= shift * a->constants[2 * tap.lag] / a->period;
        linear->by_parameter[row] += shift * a->constants[2 * tap.lag + 1];
        linear->couplings[2 * e] = row < d->n ? value : larger(linear->couplings[2 * e], value);
        linear->couplings[2 * e + 1] = larger(linear->couplings[2 * e + 1], fabs(value));
    }
}

static void add_total(const assembly *a, size_t row, size_t index)
{
    size_t n = a->d->n, node = row / n + 1;
    const double *weights = a->c->steady->laws.items[index].weights,
                 *constant = a->constants + 2 * (a->d->delays.count + index);
    a->linear->residual[row] = constant[0];
    a->linear->by_parameter[row] = constant[1];
    for (size_t i = 0; i < n; i++)
        if (weights[i] != 0) {
            a->linear->residual[row] += weights[i] * a->u[node % node_count(a->mesh) * n + i];
            a->linear->entries.items[a->linear->entries.count++] =
                (node_entry){row, (long)node, i, weights[i]};
        }
}

static void evaluate_at(const assembly *a, size_t interval, double place)
{
    const dynamics *d = a->d;
    double phase = a->mesh->edges[interval] + place * interval_width(a->mesh, interval);
    for (size_t lag = 0; lag < d->delays.count; lag++) {
        look *next = &a->looks[lag];
        next->spot = mesh_locate(a->mesh, phase - a->constants[2 * lag] / a->period);
        /* Nothing may be read from beyond this interval, even by rounding. */
        if (lag == 0 || next->spot.turns > 0 ||
            (next->spot.turns == 0 && next->spot.interval > interval))
            next->spot = (spot){0, interval, place};
        element_weights(a->mesh->element, next->spot.place, next->weights);
        element_slope_weights(a->mesh->element, next->weights, next->slope_weights);
    }
    for (size_t k = 0; k < d->taps.count; k++) {
        const look *from = &a->looks[d->taps.items[k].lag];
        a->inputs[MOST_FREE + k] = weighted_value(a->mesh, a->u, from->spot.interval,
                                                  d->taps.items[k].state, from->weights);
        a->slopes[k] = weighted_value(a->mesh, a->u, from->spot.interval, d->taps.items[k].state,
                                      from->slope_weights) /
                       interval_width(a->mesh, from->spot.interval);
    }
    tape_run(a->c->tape, a->inputs, a->outputs);
}

bool collocate(arena *arena, const collocation *c, const mesh *mesh, const double *u,
               const double *points, bool keeps_totals, linear_orbit *linear)
{
    const dynamics *d = c->steady->dynamics;
    size_t n = d->n, rows = node_count(mesh) * n, degree = mesh->element->degree;
    size_t room =
        node_count(mesh) * ((n + d->jacobian.count) * (degree + 1) + n * c->steady->laws.count);
    *linear = (linear_orbit){NEW(arena, double, rows),
                             NEW(arena, double, rows),
                             NEW(arena, double, rows),
                             {arena_reserve(arena, room * sizeof(node_entry)), 0, room},
                             NEW(arena, double, 2 * d->jacobian.count)};
    assembly a = {arena,
                  c,
                  d,
                  mesh,
                  u,
                  u[rows],
                  NEW(arena, double, c->parameters->output_count),
                  NEW(arena, double, d->inputs.count),
                  NEW(arena, double, c->tape->output_count),
                  NEW(arena, double, d->taps.count),
                  NEW(arena, look, d->delays.count),
                  linear};
    job_tick(arena->job, 200 * (double)room);
    a.inputs[0] = u[rows + 1];
    tape_run(c->parameters, a.inputs, a.constants);
    for (size_t lag = 0; lag < d->delays.count; lag++)
        if (!(a.period > 0 && fabs(a.constants[2 * lag]) < 1e5 * a.period))
            return false;
    for (size_t point = 0; point < node_count(mesh); point++) {
        evaluate_at(&a, point / degree, points[point % degree]);
        if (!all_finite(a.outputs, c->tape->output_count))
            return false;
        for (size_t state = 0; state < n; state++) {
            size_t law = 0;
            while (law < c->steady->laws.count && c->steady->laws.items[law].pivot != state)
                law++;
            if (keeps_totals && law < c->steady->laws.count)
                add_total(&a, point * n + state, law);
            else
                add_equation(&a, point * n + state, state);
        }
    }
    return true;
}
