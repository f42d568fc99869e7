/* Equilibria in ball arithmetic.
 *
 * With a conserved total w . x = c, the equation of the law's pivot state gets the further term
 * c - w . x. That changes nothing where the total is right, and moves its zero root to -1. */
#ifndef HOPFKIT_REST_H
#define HOPFKIT_REST_H

#include "certify/evaluate.h"
#include "certify/krawczyk.h"
#include "equilibria/steady.h"

/* A state and the first free parameter's value. */
typedef struct {
    const steady *steady;
    acb_srcptr state, parameter;
} resting_point;

/* Why nothing can be proved of this system, or NULL. */
const char *obstacle_to_proof(const steady *steady);

/* The first free parameter's value in the model, exactly; 0 if there is none. */
acb_ptr present_parameter(bench b, const steady *steady);

/* Inputs for the dynamics' tapes, with zeroed room for directions. */
acb_ptr inputs_at_point(bench b, resting_point point, size_t direction_count);

/* Writes the n steady equations, and their derivatives by the states into the first n rows and
 * columns. Returns their derivatives by the parameter. */
acb_ptr enclose_steady_equations(bench b, resting_point point, acb_ptr values, acb_mat_t jacobian);

/* Whether a box lies as near a computed point as rounding errors can explain. */
bool is_near_guess(size_t count, acb_srcptr box, const double *guess, double scale);

/* The equilibrium at a computed state; its `state` is NULL if that is not proved. */
resting_point enclose_equilibrium(bench b, const steady *steady, const double *state,
                                  acb_srcptr parameter);

/* Whether these constants of the model solve the steady equations exactly. */
bool is_exact_equilibrium(const steady *steady, const expr *state);

extern const char NO_ENCLOSURE[];

#endif
