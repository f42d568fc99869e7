#include "integrate/field.h"

#include <string.h>

setting setting_new(arena *arena, dynamics *d, const double *parameters, const expr *histories)
{
    setting s = {.dynamics = d,
                 .delays = NEW(arena, double, d->delays.count),
                 .shortest_delay = INFINITY,
                 .floors = state_floors(arena, d),
                 .is_sine = NEW(arena, bool, d->n),
                 .diffusion = NEW(arena, double, d->diffusion.count)};
    memcpy(s.parameters, parameters, sizeof s.parameters);
    dynamics_delays(d, parameters, s.delays);
    for (size_t k = d->n; k < d->taps.count; k++) {
        s.shortest_delay = lesser(s.shortest_delay, s.delays[d->taps.items[k].lag]);
        s.longest_delay = larger(s.longest_delay, s.delays[d->taps.items[k].lag]);
    }
    expr *initial = NEW(arena, expr, 2 * d->n);
    for (size_t i = 0; i < d->n; i++) {
        expr start = d->model->states.items[i].start;
        initial[i] = histories[i];
        initial[d->n + i] = start == NO_EXPR ? histories[i] : dynamics_import(d, start);
    }
    const expr *time = &d->inputs.items[time_input(d)];
    s.initial =
        tape_compile(arena, d->graph,
                     (const expr[]){parameter_leaf(d, 0), parameter_leaf(d, 1), time[0], time[1]},
                     MOST_FREE + 2, initial, 2 * d->n);
    if (!d->model->domain)
        return s;
    s.left_end = dynamics_value(d, d->left_end, parameters);
    s.length = dynamics_value(d, d->length, parameters);
    for (size_t k = 0; k < d->diffusion.count; k++) {
        matrix_entry entry = d->diffusion.items[k];
        s.diffusion[k] = square(PI / s.length) * dynamics_value(d, entry.value, parameters);
        /* A state that does not diffuse obeys no condition at the ends. */
        if (d->model->domain->is_dirichlet && s.diffusion[k] != 0)
            s.is_sine[entry.row] = s.is_sine[entry.column] = true;
    }
    return s;
}

/* `position` is the index of that input. */
static batch batch_over_grid(const field *f, const tape *tape, size_t position)
{
    const setting *s = f->setting;
    batch made = batch_new(f->arena, tape, f->modes);
    batch_set_parameters(&made, s->parameters);
    for (size_t j = 0; j < f->modes; j++)
        batch_input(&made, position)[j] =
            ALL_LANES(grid_value((hk_interval){s->left_end, s->left_end + s->length}, j, f->modes));
    return made;
}

field field_new(arena *arena, const setting *s, size_t modes)
{
    dynamics *d = s->dynamics;
    field f = {.setting = s,
               .arena = arena,
               .modes = modes,
               .work = lanes_new(arena, modes),
               .aliasing = NEW(arena, double, d->n),
               .cursors = NEW(arena, size_t, d->taps.count)};
    f.space = d->model->domain ? space_new(arena, modes, d->model->domain->is_dirichlet) : NULL;
    f.reactions = batch_over_grid(&f, reaction_tape(d), time_input(d) + 1);
    f.initial = batch_over_grid(&f, s->initial, MOST_FREE + 1);
    return f;
}

static void evaluate_history(field *f, const lanes *times)
{
    for (size_t j = 0; j < f->modes; j++)
        batch_input(&f->initial, MOST_FREE)[j] = LANES_WHERE(*times < 0, *times, ALL_LANES(0));
    batch_run(&f->initial, ON_THE_PAST);
}

void field_initial_state(field *f, double *state)
{
    size_t n = f->setting->dynamics->n;
    evaluate_history(f, &(lanes){0});
    for (size_t i = 0; i < n; i++) {
        const lanes *values = batch_output(&f->initial, n + i);
        if (f->space)
            space_to_modes(f->space, f->setting->is_sine[i], values, f->work);
        for (size_t k = 0; k < f->modes; k++)
            state[i * f->modes + k] = (f->space ? f->work : values)[k][0];
    }
}

