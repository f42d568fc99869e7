#include "spectrum/tracker.h"

#include "base/cubic.h"

/* A root is matched with its own future if going on this many steps could bring it to the axis. */
static const double LOOKAHEAD = 3;
static const double NARROWEST = 1e-13; /* step, relative to the position */
enum { MOST_SAMPLES_PER_STEP = 3000 };

typedef struct {
    arena *arena;
    sampler sampler;
    double span;
    double finest; /* the width below which a doubtful root is taken to graze the axis */
    passage_list passages;
    long samples_left;
} tracker;

/* One root at two samples. */
typedef struct {
    root before, after;
    double from, to;
} track;
typedef LIST(track) track_list;

static cplx displacement(const tracker *t, cplx from, cplx to)
{
    cplx change = to - from;
    return t->sampler.is_logarithm ? cplx_of(creal(change), wrapped(cimag(change))) : change;
}

/* How far the trapezoidal rule misses: the size of the cubic term, and of any mismatch. */
static cplx defect(const tracker *t, track k)
{
    return displacement(
        t, k.before.value + (k.to - k.from) * (k.before.velocity + k.after.velocity) / 2,
        k.after.value);
}

static cubic real_part(track k)
{
    double step = k.to - k.from;
    return cubic_through(creal(k.before.value), step * creal(k.before.velocity),
                         creal(k.after.value), step * creal(k.after.velocity));
}

static cplx value_on(const tracker *t, track k, double share)
{
    double step = k.to - k.from,
           rise = cimag(step * (k.before.velocity + k.after.velocity) / 2 + defect(t, k));
    cubic imaginary =
        cubic_through(0, step * cimag(k.before.velocity), rise, step * cimag(k.after.velocity));
    return cplx_of(cubic_value(real_part(k), share),
                   cimag(k.before.value) + cubic_value(imaginary, share));
}

static long weight(const tracker *t, root r)
{
    return t->sampler.is_logarithm ? r.multiplicity : weight_of(r);
}

static bool take(tracker *t, arena *arena, const sample *near, double at, sample *taken)
{
    root_list guesses = {0};
    if (near)
        FOR_EACH (known, near->roots) {
            cplx move = (at - near->at) * known->velocity;
            PUSH(arena, guesses,
                 (root){.value = known->value + (isfinite(norm1(move)) ? move : 0)});
        }
    *taken = (sample){.at = at};
    t->samples_left--;
    return t->sampler.take(t->sampler.data, arena, guesses, taken);
}

static bool is_harmless(root r, double step, double guard)
{
    double re = creal(r.value);
    bool stays_far_left = re + LOOKAHEAD * step * fabs(creal(r.velocity)) < guard / 2;
    return stays_far_left || fabs(re) > LOOKAHEAD * step * sqrt(norm2(r.velocity)) + 4 * r.error;
}

/* Pairs one root with the unpaired root of the other sample that continues it best. */
static bool pair_up(tracker *t, arena *scratch, const sample *ends[2], bool *paired[2], int side,
                    size_t index, track_list *tracks)
{
    root own = ends[side]->roots.items[index];
    track best = {.from = 0};
    size_t partner = SIZE_MAX;
    double least = INFINITY;
    for (size_t j = 0; j < ends[!side]->roots.count; j++) {
        root other = ends[!side]->roots.items[j];
        if (paired[!side][j] || weight(t, other) != weight(t, own) ||
            other.multiplicity != own.multiplicity)
            continue;
        track candidate = {side ? other : own, side ? own : other, ends[0]->at, ends[1]->at};
        double miss = norm1(defect(t, candidate));
        if (miss < least) {
            least = miss;
            partner = j;
            best = candidate;
        }
    }
    double travel =
        (best.to - best.from) * (norm1(best.before.velocity) + norm1(best.after.velocity)) / 2;
    if (partner == SIZE_MAX ||
        !(least <= 0.05 * travel + 8 * (best.before.error + best.after.error)) ||
        (t->sampler.is_logarithm && travel > 3))
        return false;
    paired[side][index] = paired[!side][partner] = true;
    PUSH(scratch, *tracks, best);
    return true;
}

static bool match(tracker *t, arena *scratch, const sample *a, const sample *b, track_list *tracks)
{
    const sample *ends[2] = {a, b};
    bool *paired[2] = {NEW(scratch, bool, a->roots.count), NEW(scratch, bool, b->roots.count)};
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < ends[side]->roots.count; i++)
            if (!paired[side][i] &&
                !is_harmless(ends[side]->roots.items[i], b->at - a->at, ends[side]->guard) &&
                !pair_up(t, scratch, ends, paired, side, i, tracks))
                return false;
    return true;
}

