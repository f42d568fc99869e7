/* The command `analyze`. */
#ifndef HOPFKIT_ANALYZE_H
#define HOPFKIT_ANALYZE_H

#include "analyze/atlas.h"

typedef struct {
    hk_analysis public;
    const char *unit; /* the state whose component of q is 1, or NULL for |q| = 1 */
    bool is_time_rescaled;
} analysis;

/* Gathers the atlases, scales the normal forms as the request asks, and flags what is undecided. */
analysis *analysis_of(const request *request, atlas_list atlases);

/* Flags the job on behalf of an equilibrium, if there is a cause. */
void flag_undecided(const request *request, const double *state, const char *cause);

#endif
