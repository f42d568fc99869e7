#include "sweep/regime.h"

#include "spectrum/modes.h"

#include <string.h>

enum { LAST = WINDOWS - 1 };

/* What the extremes may keep of a transient, as a share of a signal's scale. */
static const double LEFTOVER = 1e-3;
static const double LARGEST_AT_REST = 1e-4; /* however loose the tolerance */

hk_interval range_from(const signal_notes *signal, size_t first)
{
    hk_interval range = signal->windows[first];
    for (size_t k = first + 1; k < WINDOWS; k++)
        range = hull_of(range, signal->windows[k]);
    return range;
}

/* Signals are compared as the tolerance measures them. */
static double size_of(const signal_notes *signal)
{
    return 1 + magnitude_of(range_from(signal, 0));
}

/* The largest swing of any signal: in each window, in the last two, and in all. */
typedef struct {
    double windows[WINDOWS], late, whole;
} swings;

static swings swings_of(const watch *w)
{
    swings found = {{0}, 0, 0};
    for (const signal_notes *signal = w->signals; signal < w->signals + w->count; signal++) {
        double size = size_of(signal);
        for (size_t k = 0; k < WINDOWS; k++)
            found.windows[k] = larger(found.windows[k], width_of(signal->windows[k]) / size);
        found.late = larger(found.late, width_of(range_from(signal, WINDOWS / 2)) / size);
        found.whole = larger(found.whole, width_of(range_from(signal, 0)) / size);
    }
    return found;
}

/* Whether each value is more than `factor` times the one before, or else less. */
static bool grows_by(const double values[WINDOWS], double factor)
{
    return values[1] > factor * values[0] && values[2] > factor * values[1] &&
           values[3] > factor * values[2];
}

static bool shrinks_by(const double values[WINDOWS], double factor)
{
    return values[1] < factor * values[0] && values[2] < factor * values[1] &&
           values[3] < factor * values[2];
}

static void magnitudes_of(const signal_notes *signal, double magnitudes[WINDOWS])
{
    for (size_t k = 0; k < WINDOWS; k++)
        magnitudes[k] = magnitude_of(signal->windows[k]);
}

/* How many times its first size a signal has become that grows without slowing; 0 if none does. */
static double runaway_factor(const watch *w)
{
    double largest = 0, m[WINDOWS];
    for (size_t k = 0; k < w->count; k++) {
        magnitudes_of(&w->signals[k], m);
        if (grows_by(m, 1.1) && m[3] - m[2] >= 0.9 * (m[1] - m[0]))
            largest = larger(largest, m[3] / w->initial_sizes[k / w->plan->points]);
    }
    return largest;
}

/* Motion too small for the tolerance to notice, which yet leads somewhere: a state that invades
 * from almost nothing, or one that creeps one way without slowing. */
static hk_doubt hidden_motion(const watch *w)
{
    for (const signal_notes *signal = w->signals; signal < w->signals + w->count; signal++) {
        const hk_interval *r = signal->windows;
        double m[WINDOWS], first = r[1].low - r[0].low, last = r[3].low - r[2].low;
        magnitudes_of(signal, m);
        if (m[0] > SMALLEST_FOLLOWED && grows_by(m, 1.1))
            return HK_GROWING;
        bool is_one_way =
            (r[0].high <= r[1].low && r[1].high <= r[2].low && r[2].high <= r[3].low) ||
            (r[0].low >= r[1].high && r[1].low >= r[2].high && r[2].low >= r[3].high);
        if (is_one_way && fabs(last) > larger(0.7 * fabs(first), 1e3 * EPSILON * m[3]))
            return HK_DRIFTING;
    }
    return HK_SETTLED;
}

/* The stability of the uniform equilibrium that the run ends at or circles, if there is one. */
static hk_stability stability_nearby(const watch *w, steady *steady, const double *values,
                                     double swing)
{
    if (!steady)
        return HK_UNKNOWN;
    arena *scratch = arena_open(steady->dynamics->arena->job);
    size_t n = steady->n, points = w->plan->points;
    double *u = NEW(scratch, double, n + MOST_FREE);
    memcpy(u + n, values, MOST_FREE * sizeof *u);
    for (size_t k = 0; k < w->count; k++) {
        hk_interval range = w->signals[k].windows[LAST];
        u[k / points] += (range.low + range.high) / 2 / (double)points;
    }
    equilibrium rest;
    bool is_near = equilibrium_polish(scratch, steady, u, false, &rest);
    for (size_t k = 0; k < w->count && is_near; k++)
        is_near = fabs(rest.u[k / points] - w->signals[k].value) <=
                  (3 * swing + 10 * w->noise) * size_of(&w->signals[k]);
    hk_stability stability = is_near ? stability_at(steady, rest).stability : HK_UNKNOWN;
    arena_close(scratch);
    return stability;
}

/* Whether every signal stays, from this window on, within a small share of the largest it has been.
 */
static bool stays_put(const watch *w, size_t first)
{
    for (size_t k = 0; k < w->count; k++) {
        const signal_notes *signal = &w->signals[k];
        double scale = larger(w->initial_sizes[k / w->plan->points], size_of(signal)) - 1;
        if (width_of(range_from(signal, first)) >
            larger(LEFTOVER * scale, lesser(w->noise, LARGEST_AT_REST) * size_of(signal)))
            return false;
    }
    return true;
}

