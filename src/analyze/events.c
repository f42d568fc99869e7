#include "analyze/events.h"

#include "spectrum/modes.h"

#include <string.h>

enum {
    MOST_TRACKED_ROOTS = 4000,
    MOST_ROOTS_NEAR_POLE = 60,
    MOST_TRACKED_MODES = 2000,
    MODES_NEAR_LIMIT = 200,
    MOST_CROSSINGS = 100000,
    LEAST_SAMPLES = 16
};

static const char LOST_ROOTS[] =
    "the roots could not be followed, as they are too many or the equations are singular; narrow "
    "the range to leave that part out";

typedef struct {
    const branch *branch;
    size_t mode;
    double range_width;
    double guard_share;  /* of the usual distance to the guard line */
    const char *flaw;    /* the last one met */
    double least_radius; /* of the roots along the branch; 0 until it is needed */
} follower;

static bool linearise_at(arena *arena, follower *f, double at, branch_point *point,
                         linearisation *linear)
{
    if (!branch_point_at(arena, f->branch, at, point))
        return false;
    *linear = linearise(arena, f->branch->steady, *point);
    f->flaw = linear->flaw ? linear->flaw : f->flaw;
    return !linear->flaw;
}

/* To the next knot, which the branch's own shape has placed, and no more than a share of the range.
 */
static double reach_from(const follower *f, double at, const branch_point *point)
{
    double reach = f->range_width / LEAST_SAMPLES / fabs(point->rate[f->branch->steady->n]);
    if (!f->branch->problem)
        return 0.973 * reach; /* keeps off round values, which are often special */
    const knot *before = &f->branch->curve.knots.items[curve_piece(&f->branch->curve, at)];
    return lesser(reach, before[1].at - before->at);
}

static double radius_at(arena *arena, const steady *steady, double *u)
{
    linearisation linear = linearise(arena, steady, (branch_point){.u = u});
    if (linear.flaw)
        return INFINITY;
    characteristic c = characteristic_of_mode(arena, &linear, 0);
    characteristic_balance(arena, &c, 0);
    return root_radius(arena->job, &c, 0);
}

/* A negative state can run into a pole, as of x/(1 + x), where no end of roots cross. Following
 * thousands of them would take minutes and still leave the branch undecided. */
static long most_roots_at(arena *arena, follower *f, double *u)
{
    const double GROWTH_NEAR_POLE = 30;
    const steady *steady = f->branch->steady;
    if (!f->branch->problem || kind_of_state(steady->n, u) != HK_OTHER)
        return MOST_TRACKED_ROOTS;
    if (f->least_radius == 0) {
        f->least_radius = INFINITY;
        double *point = COPY(arena, double, u, steady->n + MOST_FREE);
        FOR_EACH (knot, f->branch->curve.knots) {
            memcpy(point, knot->u, (steady->n + 1) * sizeof *point);
            f->least_radius = lesser(f->least_radius, radius_at(arena, steady, point));
        }
    }
    return radius_at(arena, steady, u) > GROWTH_NEAR_POLE * f->least_radius ? MOST_ROOTS_NEAR_POLE
                                                                            : MOST_TRACKED_ROOTS;
}

/* Roots further left can be too many or too ill-conditioned; then the guard moves in, and stays. */
static bool take_near_axis(arena *arena, follower *f, const characteristic *c, root_list guesses,
                           long most, sample *taken)
{
    double usual = guard_line(arena->job, c);
    for (int retry = 0; retry < 3; retry++) {
        double share = larger(f->guard_share / pow(4, retry), 1.0 / 64);
        taken->guard = share * usual;
        taken->roots.count = 0;
        if (roots_right_of(arena, c, taken->guard, guesses, most, &taken->roots)) {
            f->guard_share = share;
            return true;
        }
    }
    return false;
}

static bool take_roots(void *data, arena *arena, root_list guesses, sample *taken)
{
    follower *f = data;
    struct arena *scratch = arena_open(arena->job);
    branch_point point;
    linearisation linear;
    bool is_taken = linearise_at(scratch, f, taken->at, &point, &linear);
    characteristic c =
        is_taken ? characteristic_of_mode(scratch, &linear, f->mode) : (characteristic){0};
    if (is_taken && taken->is_partial) {
        root found;
        is_taken = root_near(arena->job, &c, guesses.items[0].value, &found);
        if (is_taken)
            PUSH(arena, taken->roots, found);
    } else if (is_taken) {

        taken->reach = reach_from(f, taken->at, &point);
        is_taken = take_near_axis(arena, f, &c, guesses, most_roots_at(scratch, f, point.u), taken);
        FOR_EACH (root, taken->roots)
            is_taken &= isfinite(norm1(root->velocity));
    }
    arena_close(scratch);
    return is_taken;
}

typedef struct {
    double at, reach;
    mode_bound bound;
} bound_sample;

static bound_sample bound_at(job *job, follower *f, double at, double otherwise)
{
    arena *scratch = arena_open(job);
    bound_sample taken = {at, otherwise, {1, HK_COUNT_UNKNOWN}};
    branch_point point;
    linearisation linear;
    if (linearise_at(scratch, f, at, &point, &linear)) {
        taken.reach = reach_from(f, at, &point) / 2;
        taken.bound = bound_modes(job, &linear, 0, NULL);
    }
    arena_close(scratch);
    return taken;
}

static bool is_usable(mode_bound bound, size_t most)
{
    return bound.tail >= 0 && bound.count <= most;
}