VECTORISED void field_look_back(field *f, const record *record, const lanes *times)
{
    const dynamics *d = f->setting->dynamics;
    if (field_look_back_simply(f, record, times))
        return;
    for (size_t j = 0; j < f->modes; j++)
        batch_input(&f->reactions, time_input(d))[j] = *times;
    for (size_t k = d->n, evaluated = 0; k < d->taps.count; k++) {
        tap tap = d->taps.items[k];
        lanes earlier = *times - f->setting->delays[tap.lag],
              *values = batch_input(&f->reactions, MOST_FREE + k);
        if (earlier[LANES - 1] >= 0) {
            record_read(record, &f->cursors[k], &earlier, tap.state, f->modes,
                        f->space ? f->work : values);
            if (f->space)
                space_to_grid(f->space, f->setting->is_sine[tap.state], f->work, values);
        }
        if (earlier[0] >= 0)
            continue;
        if (evaluated != tap.lag)
            evaluate_history(f, &earlier);
        evaluated = tap.lag;
        for (size_t j = 0; j < f->modes; j++)
            values[j] =
                LANES_WHERE(earlier < 0, batch_output(&f->initial, tap.state)[j], values[j]);
    }
}

VECTORISED void field_evaluate(field *f, const double *state, const lanes *increments,
                               section first, lanes *rates)
{
    const setting *s = f->setting;
    size_t n = s->dynamics->n, modes = f->modes;
    for (size_t i = 0; i < n; i++) {
        lanes *values = batch_input(&f->reactions, MOST_FREE + i),
              *series = f->space ? f->work : values;
        for (size_t k = 0; k < modes; k++)
            series[k] = state[i * modes + k] + increments[i * modes + k];
        if (f->space)
            space_to_grid(f->space, s->is_sine[i], series, values);
    }
    batch_run(&f->reactions, first);
    for (size_t i = 0; i < n; i++) {
        if (f->space)
            f->aliasing[i] = space_to_modes(f->space, s->is_sine[i], batch_output(&f->reactions, i),
                                            rates + i * modes);
        else
            rates[i] = *batch_output(&f->reactions, i);
    }
    for (size_t e = 0; e < s->dynamics->diffusion.count; e++) {
        size_t row = s->dynamics->diffusion.items[e].row * modes,
               column = s->dynamics->diffusion.items[e].column * modes;
        for (size_t k = 1; k < modes; k++)
            rates[row + k] -=
                (state[column + k] + increments[column + k]) * (s->diffusion[e] * (double)(k * k));
    }
}

void field_mean_jacobian(field *f, double negligible_delay, double *jacobian)
{
    const setting *s = f->setting;
    dynamics *d = s->dynamics;
    if (!f->jacobian.tape)
        f->jacobian = batch_over_grid(f, jacobian_tape(d), time_input(d) + 1);
    memcpy(batch_input(&f->jacobian, MOST_FREE), batch_input(&f->reactions, MOST_FREE),
           (d->taps.count + 1) * f->modes * sizeof(lanes));
    batch_run(&f->jacobian, ON_THE_PAST);
    memset(jacobian, 0, d->n * d->n * sizeof *jacobian);
    for (size_t e = 0; e < d->jacobian.count; e++) {
        matrix_entry entry = d->jacobian.items[e];
        tap tap = d->taps.items[entry.column];
        if (s->delays[tap.lag] > negligible_delay || s->is_sine[entry.row] != s->is_sine[tap.state])
            continue;
        lanes sum = {0};
        for (size_t j = 0; j < f->modes; j++)
            sum += batch_output(&f->jacobian, e)[j];
        double mean = LANES_SUM(sum) / (double)(LANES * f->modes);
        jacobian[entry.row + tap.state * d->n] += isfinite(mean) ? mean : 0;
    }
}
