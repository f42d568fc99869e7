/* What is noted of a run as it goes, in memory that does not grow with its length. A signal is a
 * state at one of the positions watched; all is read from the steps' polynomials. */
#ifndef HOPFKIT_WATCH_H
#define HOPFKIT_WATCH_H

#include "integrate/integrator.h"
#include "sweep/laps.h"
#include "sweep/plan.h"

/* The second half of the run is cut into this many. */
enum { WINDOWS = 4 };

typedef struct {
    double time, value;
} peak;

typedef struct {
    hk_interval lead; /* roughly, in the second quarter */
    hk_interval windows[WINDOWS];
    double value;   /* the latest */
    double heading; /* the sign of its slope there */
    bool is_rising;
    peak turn; /* the highest so far while it rises, else the lowest */
    size_t peak_count;
    peak *peaks; /* a ring of the last plan->most_maxima, or NULL */
} signal_notes;

typedef struct {
    const sweep_plan *plan;
    size_t count; /* of signals: by state, then by position */
    signal_notes *signals;
    double *initial_sizes; /* by state: 1 + a bound on its magnitude at t = 0 */
    double *polynomials;   /* with a domain: each signal's in the last step */
    double noise;          /* what integration may add to a signal, as a share of 1 + its size */
    double edge;           /* where the present window ends */
    size_t window;         /* the present one, counted from 1; 0 in the first half */
    /* A lap ends when the pilot signal rises through the level, having been clearly below it. */
    size_t pilot;
    double level;
    bool is_armed;
    double lap_start; /* NaN before the first crossing */
    hk_interval lap_range;
    laps laps;
} watch;

watch *watch_new(arena *arena, const sweep_plan *plan);

/* Forgets the last run. */
void watch_begin(watch *watch, const integrator *run);

/* Notes the step just taken in each lane whose bit is set. */
void watch_steps(watch *const *watches, integrator *const *runs, unsigned taken);

/* The signal whose maxima stand for a state's. */
const signal_notes *featured_signal(const watch *watch, size_t state);

static inline double width_of(hk_interval range)
{
    return range.high - range.low;
}

static inline double magnitude_of(hk_interval range)
{
    return larger(-range.low, range.high);
}

static inline hk_interval hull_of(hk_interval a, hk_interval b)
{
    return (hk_interval){lesser(a.low, b.low), larger(a.high, b.high)};
}

#endif