/* Moves a usable sample towards one beyond which no end of modes cross, while it stays usable. */
static double close_in(job *job, follower *f, bound_sample good, double bad, size_t *modes)
{
    for (int i = 0; i < 30 && is_usable(good.bound, MODES_NEAR_LIMIT); i++) {
        bound_sample middle = bound_at(job, f, (good.at + bad) / 2, 0);
        if (is_usable(middle.bound, MODES_NEAR_LIMIT) && middle.bound.tail == good.bound.tail) {
            good = middle;
            *modes = good.bound.count > *modes ? good.bound.count : *modes;
        } else {
            bad = middle.at;
        }
    }
    return good.at;
}

/* The number of modes that can have a root on the axis along the piece. Where there is no such
 * number, a gap is recorded. */
static size_t modes_along(arena *arena, follower *f, hk_interval piece, event_list *events)
{
    double fallback = (piece.high - piece.low) / LEAST_SAMPLES;
    bound_sample last = bound_at(arena->job, f, piece.low, fallback);
    size_t modes = 1;
    for (;;) {
        modes = last.bound.count > modes && last.bound.count <= MOST_TRACKED_MODES
                    ? last.bound.count
                    : modes;
        if (last.at == piece.high)
            return modes + modes / 8 + 1; /* for the way between the samples */
        bound_sample next =
            bound_at(arena->job, f,
                     lesser(last.at + larger(last.reach, 1e-4 * fallback), piece.high), fallback);
        if (!is_usable(last.bound, MOST_TRACKED_MODES) ||
            !is_usable(next.bound, MOST_TRACKED_MODES) || last.bound.tail != next.bound.tail) {
            hk_interval extent = {close_in(arena->job, f, last, next.at, &modes),
                                  close_in(arena->job, f, next, last.at, &modes)};
            passage *before = events->count ? &events->items[events->count - 1].passage : NULL;
            if (before && before->extent.high == extent.low)
                before->extent.high = extent.high;
            else
                PUSH(arena, *events,
                     (event){{.kind = PASSAGE_GAP, .at = extent.low, .extent = extent},
                             0,
                             f->flaw ? f->flaw : UNBOUNDED_MODES});
        }
        last = next;
    }
}

static int by_position(const void *a, const void *b)
{
    const event *x = a, *y = b;
    int order = order_of(x->passage.at, y->passage.at);
    return order ? order : order_of((double)x->mode, (double)y->mode);
}

event_list tracked_events(arena *arena, const branch *branch, hk_interval piece, hk_interval range)
{
    event_list events = {0};
    follower f = {.branch = branch,
                  .range_width = range.high - range.low,
                  .guard_share = branch->steady->n > 12 ? 0.25 : 1};
    size_t modes =
        branch->steady->dynamics->model->domain ? modes_along(arena, &f, piece, &events) : 1;
    for (f.mode = 0; f.mode < modes; f.mode++) {
        passage_list passages = find_passages(arena, (sampler){take_roots, &f, false}, piece);
        FOR_EACH (found, passages)
            PUSH(arena, events, (event){*found, f.mode, f.flaw ? f.flaw : LOST_ROOTS});
    }
    SORT(events, by_position);
    return events;
}

static bool add_families(arena *arena, const linearisation *linear, const delay_pattern *pattern,
                         critical_delays *found)
{
    mode_bound bound = bound_modes(arena->job, linear, 0, pattern->is_varied);
    struct arena *scratch = arena_open(arena->job);
    bool is_complete = bound.tail >= 0;
    for (size_t mode = 0; mode < bound.count && is_complete; mode++) {
        characteristic c = characteristic_of_mode(scratch, linear, mode);
        family_search search = find_families(scratch, &c, pattern);
        FOR_EACH (family, search.families)
            PUSH(arena, found->families, (modal_family){*family, mode});
        found->certain_up_to = lesser(found->certain_up_to, search.certain_up_to);
        is_complete = search.is_complete;
        arena_clear(scratch);
    }
    arena_close(scratch);
    return is_complete;
}

bool find_critical_delays(arena *arena, const branch *branch, critical_delays *found)
{
    *found = (critical_delays){.certain_up_to = INFINITY};
    struct arena *scratch = arena_open(arena->job);
    delay_pattern pattern;
    branch_point point;
    bool applies =
        !branch->problem && find_delay_pattern(scratch, branch->steady->dynamics,
                                               branch->seed.u + branch->steady->n, &pattern);
    if (applies) {
        branch_point_at(scratch, branch, pattern.origin, &point);
        point.rate = NULL;
        linearisation linear = linearise(scratch, branch->steady, point);
        applies = !linear.flaw && add_families(arena, &linear, &pattern, found);
    }
    arena_close(scratch);
    return applies;
}

event_list events_of_families(arena *arena, const critical_delays *delays, hk_interval range)
{
    event_list events = {0};
    FOR_EACH (next, delays->families) {
        family f = next->family;
        double blur = 1e-12 * (f.spacing + fabs(range.high));
        double first = larger(0, ceil((range.low - blur - f.first) / f.spacing)),
               count = floor((range.high + blur - f.first) / f.spacing) - first + 1;
        if ((double)events.count + count > MOST_CROSSINGS)
            job_fail(arena->job, HK_BAD_INPUT,
                     "the range holds more than the limit of %d crossings; narrow it with --vary",
                     MOST_CROSSINGS);
        for (long k = 0; k < lrint(count); k++) {
            double at =
                lesser(larger(f.first + (first + (double)k) * f.spacing, range.low), range.high);
            passage crossing = {f.is_grazing ? PASSAGE_GRAZING : PASSAGE_CROSSING,
                                at,
                                f.omega,
                                .multiplicity = f.multiplicity,
                                .rightwards = f.rightwards,
                                .extent = {at - 1e-12 * fabs(at), at + 1e-12 * fabs(at)}};
            PUSH(arena, events, (event){crossing, next->mode, NULL});
        }
    }
    SORT(events, by_position);
    return events;
}
