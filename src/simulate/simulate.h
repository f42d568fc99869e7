/* The command `simulate`. */
#ifndef HOPFKIT_SIMULATE_H
#define HOPFKIT_SIMULATE_H

#include "command/page.h"
#include "command/portrait.h"
#include "simulate/trace.h"

#include <hopfkit/simulation.h>

enum { PORTRAIT_SERIES, PORTRAIT_PHASE, PORTRAIT_LAG, PORTRAIT_MAP };

enum { USUAL_POINTS = 51 };

typedef struct {
    hk_trajectory public;
    bool is_streamed, has_chosen_rows;
    const trace *trace; /* with --figure */
    portrait portrait;
} simulation;

/* The CSV heading, and the lines of one row of values. */
void write_trajectory_heading(page *page);
void write_trajectory_row(page *page, const hk_trajectory *trajectory, size_t row);

/* The first equilibrium, or that of --near, for a model in which this state has no history. If
 * there is none, that is bad input. */
const double *rest_to_start_near(arena *arena, const request *request, const state *lacking);

/* For a model that has its whole history: --near, if given, is bad input. */
void refuse_needless_near(const request *request);

/* Many who write XPPAUT's `init` take it to set the history as well. */
void note_zero_history(const request *request, const dynamics *dynamics);

#endif
