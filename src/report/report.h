/* The command `report`: everything that the document says, computed. */
#ifndef HOPFKIT_REPORT_H
#define HOPFKIT_REPORT_H

#include "analyze/analyze.h"
#include "chart/chart.h"
#include "cycles/cycles.h"
#include "report/polynomial.h"
#include "report/trial.h"
#include "spectrum/modes.h"

/* The derivative of one equation by one state at one of the model's lags. */
typedef struct {
    size_t row, state, lag;
    expr formula; /* in the model's graph; its states stand for the equilibrium */
} linear_term;

/* One featured branch. */
typedef struct {
    const survey *survey;
    double *term_values; /* for each linear term, at the branch's `at` */
    linearisation linear;
    polynomial determinant, frequencies;
    size_t mode; /* of the frequency equation */
    verdict undelayed;
    modal_root_list undelayed_roots;
    const trials *trials; /* or NULL */
    const cycles *cycles;
} chapter;

typedef struct {
    const analysis *analysis;
    LIST(linear_term) terms; /* none if they are too many to read */
    LIST(chapter) chapters;
    const chart *chart; /* of the first chapter, if the model has two delays */
} report;

#endif
