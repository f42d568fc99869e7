/* The normal form at a Hopf point. docs/conventions.md states the formulas. */
#ifndef HOPFKIT_HOPF_H
#define HOPFKIT_HOPF_H

#include "normalform/forms.h"

#include <hopfkit/analysis.h>

/* With |q| = 1. What a degeneracy leaves undefined is NaN. */
typedef struct {
    hk_degeneracy degeneracy;
    bool is_simple; /* `pair` is set */
    eigenpair pair;
    cplx g20, g11, g02;
    estimate c1;
} hopf_form;

hopf_form hopf_normal_form(const expansion *e, size_t mode, double omega);

/* Fills every quantity of `hopf`, whose value, omega, mode, multiplicity and degeneracy are set.
 * The point's rate gives the direction of the branch. */
void describe_hopf(arena *arena, const steady *steady, branch_point point, hk_hopf *hopf,
                   const cplx **q);

/* Changes to the scaling in which q is multiplied by `factor`, and time divided by `time`. */
void rescale_hopf(hk_hopf *hopf, cplx factor, double time);

#endif
