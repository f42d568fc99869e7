/* A branch of equilibria in the first free parameter. */
#ifndef HOPFKIT_BRANCH_H
#define HOPFKIT_BRANCH_H

#include "continuation/curve.h"
#include "equilibria/equilibrium.h"

typedef struct {
    steady *steady;
    equilibrium seed;
    branch_problem *problem; /* NULL if the equilibrium does not move; `at` is then the parameter */
    curve curve;
} branch;

/* An equilibrium on a branch. */
typedef struct {
    double *u, *rate; /* the rate is du/d(at) */
    double *errors;   /* of the states and the parameter */
} branch_point;

/* Whether the first free parameter enters the steady equations. */
bool equilibria_move(const steady *steady);

/* Follows an equilibrium as far as it goes within the range, which must hold it. */
branch *branch_through(arena *arena, steady *steady, equilibrium seed, hk_interval range);

/* The same equilibrium for every value of the parameter. */
branch *branch_standing(arena *arena, steady *steady, equilibrium seed);

bool branch_point_at(arena *arena, const branch *branch, double at, branch_point *point);

/* The point by interpolation between two others, which stays accurate where they hold a branch
 * point between them. */
bool branch_point_within(arena *arena, const branch *branch, hk_interval bracket, double at,
                         branch_point *point);

/* The branch's equilibria at one value of the parameter. */
vector_list branch_states_at(arena *arena, const branch *branch, double value);

/* The parameter at a knot; if a state escapes to infinity there, the value at which it does. */
double branch_limit(const branch *branch, const knot *knot);

bool branch_holds(const branch *branch, const equilibrium *equilibrium);

/* The stretches of `at` over which the parameter is within a range. */
typedef LIST(hk_interval) interval_list;
interval_list branch_pieces_in(arena *arena, const branch *branch, hk_interval range);

#endif
