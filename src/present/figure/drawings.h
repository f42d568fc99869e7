/* Each command's figure. `view` is that command's. */
#ifndef HOPFKIT_DRAWINGS_H
#define HOPFKIT_DRAWINGS_H

#include "present/figure/figure.h"
#include "report/trial.h"

#include <hopfkit/chart.h>

typedef void drawing(figure *figure, const void *view);

drawing draw_analysis, draw_spectra, draw_simulation, draw_chart, draw_cycles, draw_ensemble;

/* Sets up the axes of a plane of two parameters, with the key below. */
void begin_plane(figure *figure, const char *const parameters[2], const hk_interval window[2]);

/* Adds a chart's curves to the plot being built. If `is_on_colour`, each gets a white border. */
void draw_chart_curves(figure *figure, const hk_stability_chart *chart, bool is_on_colour);

/* One panel: the leading real part against the parameter. */
void draw_leading_root(figure *figure, const survey *survey);

void draw_trials(figure *figure, const trials *trials, const char *parameter);

#endif
