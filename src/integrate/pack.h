/* Up to eight runs of one model that advance together, each with its own time, step and record.
 *
 * Nearly all steps are routine: they converge, end on no break, and leave nothing to decide but the
 * next length. A run that takes such steps stays aboard, and is steered in its lane just as the
 * integrator would steer it. For anything else it is handed back to the integrator. */
#ifndef HOPFKIT_PACK_H
#define HOPFKIT_PACK_H

#include "integrate/integrator.h"
#include "integrate/lane_step.h"

typedef struct {
    /* For the runs aboard, these stand in for the integrator's fields. */
    lanes steps, longest_steps, stops, ceilings[2], longest_taken;
    lane_mask was_rejected, steps_to_checkpoint;
    integrator *runs[LANES];
    unsigned seated, aboard; /* a bit for each lane */
    lane_solver *solver;
} pack;

pack *pack_new(arena *arena, const radau *method, dynamics *dynamics);

/* `run` may be NULL, to empty the lane. */
void pack_seat(pack *pack, size_t lane, integrator *run);

/* Tries a step of every run that has not failed, and returns a bit for each that took it. Of a run
 * aboard, only the time, the count of steps and the record are kept up to date; one that has failed
 * or reached its end is never aboard. */
unsigned pack_advance(pack *pack);

#endif
