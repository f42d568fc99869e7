/* A problem whose Jacobian is a small dense matrix. */
#ifndef HOPFKIT_DENSE_H
#define HOPFKIT_DENSE_H

#include "continuation/newton.h"

typedef struct dense_problem dense_problem;
struct dense_problem {
    problem problem;
    /* Writes F(u), bounds on its rounding errors, and all rows but the last of the size-by-size
     * Jacobian, which comes zeroed. False where F is undefined. */
    bool (*evaluate)(dense_problem *self, const double *u, double *residual, double *errors,
                     double *jacobian);
    double *factors, *errors, *row_scale, *column_scale;
    int *pivots;
    bool is_unoriented; /* the determinant's sign means nothing */
};

/* The caller then sets `evaluate` and `problem.measure`. */
void dense_init(dense_problem *dense, arena *arena, size_t size);

/* How far rounding may have moved each unknown, by the factors of the last linearisation. */
void dense_solution_errors(dense_problem *dense, double *errors);

#endif
