/* The command `sweep`. */
#ifndef HOPFKIT_SWEEP_H
#define HOPFKIT_SWEEP_H

#include "chart/chart.h"
#include "command/portrait.h"
#include "sweep/plan.h"

#include <hopfkit/sweep.h>

enum { PORTRAIT_ORBIT, PORTRAIT_REGIME, PORTRAIT_AMPLITUDE, PORTRAIT_PERIODS };

typedef struct {
    hk_ensemble public;
    sweep_plan plan;
    bool is_streamed;
    portrait portrait;  /* with --figure */
    const chart *chart; /* for the curves over a map; or NULL */
} ensemble;

#endif
