/* Floquet multipliers, by Arnoldi's method on the monodromy map. */
#ifndef HOPFKIT_FLOQUET_H
#define HOPFKIT_FLOQUET_H

#include "cycles/monodromy.h"

#include <hopfkit/cycles.h>

typedef struct {
    LIST(hk_multiplier) multipliers; /* by falling modulus */
    size_t trivial;                  /* its index */
    double floor, trivial_error;
    bool is_complete; /* no unstable one is missing, in any mode */
} floquet;

/* Unless `is_thorough`, small multipliers are left out where they are very many. */
floquet floquet_of(arena *arena, const orbit_problem *orbit, const double *u, bool is_thorough);

/* The one of this rank, from 0, among all but the trivial one; 0 if there are fewer. */
hk_multiplier nontrivial_multiplier(const floquet *spectrum, size_t rank);

size_t unstable_multipliers(const floquet *spectrum);
hk_stability floquet_stability(const floquet *spectrum);

/* Two periods of the disturbance that changes sign with each, as a profile on the doubled mesh. */
bool flip_direction(const orbit_problem *orbit, const double *u, double *profile);

#endif