static rhythm rhythm_seen(watch *w, const swings *swing)
{
    laps *laps = &w->laps;
    if (laps->count == 0)
        return (rhythm){HK_PERIODIC, HK_TOO_SHORT, NAN, NAN, false};
    double longest = 0;
    for (size_t k = 0; k < laps->count && k < MOST_LAPS; k++)
        longest = larger(longest, lap_row(laps, k)[LAP_LENGTH]);
    for (size_t k = 0; k < w->count; k++)
        laps->weights[LAP_SIGNALS + k] = 1 / size_of(&w->signals[k]);
    laps->weights[LAP_LOW] = laps->weights[LAP_HIGH] = laps->weights[LAP_SIGNALS + w->pilot];
    laps->weights[LAP_LENGTH] = swing->late / longest;
    rhythm found = rhythm_of(laps, swing->late, w->noise);
    if (w->plan->until - w->lap_start > (found.repeats ? 1.01 : 2) * longest)
        return (rhythm){found.regime, HK_DRIFTING, NAN, NAN, false}; /* it has left the section */
    return found;
}

/* The last two windows hold a whole cycle, so what the first two add to its extremes is transient.
 */
static void settle_on_cycle(const watch *w, const swings *swing, hk_member *member)
{
    double excess = 0;
    for (const signal_notes *signal = w->signals; signal < w->signals + w->count; signal++)
        excess = larger(
            excess, (width_of(range_from(signal, 0)) - width_of(range_from(signal, WINDOWS / 2))) /
                        size_of(signal));
    member->drift = larger(member->drift, excess);
    member->doubt = hidden_motion(w);
    if (member->doubt == HK_SETTLED && excess > larger(LEFTOVER * swing->late, w->noise))
        member->doubt = HK_TRANSIENT;
}

static void come_to_rest(const swings *swing, hk_doubt doubt, hk_member *member)
{
    member->regime = HK_EQUILIBRIUM;
    member->doubt = doubt;
    member->period = NAN;
    member->drift = swing->whole;
}

static hk_doubt doubt_at_rest(const watch *w, const swings *swing, hk_stability stability)
{
    hk_doubt hidden = stability == HK_STABLE ? HK_SETTLED : hidden_motion(w);
    return stability == HK_UNSTABLE                                ? HK_UNSTABLE_REST
           : hidden != HK_SETTLED                                  ? hidden
           : stability != HK_STABLE && grows_by(swing->windows, 2) ? HK_GROWING
           : stays_put(w, 0)                                       ? HK_SETTLED
                                                                   : HK_TRANSIENT;
}

/* Near a Hopf point the run alone cannot tell a dying oscillation from one that shrinks onto a
 * small cycle; the stability of the equilibrium inside it can. */
static void judge_decay(const watch *w, const swings *swing, hk_stability stability,
                        hk_member *member)
{
    const double *a = swing->windows;
    bool oscillates = w->signals[w->pilot].peak_count >= 2;
    /* The limit by Aitken's extrapolation is a[3] - fall^2/(slowing). */
    double fall = a[2] - a[3], slowing = a[1] - a[2] - fall;
    bool levels_off = slowing > 0.4 * fall && square(fall) < slowing * a[3] / 2;
    if (oscillates && (stability == HK_UNSTABLE || levels_off)) {
        member->doubt = HK_DECAYING;
        return;
    }
    bool has_arrived = stability == HK_STABLE && shrinks_by(a, 0.5) && stays_put(w, LAST);
    come_to_rest(swing, has_arrived ? doubt_at_rest(w, swing, stability) : HK_DECAYING, member);
}

void judge_regime(watch *w, steady *steady, hk_member *member)
{
    swings swing = swings_of(w);
    double runaway = runaway_factor(w), still = lesser(w->noise, LARGEST_AT_REST);
    member->period = member->drift = NAN;
    if (runaway > 10) {
        member->regime = HK_DIVERGED;
        member->doubt = runaway > 1e30 ? HK_SETTLED : HK_GROWING;
        return;
    }
    rhythm found = swing.late > still ? rhythm_seen(w, &swing) : (rhythm){0};
    member->regime = found.regime;
    member->doubt = found.doubt;
    member->period = found.period;
    member->drift = found.drift;
    /* Chaos may shrink or grow from window to window by chance, but not by much. */
    double change = found.regime == HK_IRREGULAR ? 1.1 : 1 + 1e-4;
    if (found.repeats)
        settle_on_cycle(w, &swing, member);
    else if (swing.windows[LAST] <= still)
        come_to_rest(&swing,
                     doubt_at_rest(w, &swing, stability_nearby(w, steady, member->values, still)),
                     member);
    else if (shrinks_by(swing.windows, 1 / change))
        judge_decay(w, &swing, stability_nearby(w, steady, member->values, swing.late), member);
    else if (w->signals[w->pilot].peak_count < 2 && w->laps.count == 0)
        come_to_rest(&swing, w->signals[w->pilot].peak_count ? HK_TOO_SHORT : HK_DRIFTING, member);
    else if (grows_by(swing.windows, change))
        member->doubt = HK_GROWING;
    else if (found.doubt == HK_SETTLED)
        member->doubt = hidden_motion(w);
}
