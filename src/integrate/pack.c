#include "integrate/pack.h"

#include "integrate/control.h"

/* With fewer runs than this, most lanes would work for nothing. */
enum { FEWEST_TOGETHER = 3 };

pack *pack_new(arena *arena, const radau *method, dynamics *d)
{
    pack *made = NEW_ALIGNED(arena, pack, 1);
    made->solver = lane_solver_new(arena, method, d);
    return made;
}

void pack_seat(pack *p, size_t lane, integrator *run)
{
    p->runs[lane] = run;
    p->aboard &= ~(1U << lane);
    p->seated = (p->seated & ~(1U << lane)) | (unsigned)(run != NULL) << lane;
    if (run && run->solver->modes == 1)
        lane_solver_assign(p->solver, lane, run->solver, &run->record);
}

/* Loads the step that the integrator has planned, and keeps the run if that step may be routine. */
static void board(pack *p, size_t lane)
{
    const integrator *run = p->runs[lane];
    lane_solver_load(p->solver, lane, run->solver, &run->plan);
    if (!run->plan.extrapolates || run->struggles > 0 || run->has_lost_any || run->fixed_step > 0 ||
        run->plan.length != lesser(run->step, run->longest_step) ||
        run->stop - run->time < 2 * run->plan.length)
        return;
    p->aboard |= 1U << lane;
    p->steps[lane] = run->step;
    p->longest_steps[lane] = run->longest_step;
    p->stops[lane] = run->stop;
    p->ceilings[0][lane] = run->ceilings[0];
    p->ceilings[1][lane] = run->ceilings[1];
    p->longest_taken[lane] = run->longest_taken;
    p->was_rejected[lane] = -(int64_t)run->was_rejected;
    p->steps_to_checkpoint[lane] =
        STEPS_PER_CHECKPOINT - (int64_t)(run->steps % STEPS_PER_CHECKPOINT);
}

static void alight(pack *p, size_t lane)
{
    integrator *run = p->runs[lane];
    lane_solver_unload(p->solver, lane, run->solver);
    p->aboard &= ~(1U << lane);
    run->step = p->steps[lane];
    run->ceilings[0] = p->ceilings[0][lane];
    run->ceilings[1] = p->ceilings[1][lane];
    run->longest_taken = p->longest_taken[lane];
    run->was_rejected = p->was_rejected[lane];
}

/* Returns the lanes whose steps can be solved together, and sets `alone` to the other live ones. */
static ALWAYS_INLINE unsigned plan_steps(pack *p, unsigned *alone)
{
    lane_solver *s = p->solver;
    s->lengths = LANES_MIN(p->steps, p->longest_steps);
    unsigned leaving = p->aboard & LANES_BITS(LANES_BELOW(p->stops - s->times, 2 * s->lengths));
    if (p->aboard == EVERY_LANE && !leaving)
        return EVERY_LANE;
    bool are_few = __builtin_popcount(p->aboard) < FEWEST_TOGETHER;
    FOR_BITS (lane, are_few ? p->aboard : leaving)
        alight(p, lane);
    unsigned together = p->aboard;
    FOR_BITS (lane, p->seated & ~p->aboard) {
        if (p->runs[lane]->failure)
            continue;
        integrator_plan(p->runs[lane]);
        *(p->runs[lane]->solver->is_stiff ? alone : &together) |= 1U << lane;
    }
    if (__builtin_popcount(together) < FEWEST_TOGETHER) {
        *alone |= together;
        return 0;
    }
    FOR_BITS (lane, together & ~p->aboard)
        board(p, lane);
    return together;
}

/* Whether integrator_conclude would do no more than take the step, or shorten it. */
static ALWAYS_INLINE unsigned routine_lanes(const pack *p)
{
    const lane_solver *s = p->solver;
    lane_mask is_routine =
        LANES_NEGATIVE(-s->iterations) & ~LANES_NEGATIVE(SLOW_ITERATIONS - s->iterations) &
        LANES_NEGATIVE(1 - p->steps_to_checkpoint) & LANES_BELOW(s->errors, ALL_LANES(INFINITY)) &
        LANES_BELOW(2 * SHORTEST_STEP_AT(s->times), LEAST_FACTOR * s->lengths);
    for (size_t c = 0; c < s->dynamics->n; c++) {
        lanes smallness = LANES_ABS(s->ends[c].weight * s->tolerance);
        is_routine &= LANES_BELOW(smallness, ALL_LANES(LOST_SMALLNESS)) &
                      LANES_BELOW(ALL_LANES(1 / LARGEST_STATE), smallness);
    }
    return p->aboard & LANES_BITS(is_routine);
}

