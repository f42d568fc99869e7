#include "sweep/laps.h"

enum {
    LAPS_FOR_IRREGULAR = 48,
    REPEATS_FOR_IRREGULAR = 16,
    REPEATS_FOR_APPROACH = 6,
    REPEATS_FOR_JITTER = 10,
    LONGEST_NEW_CYCLE = 16
};

/* Shares of the swing: what may be left of a transient, and what still looks like a repeat. */
static const double SETTLED = 1e-3, NEAR = 0.02;

/* Laps are numbered from the oldest that is kept. */
typedef struct {
    const laps *laps;
    size_t count;
    double swing, noise;
    double floor; /* differences below this are none */
} series;

static const double *row_of(const series *s, size_t number)
{
    return lap_row(s->laps, s->laps->count - s->count + number);
}

static double distance(const series *s, size_t a, size_t b)
{
    const double *first = row_of(s, a), *second = row_of(s, b);
    double largest = 0;
    for (size_t k = LAP_LENGTH; k < s->laps->width; k++)
        largest = larger(largest, fabs(first[k] - second[k]) * s->laps->weights[k]);
    return largest;
}

/* How far the `length` laps before `end` are from those `lag` earlier. It stops above `limit`. */
static double mismatch(const series *s, size_t lag, size_t end, size_t length, double limit)
{
    double largest = 0;
    for (size_t j = end; j > lag && j + length > end && largest <= limit; j--)
        largest = larger(largest, distance(s, j - 1, j - 1 - lag));
    return largest;
}

/* The evidence for a cycle of `lag` laps: the change over one cycle, and over nearly half of all
 * the laps, each at the end and that much earlier. A slow approach shows only in the second. */
typedef struct {
    size_t lag;
    double step, early_step, shift, early_shift;
} evidence;

static size_t tail_length(const series *s, size_t lag)
{
    return lag > s->count / 4 ? lag : s->count / 4;
}

static evidence evidence_for(const series *s, size_t lag, double step)
{
    size_t n = s->count, span = (n - lag) / 2 / lag * lag;
    if (span == 0)
        return (evidence){lag, step, step, INFINITY, INFINITY};
    return (evidence){lag, step, mismatch(s, lag, n - span, tail_length(s, lag), INFINITY),
                      mismatch(s, span, n, lag, INFINITY),
                      mismatch(s, span, n - span, lag, INFINITY)};
}

/* Still, or converging geometrically with little left to go. The algebraic approach at a
 * bifurcation shrinks the shift by no more than half. */
static bool has_settled(const series *s, evidence e)
{
    if (larger(e.step, e.shift) <= s->floor)
        return true;
    /* Chaos, too, may close in on a cycle for a few turns. */
    return s->count >= REPEATS_FOR_APPROACH * e.lag &&
           larger(e.step, e.shift) <= SETTLED * s->swing &&
           (e.step <= s->floor || e.step <= 0.4 * e.early_step) &&
           (e.shift <= s->floor || e.shift <= 0.4 * e.early_shift);
}

/* Averaged over as many cycles as agree with the last. */
static double period_of(const series *s, size_t lag)
{
    size_t last = s->count - 1, cycles = 1;
    while ((cycles + 1) * lag <= s->count &&
           distance(s, last, last - cycles * lag) <= s->floor / 10)
        cycles++;
    const double *first = row_of(s, s->count - cycles * lag);
    return (row_of(s, last)[LAP_END] - first[LAP_END] + first[LAP_LENGTH]) / (double)cycles;
}

static rhythm periodic(const series *s, size_t lag, hk_doubt doubt)
{
    size_t back = (s->count - lag) / lag * lag;
    return (rhythm){HK_PERIODIC, doubt, period_of(s, lag),
                    back ? mismatch(s, back, s->count, lag, INFINITY) : NAN, doubt == HK_SETTLED};
}

/* A cycle is longer than its parts only if they differ by far more than it still changes. Just
 * short of a period doubling they do not. */
static rhythm shortest_cycle(const series *s, evidence e)
{
    double least = larger(10 * s->floor, 100 * e.shift);
    for (size_t part = 1; part < e.lag; part++)
        if (e.lag % part == 0 && mismatch(s, part, s->count, e.lag, least) <= least)
            return periodic(s, part, HK_DRIFTING);
    return periodic(s, e.lag, HK_SETTLED);
}

/* Whether the mismatch at a lag grows or fades. Smooth weights average a quasi-periodic sequence
 * far better than even ones; a chaotic one is monotone over six parts once in 360 times. */
