/* Expressions compiled to a straight line of instructions, and its evaluators. A tape holds its
 * own working values, so it belongs to one thread. */
#ifndef HOPFKIT_TAPE_H
#define HOPFKIT_TAPE_H

#include "base/numbers.h"
#include "expr/graph.h"

typedef struct {
    operation op;
    uint32_t a, b; /* slots */
} instruction;

/* A value with a bound on its error. */
typedef struct {
    cplx value;
    double error;
} estimate;

/* Slots hold the inputs, then the constants, then one result for each instruction. The
 * instructions come in sections, so that what has not changed need not be run again. */
typedef enum { ON_PARAMETERS, ON_THE_PAST, ON_THE_PRESENT, SECTIONS } section;

typedef struct {
    arena *arena;
    size_t input_count, parameter_count, constant_count, output_count;
    node *constants;
    LIST(instruction) code;
    size_t starts[SECTIONS + 1];
    uint32_t *outputs; /* slots */
    double *values;
    bool is_set_up;
    estimate *estimates;
} tape;

/* `inputs` are the leaves that the outputs may use, parameters first. */
tape *tape_compile(arena *arena, const graph *graph, const expr *inputs, size_t input_count,
                   const expr *outputs, size_t output_count);

static inline size_t tape_first_result(const tape *tape)
{
    return tape->input_count + tape->constant_count;
}

void tape_run(tape *tape, const double *inputs, double *outputs);

/* Carries a running error bound along. Only directions may be complex. A value that rounding could
 * put on either side of a jump gets an infinite error. */
void tape_estimate(tape *tape, const estimate *inputs, estimate *outputs);

/* A real input known to its last bit, and to within `error`. */
static inline estimate rounded(double value, double error)
{
    return (estimate){value, error + EPSILON * fabs(value)};
}

/* Whether rounding alone could explain a value's distance from zero. */
static inline bool is_noise(estimate e)
{
    return e.value == 0 || (norm1(e.value) <= 4 * e.error && e.error < INFINITY);
}

#endif
