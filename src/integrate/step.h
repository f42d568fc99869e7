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

typedef struct {
    record *record;
    double time, length;
    double blur;       /* the last stage is evaluated this early, to stay on this side of a break */
    bool extrapolates; /* the last piece gives the first guess */
} step_plan;

/* Appends a piece to the record, whatever the result. */
step_result solver_try(solver *solver, const step_plan *plan);

/* The parts of that, for solving several steps together. The first appends the piece, guesses the
 * increments and reads the delayed states. A step that overlaps its own delay must read them again
 * after each iteration. The last fills in the piece and returns the error. */
enum { MOST_ITERATIONS = 24 };
void solver_begin(solver *solver, const step_plan *plan);
void solver_look_back(solver *solver, const step_plan *plan);
double solver_finish(solver *solver, const step_plan *plan);

/* From the sizes of the corrections, as numbers or in lanes. What is left after this one is below
 * 2 size^2/last if each is less than half the one before. */
#define IS_ABOUT_TO_CONVERGE(size, last, goal) \
    ((2 * (size) < (last)) & (2 * (size) * (size) <= (goal) * (last)))
#define IS_CONTRACTING(size, least) ((size) < 4 * (least))

static inline bool overlaps_delay(const solver *solver, const step_plan *plan)
{
    return plan->length > solver->field.setting->shortest_delay;
}

/* Moves to the end of the step just tried. */
void solver_accept(solver *solver, double length, double tolerance);

/* One plus a bound on a state's magnitude: what the tolerance is relative to. */
static inline double solver_size_of(const solver *solver, size_t state)
{
    double size = 1;
    for (size_t k = 0; k < solver->modes; k++)
        size += fabs(solver->state[state * solver->modes + k]);
    return size;
}

void solver_set_weights(solver *solver, double tolerance);

#endif
