/* Each command's figure. `view` is that command's. */
#ifndef HOPFKIT_DRAWINGS_H
#define HOPFKIT_DRAWINGS_H

#include "present/figure/figure.h"
#include "report/trial.h"

typedef void drawing(figure *figure, const void *view);

drawing draw_analysis, draw_spectra, draw_simulation, draw_chart, draw_cycles;

/* One panel: the leading real part against the parameter. */
void draw_leading_root(figure *figure, const survey *survey);

void draw_trials(figure *figure, const trials *trials, const char *parameter);

#endif
