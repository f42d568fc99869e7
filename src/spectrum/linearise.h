/* The linearisation at an equilibrium, and its characteristic matrix in each spatial mode. */
#ifndef HOPFKIT_LINEARISE_H
#define HOPFKIT_LINEARISE_H

#include "equilibria/branch.h"
#include "spectrum/characteristic.h"

typedef struct {
    characteristic whole; /* mode 1, before conserved totals are taken out */
    law_list laws;
    bool has_diffusion;
    const char *flaw; /* why there is no linearisation, or NULL */
} linearisation;

/* Outputs: the Jacobian's entries, those of -(pi/L)^2 D, and the delays. With rates it takes a
 * direction, and each comes again, differentiated along it. */
tape *linear_tape(dynamics *dynamics, bool with_rates);

/* point.rate and point.errors may be NULL. */
linearisation linearise(arena *arena, const steady *steady, branch_point point);

/* In mode 0 each conserved total's pivot state is eliminated, and its zero root with it. */
characteristic characteristic_of_mode(arena *arena, const linearisation *linear, size_t mode);

/* Between all the states and those that a mode's matrix keeps. */
void restrict_to_mode(const linearisation *linear, size_t mode, const cplx *all, cplx *kept);
void lift_from_mode(const linearisation *linear, size_t mode, const cplx *kept, cplx *all);

#endif
