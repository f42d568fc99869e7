/* Coefficients beyond c1, by solving for the centre manifold order by order. */
#ifndef HOPFKIT_HIGHER_H
#define HOPFKIT_HIGHER_H

#include "normalform/forms.h"

typedef struct {
    size_t mode;
    double omega;
} oscillation;

/* Re c2 / omega, at a point where Re c1 = 0. NaN at a resonance. */
double second_lyapunov(const expansion *e, oscillation critical);

/* theta = Re g1011 / Re g0021 and delta = Re g1110 / Re g2100; the slower oscillation comes first.
 */
void double_hopf_ratios(const expansion *e, const oscillation pair[2], double *theta,
                        double *delta);

#endif
