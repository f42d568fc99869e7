/* Running members, several at a time, in one thread. */
#ifndef HOPFKIT_MEMBER_H
#define HOPFKIT_MEMBER_H

#include "equilibria/search.h"
#include "integrate/pack.h"
#include "sweep/watch.h"

/* A member with room for its arrays, which its public struct points into. */
typedef struct {
    hk_member public;
    double *min, *max, **maxima;
    size_t *maxima_counts;
} member_draft;

member_draft member_draft_new(arena *arena, const sweep_plan *plan, size_t most_maxima);

typedef struct {
    arena *arena; /* emptied after each member */
    member_draft *draft;
} seat;

typedef struct {
    const sweep_plan *plan;
    dynamics *dynamics;
    const expr *histories; /* unless they depend on the member's equilibrium */
    steady *steady;        /* NULL if the model has no equilibria to examine */
    searcher *searcher;
    string_list unread_notes;
    pack *pack;
    seat seats[LANES];
    watch *watches[LANES];
} runner;

runner *runner_new(arena *arena, const sweep_plan *plan, size_t lane_count);

/* Starts the index-th member in a lane that is empty. */
void runner_start(runner *runner, size_t lane, size_t index, member_draft *draft);

/* Tries a step of each member. Returns a bit for each lane whose draft is now complete. */
unsigned runner_advance(runner *runner);

#endif