/* Concludes the routine steps, and returns those that were taken. */
static ALWAYS_INLINE unsigned steer(pack *p, unsigned routine)
{
    lane_solver *s = p->solver;
    lane_mask is_routine = LANES_OF_BITS(routine),
              is_taken = is_routine & ~LANES_BELOW(ALL_LANES(1), s->errors);
    lanes length = s->lengths, factor = LANES_MAX(s->factors, ALL_LANES(LEAST_FACTOR));
    factor = LANES_MIN(factor, ALL_LANES(MOST_FACTOR));
    lanes next = length * LANES_WHERE(p->was_rejected, LANES_MIN(factor, ALL_LANES(1)), factor),
          soon = NEXT_CEILING * length * factor;
    next = LANES_WHERE(is_taken, LANES_MIN(next, p->ceilings[0]), length * factor);
    p->steps = LANES_WHERE(is_routine, next, p->steps);
    p->ceilings[0] = LANES_WHERE(is_taken, LANES_MIN(p->ceilings[1], soon), p->ceilings[0]);
    p->ceilings[1] = LANES_WHERE(is_taken, LATER_CEILING * length * factor, p->ceilings[1]);
    p->longest_taken = LANES_WHERE(is_taken, LANES_MAX(p->longest_taken, length), p->longest_taken);
    p->was_rejected = (p->was_rejected | is_routine) & ~is_taken;
    p->steps_to_checkpoint += is_taken;
    s->times = LANES_WHERE(is_taken, s->times + length, s->times);
    s->last_scales = LANES_WHERE(is_taken, 2 / length, s->last_scales);
    for (size_t c = 0; c < s->dynamics->n; c++) {
        lane_state *start = &s->starts[c], end = s->ends[c];
        *start = (lane_state){LANES_WHERE(is_taken, end.value, start->value),
                              LANES_WHERE(is_taken, end.slope, start->slope),
                              LANES_WHERE(is_taken, end.weight, start->weight),
                              LANES_WHERE(is_taken, end.second, start->second),
                              LANES_WHERE(is_taken, end.third, start->third)};
    }
    unsigned taken = LANES_BITS(is_taken);
    FOR_BITS (lane, routine) {
        integrator *run = p->runs[lane];
        run->time = s->times[lane];
        run->steps += taken >> lane & 1;
        run->record.end -= ~taken >> lane & 1;
    }
    return taken;
}

/* A step that did not converge is tried again by itself, which also finds the cause. */
static bool hand_back(pack *p, size_t lane)
{
    const lane_solver *s = p->solver;
    integrator *run = p->runs[lane];
    if (p->aboard >> lane & 1) {
        alight(p, lane);
        integrator_plan(run);
    } else {
        lane_solver_unload(s, lane, run->solver);
    }
    if (s->iterations[lane] > 0)
        return integrator_conclude(
            run, (step_result){s->errors[lane], s->factors[lane], (int)s->iterations[lane]});
    run->record.end--;
    return integrator_conclude(run, solver_try(run->solver, &run->plan));
}

VECTORISED unsigned pack_advance(pack *p)
{
    unsigned alone = 0, together = plan_steps(p, &alone), routine = 0, taken = 0;
    if (together) {
        lane_solver_try(p->solver, together);
        routine = routine_lanes(p);
        taken = steer(p, routine);
    }
    FOR_BITS (lane, together & ~routine)
        taken |= (unsigned)hand_back(p, lane) << lane;
    FOR_BITS (lane, alone) {
        integrator *run = p->runs[lane];
        taken |= (unsigned)integrator_conclude(run, solver_try(run->solver, &run->plan)) << lane;
    }
    return taken;
}
