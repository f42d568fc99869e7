/* Counts on a grid, a column at a time, from the crossings along it. */
#ifndef HOPFKIT_GRID_H
#define HOPFKIT_GRID_H

#include "chart/curves.h"

/* Where no root is unstable but one lies on the axis. The public grid has 0 there. */
enum { COUNT_MARGINAL = -4 };

typedef struct {
    size_t size[2];
    int *counts;
} raster;

/* A column with more crossings than the curves account for has the missing curves traced. */
raster count_on_grid(arena *arena, curve_set *set, const size_t size[2], size_t threads);

#endif
