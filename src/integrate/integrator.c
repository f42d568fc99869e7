#include "integrate/integrator.h"

#include "integrate/control.h"

#include <string.h>

enum { FEWEST_CELLS = 8, FIRST_CELLS = 16, CELLS_FOR_UNEVEN = 256, MOST_CELLS = 16384 };

/* The largest mode from `first` on, as a share of the error allowed; with `ahead`, after the step.
 */
static double tail_of(const solver *s, size_t first, bool ahead)
{
    double largest = 0;
    for (size_t i = 0; i < s->n; i++)
        for (size_t c = i * s->modes + first; c < (i + 1) * s->modes; c++)
            largest = larger(largest, fabs((ahead ? s->end_state : s->state)[c]) * s->weights[i]);
    return largest;
}

static void set_resolution(integrator *run, size_t cells)
{
    solver *old = run->solver, *s = solver_new(arena_open(run->arena->job), run->method,
                                               &run->setting, cells + 1, run->tolerance);
    if (run->time == 0)
        field_initial_state(&s->field, s->state);
    for (size_t i = 0; i < s->n && run->time > 0; i++)
        memcpy(s->state + i * s->modes, old->state + i * old->modes,
               (s->modes < old->modes ? s->modes : old->modes) * sizeof(double));
    if (old)
        arena_close(old->arena);
    solver_set_weights(s);
    run->solver = s;
    run->is_at_break = true;
    run->fine_until = run->time + run->breaks.longest_delay;
    run->most_modes = s->modes > run->most_modes ? s->modes : run->most_modes;
}

static void initial_values(integrator *run, double time, double share, double *values)
{
    const setting *s = &run->setting;
    tape_run(
        s->initial,
        (const double[]){s->parameters[0], s->parameters[1], time, s->left_end + share * s->length},
        values);
}

/* Between grid points too, or a fine wave could pass for a coarse one. */
static bool fits_initial_state(integrator *run)
{
    enum { PROBES = 40 };
    const solver *s = run->solver;
    arena *scratch = arena_open(run->arena->job);
    double *values = NEW(scratch, double, 2 * s->n);
    bool fits = tail_of(s, s->modes / 2 + 1, false) <= 1;
    for (int probe = 1; probe <= PROBES && fits; probe++) {
        double share = fmod(0.6180339887498949 * probe, 1);
        initial_values(run, 0, share, values);
        for (size_t i = 0; i < s->n; i++)
            fits &= !(
                fabs(series_at(s->state + i * s->modes, s->modes, run->setting.is_sine[i], share) -
                     values[s->n + i]) *
                    s->weights[i] >
                10);
    }
    arena_close(scratch);
    return fits;
}

/* A jump or kink never fits; what then matters is how much the low modes still change. */
static void resolve_initial_state(integrator *run)
{
    enum { LOW_MODES = 4 };
    size_t n = run->solver->n;
    double *low = NEW(run->arena, double, n *LOW_MODES), change = 0;
    while (!fits_initial_state(run)) {
        const solver *s = run->solver;
        change = 0;
        for (size_t c = 0; c < n * LOW_MODES; c++) {
            double value = s->state[c / LOW_MODES * s->modes + c % LOW_MODES];
            change = larger(change, fabs(value - low[c]) * s->weights[c / LOW_MODES]);
            low[c] = value;
        }
        if (s->modes > MOST_CELLS) {
            run->worst_aliasing = change;
            return;
        }
        set_resolution(run, 2 * (s->modes - 1));
    }
}

static void check_initial_state(integrator *run)
{
    solver *s = run->solver;
    for (size_t i = s->n; i-- > 0;)
        if (!all_finite(s->state + i * s->modes, s->modes)) {
            s->culprit = i;
            run->failure_kind = UNDEFINED;
            run->failure =
                formatted(run->arena, "the history of %s is undefined at t = 0; correct it",
                          run->setting.dynamics->model->states.items[i].label.name);
        }
}