static bool has_trend(const series *s, size_t lag)
{
    enum { PARTS = 6 };
    size_t length = (s->count - lag) / PARTS, rises = 0;
    double means[PARTS] = {0};
    for (size_t part = 0; part < PARTS; part++) {
        for (size_t j = 0, at = s->count - (PARTS - part) * length; j < length; j++, at++) {
            double share = ((double)j + 0.5) / (double)length;
            means[part] += square(share * (1 - share) * distance(s, at, at - lag));
        }
        rises += part > 0 && means[part] > means[part - 1];
    }
    double ends = means[PARTS - 1] / means[0],
           halves = (means[3] + means[4] + means[5]) / (means[0] + means[1] + means[2]);
    return ((rises == 0 || rises == PARTS - 1) && fabs(ends - 1) > 2e-3) || halves > 4 ||
           halves < 0.25;
}

static size_t closest_lag(const series *s, size_t first, size_t last)
{
    size_t closest = first;
    double least = INFINITY;
    for (size_t lag = first; lag <= last; lag++) {
        double found = mismatch(s, lag, s->count, s->count / 2, least);
        closest = found < least ? lag : closest;
        least = lesser(least, found);
    }
    return closest;
}

/* A modulation of a cycle that fades or builds up: at the same phase later, the mismatch has nearly
 * always changed the same way. On a torus or in chaos it has not. */
static bool has_changing_modulation(const series *s)
{
    size_t lag = closest_lag(s, 1, s->count / 4),
           later = closest_lag(s, s->count / 4 + 1, s->count / 2), pairs = s->count - later - lag,
           falls = 0;
    for (size_t j = lag; j + later < s->count; j++)
        falls += distance(s, j + later, j + later - lag) < distance(s, j, j - lag);
    return 8 * falls < pairs || 8 * (pairs - falls) < pairs;
}

/* Transient chaos that has only just given way to a cycle. */
static bool ends_in_cycle(const series *s)
{
    double limit = SETTLED * s->swing;
    for (size_t lag = 1; lag <= LONGEST_NEW_CYCLE; lag++)
        if (mismatch(s, lag, s->count, lag + 4, limit) <= limit &&
            mismatch(s, lag, s->count, s->count, 30 * limit) > 30 * limit)
            return true;
    return false;
}

static rhythm irregular(const series *s)
{
    hk_doubt doubt = s->swing < 10 * s->noise        ? HK_TOO_COARSE
                     : s->count < LAPS_FOR_IRREGULAR ? HK_TOO_SHORT
                     : has_trend(s, 1) || has_changing_modulation(s) || ends_in_cycle(s)
                         ? HK_DRIFTING
                         : HK_SETTLED;
    return (rhythm){HK_IRREGULAR, doubt, NAN, NAN, false};
}

/* It nearly repeats: a cycle not yet reached, unless the mismatch has long stayed as it is. */
static rhythm near_cycle(const series *s, evidence e)
{
    /* A sensitive orbit magnifies the noise, but unlike a drift that does not add up. */
    if (s->count >= REPEATS_FOR_JITTER * e.lag &&
        e.step <= lesser(30 * s->noise, 1e-4 * s->swing) && e.shift <= 2 * e.step &&
        e.step <= 4 * e.early_step && e.early_step <= 4 * e.step)
        return shortest_cycle(s, e);
    if (s->count < LAPS_FOR_IRREGULAR || s->count < REPEATS_FOR_IRREGULAR * e.lag)
        return periodic(s, e.lag,
                        e.shift < INFINITY && (e.shift > 2 * e.step || e.step < e.early_step / 2)
                            ? HK_DRIFTING
                            : HK_TOO_SHORT);
    if (e.shift > 3 * e.step || has_trend(s, e.lag))
        return periodic(s, e.lag, HK_DRIFTING);
    return e.step <= 100 * s->noise ? periodic(s, e.lag, HK_TOO_COARSE) : irregular(s);
}

rhythm rhythm_of(const laps *laps, double swing, double noise)
{
    series s = {laps, laps->count < MOST_LAPS ? laps->count : MOST_LAPS, swing, noise,
                lesser(noise, SETTLED * swing)};
    if (s.count < 3)
        return periodic(&s, 1, HK_TOO_SHORT);
    double spread = mismatch(&s, 1, s.count, s.count / 2, INFINITY);
    /* On a torus some lag comes within about spread/lag by chance. With few laps it is a guess
     * anyway. */
    double telling = spread * (s.count < LAPS_FOR_IRREGULAR ? 0.3 : 0.05);
    evidence best = {0};
    for (size_t lag = 1; lag <= s.count / 2; lag++) {
        double step = mismatch(&s, lag, s.count, tail_length(&s, lag), NEAR * swing);
        if (step > NEAR * swing)
            continue;
        evidence e = evidence_for(&s, lag, step);
        if (has_settled(&s, e))
            return shortest_cycle(&s, e);
        bool is_telling = lag == 1 || step * (double)lag <= telling,
             is_better = step < best.step / 5 && best.step > 0.9 * best.early_step;
        if (is_telling && (best.lag == 0 || is_better))
            best = e;
    }
    return best.lag ? near_cycle(&s, best) : irregular(&s);
}
