#include "analyze/survey.h"

#include "analyze/timeline.h"
#include "normalform/hopf.h"

typedef struct {
    arena *kept, *scratch;
    const branch *branch;
    size_t n;
    hk_branch *result;
    LIST(const hk_hopf *) hopf;
    LIST(const hk_steady *) steady;
    LIST(const hk_stretch *) stretches;
} surveyor;

double round_up_nicely(double x)
{
    double decade = pow(10, floor(log10(x))), leading = x / decade * (1 - 1e-12);
    return decade * (leading <= 1 ? 1 : 2 * ceil(leading / 2));
}

static void leave_undecided(surveyor *s, hk_interval where, const char *cause)
{
    const char *name = s->result->parameter;
    if (s->result->undecided)
        return;
    if (where.low == where.high)
        s->result->undecided = formatted(s->kept, "at %s = %.6g %s", name, where.low, cause);
    else
        s->result->undecided =
            formatted(s->kept, "for %s in [%.6g, %.6g] %s", name, where.low, where.high, cause);
}

/* A branch that meets an end of the range, or creeps up to it, is given that very value. */
static double snapped(const surveyor *s, double value, double tolerance)
{
    hk_interval range = s->result->range;
    double margin = tolerance * (range.high - range.low);
    return value < range.low + margin    ? range.low
           : value > range.high - margin ? range.high
                                         : value;
}

/* Where a pitchfork's side branch turns, its real root only touches zero; the turn is the point. */
static void move_to_turn(const surveyor *s, hk_interval piece, passage *graze)
{
    hk_interval around = {larger(piece.low, graze->extent.low - 1e-4),
                          lesser(piece.high, graze->extent.high + 1e-4)};
    branch_point low, high;
    if (!branch_point_at(s->scratch, s->branch, around.low, &low) ||
        !branch_point_at(s->scratch, s->branch, around.high, &high))
        return;
    knot a = {around.low, low.u, low.rate, 0}, b = {around.high, high.u, high.rate, 0};
    double shares[2];
    graze->bracket = around;
    if (cubic_turning_points(knot_cubic(&a, &b, s->n), shares) > 0)
        graze->at = around.low + shares[0] * (around.high - around.low);
}

static hk_steady_kind steady_kind(const surveyor *s, const event *e)
{
    branch_point low, high;
    if (e->mode > 0)
        return HK_TURING;
    double width = e->passage.bracket.high - e->passage.bracket.low;
    bool turns = e->passage.kind == PASSAGE_CROSSING &&
                 branch_point_at(s->scratch, s->branch, e->passage.at - width, &low) &&
                 branch_point_at(s->scratch, s->branch, e->passage.at + width, &high) &&
                 low.rate[s->n] * high.rate[s->n] < 0;
    return turns ? HK_FOLD : HK_BRANCH_POINT;
}

static void add_hopf(surveyor *s, const event *e, branch_point point, hk_stability others)
{
    hopf_point *added = NEW(s->kept, hopf_point, 1);
    hk_hopf *hopf = &added->public;
    *hopf = (hk_hopf){.value = point.u[s->n],
                      .omega = e->passage.imaginary,
                      .mode = (int)e->mode,
                      .multiplicity = (int)e->passage.multiplicity,
                      .direction = sign_of((double)e->passage.rightwards * point.rate[s->n]),
                      .degeneracy =
                          e->passage.kind == PASSAGE_GRAZING ? HK_TANGENCY : HK_NONDEGENERATE};
    describe_hopf(s->kept, s->branch->steady, point, hopf, &added->q);
    if (hopf->criticality == HK_SUBCRITICAL ||
        (hopf->criticality == HK_SUPERCRITICAL && others == HK_UNSTABLE))
        hopf->cycle = HK_UNSTABLE;
    else
        hopf->cycle =
            hopf->criticality == HK_SUPERCRITICAL && others == HK_STABLE ? HK_STABLE : HK_UNKNOWN;
    PUSH(s->kept, s->hopf, hopf);
}

/* The parameter's value at each event, as it is more exact than the branch's own there. */
typedef struct {
    double at, value;
} landmark;
typedef LIST(landmark) landmark_list;

