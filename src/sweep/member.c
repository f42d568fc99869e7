#include "sweep/member.h"

#include "integrate/history.h"
#include "sweep/regime.h"

/* Counting an equilibrium's roots costs n^3 and more, which beyond this would outweigh the run. */
enum { MOST_STATES_TO_EXAMINE = 64 };

enum { FEWEST_DELAYS = 4 };

member_draft member_draft_new(arena *arena, const sweep_plan *plan, size_t most_maxima)
{
    size_t n = plan->model->states.count;
    member_draft made = {.min = NEW(arena, double, n),
                         .max = NEW(arena, double, n),
                         .maxima = NEW(arena, double *, n),
                         .maxima_counts = NEW(arena, size_t, n)};
    for (size_t i = 0; i < n; i++)
        made.maxima[i] = arena_reserve(arena, most_maxima * sizeof(double));
    made.public = (hk_member){.min = made.min,
                              .max = made.max,
                              .maxima_counts = made.maxima_counts,
                              .maxima = (const double *const *)made.maxima};
    return made;
}

runner *runner_new(arena *arena, const sweep_plan *plan, size_t lane_count)
{
    dynamics *d = dynamics_new(arena, plan->model, plan->varied, plan->parameter_count);
    runner *made = NEW(arena, runner, 1);
    *made = (runner){.plan = plan, .dynamics = d, .pack = pack_new(arena, radau_new(arena), d)};
    if (may_rest(plan->model) && (d->n <= MOST_STATES_TO_EXAMINE || plan->usual_rest))
        made->steady = steady_new(d, plan->ranges);
    if (plan->usual_rest)
        made->searcher = searcher_new(made->steady, plan->near, arena, &made->unread_notes);
    else
        made->histories = histories_near(arena, d, NULL);
    for (size_t lane = 0; lane < lane_count; lane++) {
        made->seats[lane].arena = arena_open(arena->job);
        made->watches[lane] = watch_new(arena, plan);
    }
    return made;
}

static const double *own_rest(runner *r, arena *arena, const double *values)
{
    equilibrium_list found = find_equilibria(arena, r->searcher, values);
    if (found.count == 0)
        return r->plan->usual_rest;
    return found
        .items[r->plan->near ? nearest_equilibrium(r->dynamics->n, found, r->plan->near) : 0]
        .u;
}

void runner_start(runner *r, size_t lane, size_t index, member_draft *draft)
{
    const sweep_plan *plan = r->plan;
    seat *seat = &r->seats[lane];
    double *values = draft->public.values;
    member_values(plan, index, values);
    dynamics *d = r->dynamics;
    const expr *histories = r->histories;
    if (!histories) {
        /* In a graph of its own, or the shared one would grow with every member. */
        d = dynamics_new(seat->arena, plan->model, plan->varied, plan->parameter_count);
        histories = histories_near(seat->arena, d, own_rest(r, seat->arena, values));
    }
    integrator *run = integrator_start(seat->arena, r->pack->solver->method, d, values, histories,
                                       plan->until, plan->tolerance);
    seat->draft = draft;
    watch_begin(r->watches[lane], run);
    pack_seat(r->pack, lane, run);
}

/* Those of the last cycle if there is one, else the latest. Equal ones are given once. */
static size_t list_maxima(const watch *w, size_t state, const hk_member *member, double *maxima)
{
    const signal_notes *signal = featured_signal(w, state);
    size_t most = w->plan->most_maxima, count = 0, distinct = 0;
    for (; count < most && count < signal->peak_count && member->regime != HK_EQUILIBRIUM;
         count++) {
        peak next = signal->peaks[(signal->peak_count - 1 - count) % most],
             last = signal->peaks[(signal->peak_count - 1) % most];
        if (member->doubt == HK_SETTLED && last.time - next.time > 0.999 * member->period)
            break;
        maxima[count] = next.value;
    }
    if (count == 0)
        maxima[count++] = signal->value;
    sort_items(maxima, count, sizeof *maxima, ascending_doubles);
    for (size_t k = 0; k < count; k++)
        if (k == 0 || maxima[k] - maxima[distinct - 1] > w->noise * (1 + fabs(maxima[k])))
            maxima[distinct++] = maxima[k];
    return distinct;
}

static void describe_failure(const integrator *run, member_draft *draft)
{
    hk_member *member = &draft->public;
    member->regime = HK_DIVERGED;
    member->doubt = (const hk_doubt[]){[BLOWN_UP] = HK_SETTLED,
                                       [UNDEFINED] = HK_UNDEFINED,
                                       [COLLAPSED] = HK_STALLED,
                                       [STATE_LOST] = HK_TOO_COARSE}[run->failure_kind];
    member->period = member->drift = NAN;
    for (size_t i = 0; i < run->solver->n; i++) {
        draft->min[i] = draft->max[i] = NAN;
        draft->maxima_counts[i] = 0;
    }
}

static void describe_run(const runner *r, watch *watch, const integrator *run, member_draft *draft)
{
    hk_member *member = &draft->public;
    size_t n = r->dynamics->n, points = r->plan->points;
    judge_regime(watch, n <= MOST_STATES_TO_EXAMINE ? r->steady : NULL, member);
    if (member->doubt == HK_SETTLED && larger(run->spatial_error, run->worst_aliasing / 4) > 1)
        member->doubt = HK_TOO_COARSE;
    /* What is on its way through a delay does not show meanwhile. */
    if (member->doubt == HK_SETTLED && run->end < FEWEST_DELAYS * run->setting.longest_delay)
        member->doubt = HK_TOO_SHORT;
    for (size_t i = 0; i < n; i++) {
        hk_interval range = {INFINITY, -INFINITY};
        for (size_t j = 0; j < points; j++)
            range = hull_of(range, range_from(&watch->signals[i * points + j], 0));
        draft->min[i] = range.low;
        draft->max[i] = range.high;
        draft->maxima_counts[i] = r->plan->most_maxima && member->regime != HK_DIVERGED
                                      ? list_maxima(watch, i, member, draft->maxima[i])
                                      : 0;
    }
}

static void finish(runner *r, size_t lane)
{
    seat *seat = &r->seats[lane];
    integrator *run = r->pack->runs[lane];
    seat->draft->public.reached = r->plan->model->run.origin + run->time;
    if (run->failure)
        describe_failure(run, seat->draft);
    else
        describe_run(r, r->watches[lane], run, seat->draft);
    pack_seat(r->pack, lane, NULL);
    integrator_close(run);
    arena_clear(seat->arena);
}

unsigned runner_advance(runner *r)
{
    unsigned finished = 0;
    watch_steps(r->watches, r->pack->runs, pack_advance(r->pack));
    FOR_BITS (lane, r->pack->seated & ~r->pack->aboard)
        if (r->pack->runs[lane]->failure || r->pack->runs[lane]->time >= r->plan->until) {
            finish(r, lane);
            finished |= 1U << lane;
        }
    return finished;
}