typedef enum { COURSE_CLEAR, COURSE_CROSSING, COURSE_FLAT, COURSE_UNSURE } course;

static long side_change(track k)
{
    return (creal(k.after.value) > 0) - (creal(k.before.value) > 0);
}

static course course_of(const tracker *t, track k)
{
    cubic re = real_part(k);
    double step = k.to - k.from, noise = k.before.error + k.after.error;
    /* The second term covers a quartic bump, which the defect misses by symmetry. */
    double doubt = fabs(creal(defect(t, k))) / 2 +
                   0.03 * step * fabs(creal(k.after.velocity - k.before.velocity));
    hk_interval values = cubic_range(re), slopes = cubic_range(cubic_derivative(re));
    if (values.low > doubt + noise || values.high < -doubt - noise)
        return COURSE_CLEAR;
    if (slopes.low > 4 * (doubt + noise) || slopes.high < -4 * (doubt + noise))
        return side_change(k) ? COURSE_CROSSING : COURSE_CLEAR;
    double level = 24 * noise + 1e-12 * step * (norm1(k.before.velocity) + norm1(k.after.velocity));
    return larger(-values.low, values.high) <= level || step < t->finest ? COURSE_FLAT
                                                                         : COURSE_UNSURE;
}

static double zero_of(track k)
{
    double shares[3];
    if (cubic_zeros(real_part(k), shares) > 0)
        return shares[0];
    return fabs(creal(k.before.value)) > fabs(creal(k.after.value));
}

static bool root_on_track(tracker *t, arena *scratch, const sample *near, track k, double at,
                          root *found)
{

    double share = (at - k.from) / (k.to - k.from), least = INFINITY;
    cplx expected = value_on(t, k, share),
         velocity = (1 - share) * k.before.velocity + share * k.after.velocity;
    sample taken = {.at = at, .is_partial = true};
    if (t->sampler.take(t->sampler.data, scratch, (root_list){&(root){.value = expected}, 1, 1},
                        &taken) &&
        taken.roots.count == 1) {
        *found = taken.roots.items[0];
        if (norm1(displacement(t, expected, found->value)) <=
                norm1(defect(t, k)) + 1e-9 * (k.to - k.from) * norm1(velocity) + 8 * found->error &&
            norm1(found->velocity - velocity) < 0.2 * norm1(velocity))
            return true;
    }
    if (!take(t, scratch, near, at, &taken))
        return false;
    FOR_EACH (candidate, taken.roots) {
        double miss = norm1(displacement(t, expected, candidate->value)) +
                      0.01 * (k.to - k.from) * norm1(candidate->velocity - velocity);
        if (miss < least) {
            least = miss;
            *found = *candidate;
        }
    }
    return least < INFINITY;
}

/* Closes in from both sides and lets the cubic do the rest, since the crossing itself may be a
 * branch point, where the equilibrium is ill-conditioned. */
static passage locate(tracker *t, arena *scratch, const sample *near, track k)
{
    const double SHRINK = 0.02;
    passage found = {.kind = PASSAGE_CROSSING,
                     .multiplicity = k.before.multiplicity,
                     .rightwards = side_change(k) * k.before.multiplicity};
    found.at = k.from + zero_of(k) * (k.to - k.from);
    for (int round = 0; round < 6; round++) {
        double half = SHRINK * (k.to - k.from), before = found.at, width = k.to - k.from;
        track inner = k;
        inner.from = larger(k.from, found.at - half);
        inner.to = lesser(k.to, found.at + half);
        if ((inner.from > k.from &&
             !root_on_track(t, scratch, near, k, inner.from, &inner.before)) ||
            (inner.to < k.to && !root_on_track(t, scratch, near, k, inner.to, &inner.after)))
            break;
        if (side_change(inner))
            k = inner;
        else if (side_change((track){.before = k.before, .after = inner.before}))
            k = (track){k.before, inner.before, k.from, inner.from};
        else
            k = (track){inner.after, k.after, inner.to, k.to};
        found.at = k.from + zero_of(k) * (k.to - k.from);
        if (round > 0 &&
            fabs(found.at - before) * pow((k.to - k.from) / width, 4) <= 2 * EPSILON * width)
            break;
    }
    double speed = fabs(creal(k.after.value - k.before.value)) / (k.to - k.from);
    double blur = 16 * (k.before.error + k.after.error) / speed + NARROWEST * fabs(found.at);
    found.imaginary = cimag(value_on(t, k, zero_of(k)));
    found.extent = (hk_interval){found.at - blur, found.at + blur};
    found.bracket = (hk_interval){k.from, k.to};
    return found;
}

