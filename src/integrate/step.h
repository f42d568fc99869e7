/* One step: solving the collocation equations Z = h A F(y + Z), and judging the result. */
#ifndef HOPFKIT_STEP_H
#define HOPFKIT_STEP_H

#include "integrate/implicit.h"

/* Everything that depends on the resolution. Arrays are by state, then by mode. */
typedef struct {
    arena *arena;
    const radau *method;
    field field;
    size_t n, modes;
    double *state, *slope; /* at the step's start */
    double *weights;       /* by state: one over the error allowed */
    lanes *increments, *rates;
    implicit *implicit; /* made when first needed */
    bool is_stiff;      /* Newton's method is used, not fixed-point iteration */
    bool is_jacobian_fresh;
    double iteration_goal; /* as a share of the error allowed */
    size_t culprit;        /* the state with the largest error, or one that is undefined */
    bool met_undefined;
} solver;

solver *solver_new(arena *arena, const radau *method, const setting *setting, size_t modes);

/* The right-hand side just after a time where it may jump. */
void solver_restart(solver *solver, record *record, double time, double blur);

typedef struct {
    double error; /* as a share of what is allowed; infinite if the iteration failed */
    int iterations;
} step_result;

/* Appends a piece to the record, whatever the result. The last stage is evaluated `blur` early, so
 * that it stays on this side of a break. With `extrapolates`, the last piece gives the first guess.
 */
step_result solver_try(solver *solver, record *record, double time, double length, double blur,
                       bool extrapolates);

/* Moves to the end of the step just tried. */
void solver_accept(solver *solver, double length, double tolerance);

void solver_set_weights(solver *solver, double tolerance);

#endif
