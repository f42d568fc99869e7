/* Where a run starts when the model does not say: a little off an equilibrium. */
#ifndef HOPFKIT_HISTORY_H
#define HOPFKIT_HISTORY_H

#include "system/dynamics.h"

/* The first state that needs an equilibrium to start near, or NULL. */
const state *state_without_history(const dynamics *dynamics);

/* Each state's history. `rest` is that equilibrium, and may be NULL if no state needs it. */
const expr *histories_near(arena *arena, dynamics *dynamics, const double *rest);

/* Whether the model can have uniform equilibria at all. */
bool may_rest(const model *model);

/* Ends the job with bad input, for want of an equilibrium. */
_Noreturn void ask_for_history(job *job, const state *lacking);

#endif
