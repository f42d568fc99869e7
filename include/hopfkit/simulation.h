/* The command `simulate`. */
#ifndef HOPFKIT_SIMULATION_H
#define HOPFKIT_SIMULATION_H

#include <hopfkit/core.h>

typedef struct {
    size_t row_count; /* 0 if the rows were streamed */
    size_t point_count;
    const double *times;
    const double *positions; /* NULL without a domain, where there is one point */
    const double *values;    /* by row, then by state, then by point */
    double reached;          /* the time up to which the solution was computed */
    size_t step_count, stiff_step_count;
    const char *undecided; /* why it stopped short or missed the tolerance; NULL if it did not */
    size_t aux_count;      /* of an XPPAUT file's `aux` quantities */
    const char *const *aux_names;
    const double *aux_values; /* by row, then by quantity */
} hk_trajectory;

/* A blow-up gives HK_UNDECIDED and cancelling HK_CANCELLED; both come with the rows so far. */
HK_API hk_command_fn hk_simulate;

HK_API const hk_trajectory *hk_result_trajectory(const hk_result *result);

#endif
