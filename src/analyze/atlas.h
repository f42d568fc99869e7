/* All the branches over a range, each surveyed. */
#ifndef HOPFKIT_ATLAS_H
#define HOPFKIT_ATLAS_H

#include "analyze/survey.h"

typedef LIST(survey *) survey_list;

typedef struct {
    const study *study;
    survey_list surveys; /* positive equilibria first */
} atlas;
typedef LIST(atlas) atlas_list;

/* Marks the parameters that stand in delays. An alias is a definition such as tau1 = tau. */
bool *delay_parameters(arena *arena, const model *model, bool follows_aliases);

/* The range drawn in, towards the present value, until no delay is negative at its ends. */
variation with_valid_delays(arena *arena, const model *model, variation varied);

/* One atlas for each range of the request; without any, for each delay; without any of those, a
 * single one in which nothing is varied. The studies live in `arena`. */
atlas_list map_branches(arena *arena, const request *request);

#endif
