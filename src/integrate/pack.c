#include "integrate/pack.h"

/* With fewer runs than this, most lanes would work for nothing. */
enum { FEWEST_TOGETHER = 3 };

pack *pack_new(arena *arena, const radau *method, dynamics *d)
{
    pack *made = NEW(arena, pack, 1);
    *made = (pack){.method = method,
                   .dynamics = d,
                   .uses_time = model_equation_using(d->model, USES_TIME),
                   .reactions = batch_new(arena, reaction_tape(d), STAGES),
                   .states = lanes_new(arena, d->n),
                   .slopes = lanes_new(arena, d->n),
                   .floors = lanes_new(arena, d->n),
                   .weights = lanes_new(arena, d->n),
                   .increments = lanes_new(arena, d->n * STAGES)};
    return made;
}

void pack_seat(pack *p, size_t lane, integrator *run)
{
    p->runs[lane] = run;
    if (run)
        batch_copy_parameters(&p->reactions, lane, &run->solver->field.reactions);
}

/* The steps being solved. An empty lane repeats another's work, and its results are dropped. */
typedef struct {
    unsigned present, overlapping;
    solver *solvers[LANES];
    piece *pieces[LANES];
    const piece *last_pieces[LANES]; /* to extrapolate; any piece where the scale is 0 */
    lanes lengths, last_scales;
} lineup;

static ALWAYS_INLINE void line_up(pack *p, lineup *steps)
{
    FOR_BITS (lane, steps->present) {
        const step_plan *plan = &p->runs[lane]->plan;
        solver *s = steps->solvers[lane] = p->runs[lane]->solver;
        steps->pieces[lane] = record_append(plan->record, plan->time, plan->length, 1);
        steps->last_pieces[lane] =
            record_piece(plan->record, plan->record->end - 1 - plan->extrapolates);
        steps->last_scales[lane] = plan->extrapolates ? steps->last_pieces[lane]->scale : 0;
        steps->lengths[lane] = plan->length;
        steps->overlapping |= (unsigned)overlaps_delay(s, plan) << lane;
        s->met_undefined = false;
        for (size_t c = 0; c < s->n; c++) {
            p->states[c][lane] = s->state[c];
            p->slopes[c][lane] = s->slope[c];
            p->weights[c][lane] = s->weights[c];
            p->floors[c][lane] = p->runs[lane]->setting.floors[c];
        }
    }
    FOR_BITS (lane, ~steps->present & EVERY_LANE) {
        steps->solvers[lane] = p->runs[lowest_bit(steps->present)]->solver;
        steps->last_pieces[lane] = record_last(&p->runs[lowest_bit(steps->present)]->record);
        steps->lengths[lane] = steps->last_scales[lane] = 0;
    }
}

static ALWAYS_INLINE void guess(pack *p, const lineup *steps)
{
    lane_mask extrapolates = LANES_BELOW(ALL_LANES(0), steps->last_scales);
    for (size_t c = 0; c < p->dynamics->n; c++) {
        lanes rows[LANES], powers[STAGES];
        FOR_LANES (i)
            rows[i] =
                *(const lanes *)(steps->last_pieces[i]->polynomials + c * POLYNOMIAL_SIZE + 1);
        lanes_transpose(rows, powers);
        lanes second = SECOND_AT_END(powers), third = THIRD_AT_END(powers), slope = p->slopes[c],
              *z = p->increments + c * STAGES;
        FOR_LANES (stage) {
            lanes ahead = p->method->nodes[stage] * steps->lengths,
                  beyond = ahead * steps->last_scales;
            z[stage] = LANES_WHERE(extrapolates,
                                   ahead * slope + beyond * beyond * (second + beyond * third),
                                   ALL_LANES(0));
        }
    }
}

/* Row `index` of a matrix that is given by its columns, times a group of lanes for each column. */
static ALWAYS_INLINE void times_row(const lanes *matrix, size_t index, const lanes *z, lanes *sum)
{
    double row[STAGES];
    FOR_LANES (j)
        row[j] = matrix[j][index];
    *sum = LANES_TIMES(z, row);
}

