/* The matrix of the simplified Newton iteration, I - h A x J, one block for each mode and each pair
 * of A's eigenvalues. J is the reactions' mean Jacobian with the mode's diffusion. */
#ifndef HOPFKIT_IMPLICIT_H
#define HOPFKIT_IMPLICIT_H

#include "integrate/field.h"

typedef struct {
    const radau *method;
    const setting *setting;
    size_t modes;
    double *jacobian;
    double step;     /* that the inverses are for; 0 if they are out of date */
    lanes *inverses; /* by mode, row and column; real parts, then imaginary parts */
    lanes *column;
    cplx *matrix;
    int *pivots;
    double *units; /* in which each state is inverted, so that a tiny one keeps its digits */
} implicit;

implicit *implicit_new(arena *arena, const radau *method, const field *field);

/* Takes the Jacobian at the field's last evaluation, in a step from this state. */
void implicit_linearise(implicit *implicit, field *field, const double *state, double step);

/* Whether a tiny state has since changed so much that its row of the Jacobian would mislead. */
bool implicit_is_outgrown(const implicit *implicit, const double *state);

/* False if a block is singular. */
bool implicit_prepare(implicit *implicit, double step);

/* Turns a residual into a correction, in place. */
void implicit_solve(const implicit *implicit, lanes *residual);

/* A bound on the size of the Jacobian's eigenvalues. */
double implicit_stiffness(const implicit *implicit);

#endif
