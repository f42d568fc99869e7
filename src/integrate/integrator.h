/* Solving the equations forwards in time: the choice of steps, of iteration and of resolution. */
#ifndef HOPFKIT_INTEGRATOR_H
#define HOPFKIT_INTEGRATOR_H

#include "integrate/breaks.h"
#include "integrate/step.h"

typedef enum { NOT_FAILED, BLOWN_UP, UNDEFINED, COLLAPSED, STATE_LOST } failure_kind;

typedef struct {
    arena *arena;
    const radau *method;
    setting setting;
    double tolerance, end;
    double fixed_step; /* if not 0 it replaces error control, to measure the order */
    solver *solver;
    record record;
    breaks breaks;
    double time, step, longest_step;
    double ceilings[2]; /* on the next two steps */
    bool is_at_break;
    step_plan plan;    /* of the step being tried */
    double stop;       /* the break or end that it must not pass */
    bool was_rejected; /* since the last step was taken */
    bool has_failed_to_converge;
    int struggles; /* of the fixed-point iteration, lately */
    size_t least_modes;
    double fine_until; /* the resolution is not lowered before this time */
    /* As shares of the tolerance: the modes left out of the last step, what the grid put into its
     * low modes, and the most of that so far, which does not fade. */
    double spatial_error, aliasing, worst_aliasing;
    size_t steps, stiff_steps, most_modes;
    double time_at_checkpoint, longest_taken;
    size_t failures_since_checkpoint;
    bool has_lost_any;
    bool *was_lost;      /* by state: it has been too small to follow */
    const char *failure; /* why it stopped short, or NULL */
    failure_kind failure_kind;
} integrator;

/* `histories` are expressions of the dynamics in t and x. */
integrator *integrator_new(arena *arena, dynamics *dynamics, const double *parameters,
                           const expr *histories, double end, double tolerance);

/* For one of many runs, which share the method. An undefined history sets `failure`, where
 * integrator_new takes it for bad input. */
integrator *integrator_start(arena *arena, const radau *method, dynamics *dynamics,
                             const double *parameters, const expr *histories, double end,
                             double tolerance);

/* Frees what it holds outside its arena. The end of the job does that too. */
void integrator_close(integrator *integrator);

/* Takes one step towards the end. False, with `failure` set, if it cannot. */
bool integrator_advance(integrator *integrator);

/* The halves of one try at that, so that several runs can share the solving in between. The second
 * returns whether the step was taken; either way it may set `failure`. */
void integrator_plan(integrator *integrator);
bool integrator_conclude(integrator *integrator, step_result tried);

/* Every state at a time no older than the longest delay before the last step, at `points` even
 * positions (1 without a domain), by state. */
void integrator_read(integrator *integrator, double time, size_t points, double *values);

#endif