static landmark_list describe_events(surveyor *s, hk_interval piece, event_list events,
                                     period_list timeline)
{
    landmark_list landmarks = {0};
    for (size_t k = 0; k < events.count; k++) {
        event e = events.items[k];
        bool is_real = e.passage.imaginary == 0;
        if (e.passage.kind == PASSAGE_GAP || !is_pointlike(&e, piece))
            continue;
        if (is_real && e.passage.kind == PASSAGE_GRAZING && s->branch->problem)
            move_to_turn(s, piece, &e.passage);
        branch_point point;
        if (!branch_point_within(s->scratch, s->branch, e.passage.bracket, e.passage.at, &point)) {
            leave_undecided(s, s->result->range,
                            "a crossing could not be located; narrow the range");
            continue;
        }
        point.u[s->n] = snapped(s, point.u[s->n], 1e-15);
        PUSH(s->scratch, landmarks, (landmark){events.items[k].passage.at, point.u[s->n]});
        if (is_real) {
            hk_steady steady = {point.u[s->n], steady_kind(s, &e), (int)e.mode,
                                COPY(s->kept, double, point.u, s->n)};
            PUSH(s->kept, s->steady, COPY(s->kept, hk_steady, &steady, 1));
        } else {
            add_hopf(s, &e, point, stability_beside(timeline, events, k));
        }
    }
    return landmarks;
}

static double value_at(const surveyor *s, landmark_list landmarks, double at)
{
    if (!s->branch->problem)
        return at;
    FOR_EACH (known, landmarks)
        if (known->at == at)
            return known->value;
    const knot *before = &s->branch->curve.knots.items[curve_piece(&s->branch->curve, at)];
    if (at == before->at || at == before[1].at)
        return snapped(s, branch_limit(s->branch, at == before->at ? before : before + 1), 1e-8);
    branch_point point;
    if (!branch_point_at(s->scratch, s->branch, at, &point))
        return snapped(s,
                       cubic_value(knot_cubic(before, before + 1, s->n),
                                   (at - before->at) / (before[1].at - before->at)),
                       1e-8);
    return snapped(s, point.u[s->n], 1e-8);
}

static void survey_piece(surveyor *s, hk_interval piece, event_list events)
{
    period_list timeline = timeline_of(s->scratch, s->branch, piece, events);
    landmark_list landmarks = describe_events(s, piece, events, timeline);
    FOR_EACH (period, timeline) {
        double from = value_at(s, landmarks, period->extent.low),
               to = value_at(s, landmarks, period->extent.high);
        hk_stretch stretch = {{lesser(from, to), larger(from, to)},
                              period->verdict.stability,
                              period->verdict.count.unstable};
        FOR_EACH (knot,
                  s->branch->curve.knots) /* it may turn without an event if a root stays at zero */
            if (knot->at > period->extent.low && knot->at < period->extent.high &&
                stretch.stability != HK_STABLE)
                stretch.range = (hk_interval){lesser(stretch.range.low, knot->u[s->n]),
                                              larger(stretch.range.high, knot->u[s->n])};
        if (stretch.range.low == stretch.range.high)
            continue;
        PUSH(s->kept, s->stretches, COPY(s->kept, hk_stretch, &stretch, 1));
        PUSH(s->kept, ((survey *)s->result)->stretch_middles,
             (period->extent.low + period->extent.high) / 2);
        if (period->verdict.undecided)
            leave_undecided(s, stretch.range, period->verdict.undecided);
    }
}

static int by_lower_end(const void *a, const void *b)
{
    return order_of(((const hk_interval *)a)->low, ((const hk_interval *)b)->low);
}

/* Both kinds of point start with their value. */
static int by_value(const void *a, const void *b)
{
    return order_of(**(const double *const *)a, **(const double *const *)b);
}

static void unite_stable_stretches(surveyor *s)
{
    interval_list stable = {0};
    FOR_EACH (stretch, s->stretches)
        if ((*stretch)->stability == HK_STABLE)
            PUSH(s->kept, stable, (*stretch)->range);
    SORT(stable, by_lower_end);
    size_t count = 0;
    FOR_EACH (next, stable) {
        if (count && next->low <= stable.items[count - 1].high)
            stable.items[count - 1].high = larger(stable.items[count - 1].high, next->high);
        else
            stable.items[count++] = *next;
    }
    s->result->stable_intervals = stable.items;
    s->result->stable_count = count;
}

/* The branch's sheets at the present value if it has any there, else at its seed's. */
static void describe_states(surveyor *s, const study *study)
{
    const equilibrium *seed = &s->branch->seed;
    hk_branch *result = s->result;
    result->at = seed->u[s->n];
    result->state = COPY(s->kept, double, seed->u, s->n);
    result->kind = kind_of_state(s->n, seed->u);
    result->is_present = result->at == study->dynamics->present[0];
    verdict there = stability_at(study->steady, *seed);
    result->stability = there.stability;
    result->unstable = there.count.unstable;
    result->undecided = seed->is_in_continuum ? NOT_ISOLATED
                        : !result->parameter  ? there.undecided
                                              : NULL;

    LIST(const double *) others = {0};
    vector_list sheets = branch_states_at(s->scratch, s->branch, result->at);
    FOR_EACH (sheet, sheets)
        if (!equilibrium_is_at(s->n, seed, *sheet, NULL))
            PUSH(s->kept, others, COPY(s->kept, double, *sheet, s->n));
    result->other_states = others.items;
    result->other_state_count = others.count;
}

