/* What a sweep is asked to do, checked once so that no member can be bad input. */
#ifndef HOPFKIT_SWEEP_PLAN_H
#define HOPFKIT_SWEEP_PLAN_H

#include "command/request.h"
#include "system/dynamics.h"

enum { MOST_MAXIMA = 100 };

typedef struct {
    const model *model;
    size_t parameter_count;
    variation varied[MOST_FREE];
    hk_interval ranges[MOST_FREE];
    size_t size[MOST_FREE], count;
    double until; /* the length of a run */
    double tolerance;
    size_t threads;
    size_t points;      /* the positions watched; 1 without a domain */
    size_t most_maxima; /* kept of each state; 0 with two parameters */
    /* Where a history is missing: the state that picks the equilibrium, or NULL; and the one at the
     * model's own parameter values, for members that have none. That is NULL if no history is. */
    const double *near, *usual_rest;
} sweep_plan;

sweep_plan plan_sweep(arena *arena, const request *request);

/* The parameters of the index-th member. */
void member_values(const sweep_plan *plan, size_t index, double values[MOST_FREE]);

static inline const char *varied_name(const sweep_plan *plan, size_t which)
{
    return plan->model->parameters.items[plan->varied[which].parameter].label.name;
}

#endif
