/* The command `cycles`. */
#ifndef HOPFKIT_CYCLES_H
#define HOPFKIT_CYCLES_H

#include "analyze/analyze.h"
#include "command/portrait.h"

#include <hopfkit/cycles.h>

enum { DIAGRAM_FIGURE, PERIOD_FIGURE, PROFILES_FIGURE };

typedef struct {
    hk_cycle_branches public;
    survey_list equilibria; /* traced for a figure */
    portrait portrait;
} cycles;

/* For a report: the branches from the Hopf points at which this equilibrium loses stability. */
const cycles *cycles_bounding_stability(const request *request, survey *survey);

#endif
