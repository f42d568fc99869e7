/* The Radau IIA collocation method with eight stages, one to a lane. Within a step the solution is
 * a polynomial of degree 8, held by its increments Z at the stages. Its error is O(h^9) throughout.
 * See Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5 and IV.8. */
#ifndef HOPFKIT_RADAU_H
#define HOPFKIT_RADAU_H

#include "base/lanes.h"
#include "base/numbers.h"

enum { STAGES = LANES, POLYNOMIAL_SIZE = STAGES + 1 };

/* Matrices are given by their columns. */
typedef struct {
    lanes nodes;
    lanes integration[STAGES]; /* Z = h A F */
    /* From Z to the coefficients of s, s^2, ..., s^8 and of 1, where s runs from -1 to 1. */
    lanes to_powers[STAGES], to_middle;
    lanes start_slope, end_slope; /* from Z to h times the derivative */
    /* A is diagonal in a basis of four conjugate pairs. Lanes hold real, then imaginary parts. */
    lanes to_eigenbasis[STAGES], from_eigenbasis[STAGES];
    cplx eigenvalues[STAGES / 2];
} radau;

const radau *radau_new(arena *arena);

/* A step's polynomial at a number, or at a vector of them. */
#define POLYNOMIAL_AT(c, s, s2, s4)                             \
    (((c)[0] + (c)[1] * (s)) + ((c)[2] + (c)[3] * (s)) * (s2) + \
     (((c)[4] + (c)[5] * (s)) + ((c)[6] + (c)[7] * (s)) * (s2) + (c)[8] * (s4)) * (s4))

#endif