integrator *integrator_start(arena *arena, const radau *method, dynamics *d,
                             const double *parameters, const expr *histories, double end,
                             double tolerance)
{
    integrator *run = NEW(arena, integrator, 1);
    *run = (integrator){.arena = arena,
                        .method = method,
                        .setting = setting_new(arena, d, parameters, histories),
                        .tolerance = tolerance,
                        .end = end,
                        .was_lost = NEW(arena, bool, d->n),
                        .ceilings = {INFINITY, INFINITY}};
    run->breaks = breaks_new(arena, d, parameters, run->setting.delays, histories, end);
    run->record = record_new(arena, d->n, run->breaks.longest_delay);
    /* Forcing gives no warning of a smooth pulse, so steps stay short enough to sample it. */
    run->longest_step = model_equation_using(d->model, USES_TIME) ? end / 256 : end;
    bool is_uneven = model_equation_using(d->model, USES_SPACE);
    run->least_modes = 1 + (is_uneven ? CELLS_FOR_UNEVEN : FEWEST_CELLS);
    set_resolution(run, !d->model->domain ? 0 : is_uneven ? CELLS_FOR_UNEVEN : FIRST_CELLS);
    check_initial_state(run);
    if (d->model->domain && !run->failure)
        resolve_initial_state(run);
    return run;
}

integrator *integrator_new(arena *arena, dynamics *d, const double *parameters,
                           const expr *histories, double end, double tolerance)
{
    integrator *run =
        integrator_start(arena, radau_new(arena), d, parameters, histories, end, tolerance);
    if (run->failure)
        fail_at(arena->job, d->model->states.items[run->solver->culprit].label.place, "%s",
                run->failure);
    return run;
}

void integrator_close(integrator *run)
{
    arena_close(run->solver->arena);
}

static double first_step(const integrator *run)
{
    const solver *s = run->solver;
    double rate = 100 / run->end;
    for (size_t c = 0; c < s->n * s->modes; c++)
        rate = larger(rate, 10 * fabs(s->slope[c]) * s->weights[c / s->modes] * run->tolerance);
    return rate < INFINITY ? 1 / rate : 0;
}

/* When such a state comes back, and with which sign, is made of error. */
static void give_up_on_lost(integrator *run, size_t state)
{
    run->failure_kind = STATE_LOST;
    run->failure = formatted(
        run->arena,
        "the solution is lost at t = %.9g, as %s fell below %g and has grown "
        "again; end before then, or write an equation for its logarithm",
        run->time, run->setting.dynamics->model->states.items[state].label.name, SMALLEST_FOLLOWED);
}

/* A state may reach zero after all, as with x' = -x/sqrt(x). False if none is near it. */
static bool raise_floors(integrator *run)
{
    bool is_raised = false;
    for (size_t i = 0; i < run->solver->n; i++)
        if (run->setting.floors[i] < 1 && fabs(run->solver->state[i]) < run->tolerance) {
            run->setting.floors[i] = 1;
            is_raised = true;
        }
    solver_set_weights(run->solver);
    return is_raised;
}

static void give_up(integrator *run, bool is_collapse)
{
    const solver *s = run->solver;
    size_t culprit = s->culprit;
    for (size_t i = 0; i < s->n; i++)
        culprit = s->weights[i] * run->tolerance < 1e-9 && s->weights[i] < s->weights[culprit]
                      ? i
                      : culprit;
    const char *name = run->setting.dynamics->model->states.items[culprit].label.name;
    double size =
        s->modes == 1 ? s->state[culprit] : 1 / (s->weights[culprit] * run->tolerance) - 1;
    double growth = fabs(s->slope[culprit * s->modes]) * larger(run->time, run->step);
    run->failure_kind = fabs(size) > 1e100 || (fabs(size) > 1e3 && growth > 1e6 * fabs(size))
                            ? BLOWN_UP
                        : s->met_undefined && !is_collapse ? UNDEFINED
                                                           : COLLAPSED;
    if (run->failure_kind == BLOWN_UP)
        run->failure = formatted(run->arena,
                                 "the solution blows up or overflows at t = %.9g, where %s has "
                                 "reached %.3g; end before then, or check the equation of %s",
                                 run->time, name, size, name);
    else if (run->failure_kind == UNDEFINED)
        run->failure =
            formatted(run->arena,
                      "the equation of %s is undefined (NaN) just after t = %.9g, where %s = %.6g; "
                      "look for a division by zero, or the root or logarithm of a negative number",
                      name, run->time, name, size);
    else
        run->failure =
            formatted(run->arena,
                      "the step collapses at t = %.9g, where %s = %.6g; look in its equation for a "
                      "singularity, or for a switch that flips back and forth",
                      run->time, name, size);
}

