/* Zeros of n real equations in n unknowns, by Krawczyk's test: if
 *     K = x - Y F(x) + (I - Y F'(X)) (X - x)
 * lies in the interior of the box X round x, then X holds exactly one zero, and F' is regular in X.
 */
#ifndef HOPFKIT_KRAWCZYK_H
#define HOPFKIT_KRAWCZYK_H

#include "certify/ball.h"

typedef struct equations {
    size_t n;
    size_t
        state_count; /* so many of the first unknowns may be exactly zero, on an invariant face */
    /* Encloses F and F' over a box, in zeroed storage. False if it cannot. */
    bool (*enclose)(bench b, const struct equations *system, acb_srcptr box, acb_ptr values,
                    acb_mat_t jacobian);
} equations;

/* A box, nearly as narrow as the precision allows, with exactly one zero; NULL if none is proved.
 * Newton's method leads to it from the guess, perhaps far. */
acb_ptr enclose_zero(bench b, const equations *system, const double *guess);

bool holds_one_zero(bench b, const equations *system, acb_srcptr box);

#endif
