#include "analyze/timeline.h"

enum { MOST_ROUTINE_CHECKS = 16 };

static const char DISAGREEMENT[] = "the count of unstable roots disagrees with the crossings "
                                   "found; examine that part with `roots` or a narrower range";
static const char JUMP[] = "stability changes at one end without a crossing, as at a kink of the "
                           "equations; no Hopf point describes that, so simulate there";

bool is_pointlike(const event *e, hk_interval piece)
{
    double share = (e->passage.extent.high - e->passage.extent.low) / (piece.high - piece.low);
    return e->passage.kind == PASSAGE_CROSSING ||
           share < (e->passage.kind == PASSAGE_GAP ? 1e-7 : 1e-3);
}

typedef struct {
    double at;
    long change;
    bool is_blind; /* the change is unknown */
    int gaps_opened;
    const char *cause;
} cut;
typedef LIST(cut) cut_list;

static int by_position(const void *a, const void *b)
{
    return order_of(((const cut *)a)->at, ((const cut *)b)->at);
}

static cut_list cuts_of(arena *arena, hk_interval piece, event_list events)
{
    cut_list cuts = {0};
    FOR_EACH (e, events) {
        bool is_gap = e->passage.kind == PASSAGE_GAP;
        if (is_pointlike(e, piece)) {
            double at = e->passage.extent.low <= piece.low     ? piece.low
                        : e->passage.extent.high >= piece.high ? piece.high
                                                               : e->passage.at;
            PUSH(arena, cuts, (cut){.at = at, .change = change_at(e), .is_blind = is_gap});
        } else {
            PUSH(arena, cuts, (cut){e->passage.extent.low, 0, true, is_gap, e->cause});
            PUSH(arena, cuts, (cut){e->passage.extent.high, 0, true, -is_gap, e->cause});
        }
    }
    PUSH(arena, cuts, (cut){.at = piece.high});
    SORT(cuts, by_position);
    return cuts;
}

static verdict verdict_within(job *job, const branch *branch, hk_interval extent)
{
    arena *scratch = arena_open(job);
    verdict found = {{HK_COUNT_UNKNOWN, 0},
                     HK_UNKNOWN,
                     "the equilibrium could not be computed; narrow the range"};
    for (int attempt = 0; attempt < 2 && (found.undecided || found.stability == HK_MARGINAL);
         attempt++) {
        branch_point point;
        if (!branch_point_at(scratch, branch,
                             extent.low + (attempt ? 0.71 : 0.47) * (extent.high - extent.low),
                             &point))
            continue;
        point.rate = NULL;
        linearisation linear = linearise(scratch, branch->steady, point);
        found = judge_stability(job, &linear);
    }
    arena_close(scratch);
    return found;
}

static void cast_doubt(period_list timeline, size_t first, const char *cause)
{
    for (size_t k = first; k < timeline.count; k++)
        timeline.items[k].verdict = (verdict){{HK_COUNT_UNKNOWN, 0}, HK_UNKNOWN, cause};
}

period_list timeline_of(arena *arena, const branch *branch, hk_interval piece, event_list events)
{
    cut_list cuts = cuts_of(arena, piece, events);
    period_list timeline = {0};
    size_t stride = 1 + cuts.count / MOST_ROUTINE_CHECKS, last_checked = 0;
    long expected = HK_COUNT_UNKNOWN;
    bool has_expectation = false, may_jump = false;
    int open_gaps = 0;
    const char *gap_cause = NULL;
    double from = piece.low;
    for (size_t k = 0; k < cuts.count; k++) {
        cut next = cuts.items[k];
        if (next.at - from > 2e-12 * larger(fabs(from), fabs(next.at))) {
            period added = {{from, next.at}, {{expected, 0}, HK_UNSTABLE, NULL}};
            bool is_checked =
                !has_expectation || expected <= 0 || k % stride == 0 || k + 1 == cuts.count;
            if (is_checked)
                added.verdict = verdict_within(arena->job, branch, added.extent);
            PUSH(arena, timeline, added);
            census count = added.verdict.count;
            /* An instability of the modes that were followed stands, whatever the others do. */
            if (open_gaps > 0 && gap_cause == UNBOUNDED_MODES &&
                added.verdict.stability == HK_UNSTABLE)
                timeline.items[timeline.count - 1].verdict.undecided = gap_cause;
            else if (open_gaps > 0)
                cast_doubt(timeline, timeline.count - 1, gap_cause);
            else if (may_jump && expected >= 0 && count.unstable >= 0 && count.on_axis == 0 &&
                     expected != count.unstable)
                timeline.items[timeline.count - 1].verdict.undecided = JUMP;
            else if (has_expectation && count.unstable >= 0 &&
                     (expected < count.unstable || expected > count.unstable + count.on_axis))
                cast_doubt(timeline, last_checked, DISAGREEMENT);
            last_checked = is_checked ? timeline.count - 1 : last_checked;
            expected = count.unstable;
            has_expectation = expected >= 0 && count.on_axis == 0;
            from = next.at;
            may_jump = false;
        }
        expected += next.change;
        may_jump |= has_expectation && next.is_blind && !next.cause;
        has_expectation &= !next.is_blind;
        open_gaps += next.gaps_opened;
        gap_cause = next.gaps_opened > 0 ? next.cause : gap_cause;
    }
    return timeline;
}

hk_stability stability_beside(period_list timeline, event_list events, size_t index)
{
    const event *own = &events.items[index];
    if (timeline.count == 0)
        return HK_UNKNOWN;
    size_t low = 0, high = timeline.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(timeline.items[middle].extent.low < own->passage.extent.low ? &low : &high) = middle;
    }
    verdict near = timeline.items[low].verdict;
    bool is_before = timeline.items[low].extent.low < own->passage.extent.low;
    long own_share = is_before ? -change_at(own) : change_at(own);
    if (near.count.unstable == HK_COUNT_UNKNOWN)
        return HK_UNKNOWN;
    for (size_t k = index ? index - 1 : 0; k <= index + 1 && k < events.count; k++) {
        hk_interval extent = events.items[k].passage.extent;
        if (k != index && extent.low <= own->passage.extent.high &&
            extent.high >= own->passage.extent.low)
            return HK_MARGINAL;
    }
    near.count.unstable -= near.count.unstable > 0 && own_share > 0 ? own_share : 0;
    return stability_of(near.count);
}
