#include "spectrum/linearise.h"

tape *linear_tape(dynamics *d, bool with_rates)
{
    if (d->linear_tapes[with_rates])
        return d->linear_tapes[with_rates];
    graph *g = d->graph;
    expr_list outputs = {0};
    FOR_EACH (entry, d->jacobian)
        PUSH(d->arena, outputs, entry->value);
    expr wave_number = expr_divide(g, expr_pi(g), d->length);
    expr decay = expr_unary(g, OP_NEGATE, expr_multiply(g, wave_number, wave_number));
    FOR_EACH (entry, d->diffusion)
        PUSH(d->arena, outputs, expr_multiply(g, decay, entry->value));
    FOR_EACH (delay, d->delays)
        PUSH(d->arena, outputs, *delay);
    for (size_t k = 0, count = outputs.count; k < count && with_rates; k++) {
        expr rate = dynamics_along(d, outputs.items[k], 0, USES_STATE | USES_PARAMETER);
        PUSH(d->arena, outputs, rate);
    }
    return d->linear_tapes[with_rates] =
               dynamics_compile_along(d, outputs.items, outputs.count, with_rates);
}

static void add_coefficient(arena *arena, linearisation *linear, coefficient entry, estimate value,
                            double rate)
{
    if (!isfinite(creal(value.value)) || !isfinite(value.error))
        linear->flaw = "the right-hand side is not differentiable at this equilibrium, so it has "
                       "no characteristic roots; simulate near it instead";
    entry.value = is_noise(value) ? 0 : creal(value.value);
    entry.error = value.error + fabs(creal(value.value) - entry.value);
    entry.rate = rate;
    if (entry.value != 0 || entry.error != 0 || rate != 0)
        PUSH(arena, linear->whole.coefficients, entry);
}

linearisation linearise(arena *arena, const steady *steady, branch_point point)
{
    dynamics *d = steady->dynamics;
    struct arena *scratch = arena_open(arena->job);
    bool with_rates = point.rate != NULL;
    tape *tape = linear_tape(d, with_rates);
    estimate *inputs = inputs_at_rest(scratch, d, point.u, point.errors, with_rates);
    if (with_rates && point.errors) /* along a curve the parameter is computed too */
        inputs[0].error += point.errors[d->n];
    for (size_t i = 0; i < time_input(d) && with_rates; i++)
        inputs[d->inputs.count + i].value =
            point.rate[i < MOST_FREE ? d->n + i : d->taps.items[i - MOST_FREE].state];
    size_t count = d->jacobian.count + d->diffusion.count + d->delays.count;
    estimate *values = NEW(scratch, estimate, 2 * count), *rates = values + count;
    tape_estimate(tape, inputs, values);

    linearisation linear = {
        .whole.n = d->n, .laws = steady->laws, .has_diffusion = d->model->domain != NULL};
    FOR_EACH (entry, d->jacobian) {
        tap tap = d->taps.items[entry->column];
        coefficient place = {
            .row = (uint32_t)entry->row, .column = (uint32_t)tap.state, .term = (uint32_t)tap.lag};
        add_coefficient(arena, &linear, place, *values++, creal(rates++->value));
    }
    FOR_EACH (entry, d->diffusion) {
        coefficient place = {.row = (uint32_t)entry->row,
                             .column = (uint32_t)entry->column,
                             .term = (uint32_t)d->delays.count};
        add_coefficient(arena, &linear, place, *values++, creal(rates++->value));
    }
    for (size_t lag = 0; lag < d->delays.count; lag++) {
        double delay = creal(values[lag].value);
        if (!(delay >= -1e-9 * fabs(creal(rates[lag].value)) - values[lag].error &&
              delay < INFINITY))
            linear.flaw = "a delay is negative or undefined here; narrow the range";
        PUSH(arena, linear.whole.terms, (term){larger(delay, 0), creal(rates[lag].value), lag});
    }
    PUSH(arena, linear.whole.terms, (term){0, 0, DIFFUSION_LAG});
    sort_coefficients(&linear.whole);
    arena_close(scratch);
    return linear;
}

static const law *law_with_pivot(const linearisation *linear, size_t mode, size_t state)
{
    FOR_EACH (law, linear->laws)
        if (mode == 0 && law->pivot == state)
            return law;
    return NULL;
}

static coefficient scaled(coefficient entry, double factor)
{
    entry.value *= factor;
    entry.error *= fabs(factor);
    entry.rate *= factor;
    return entry;
}

characteristic characteristic_of_mode(arena *arena, const linearisation *linear, size_t mode)
{
    characteristic c = {.n = linear->whole.n, .terms = linear->whole.terms};
    FOR_EACH (entry, linear->whole.coefficients) {
        const law *law = law_with_pivot(linear, mode, entry->column);
        if (c.terms.items[entry->term].lag == DIFFUSION_LAG) {
            if (mode > 0)
                PUSH(arena, c.coefficients, scaled(*entry, square((double)mode)));
        } else if (!law) {
            PUSH(arena, c.coefficients, *entry);
        }
        /* With its total fixed, a pivot state is minus the weighted sum of the others. */
        for (size_t j = 0; law && j < c.n && c.terms.items[entry->term].lag != DIFFUSION_LAG; j++)
            if (law->weights[j] != 0 && j != law->pivot) {
                coefficient moved = scaled(*entry, -law->weights[j]);
                moved.column = (uint32_t)j;
                PUSH(arena, c.coefficients, moved);
            }
    }
    if (mode > 0 || linear->laws.count == 0)
        return c;
    sort_coefficients(&c);
    size_t *place = NEW(arena, size_t, c.n), size = 0;
    for (size_t i = 0; i < c.n; i++)
        place[i] = law_with_pivot(linear, mode, i) ? SIZE_MAX : size++;
    return characteristic_restricted(arena, &c, place, size);
}

void restrict_to_mode(const linearisation *linear, size_t mode, const cplx *all, cplx *kept)
{
    for (size_t i = 0; i < linear->whole.n; i++)
        if (!law_with_pivot(linear, mode, i))
            *kept++ = all[i];
}

void lift_from_mode(const linearisation *linear, size_t mode, const cplx *kept, cplx *all)
{
    for (size_t i = 0; i < linear->whole.n; i++)
        all[i] = law_with_pivot(linear, mode, i) ? 0 : *kept++;
    for (size_t l = 0; l < linear->laws.count && mode == 0; l++) {
        law law = linear->laws.items[l];
        cplx sum = 0;
        for (size_t j = 0; j < linear->whole.n; j++)
            sum += law.weights[j] * all[j];
        all[law.pivot] = -sum;
    }
}
