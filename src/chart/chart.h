/* The command `chart`. */
#ifndef HOPFKIT_CHART_H
#define HOPFKIT_CHART_H

#include "chart/grid.h"

typedef struct {
    hk_stability_chart public;
    raster raster; /* that the regions come from */
} chart;

/* `near` picks the equilibrium, and may be NULL. A figure gets a finer raster. */
const chart *chart_of(const request *request, const variation varied[2], const double *near,
                      bool is_for_figure);

#endif