static long count_right(const tracker *t, const sample *s)
{
    long count = 0;
    FOR_EACH (r, s->roots)
        count += creal(r->value) > 0 ? weight(t, *r) : 0;
    return count;
}

/* Whether another root is so near that it could be mistaken for this one along the track. */
static bool is_crowded(const tracker *t, track k, const sample *end, root own)
{
    FOR_EACH (other, end->roots) {
        double apart = norm1(displacement(t, own.value, other->value));
        if (apart > 100 * (own.error + other->error) && apart < 2 * norm1(defect(t, k)))
            return true;
    }
    return false;
}

/* Records what happens between two samples, if they are close enough to tell. */
static bool settle(tracker *t, arena *scratch, const sample *a, const sample *b)
{
    track_list tracks = {0};
    if (!match(t, scratch, a, b, &tracks))
        return false;
    long change = 0;
    FOR_EACH (k, tracks) {
        course course = course_of(t, *k);
        if (course == COURSE_UNSURE ||
            (course == COURSE_CROSSING &&
             (is_crowded(t, *k, a, k->before) || is_crowded(t, *k, b, k->after))))
            return false;
        change += side_change(*k) * weight(t, k->before);
    }
    if (change != count_right(t, b) - count_right(t, a))
        return false;
    FOR_EACH (k, tracks) {
        course course = course_of(t, *k);
        double drift = cimag(displacement(t, k->before.value, k->after.value));
        passage found = {.kind = PASSAGE_GRAZING,
                         .at = (a->at + b->at) / 2,
                         .imaginary = cimag(k->before.value) + drift / 2,
                         .imaginary_drift = drift,
                         .multiplicity = k->before.multiplicity,
                         .rightwards = side_change(*k) * k->before.multiplicity,
                         .extent = {a->at, b->at}};
        if (course == COURSE_CROSSING)
            found = locate(t, scratch, a, *k);
        if (course != COURSE_CLEAR)
            PUSH(t->arena, t->passages, found);
    }
    return true;
}

static void add_gap(tracker *t, double from, double to)
{
    PUSH(t->arena, t->passages,
         (passage){.kind = PASSAGE_GAP, .at = (from + to) / 2, .extent = {from, to}});
}

static void examine(tracker *t, const sample *a, const sample *b)
{
    static const double SHARES[] = {0.4827, 0.6113, 0.3371};
    arena *scratch = arena_open(t->arena->job);
    bool is_done = settle(t, scratch, a, b);
    bool may_split =
        b->at - a->at > NARROWEST * larger(fabs(a->at), 1e-9 * t->span) && t->samples_left > 0;
    for (size_t i = 0; i < COUNT_OF(SHARES) && may_split && !is_done; i++) {
        sample middle;
        arena_clear(scratch);
        is_done = take(t, scratch, a, a->at + SHARES[i] * (b->at - a->at), &middle);
        if (is_done) {
            examine(t, a, &middle);
            examine(t, &middle, b);
        }
    }
    if (!is_done)
        add_gap(t, a->at, b->at);
    arena_close(scratch);
}

/* Puts a root that is on the axis at an end on the side that it has beyond that end. */
static void place_outside(sample *end, double outwards)
{
    FOR_EACH (r, end->roots)
        if (fabs(creal(r->value)) <= 2 * r->error)
            r->value = cplx_of(copysign(1e-250, outwards * creal(r->velocity)), cimag(r->value));
}

static int by_extent(const void *a, const void *b)
{
    return order_of(((const passage *)a)->extent.low, ((const passage *)b)->extent.low);
}

static int by_position(const void *a, const void *b)
{
    return order_of(((const passage *)a)->at, ((const passage *)b)->at);
}

