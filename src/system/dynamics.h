/* A model made ready for numerics: up to two parameters stay free, the rest become constants, and
 * the diffusion terms are set apart. It holds tapes, so each thread needs its own. */
#ifndef HOPFKIT_DYNAMICS_H
#define HOPFKIT_DYNAMICS_H

#include "expr/tape.h"
#include "model/model.h"

enum { MOST_FREE = 2, HIGHEST_FORM = 5 };

/* A state at one lag. The first n taps are the states now. */
typedef struct {
    size_t state, lag;
} tap;

/* The derivative of equation `row` by a tap, or by a state's Laplacian. */
typedef struct {
    size_t row, column;
    expr value;
} matrix_entry;
typedef LIST(matrix_entry) entry_list;

/* Tapes take as inputs the free parameters (always MOST_FREE of them), the taps, t and x. */
typedef struct {
    arena *arena;
    const model *model;
    graph *graph;
    size_t n;
    size_t free_count, free[MOST_FREE];
    double present[MOST_FREE]; /* the free parameters' values in the model */
    LIST(tap) taps;
    expr_list inputs;
    expr_list delays; /* by lag; distinct, and the first is ZERO */
    expr *reactions;
    entry_list jacobian, diffusion;
    expr left_end, length; /* of the domain */
    expr *parameter_images;
    size_t *lag_images;
    tape *reaction_tape, *jacobian_tape, *delay_tape, *linear_tapes[2],
        *form_tapes[HIGHEST_FORM + 1];
} dynamics;

dynamics *dynamics_new(arena *arena, const model *model, const variation *free, size_t free_count);

/* An expression of the model, in this graph. Laplacians become zero. */
expr dynamics_import(dynamics *dynamics, expr e);

static inline expr parameter_leaf(const dynamics *dynamics, size_t which)
{
    return dynamics->inputs.items[which];
}

static inline expr tap_leaf(const dynamics *dynamics, size_t tap)
{
    return dynamics->inputs.items[MOST_FREE + tap];
}

/* Where a parameter, tap, t or x stands among the inputs. */
static inline size_t input_index(const dynamics *dynamics, expr leaf)
{
    return leaf - dynamics->inputs.items[0];
}

static inline size_t time_input(const dynamics *dynamics)
{
    return MOST_FREE + dynamics->taps.count;
}

tape *dynamics_compile(dynamics *dynamics, const expr *outputs, size_t count);

/* Compiled on first use: the reactions, and the entries of `jacobian`. */
tape *reaction_tape(dynamics *dynamics);
tape *jacobian_tape(dynamics *dynamics);

/* Writes each lag's delay. */
void dynamics_delays(dynamics *dynamics, const double *parameters, double *delays);

/* The value of an expression in the free parameters. It compiles a tape, so it is not for loops. */
double dynamics_value(dynamics *dynamics, expr e, const double *parameters);

/* The derivative along direction number `which`, whose components are indexed like the inputs. */
expr dynamics_along(dynamics *dynamics, expr e, size_t which, unsigned kinds);

/* A tape whose inputs are followed by `direction_count` directions. */
tape *dynamics_compile_along(dynamics *dynamics, const expr *outputs, size_t count,
                             size_t direction_count);

/* The reactions' derivative of this order, along as many directions. */
tape *form_tape(dynamics *dynamics, size_t order);

/* Inputs for a tape, with room for directions, at rest in state u[0..n) with the parameters
 * u[n..n + MOST_FREE). `errors`, unless NULL, bounds those of the state. */
estimate *inputs_at_rest(arena *arena, const dynamics *dynamics, const double *u,
                         const double *errors, size_t direction_count);

#endif
