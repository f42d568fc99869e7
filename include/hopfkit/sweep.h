/* The command `sweep`. docs/sweep.md says how a run is judged. */
#ifndef HOPFKIT_SWEEP_API_H
#define HOPFKIT_SWEEP_API_H

#include <hopfkit/core.h>

typedef enum { HK_EQUILIBRIUM = 0, HK_PERIODIC = 1, HK_IRREGULAR = 2, HK_DIVERGED = 3 } hk_regime;

/* Why a member's regime is only the likeliest reading. */
typedef enum {
    HK_SETTLED = 0,
    HK_TOO_SHORT = 1,     /* too few oscillations, or delays, to tell */
    HK_DECAYING = 2,      /* its swing still shrinks */
    HK_GROWING = 3,       /* its swing, or a small state, still grows */
    HK_DRIFTING = 4,      /* it still changes in another way */
    HK_TRANSIENT = 5,     /* it has settled, but so late that the extremes include the approach */
    HK_UNSTABLE_REST = 6, /* it rests at an unstable equilibrium */
    HK_TOO_COARSE = 7,    /* the tolerance hides the answer, or is not met in space */
    HK_UNDEFINED = 8,     /* the equations or the history became NaN */
    HK_STALLED = 9        /* the step collapsed without a blow-up */
} hk_doubt;

/* One run, judged by its second half. What does not apply is NaN. */
typedef struct {
    double values[2]; /* of the varied parameters */
    hk_regime regime;
    hk_doubt doubt;
    double period;
    double drift;            /* what is left of the transient, on the scale of the tolerance */
    double reached;          /* the end time, or where it diverged */
    const double *min, *max; /* by state */
    /* By state, with one parameter: its distinct local maxima, ascending, or its value at rest. */
    const size_t *maxima_counts;
    const double *const *maxima;
} hk_member;

typedef struct {
    size_t parameter_count; /* 1 or 2 */
    const char *parameters[2];
    hk_interval ranges[2];
    size_t grid_size[2]; /* the second is 1 with one parameter */
    double until, tolerance;
    size_t done_count;    /* the whole grid, unless it was cancelled */
    size_t resumed_count; /* how many of those came from the output file */
    size_t unsettled_count;
    size_t member_count;             /* done_count, or 0 if the rows were streamed */
    const hk_member *const *members; /* the i-th x and j-th y is at i * grid_size[1] + j */
    const char *undecided;           /* why it stopped short; NULL if it did not */
} hk_ensemble;

/* With the option "output" it appends each row to that file, and first takes over the members that
 * the file holds already. Cancelling gives HK_CANCELLED with the members so far. Members that
 * diverge or do not settle are findings, so they leave the status HK_OK. The functions for progress
 * and streaming are called on the caller's thread. */
HK_API hk_command_fn hk_sweep;

HK_API const hk_ensemble *hk_result_ensemble(const hk_result *result);

#endif
