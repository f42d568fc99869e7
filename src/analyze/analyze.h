/* The command `analyze`. */
#ifndef HOPFKIT_ANALYZE_H
#define HOPFKIT_ANALYZE_H

#include "analyze/atlas.h"

enum { MOST_DRAWN_SPECTRA = 4 };

typedef struct analysis {
    hk_analysis public;
    const char *unit; /* the state whose component of q is 1, or NULL for |q| = 1 */
    bool is_time_rescaled, has_certificates;
    survey_list featured; /* the few branches that figures and reports show */
} analysis;

/* Gathers the atlases, scales the normal forms as the request asks, and flags what is undecided. */
analysis *analysis_of(const request *request, atlas_list atlases);

bool bounds_stability(const hk_branch *branch, const hk_hopf *hopf);

/* The first Hopf point at which stability changes, else the first; NULL if there is none. */
const hk_hopf *leading_hopf(const hk_branch *branch);

/* Chooses the featured branches, and traces their leading roots. */
void feature_branches(const request *request, analysis *analysis);

/* Flags the job on behalf of an equilibrium, if there is a cause. */
void flag_undecided(const request *request, const double *state, const char *cause);

#endif
