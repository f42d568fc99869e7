#include "integrate/lane_step.h"

lane_solver *lane_solver_new(arena *arena, const radau *method, dynamics *d)
{
    lane_solver *made = NEW_ALIGNED(arena, lane_solver, 1);
    *made = (lane_solver){.method = method,
                          .dynamics = d,
                          .uses_time = model_equation_using(d->model, USES_TIME),
                          .starts = NEW_ALIGNED(arena, lane_state, d->n),
                          .ends = NEW_ALIGNED(arena, lane_state, d->n),
                          .floors = lanes_new(arena, d->n),
                          .increments = lanes_new(arena, d->n * STAGES),
                          .reactions = batch_new(arena, reaction_tape(d), STAGES)};
    return made;
}

void lane_solver_assign(lane_solver *s, size_t lane, solver *own, record *record)
{
    s->fields[lane] = &own->field;
    s->records[lane] = record;
    s->tolerance = own->tolerance;
    s->iteration_goal = own->iteration_goal;
    s->shortest_delays[lane] = own->field.setting->shortest_delay;
    batch_copy_parameters(&s->reactions, lane, &own->field.reactions);
}

void lane_solver_load(lane_solver *s, size_t lane, const solver *own, const step_plan *plan)
{
    const piece *last = plan->extrapolates ? record_last(plan->record) : NULL;
    s->times[lane] = plan->time;
    s->lengths[lane] = plan->length;
    s->blurs[lane] = plan->blur;
    s->last_scales[lane] = last ? last->scale : 0;
    for (size_t c = 0; c < own->n; c++) {
        lane_state *start = &s->starts[c];
        start->value[lane] = own->state[c];
        start->slope[lane] = own->slope[c];
        start->weight[lane] = own->weights[c];
        start->second[lane] = last ? SECOND_AT_END(piece_polynomial(last, c, 0) + 1) : 0;
        start->third[lane] = last ? THIRD_AT_END(piece_polynomial(last, c, 0) + 1) : 0;
        s->floors[c][lane] = own->field.setting->floors[c];
    }
}

void lane_solver_unload(const lane_solver *s, size_t lane, solver *own)
{
    for (size_t c = 0; c < own->n; c++) {
        own->state[c] = s->starts[c].value[lane];
        own->slope[c] = s->starts[c].slope[lane];
        own->weights[c] = s->starts[c].weight[lane];
        own->end_state[c] = s->ends[c].value[lane];
        own->end_slope[c] = s->ends[c].slope[lane];
        own->end_weights[c] = s->ends[c].weight[lane];
    }
    own->culprit = (size_t)s->culprits[lane];
    own->met_undefined = false;
}

