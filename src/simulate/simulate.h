/* The command `simulate`. */
#ifndef HOPFKIT_SIMULATE_H
#define HOPFKIT_SIMULATE_H

#include "command/page.h"
#include "command/portrait.h"
#include "simulate/trace.h"

#include <hopfkit/simulation.h>

enum { PORTRAIT_SERIES, PORTRAIT_PHASE, PORTRAIT_LAG, PORTRAIT_MAP };

typedef struct {
    hk_trajectory public;
    bool is_streamed, has_chosen_rows;
    const trace *trace; /* with --figure */
    portrait portrait;
} simulation;

/* The CSV heading, and the lines of one row of values. */
void write_trajectory_heading(page *page);
void write_trajectory_row(page *page, const hk_trajectory *trajectory, size_t row);

/* Many who write XPPAUT's `init` take it to set the history as well. */
void note_zero_history(const request *request, const dynamics *dynamics);

#endif
