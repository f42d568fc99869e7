/* Newton's method for a curve F(u) = 0, with one unknown more than it has equations. A linear
 * condition, the border, picks one point of it. */
#ifndef HOPFKIT_NEWTON_H
#define HOPFKIT_NEWTON_H

#include "base/arena.h"

typedef struct {
    bool is_defined; /* F and its Jacobian are finite */
    bool is_regular; /* the bordered Jacobian was factored */
    bool is_solved;  /* rounding alone explains the residual */
    int orientation; /* the sign of the bordered determinant, or 0 if unknown */
} linearised;

/* A particular problem has this as its first member. */
typedef struct problem problem;
struct problem {
    job *job;
    size_t size; /* of u */
    double tolerance;
    /* The size of each unknown, against which changes near u are measured. */
    void (*measure)(problem *self, const double *u, double *scale);
    /* Writes F(u), and factors its Jacobian with `border` as a last row. */
    linearised (*linearise)(problem *self, const double *u, const double *border, double *residual);
    /* Solves in place with those factors. */
    void (*solve)(problem *self, double *vector);
};

double scaled_norm(size_t size, const double *vector, const double *scale);

typedef struct {
    bool converged;
    int iterations;
    linearised last;
} newton_outcome;

/* Moves u onto the curve, keeping border . u fixed, and leaves the problem factored there. A point
 * that solves the equations already is not moved, even where they are singular. */
newton_outcome newton_correct(problem *problem, double *u, const double *border);

#endif
