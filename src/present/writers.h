/* Each command's result in each format. `view` is that command's. */
#ifndef HOPFKIT_WRITERS_H
#define HOPFKIT_WRITERS_H

#include "command/request.h"
#include "present/plain.h"

typedef void writer(page *page, const void *view);

writer analysis_text, analysis_json, analysis_csv;
writer trajectory_text, trajectory_json, trajectory_csv;
writer chart_text, chart_json, chart_csv;
writer cycles_text, cycles_json, cycles_csv;
writer verdicts_text, verdicts_json, verdicts_csv;
writer ensemble_text, ensemble_json, ensemble_csv;
writer spectra_text, spectra_json, spectra_csv;

#endif
