/* The local statements at a Hopf point. docs/conventions.md states the formulas. */
#ifndef HOPFKIT_CERTIFY_HOPF_H
#define HOPFKIT_CERTIFY_HOPF_H

#include "certify/rest.h"

#include <hopfkit/analysis.h>

/* The normal form is for this q, whatever its length and phase. */
typedef struct {
    acb_srcptr state, value, omega;
    acb_srcptr q, dlambda, g20, g11, g02, c1;
} hopf_balls;

typedef enum {
    PROVED_NOTHING,
    PROVED_CROSSING,    /* the point, its simple root, and that this crosses transversally */
    PROVED_NORMAL_FORM, /* also c1 and the g's */
    PROVED_CRITICALITY  /* also that Re c1 is not zero */
} hopf_proof;

/* Proves what it can of a computed point, with more bits than the bench has if need be. *why_not
 * says why not all. */
hopf_proof prove_hopf(bench b, const steady *steady, const hk_hopf *computed, hopf_balls *balls,
                      const char **why_not);

/* The factor that makes q's component `unit` 1; with NOT_FOUND, that makes |q| = 1 and its largest
 * component positive. */
acb_ptr scaling_factor(bench b, size_t n, acb_srcptr q, size_t unit);

#endif
