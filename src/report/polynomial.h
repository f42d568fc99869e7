/* det Delta multiplied out, for a reader: a polynomial in lambda, the squared mode number, and one
 * exponential for each delay. */
#ifndef HOPFKIT_POLYNOMIAL_H
#define HOPFKIT_POLYNOMIAL_H

#include "spectrum/characteristic.h"

enum { LARGEST_EXPANDED = 6, MOST_EXPANDED_LAGS = 8 };

typedef struct {
    double value, size; /* size: of what was summed into the value */
    uint8_t lambda, mode_squared, lags[MOST_EXPANDED_LAGS]; /* powers */
} monomial;
typedef LIST(monomial) polynomial;

/* Undelayed monomials first, by falling power of lambda. Empty if it would be too long to read. */
polynomial expand_determinant(arena *arena, const characteristic *c);

bool same_exponential(const monomial *a, const monomial *b);

/* If the polynomial is P(lambda) + Q(lambda) times one exponential: |P(i omega)|^2 - |Q(i omega)|^2
 * in this mode, with `lambda` holding the powers of omega. Otherwise empty. */
polynomial frequency_equation(arena *arena, polynomial determinant, size_t mode);

#endif
