/* Up to eight runs of one model that advance together, one to a lane. Each keeps its own time, step
 * and record; what they share is the fixed-point iteration, where a lone run spends most of its
 * time waiting for its own last result. A lane does the very arithmetic of solver_try, so no result
 * depends on which runs share a pack. */
#ifndef HOPFKIT_PACK_H
#define HOPFKIT_PACK_H

#include "integrate/integrator.h"

/* Arrays hold a group of lanes for each state, or for each stage of each state. */
typedef struct {
    const radau *method;
    const dynamics *dynamics;
    bool uses_time;
    integrator *runs[LANES]; /* NULL where a lane is empty */
    batch reactions;         /* a group for each stage */
    lanes *states, *slopes, *weights, *floors, *increments;
} pack;

/* The runs must have one tolerance. They may have dynamics of their own, made from the same model
 * with the same free parameters.
 */
pack *pack_new(arena *arena, const radau *method, dynamics *dynamics);

/* `run` may be NULL, to empty the lane. */
void pack_seat(pack *pack, size_t lane, integrator *run);

/* Tries a step of every run; one that is stiff, or has a domain, is solved by itself. Returns a bit
 * for each lane that took its step. */
unsigned pack_advance(pack *pack);

#endif
