/* One step: solving the collocation equations Z = h A F(y + Z), and judging the result. */
#ifndef HOPFKIT_STEP_H
#define HOPFKIT_STEP_H

#include "integrate/implicit.h"

/* Everything that depends on the resolution. Arrays are by state, then by mode. */
typedef struct solver {
    arena *arena;
    const radau *method;
    field field;
    size_t n, modes;
    double tolerance;
    double *state, *slope;                       /* at the step's start */
    double *weights;                             /* by state: one over the error allowed */
    double *end_state, *end_slope, *end_weights; /* the same, after the step just tried */
    lanes *increments, *rates;
    implicit *implicit; /* made when first needed */
    bool is_stiff;      /* Newton's method is used, not fixed-point iteration */
    bool is_jacobian_fresh;
    double iteration_goal; /* as a share of the error allowed */
    size_t culprit;        /* the state with the largest error, or one that is undefined */
    bool met_undefined;
} solver;

solver *solver_new(arena *arena, const radau *method, const setting *setting, size_t modes,
                   double tolerance);

/* The right-hand side just after a time where it may jump. */
void solver_restart(solver *solver, record *record, double time, double blur);

typedef struct {
    double error;  /* as a share of what is allowed; infinite if the iteration failed */
    double factor; /* by which that suggests changing the step */
    int iterations;
} step_result;

typedef struct {
    record *record;
    double time, length;
    double blur;       /* the last stage is evaluated this early, to stay on this side of a break */
    bool extrapolates; /* the last piece gives the first guess */
} step_plan;

/* Appends a piece to the record, whatever the result. */
step_result solver_try(solver *solver, const step_plan *plan);

/* What follows is shared with lane_step.h, which does the same for eight steps at once. */

enum { MOST_ITERATIONS = 24 };

/* The polynomial's derivative misses the true one most at the start, which is no stage. The error
 * within the step is that miss, times the length, times at most 0.015; this leaves a margin. */
#define ERROR_PER_DEFECT 0.04

/* The last polynomial's higher terms grow wildly beyond its step, so only its cubic is followed.
 * These are that cubic's terms, from the coefficients of s to s^8. */
#define SECOND_AT_END(p) \
    ((p)[1] + 3 * (p)[2] + 6 * (p)[3] + 10 * (p)[4] + 15 * (p)[5] + 21 * (p)[6] + 28 * (p)[7])
#define THIRD_AT_END(p) \
    ((p)[2] + 4 * (p)[3] + 10 * (p)[4] + 20 * (p)[5] + 35 * (p)[6] + 56 * (p)[7])

/* The error grows like the ninth power of the step; three square roots are near enough, and quick.
 */
static inline double unbounded_factor(double error)
{
    return 0.85 / sqrt(sqrt(sqrt(error + 1e-30)));
}

#define STAGE_TIMES(method, time, length, blur) \
    ((time) + (method)->nodes * (length) -      \
     (lanes){0, 0, 0, 0, 0, 0, 0, 1} * lesser(blur, (length) / 64))

/* Moves to the end of the step just tried. */
static inline void solver_accept(solver *s)
{
    double *state = s->state, *slope = s->slope, *weights = s->weights;
    s->state = s->end_state;
    s->slope = s->end_slope;
    s->weights = s->end_weights;
    s->end_state = state;
    s->end_slope = slope;
    s->end_weights = weights;
}

/* After the state has been set. */
void solver_set_weights(solver *solver);

#endif
