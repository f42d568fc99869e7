/* Simulations on either side of a Hopf point, to set beside what its normal form predicts. */
#ifndef HOPFKIT_TRIAL_H
#define HOPFKIT_TRIAL_H

#include "analyze/survey.h"
#include "simulate/trace.h"

typedef struct {
    double value;
    hk_stability equilibrium;
    double predicted; /* the amplitude of the cycle there; 0 if there is none, NaN if unknown */
    double simulated;
    enum {
        TRIAL_FINAL,     /* the amplitude at the end of the run */
        TRIAL_THRESHOLD, /* the amplitude that parts decay from growth: an unstable cycle's */
        TRIAL_ESCAPED    /* it left the neighbourhood, and was stopped */
    } meaning;
    const trace *trace;
} trial;

typedef struct {
    const hk_hopf *hopf;
    size_t state;   /* whose amplitude is given */
    trial sides[2]; /* below and above */
} trials;

/* NULL if the point is multiple, or has no room on one side. */
const trials *try_both_sides(arena *kept, const survey *survey, const hk_hopf *hopf);

#endif
