/* The steady equations multiplied out into terms, so that each reads gains = losses. */
#ifndef HOPFKIT_TERMS_H
#define HOPFKIT_TERMS_H

#include "equilibria/steady.h"

typedef struct {
    steady *steady;
    size_t count;
    size_t *equation_of; /* each term */
    entry_list gradient; /* rows are terms */
    tape *tape;
    double *values;
    /* By equation; the derivatives are matrices with a column for each state. */
    double *gains, *losses, *gain_derivatives, *loss_derivatives;
} terms;

terms *terms_new(steady *steady);

/* Sums each equation's positive terms and its negative ones. False where they are undefined. */
bool terms_balance(terms *terms, const double *u);

#endif
