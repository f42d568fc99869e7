/* Everything about one branch over a range: its crossings, stable intervals and Hopf points. */
#ifndef HOPFKIT_SURVEY_H
#define HOPFKIT_SURVEY_H

#include "analyze/events.h"
#include "analyze/study.h"

/* A Hopf point, with what later commands need of it. */
typedef struct {
    hk_hopf public;
    const cplx *q; /* of length 1; NULL for a multiple root */
} hopf_point;

typedef struct {
    hk_branch public;
    const study *study; /* these two live only as long as the study's arena */
    const branch *branch;
    bool has_families;
    critical_delays delays;
    double_list stretch_middles; /* in `at` */
    /* For a figure: the largest real part of any root along the branch. NaN parts its pieces. */
    double_list values, leading_parts, states;
} survey;

/* What stays valid after the study goes into `kept`. With `chooses_range`, the study's range is
 * only a least one for a pure delay, and is extended to show the first crossings. */
survey *survey_branch(arena *kept, const study *study, const branch *branch, bool chooses_range);

void trace_leading_root(arena *kept, survey *survey);

/* The least number of the form 1, 2, 4, 6 or 8 times a power of ten that is not below x. */
double round_up_nicely(double x);

#endif