/* Fixed-point iteration that keeps limiting the step is what stiffness is. Newton's method costs
 * n^3, so a larger model waits for more evidence. */
static void choose_iteration(integrator *run, step_result tried, double length)
{
    enum { SLOW_FOR_NEWTON = 4 };
    solver *s = run->solver;
    if (!s->is_stiff) {
        run->struggles +=
            tried.iterations > SLOW_ITERATIONS && !s->met_undefined ? 4 : -(run->struggles > 0);
        s->is_stiff = run->struggles > 10 + (int)s->n;
    } else if (s->modes == 1 && tried.error <= 1 && implicit_stiffness(s->implicit) * length < 1 &&
               ++run->struggles > 30 + (int)s->n) {
        s->is_stiff = false;
        run->struggles = 0;
    }
    s->is_jacobian_fresh &= s->is_stiff && tried.iterations <= SLOW_FOR_NEWTON;
}

static double step_factor(step_result tried)
{
    return tried.error < INFINITY ? lesser(larger(tried.factor, LEAST_FACTOR), MOST_FACTOR) : 0.4;
}

/* Whether the step just tried leaves the upper half of the modes negligible, or must do. */
static bool is_resolved(integrator *run, double length)
{
    const solver *s = run->solver;
    run->spatial_error = tail_of(s, s->modes / 2 + 1, true);
    run->aliasing = 0;
    for (size_t i = 0; i < s->n; i++)
        run->aliasing =
            larger(run->aliasing, s->field.aliasing[i] * s->weights[i] *
                                      lesser(length, 1 / implicit_stiffness(s->implicit)));
    if (larger(run->spatial_error, run->aliasing) > 1 && s->modes <= MOST_CELLS)
        return false;
    run->worst_aliasing = larger(run->worst_aliasing, run->aliasing);
    return true;
}

/* Modes are dropped only once they are far below the tolerance, and the delays have forgotten them.
 */
static void consider_coarsening(integrator *run)
{
    const solver *s = run->solver;
    double negligible =
        larger(s->modes > CELLS_FOR_UNEVEN ? 0.1 : 1e-3, 4 * EPSILON / run->tolerance);
    if (s->modes <= run->least_modes || run->aliasing > 0.05 ||
        tail_of(s, s->modes / 4 + 1, false) > negligible)
        run->fine_until = run->time + run->breaks.longest_delay;
    else if (run->time > run->fine_until)
        set_resolution(run, (s->modes - 1) / 2);
}

static void check_health(integrator *run)
{
    for (size_t i = 0; i < run->solver->n; i++) {
        double smallness = run->solver->weights[i] * run->tolerance;
        if (smallness > LOST_SMALLNESS)
            run->was_lost[i] = run->has_lost_any = true;
        if (run->was_lost[i] && fabs(run->solver->state[i]) > run->tolerance) {
            give_up_on_lost(run, i);
            return;
        }
        if (smallness < 1 / LARGEST_STATE) {
            give_up(run, false);
            return;
        }
    }
    if (run->steps % STEPS_PER_CHECKPOINT != 0)
        return;
    double mean_step = (run->time - run->time_at_checkpoint) / STEPS_PER_CHECKPOINT;
    bool has_fallen = mean_step < 1e-6 * run->longest_taken ||
                      run->failures_since_checkpoint > STEPS_PER_CHECKPOINT / 5;
    bool crawls = has_fallen && run->end - run->time > 1e7 * mean_step;
    run->failures_since_checkpoint = 0;
    run->time_at_checkpoint = run->time;
    if (crawls && !raise_floors(run))
        give_up(run, true);
}

static void choose_next_step(integrator *run, double length, double factor)
{
    double next = length * (run->was_rejected ? lesser(factor, 1) : factor);
    if (length == run->stop - run->time) {
        next = larger(next, lesser(run->step, 100 * next));
        run->ceilings[0] = run->ceilings[1] = INFINITY;
    }
    next = lesser(next, run->ceilings[0]);
    run->ceilings[0] = lesser(run->ceilings[1], NEXT_CEILING * length * factor);
    run->ceilings[1] = LATER_CEILING * length * factor;
    bool keeps_matrix = run->solver->is_stiff && next > 0.9 * length && next < 1.25 * length;
    run->step = keeps_matrix ? length : next;
}

