/* The equations of a steady state. A point u is the n states followed by the MOST_FREE parameters.
 */
#ifndef HOPFKIT_STEADY_H
#define HOPFKIT_STEADY_H

#include "continuation/dense.h"
#include "system/conservation.h"

typedef struct steady {
    dynamics *dynamics;
    size_t n;
    law_list laws;
    expr_list equations; /* the reactions at rest, then one for each conserved total */
    entry_list jacobian; /* columns index u */
    tape *residual_tape, *linear_tape;
    double *inputs;
    estimate *estimated_inputs, *estimated_outputs;
} steady;

/* A model that depends on t or x, or has Dirichlet ends, is bad input. */
steady *steady_new(dynamics *dynamics, const hk_interval *ranges);

/* Runs a tape over the steady equations' inputs. */
void steady_run(steady *steady, tape *tape, const double *u, double *outputs);
tape *steady_compile(steady *steady, const expr *outputs, size_t count);

/* Every equation's residual, valid until the next call. */
const estimate *steady_residuals(steady *steady, const double *u);

/* Whether the equations are defined at u, and solved as nearly as rounding allows. */
bool steady_holds(steady *steady, const double *u);

/* Marks the equations that vanish all over the face where u's zero states are zero, and returns
 * how many do; NOT_FOUND if the equations are undefined there. */
size_t vanishing_equations(steady *steady, const double *u, bool *vanishes);

/* A square system for equilibria on the face of one point. Row i is an equation's index, or
 * NOT_FOUND for a state that stays zero; a total stands in for a reaction that it makes redundant.
 */
size_t *rows_on_face(arena *arena, steady *steady, const double *u);

/* Writes those rows' residuals and errors, and their Jacobian by the states and the first
 * `parameter_count` parameters into a zeroed matrix with `stride` rows. */
bool steady_linearise(steady *steady, const size_t *rows, const double *u, size_t parameter_count,
                      double *residual, double *errors, double *jacobian, size_t stride);

/* The curve of equilibria in the first free parameter; its unknowns are u[0..n]. */
typedef struct {
    dense_problem dense;
    steady *steady;
    const size_t *rows;
    double *u;      /* holds the second parameter */
    double *floors; /* the least scale of each unknown */
    bool is_pinned; /* the parameter is held, so its derivative is left out */
} branch_problem;

branch_problem *branch_problem_new(arena *arena, steady *steady, const double *u);

#endif
