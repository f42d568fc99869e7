/* Rows of a solution, kept at a bounded number however long it runs, for drawing it. */
#ifndef HOPFKIT_TRACE_H
#define HOPFKIT_TRACE_H

#include "integrate/integrator.h"

/* A row is the time, every state at each point, and then those again `delay` earlier, if that is
 * not 0. */
typedef struct {
    size_t points, width, count, capacity;
    double delay, spacing;
    hk_interval domain;
    double *rows;
} trace;

enum { MAP_POINTS = 161 };

trace *trace_new(arena *arena, const integrator *run, double delay, size_t points);

/* Adds the rows that the integrator has passed. */
void trace_follow(trace *trace, integrator *run);

#endif