static ALWAYS_INLINE void dot(const lanes *weights, const lanes *z, lanes *sum)
{
    lanes terms[STAGES];
    FOR_LANES (j)
        terms[j] = (*weights)[j] * z[j];
    *sum = LANES_SUM(terms);
}

VECTORISED static void write_pieces(const pack *p, const lineup *steps, unsigned wanted)
{
    for (size_t c = 0; c < p->dynamics->n; c++) {
        lanes z[STAGES], powers[STAGES], rows[LANES], middle;
        FOR_LANES (stage)
            z[stage] = p->increments[c * STAGES + stage];
        dot(&p->method->to_middle, z, &middle);
        middle = p->states[c] + middle;
        FOR_LANES (k)
            times_row(p->method->to_powers, k, z, &powers[k]);
        lanes_transpose(powers, rows);
        FOR_LANES (lane) {
            if (!(wanted >> lane & 1))
                continue;
            double *polynomial = steps->pieces[lane]->polynomials + c * POLYNOMIAL_SIZE;
            polynomial[0] = middle[lane];
            *(lanes *)(polynomial + 1) = rows[lane];
        }
    }
}

/* Each run reads its own record, with a stage in each lane. */
static ALWAYS_INLINE void look_back(const pack *p, const lineup *steps, unsigned wanted)
{
    FOR_BITS (lane, wanted) {
        const step_plan *plan = &p->runs[lane]->plan;
        lanes times = STAGE_TIMES(p->method, plan);
        if (!field_look_back_simply(&steps->solvers[lane]->field, plan->record, &times))
            field_look_back(&steps->solvers[lane]->field, plan->record, &times);
    }
}

static ALWAYS_INLINE void gather_past(pack *p, const lineup *steps)
{
    for (size_t k = MOST_FREE + p->dynamics->n; k < time_input(p->dynamics) + p->uses_time; k++) {
        lanes rows[LANES];
        FOR_LANES (i)
            rows[i] = steps->solvers[i]->field.reactions.slots[k];
        lanes_transpose(rows, p->reactions.slots + k * STAGES);
    }
}

static ALWAYS_INLINE void evaluate(pack *p, section first)
{
    for (size_t c = 0; c < p->dynamics->n; c++) {
        lanes *values = p->reactions.slots + (MOST_FREE + c) * STAGES, state = p->states[c];
        const lanes *increments = p->increments + c * STAGES;
        FOR_LANES (stage)
            values[stage] = state + increments[stage];
    }
    batch_run(&p->reactions, first);
}

/* One iteration in the lanes that still need it. Writes the correction's size, or NaN. */
static ALWAYS_INLINE void correct(pack *p, const lineup *steps, const lane_mask *is_active,
                                  lanes *size)
{
    const lanes *a = p->method->integration;
    lanes largest = {0}, lengths = steps->lengths;
    lane_mask moves = *is_active;
    for (size_t c = 0; c < p->dynamics->n; c++) {
        lanes rates[STAGES], changes[STAGES], *z = p->increments + c * STAGES;
        FOR_LANES (stage)
            rates[stage] = batch_output(&p->reactions, c)[stage];
        FOR_LANES (stage) {
            lanes change;
            times_row(a, stage, rates, &change);
            change = lengths * change - z[stage];
            z[stage] = LANES_WHERE(moves, z[stage] + change, z[stage]);
            changes[stage] = LANES_ABS(change);
        }
        lanes own = LANES_ABS(LANES_SUM(changes) * p->weights[c] / 4);
        largest = LANES_WHERE(LANES_BELOW(largest, own), own, largest);
    }
    *size = largest;
}

