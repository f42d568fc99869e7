/* What step.h does for one run without stiffness or a domain, for eight at once, one to a lane. A
 * lone run mostly waits for its own last result; these fill that time. A lane does the very
 * arithmetic of solver_try, so no result depends on which runs share the lanes. */
#ifndef HOPFKIT_LANE_STEP_H
#define HOPFKIT_LANE_STEP_H

#include "integrate/step.h"

/* One state of each run, at one end of a step. The last two continue the polynomial before it. */
typedef struct {
    lanes value, slope, weight, second, third;
} lane_state;

typedef struct {
    /* The steps to try, as in step_plan. The last scale is 0 where there is no extrapolating. */
    lanes times, lengths, blurs, last_scales, shortest_delays;
    /* The results, as in step_result; the iterations are 0 where they did not converge. */
    lanes errors, factors;
    lane_mask iterations, culprits;

    const radau *method;
    const dynamics *dynamics;
    bool uses_time;
    double tolerance, iteration_goal;
    field *fields[LANES];
    record *records[LANES];
    lane_state *starts, *ends; /* by state */
    lanes *floors;             /* by state */
    lanes *increments;         /* by state, then by stage */
    batch reactions;           /* a group for each stage */
} lane_solver;

lane_solver *lane_solver_new(arena *arena, const radau *method, dynamics *dynamics);

/* Gives a lane to a run, whose dynamics may be a copy. All runs must have one tolerance. */
void lane_solver_assign(lane_solver *solver, size_t lane, struct solver *own, record *record);

/* Copies the start of a step into a lane, or both its ends back. */
void lane_solver_load(lane_solver *solver, size_t lane, const struct solver *own,
                      const step_plan *plan);
void lane_solver_unload(const lane_solver *solver, size_t lane, struct solver *own);

/* For the lanes whose bits are set. Appends a piece to each one's record, whatever the result. */
void lane_solver_try(lane_solver *solver, unsigned present);

#endif
