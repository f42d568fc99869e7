/* All spatial modes together: how many must be looked at, and their roots. */
#ifndef HOPFKIT_MODES_H
#define HOPFKIT_MODES_H

#include "spectrum/linearise.h"
#include "spectrum/roots.h"

typedef struct {
    size_t count; /* modes from this one on have no root on the line */
    long tail;    /* and this many right of it, each; HK_COUNT_UNKNOWN if `count` is only a guess */
} mode_bound;

/* Why a tail may be unknown. */
extern const char UNBOUNDED_MODES[];

/* The bound for the line Re lambda = sigma. With sigma = 0 it holds for every value of the delays
 * of those lags that `is_varied` marks; that may be NULL. */
mode_bound bound_modes(job *job, const linearisation *linear, double sigma, const bool *is_varied);

/* Stability over all modes. An instability in one is certain even if the count is unknown. */
typedef struct {
    census count;
    hk_stability stability;
    const char *undecided; /* or NULL */
} verdict;

verdict judge_stability(job *job, const linearisation *linear);
verdict stability_at(const steady *steady, equilibrium e);

typedef struct {
    root root;
    size_t mode;
} modal_root;
typedef LIST(modal_root) modal_root_list;

/* The `wanted` rightmost roots or more, by falling real part. *shortfall, unless it stays NULL,
 * says why there are fewer or why some may be missing. */
modal_root_list rightmost_of_all_modes(arena *arena, const linearisation *linear, long wanted,
                                       const char **shortfall);

#endif