/* Rounding can cut one grazing into many, and a multiple crossing into simple ones. */
static bool absorb(const tracker *t, passage *kept, const passage *next)
{
    double slack = kept->kind == PASSAGE_GRAZING && next->kind == PASSAGE_GRAZING
                       ? 1e-5 * fabs(t->sampler.is_logarithm ? next->at : t->span)
                       : 0;
    if (next->extent.low > kept->extent.high + slack ||
        (kept->kind == PASSAGE_GAP) != (next->kind == PASSAGE_GAP))
        return false;
    bool both_cross = kept->kind == PASSAGE_CROSSING && next->kind == PASSAGE_CROSSING;
    double apart = norm1(displacement(t, I * (kept->imaginary + kept->imaginary_drift / 2),
                                      I * (next->imaginary - next->imaginary_drift / 2)));
    double size = t->sampler.is_logarithm ? 1 : fabs(kept->imaginary);
    if (apart > (both_cross ? 1e-9 : 1e-3) * size)
        return false;
    kept->extent.high = larger(kept->extent.high, next->extent.high);
    kept->rightwards += next->rightwards;
    if (both_cross) {
        kept->multiplicity += next->multiplicity;
    } else {
        kept->kind = kept->kind == PASSAGE_GAP ? PASSAGE_GAP : PASSAGE_GRAZING;
        kept->at = (kept->extent.low + kept->extent.high) / 2;
        kept->imaginary += next->imaginary_drift / 2;
        kept->imaginary_drift += next->imaginary_drift;
        kept->bracket = (hk_interval){0, 0};
    }
    return true;
}

static passage_list merged(tracker *t)
{
    enum { LOOKBACK = 200 };
    passage_list kept = {0};
    SORT(t->passages, by_extent);
    FOR_EACH (next, t->passages) {
        bool is_absorbed = false;
        for (size_t back = 1; back <= kept.count && back <= LOOKBACK && !is_absorbed; back++)
            is_absorbed = absorb(t, &kept.items[kept.count - back], next);
        if (!is_absorbed)
            PUSH(t->arena, kept, *next);
    }
    SORT(kept, by_position);
    return kept;
}

/* Between a sample and a place where none can be taken, follows the roots as far as they go, and
 * returns how far that is. */
static double approach_gap(tracker *t, sample good, double bad)
{
    arena *scratch = arena_open(t->arena->job);
    for (int i = 0; i < 12 && fabs(bad - good.at) > 2e-8 * t->span; i++) {
        sample middle;
        if (!take(t, scratch, &good, (good.at + bad) / 2, &middle)) {
            bad = middle.at;
            continue;
        }
        t->samples_left = MOST_SAMPLES_PER_STEP;
        examine(t, bad > good.at ? &good : &middle, bad > good.at ? &middle : &good);
        good = middle;
    }
    arena_close(scratch);
    return good.at;
}

/* Takes the first sample that it can from `at` on, in growing skips. *failed gets the last place
 * where it could not. */
static bool take_from(tracker *t, arena *arena, const sample *last, double at, double end,
                      sample *next, double *failed)
{
    double skip = 1e-9 * t->span;
    while (!take(t, arena, last, at, next)) {
        *failed = at;
        if (at == end)
            return false;
        arena_clear(arena);
        at = lesser(at + skip, end);
        skip = lesser(16 * skip, t->span / 8);
    }
    return true;
}

passage_list find_passages(arena *arena, sampler sampler, hk_interval range)
{
    tracker t = {.arena = arena, .sampler = sampler, .span = range.high - range.low};
    struct arena *arenas[2] = {arena_open(arena->job), arena_open(arena->job)};
    sample samples[2], *last = NULL;
    double at = range.low;
    for (int turn = 0; !last || last->at < range.high; turn = !turn) {
        sample *next = &samples[turn];
        double failed = at;
        arena_clear(arenas[turn]);
        bool is_taken = take_from(&t, arenas[turn], last, at, range.high, next, &failed);
        if (is_taken && (next->at == range.low || next->at == range.high))
            place_outside(next, next->at == range.low ? -1 : 1);
        t.samples_left = MOST_SAMPLES_PER_STEP;
        t.finest = 1e-8 * (last ? at - last->at : t.span);
        if (is_taken && last && next->at - at < 1e-7 * t.span)
            examine(&t, last, next);
        else if (!is_taken || next->at > range.low)
            add_gap(&t, last ? approach_gap(&t, *last, at) : range.low,
                    is_taken ? approach_gap(&t, *next, failed) : range.high);
        if (!is_taken)
            break;
        last = next;
        at = last->at + larger(last->reach, NARROWEST * fabs(last->at));
        at = at > range.high - 1e-6 * last->reach ? range.high : at;
    }
    arena_close(arenas[0]);
    arena_close(arenas[1]);
    return merged(&t);
}