static double end_showing_crossings(const critical_delays *delays, double least)
{
    const family *first = NULL;
    FOR_EACH (next, delays->families)
        if (!first || next->family.first < first->first)
            first = &next->family;
    return first ? larger(least, round_up_nicely(first->first + 1.1 * first->spacing)) : least;
}

static void check_ends(surveyor *s)
{
    const curve *curve = &s->branch->curve;
    for (size_t end = 0; end < 2 && s->branch->problem; end++) {
        double value = curve->knots.items[end ? curve->knots.count - 1 : 0].u[s->n];
        bool is_inside = snapped(s, value, 1e-6) > s->result->range.low &&
                         snapped(s, value, 1e-6) < s->result->range.high;
        if (curve->ends[end] == END_STALLED && (is_inside || curve->knots.count == 1))
            leave_undecided(
                s, (hk_interval){value, value},
                "the branch could not be followed further; start beyond there, with --set");
    }
}

void trace_leading_root(arena *kept, survey *survey)
{
    const branch *branch = survey->branch;
    size_t n = branch->steady->n, samples = n <= 10 ? 300 : 40;
    arena *scratch = arena_open(kept->job), *per_point = arena_open(kept->job);
    interval_list pieces = branch_pieces_in(scratch, branch, survey->public.range);
    FOR_EACH (piece, pieces)
        for (size_t k = 0; k <= samples; k++) {
            branch_point point;
            modal_root_list roots = {0};
            const char *shortfall = NULL;
            if (k < samples &&
                branch_point_at(per_point, branch, grid_value(*piece, k, samples), &point)) {
                point.rate = NULL;
                linearisation linear = linearise(per_point, branch->steady, point);
                roots =
                    linear.flaw ? roots : rightmost_of_all_modes(per_point, &linear, 1, &shortfall);
            }
            for (size_t i = 0; i < n; i++)
                PUSH(kept, survey->states, roots.count ? point.u[i] : NAN);
            PUSH(kept, survey->values, roots.count ? point.u[n] : NAN);
            PUSH(kept, survey->leading_parts, roots.count ? creal(roots.items[0].root.value) : NAN);
            arena_clear(per_point);
        }
    arena_close(per_point);
    arena_close(scratch);
}

survey *survey_branch(arena *kept, const study *study, const branch *branch, bool chooses_range)
{
    survey *made = NEW(kept, survey, 1);
    made->study = study;
    made->branch = branch;
    hk_branch *result = &made->public;
    const dynamics *d = study->dynamics;
    surveyor s = {.kept = kept,
                  .scratch = arena_open(kept->job),
                  .branch = branch,
                  .n = d->n,
                  .result = result};
    result->parameter = d->free_count ? d->model->parameters.items[d->free[0]].label.name : NULL;
    result->range = study->ranges[0];
    describe_states(&s, study);
    if (result->parameter && !branch->seed.is_in_continuum) {
        made->has_families = find_critical_delays(kept, branch, &made->delays);
        if (made->has_families && chooses_range)
            result->range.high = end_showing_crossings(&made->delays, result->range.high);
        made->has_families &= result->range.high <= made->delays.certain_up_to;
        interval_list pieces = branch_pieces_in(s.scratch, branch, result->range);
        FOR_EACH (piece, pieces)
            survey_piece(&s, *piece,
                         made->has_families
                             ? events_of_families(s.scratch, &made->delays, *piece)
                             : tracked_events(s.scratch, branch, *piece, result->range));
        check_ends(&s);
    }
    unite_stable_stretches(&s);
    SORT(s.hopf, by_value);
    SORT(s.steady, by_value);
    result->hopf = s.hopf.items;
    result->hopf_count = s.hopf.count;
    result->steady = s.steady.items;
    result->steady_count = s.steady.count;
    result->stretches = s.stretches.items;
    result->stretch_count = s.stretches.count;
    result->always_stable = made->has_families && made->delays.families.count == 0 &&
                            made->delays.certain_up_to == INFINITY && result->stable_count == 1;
    arena_close(s.scratch);
    return made;
}
