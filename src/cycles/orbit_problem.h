/* Periodic orbits on one mesh, as a curve for the stepper. */
#ifndef HOPFKIT_ORBIT_PROBLEM_H
#define HOPFKIT_ORBIT_PROBLEM_H

#include "base/sparse.h"
#include "continuation/stepper.h"
#include "cycles/collocation.h"

typedef struct {
    problem problem;
    const collocation *collocation;
    mesh mesh;
    const double *floors; /* the least scale of each state, then the parameter's scale */
    double *phase_row;
    arena *factor_arena;
    sparse *matrix;
    double *column_scales;
    const bool *is_pinned; /* for each state: it stays zero */
} orbit_problem;

/* Its factors live in `factor_arena`, which problems may share as long as they take turns. */
orbit_problem *orbit_problem_new(arena *arena, struct arena *factor_arena,
                                 const collocation *collocation, mesh mesh, const double *floors);

static inline size_t period_index(const orbit_problem *p)
{
    return p->problem.size - 2;
}

static inline size_t parameter_index(const orbit_problem *p)
{
    return p->problem.size - 1;
}

/* Fixes the phase: the orbit must be orthogonal to this profile's derivative. */
void anchor_phase(orbit_problem *problem, const double *profile);

/* The same knot on another problem's mesh, not yet settled. */
knot knot_on(arena *arena, const orbit_problem *from, const knot *original,
             const orbit_problem *to);

#endif