static ALWAYS_INLINE void guess(lane_solver *s)
{
    lanes lengths = s->lengths, scales = s->last_scales;
    lane_mask extrapolates = LANES_BELOW(ALL_LANES(0), scales);
    for (size_t c = 0; c < s->dynamics->n; c++) {
        lane_state start = s->starts[c];
        lanes *z = s->increments + c * STAGES;
        FOR_LANES (stage) {
            lanes ahead = s->method->nodes[stage] * lengths, beyond = ahead * scales;
            z[stage] = LANES_WHERE(extrapolates,
                                   ahead * start.slope +
                                       beyond * beyond * (start.second + beyond * start.third),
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

/* `pieces` are the polynomials of each lane's step. */
VECTORISED static void write_pieces(lane_solver *s, double *const *pieces, unsigned wanted)
{
    for (size_t c = 0; c < s->dynamics->n; c++) {
        lanes z[STAGES], powers[STAGES], rows[LANES], middle;
        FOR_LANES (stage)
            z[stage] = s->increments[c * STAGES + stage];
        dot(&s->method->to_middle, z, &middle);
        middle = s->starts[c].value + middle;
        FOR_LANES (k)
            times_row(s->method->to_powers, k, z, &powers[k]);
        s->ends[c].second = SECOND_AT_END(powers);
        s->ends[c].third = THIRD_AT_END(powers);
        lanes_transpose(powers, rows);
        FOR_LANES (lane) {
            if (!(wanted >> lane & 1))
                continue;
            pieces[lane][c * POLYNOMIAL_SIZE] = middle[lane];
            *(lanes *)(pieces[lane] + c * POLYNOMIAL_SIZE + 1) = rows[lane];
        }
    }
}

/* Each run reads its own record, with a stage in each lane. */
static ALWAYS_INLINE void look_back(const lane_solver *s, unsigned wanted)
{
    FOR_BITS (lane, wanted) {
        lanes times = STAGE_TIMES(s->method, s->times[lane], s->lengths[lane], s->blurs[lane]);
        if (!field_look_back_simply(s->fields[lane], s->records[lane], &times))
            field_look_back(s->fields[lane], s->records[lane], &times);
    }
}

static ALWAYS_INLINE void gather_past(lane_solver *s, unsigned present)
{
    const lanes *slots[LANES];
    FOR_LANES (i)
        slots[i] = s->fields[present >> i & 1 ? i : lowest_bit(present)]->reactions.slots;
    for (size_t k = MOST_FREE + s->dynamics->n; k < time_input(s->dynamics) + s->uses_time; k++) {
        lanes rows[LANES];
        FOR_LANES (i)
            rows[i] = slots[i][k];
        lanes_transpose(rows, s->reactions.slots + k * STAGES);
    }
}

static ALWAYS_INLINE void evaluate(lane_solver *s, section first)
{
    for (size_t c = 0; c < s->dynamics->n; c++) {
        lanes *values = s->reactions.slots + (MOST_FREE + c) * STAGES, state = s->starts[c].value;
        const lanes *increments = s->increments + c * STAGES;
        FOR_LANES (stage)
            values[stage] = state + increments[stage];
    }
    batch_run_at_width(&s->reactions, STAGES, first);
}

/* One iteration in the lanes that still need it. Writes the correction's size, or NaN. */
static ALWAYS_INLINE void correct(lane_solver *s, const lane_mask *is_active, lanes *size)
{
    const lanes *a = s->method->integration;
    lanes largest = {0}, lengths = s->lengths;
    lane_mask moves = *is_active;
    for (size_t c = 0; c < s->dynamics->n; c++) {
        lanes rates[STAGES], changes[STAGES], *z = s->increments + c * STAGES;
        FOR_LANES (stage)
            rates[stage] =
                s->reactions.slots[(size_t)s->reactions.tape->outputs[c] * STAGES + stage];
        FOR_LANES (stage) {
            lanes change, old = z[stage];
            times_row(a, stage, rates, &change);
            change = lengths * change - old;
            z[stage] = LANES_WHERE(moves, old + change, old);
            changes[stage] = LANES_ABS(change);
        }
        lanes own = LANES_ABS(LANES_SUM(changes) * s->starts[c].weight / 4);
        largest = LANES_MAX(largest, own);
    }
    *size = largest;
}

static ALWAYS_INLINE void iterate(lane_solver *s, double *const *pieces, unsigned present,
                                  unsigned overlapping)
{
    lane_mask is_active = LANES_OF_BITS(present), iterations = {0};
    lanes least = ALL_LANES(INFINITY), last = {0}, size, goal = ALL_LANES(s->iteration_goal);
    unsigned active = present;
    for (int iteration = 1; iteration <= MOST_ITERATIONS && active; iteration++) {
        bool looks_back = overlapping || iteration == 1;
        if (active & overlapping) {
            write_pieces(s, pieces, active & overlapping);
            look_back(s, active & overlapping);
        }
        if (looks_back)
            gather_past(s, present);
        s->reactions.idle = ~active;
        evaluate(s, looks_back ? ON_THE_PAST : ON_THE_PRESENT);
        correct(s, &is_active, &size);
        lane_mask is_done =
            is_active & (LANES_BELOW(size, goal) |
                         (LANES_BELOW(2 * size, last) & LANES_BELOW(2 * size * size, goal * last)));
        iterations |= is_done & iteration;
        is_active &= ~is_done & LANES_BELOW(size, 4 * least);
        active = LANES_BITS(is_active);
        least = LANES_MIN(least, size);
        last = iteration > 1 ? size : last;
    }
    s->iterations = iterations;
}

static ALWAYS_INLINE void finish(lane_solver *s)
{
    lanes largest = {0}, lengths = s->lengths;
    for (size_t c = 0; c < s->dynamics->n; c++) {
        const lanes *z = s->increments + c * STAGES;
        const lane_state *start = &s->starts[c];
        lanes first, slope, value = start->value + z[STAGES - 1], size = LANES_ABS(value),
                            margin = FLOOR_SLOPE * size + s->floors[c];
        dot(&s->method->start_slope, z, &first);
        dot(&s->method->end_slope, z, &slope);
        lanes error =
            LANES_ABS(ERROR_PER_DEFECT * (first - lengths * start->slope) * start->weight);
        lane_mask is_worst = LANES_BELOW(largest, error);
        largest = LANES_WHERE(is_worst, error, largest);
        s->culprits = (is_worst & (int64_t)c) | (~is_worst & s->culprits);
        s->ends[c].value = value;
        s->ends[c].slope = slope / lengths;
        s->ends[c].weight = 1 / (s->tolerance * (size + LANES_MIN(margin, ALL_LANES(1))));
    }
    s->errors = LANES_MIN(largest, ALL_LANES(INFINITY));
    for (size_t lane = 0; lane < LANES; lane++)
        s->factors[lane] = unbounded_factor(s->errors[lane]);
}

VECTORISED void lane_solver_try(lane_solver *s, unsigned present)
{
    double *pieces[LANES] = {NULL};
    unsigned overlapping = present & LANES_BITS(LANES_BELOW(s->shortest_delays, s->lengths));
    FOR_BITS (lane, present)
        pieces[lane] =
            record_append(s->records[lane], s->times[lane], s->lengths[lane], 1)->polynomials;
    look_back(s, present & ~overlapping);
    guess(s);
    iterate(s, pieces, present, overlapping);
    finish(s);
    write_pieces(s, pieces, present);
}