/* Writes how many iterations each lane took to converge, or 0. */
static ALWAYS_INLINE void iterate(pack *p, const lineup *steps, lane_mask *iterations)
{
    lane_mask is_active = LANES_BELOW(ALL_LANES(0), steps->lengths);
    lanes least = ALL_LANES(INFINITY), last = {0}, size,
          goal = ALL_LANES(steps->solvers[0]->iteration_goal);
    unsigned active = steps->present;
    for (int iteration = 1; iteration <= MOST_ITERATIONS && active; iteration++) {
        unsigned rereading = active & steps->overlapping;
        if (rereading) {
            write_pieces(p, steps, rereading);
            look_back(p, steps, rereading);
        }
        if (rereading || iteration == 1)
            gather_past(p, steps);
        p->reactions.idle = ~active;
        evaluate(p, rereading || iteration == 1 ? ON_THE_PAST : ON_THE_PRESENT);
        correct(p, steps, &is_active, &size);
        lane_mask is_done =
            is_active & (LANES_BELOW(size, goal) |
                         (LANES_BELOW(2 * size, last) & LANES_BELOW(2 * size * size, goal * last)));
        *iterations |= is_done & iteration;
        is_active &= ~is_done & LANES_BELOW(size, 4 * least);
        active = LANES_BITS(is_active);
        least = LANES_WHERE(LANES_BELOW(size, least), size, least);
        last = iteration > 1 ? size : last;
    }
}

/* Gives each solver the end of its step, and the state with the largest error. */
static ALWAYS_INLINE void finish(const pack *p, const lineup *steps, unsigned wanted, lanes *errors)
{
    lanes largest = {0}, lengths = steps->lengths;
    for (size_t c = 0; c < p->dynamics->n; c++) {
        const lanes *z = p->increments + c * STAGES;
        lanes first, slope, state = p->states[c] + z[STAGES - 1];
        dot(&p->method->start_slope, z, &first);
        dot(&p->method->end_slope, z, &slope);
        lanes error =
                  LANES_ABS(ERROR_PER_DEFECT * (first - lengths * p->slopes[c]) * p->weights[c]),
              size = LANES_ABS(state), margin = FLOOR_SLOPE * size + p->floors[c];
        margin = LANES_WHERE(LANES_BELOW(margin, ALL_LANES(1)), margin, ALL_LANES(1));
        lanes weight = 1 / (steps->solvers[0]->tolerance * (size + margin));
        lane_mask is_worst = LANES_BELOW(largest, error);
        largest = LANES_WHERE(is_worst, error, largest);
        slope /= lengths;
        FOR_BITS (lane, wanted) {
            solver *s = steps->solvers[lane];
            s->end_state[c] = state[lane];
            s->end_slope[c] = slope[lane];
            s->end_weights[c] = weight[lane];
            s->culprit = is_worst[lane] ? c : s->culprit;
        }
    }
    *errors = LANES_WHERE(LANES_BELOW(largest, ALL_LANES(INFINITY)), largest, ALL_LANES(INFINITY));
}

/* Returns the lanes that converged. The others are left as they were, to be tried by themselves,
 * which also finds the cause. */
VECTORISED static unsigned solve_together(pack *p, unsigned together, step_result *results)
{
    lineup steps;
    steps.present = together;
    steps.overlapping = 0;
    line_up(p, &steps);
    look_back(p, &steps, together & ~steps.overlapping);
    guess(p, &steps);
    lane_mask iterations = {0};
    iterate(p, &steps, &iterations);
    unsigned converged = LANES_BITS(LANES_NEGATIVE(-iterations));
    lanes errors;
    finish(p, &steps, converged, &errors);
    double factors[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
        factors[lane] = unbounded_factor(errors[lane]);
    write_pieces(p, &steps, converged);
    FOR_LANES (lane)
        results[lane] = (step_result){errors[lane], factors[lane], (int)iterations[lane]};
    FOR_BITS (lane, together & ~converged)
        p->runs[lane]->record.end--;
    return converged;
}

unsigned pack_advance(pack *p)
{
    unsigned present = 0, together = 0, count = 0, taken = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        integrator *run = p->runs[lane];
        if (!run || run->failure)
            continue;
        integrator_plan(run);
        present |= 1U << lane;
        together |= (unsigned)!run->solver->is_stiff << lane;
        count += !run->solver->is_stiff;
    }
    step_result results[LANES];
    unsigned solved = count >= FEWEST_TOGETHER ? solve_together(p, together, results) : 0;
    FOR_BITS (lane, present & ~solved)
        results[lane] = solver_try(p->runs[lane]->solver, &p->runs[lane]->plan);
    FOR_BITS (lane, present)
        taken |= (unsigned)integrator_conclude(p->runs[lane], results[lane]) << lane;
    return taken;
}
