#include "integrate/pack.h"

/* With fewer runs than this, most lanes would work for nothing. */
enum { FEWEST_TOGETHER = 3 };

pack *pack_new(arena *arena, const radau *method, dynamics *d)
{
    pack *made = NEW(arena, pack, 1);
    *made = (pack){.method = method,
                   .dynamics = d,
                   .reactions = batch_new(arena, reaction_tape(d), STAGES),
                   .states = lanes_new(arena, d->n),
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

/* The steps being solved. An empty lane reads another's solver, and its results are dropped. */
typedef struct {
    solver *solvers[LANES];
    unsigned present, overlapping;
    lanes lengths, goals;
    lane_mask iterations; /* that each took to converge, or 0 */
} lineup;

/* From the delayed states and times, by stage in each solver, to the pack's, by run. */
static ALWAYS_INLINE void gather_past(pack *p, const lineup *steps)
{
    const lanes *from[LANES];
    lanes *to[STAGES];
    for (size_t k = MOST_FREE + p->dynamics->n; k <= time_input(p->dynamics); k++) {
        FOR_LANES (i) {
            from[i] = steps->solvers[i]->field.reactions.slots + k;
            to[i] = p->reactions.slots + k * STAGES + i;
        }
        lanes_transpose(from, to);
    }
}

static ALWAYS_INLINE void gather_present(pack *p, const lineup *steps)
{
    const lanes *from[LANES];
    lanes *to[STAGES];
    for (size_t c = 0; c < p->dynamics->n; c++) {
        lanes state = {0}, weight = {0};
        FOR_LANES (i) {
            state[i] = steps->solvers[i]->state[c];
            weight[i] = steps->solvers[i]->weights[c];
            from[i] = steps->solvers[i]->increments + c;
            to[i] = p->increments + c * STAGES + i;
        }
        p->states[c] = state;
        p->weights[c] = weight;
        lanes_transpose(from, to);
    }
}

static ALWAYS_INLINE void scatter_increments(const pack *p, const lineup *steps)
{
    const lanes *from[STAGES];
    lanes *to[LANES], dropped;
    for (size_t c = 0; c < p->dynamics->n; c++) {
        FOR_LANES (i) {
            from[i] = p->increments + c * STAGES + i;
            to[i] = steps->present >> i & 1 ? steps->solvers[i]->increments + c : &dropped;
        }
        lanes_transpose(from, to);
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
            double row[STAGES];
            FOR_LANES (j)
                row[j] = a[j][stage];
            lanes change = lengths * LANES_TIMES(rates, row) - z[stage];
            z[stage] = LANES_WHERE(moves, z[stage] + change, z[stage]);
            changes[stage] = LANES_ABS(change);
        }
        /* As whole numbers, sizes keep their order and NaN is the largest. */
        lanes own = LANES_ABS(LANES_SUM(changes) * p->weights[c] / 4);
        largest = LANES_WHERE((lane_mask)own > (lane_mask)largest, own, largest);
    }
    *size = largest;
}

VECTORISED static void iterate(pack *p, lineup *steps)
{
    lane_mask is_active = steps->lengths > 0, iterations = {0};
    lanes least = ALL_LANES(INFINITY), last = {0}, size;
    unsigned active = steps->present;
    gather_present(p, steps);
    for (int iteration = 1; iteration <= MOST_ITERATIONS && active; iteration++) {
        unsigned rereading = iteration > 1 ? active & steps->overlapping : 0;
        if (rereading)
            scatter_increments(p, steps);
        FOR_BITS (lane, rereading)
            solver_look_back(steps->solvers[lane], &p->runs[lane]->plan);
        if (rereading || iteration == 1)
            gather_past(p, steps);
        p->reactions.idle = ~active;
        evaluate(p, rereading || iteration == 1 ? ON_THE_PAST : ON_THE_PRESENT);
        correct(p, steps, &is_active, &size);
        lane_mask is_done =
            is_active & ((size <= steps->goals) | IS_ABOUT_TO_CONVERGE(size, last, steps->goals));
        iterations |= is_done & iteration;
        is_active &= ~is_done & IS_CONTRACTING(size, least);
        active = LANES_BITS(is_active);
        least = LANES_WHERE(size < least, size, least);
        last = iteration > 1 ? size : last;
    }
    steps->iterations = iterations;
    scatter_increments(p, steps);
}

/* Returns the lanes that converged. The others are left as they were, to be tried by themselves,
 * which also finds the cause. */
static unsigned solve_together(pack *p, unsigned together, step_result *results)
{
    lineup steps = {.present = together};
    for (size_t lane = 0; lane < LANES; lane++)
        steps.solvers[lane] = p->runs[together >> lane & 1 ? lane : lowest_bit(together)]->solver;
    FOR_BITS (lane, together) {
        const step_plan *plan = &p->runs[lane]->plan;
        steps.lengths[lane] = plan->length;
        steps.goals[lane] = steps.solvers[lane]->iteration_goal;
        steps.overlapping |= (unsigned)overlaps_delay(steps.solvers[lane], plan) << lane;
        solver_begin(steps.solvers[lane], plan);
    }
    iterate(p, &steps);
    unsigned converged = 0;
    FOR_BITS (lane, together) {
        integrator *run = p->runs[lane];
        if (steps.iterations[lane] == 0) {
            run->record.end--;
            continue;
        }
        results[lane] =
            (step_result){solver_finish(run->solver, &run->plan), (int)steps.iterations[lane]};
        converged |= 1U << lane;
    }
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