static void accept(integrator *run, double length)
{
    solver_accept(run->solver);
    run->is_at_break = length == run->stop - run->time;
    run->time = run->is_at_break ? run->stop : run->time + length;
    if (run->is_at_break)
        breaks_pass(&run->breaks, run->stop);
    run->steps++;
    run->was_rejected = false;
    run->longest_taken = larger(run->longest_taken, length);
    run->stiff_steps += run->solver->is_stiff;
    if (run->solver->modes > 1)
        consider_coarsening(run);
    check_health(run);
}

void integrator_plan(integrator *run)
{
    run->stop =
        run->breaks.next < run->end - blur_at(&run->breaks, run->end) ? run->breaks.next : run->end;
    if (run->is_at_break)
        solver_restart(run->solver, &run->record, run->time, blur_at(&run->breaks, run->time));
    if (run->step == 0)
        run->step = larger(first_step(run), 1e-200);
    double length = run->fixed_step > 0 ? run->fixed_step : lesser(run->step, run->longest_step),
           room = run->stop - run->time;
    length = room < 1.05 * length                        ? room
             : room < 2 * length && run->fixed_step == 0 ? room / 2
                                                         : length;
    run->plan = (step_plan){&run->record, run->time, length,
                            length == room ? blur_at(&run->breaks, run->stop) : 0,
                            !run->has_failed_to_converge && !run->is_at_break};
}

bool integrator_conclude(integrator *run, step_result tried)
{
    const solver *s = run->solver;
    double length = run->plan.length;
    run->has_failed_to_converge = !(tried.error < INFINITY);
    run->failures_since_checkpoint += run->has_failed_to_converge;
    if (run->fixed_step > 0 && tried.error < INFINITY)
        tried.error = 0;
    else
        choose_iteration(run, tried, length);
    if (tried.error <= 1 && (s->modes == 1 || is_resolved(run, length))) {
        choose_next_step(run, length, step_factor(tried));
        accept(run, length);
        return true;
    }
    run->record.end--;
    if (tried.error <= 1) {
        set_resolution(run, 2 * (s->modes - 1));
        return false;
    }
    run->was_rejected = true;
    run->step = length * step_factor(tried);
    if (run->fixed_step == 0 && !(run->step < SHORTEST_STEP_AT(run->time)))
        return false;
    if (raise_floors(run)) {
        run->step = 0;
        run->ceilings[0] = run->ceilings[1] = INFINITY;
    } else {
        give_up(run, false);
    }
    return false;
}

bool integrator_advance(integrator *run)
{
    for (bool is_taken = false; !is_taken && !run->failure;) {
        integrator_plan(run);
        is_taken = integrator_conclude(run, solver_try(run->solver, &run->plan));
    }
    return !run->failure;
}

void integrator_read(integrator *run, double time, size_t points, double *values)
{
    size_t n = run->solver->n;
    arena *scratch = arena_open(run->arena->job);
    if (time <= 0) {
        double *initial = NEW(scratch, double, 2 * n);
        for (size_t j = 0; j < points; j++) {
            initial_values(run, time, grid_value((hk_interval){0, 1}, j, points), initial);
            for (size_t i = 0; i < n; i++)
                values[i * points + j] = initial[(time == 0 ? n : 0) + i];
        }
    } else {
        const piece *piece =
            record_piece(&run->record, record_find(&run->record, run->record.end, time));
        double s = 2 * (time - piece->start) / piece->length - 1,
               *series = NEW(scratch, double, piece->modes);
        for (size_t i = 0; i < n; i++) {
            for (size_t k = 0; k < piece->modes; k++)
                series[k] = POLYNOMIAL_AT(piece_polynomial(piece, i, k), s, s * s, square(s * s));
            for (size_t j = 0; j < points; j++)
                values[i * points + j] =
                    piece->modes == 1 ? series[0]
                                      : series_at(series, piece->modes, run->setting.is_sine[i],
                                                  grid_value((hk_interval){0, 1}, j, points));
        }
    }
    arena_close(scratch);
}
