#include "report/trial.h"

#include "spectrum/modes.h"

/* The predicted amplitude aimed at, relative to the state; small enough for the normal form. */
static const double AIMED_AMPLITUDE = 0.15;
static const double FEWEST_PERIODS = 20, MOST_PERIODS = 600, TOLERANCE = 1e-8;

typedef struct {
    arena *kept;
    const survey *survey;
    const hopf_point *point;
    size_t state;
    double size;        /* of that state, or 1 */
    const double *rest; /* the equilibrium and parameters of the side being tried */
} experiment;

/* rest + amplitude Re(q e^(i omega t)) cos(mode pi x / L), with q scaled to the state watched. */
static const expr *oscillating_history(arena *arena, const experiment *e, double amplitude)
{
    dynamics *d = e->survey->study->dynamics;
    graph *g = d->graph;
    expr *histories = NEW(arena, expr, d->n);
    expr phase =
        expr_multiply(g, expr_number(g, e->point->public.omega), expr_leaf(g, OP_TIME, 0, 0));
    expr share =
        expr_divide(g, expr_subtract(g, expr_leaf(g, OP_SPACE, 0, 0), d->left_end), d->length);
    expr shape =
        expr_unary(g, OP_COS, expr_multiply(g, expr_number(g, PI * e->point->public.mode), share));
    for (size_t i = 0; i < d->n; i++) {
        cplx part = amplitude * e->point->q[i] / e->point->q[e->state];
        expr wave = expr_unary(g, OP_COS, expr_add(g, phase, expr_number(g, carg(part))));
        histories[i] =
            expr_add(g, expr_number(g, e->rest[i]),
                     expr_multiply(g, expr_multiply(g, expr_number(g, cabs(part)), shape), wave));
    }
    return histories;
}

typedef struct {
    double earlier, last; /* amplitudes over two periods: a third of the way in, and at the end */
    bool has_escaped;
} swing;

static swing simulate_from(const experiment *e, double amplitude, double periods, double limit,
                           const trace **kept_trace)
{
    enum { SAMPLES = 400 };
    dynamics *d = e->survey->study->dynamics;
    arena *scratch = arena_open(e->kept->job);
    double period = TWO_PI / e->point->public.omega, end = periods * period,
           *values = NEW(scratch, double, d->n);
    integrator *run =
        integrator_new(scratch, d, e->rest + d->n, oscillating_history(scratch, e, amplitude), end,
                       larger(TOLERANCE * lesser(e->size, 1), 1e-14));
    trace *trace = kept_trace ? trace_new(e->kept, run, 0, 1) : NULL;
    hk_interval ranges[2] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    bool has_escaped = false;
    for (size_t k = 0; run->time < end && !has_escaped;) {
        job_tick(e->kept->job, 2000 * (double)(d->n * run->solver->modes));
        has_escaped = !integrator_advance(run);
        for (; k < 2 * (size_t)SAMPLES && !has_escaped; k++) {
            size_t window = k / SAMPLES;
            double time =
                (window ? end : end / 3) - 2 * period * (1 - (double)(k % SAMPLES) / SAMPLES);
            if (time > run->time)
                break;
            integrator_read(run, time, 1, values);
            ranges[window] = (hk_interval){lesser(ranges[window].low, values[e->state]),
                                           larger(ranges[window].high, values[e->state])};
        }
        if (trace)
            trace_follow(trace, run);
        if (!has_escaped)
            integrator_read(run, run->time, 1, values);
        has_escaped |= fabs(values[e->state] - e->rest[e->state]) > limit;
    }
    if (kept_trace)
        *kept_trace = trace;
    integrator_close(run);
    arena_close(scratch);
    return (swing){(ranges[0].high - ranges[0].low) / 2, (ranges[1].high - ranges[1].low) / 2,
                   has_escaped};
}

/* No simulation settles on an unstable cycle, but it parts the starts that decay from those that
 * grow. */
static double threshold_amplitude(const experiment *e, double predicted, double periods)
{
    hk_interval bracket = {0.3 * predicted, 3 * predicted};
    double amplitude = NAN;
    for (int i = 0; i < 14; i++) {
        double start = sqrt(bracket.low * bracket.high);
        swing seen = simulate_from(e, start, periods, 10 * predicted, NULL);
        bool grows = seen.has_escaped || seen.last > seen.earlier;
        *(grows ? &bracket.high : &bracket.low) = start;
        amplitude = grows ? amplitude : seen.earlier;
    }
    return bracket.low > 0.3 * predicted && bracket.high < 3 * predicted ? amplitude : NAN;
}

static bool try_side(experiment *e, double offset, trial *result)
{
    const hk_hopf *hopf = &e->point->public;
    steady *steady = e->survey->study->steady;
    size_t n = steady->n;
    equilibrium_list sheets = {0};
    vector_list states = branch_states_at(e->kept, e->survey->branch, hopf->value + offset);
    FOR_EACH (state, states)
        PUSH(e->kept, sheets, (equilibrium){.u = *state});
    if (sheets.count == 0)
        return false;
    equilibrium rest = sheets.items[nearest_equilibrium(n, sheets, hopf->state)];
    e->rest = rest.u;
    double squared = hopf->amplitude_slope[e->state] * offset,
           scale = isnan(squared) ? AIMED_AMPLITUDE * e->size : sqrt(fabs(squared));
    double growth = fabs(hopf->dlambda.re * offset) * TWO_PI / hopf->omega; /* in one period */
    double periods = lesser(larger(FEWEST_PERIODS, (squared > 0 && hopf->l1 < 0 ? 7 : 4) / growth),
                            MOST_PERIODS);
    *result = (trial){.value = hopf->value + offset,
                      .equilibrium = stability_at(steady, rest).stability,
                      .predicted = squared < 0 ? 0 : sqrt(squared)};
    swing seen = simulate_from(e, scale * (result->equilibrium == HK_STABLE ? 0.7 : 0.3), periods,
                               6 * scale, &result->trace);
    result->simulated = seen.has_escaped ? NAN : seen.last;
    result->meaning = seen.has_escaped ? TRIAL_ESCAPED : TRIAL_FINAL;
    if (squared > 0 && hopf->criticality == HK_SUBCRITICAL && result->equilibrium == HK_STABLE) {
        result->simulated = threshold_amplitude(e, scale, larger(FEWEST_PERIODS, periods / 4));
        result->meaning = TRIAL_THRESHOLD;
    }
    return true;
}

/* The distance to the nearest other special value or end of the range. */
static double room_around(const hk_branch *branch, double value)
{
    double room = lesser(value - branch->range.low, branch->range.high - value);
    for (size_t k = 0; k < branch->stretch_count; k++) {
        hk_interval range = branch->stretches[k]->range;
        if (range.low == value || range.high == value)
            room = lesser(room, range.high - range.low);
    }
    return room;
}

const trials *try_both_sides(arena *kept, const survey *survey, const hk_hopf *hopf)
{
    experiment e = {kept, survey, (const hopf_point *)hopf, 0, 0, NULL};
    double room = room_around(&survey->public, hopf->value), swing_most = 0;
    if (!e.point->q || !(room > 0))
        return NULL;
    for (size_t i = 0; i < survey->study->steady->n; i++) {
        double size = hopf->state[i] != 0 ? fabs(hopf->state[i]) : 1,
               relative = cabs(e.point->q[i]) / size;
        if (relative > swing_most) {
            swing_most = relative;
            e.state = i;
            e.size = size;
        }
    }
    /* Not so close that nothing happens within the longest run. */
    double aimed = square(AIMED_AMPLITUDE * e.size) / fabs(hopf->amplitude_slope[e.state]);
    double least = 7 * hopf->omega / (TWO_PI * fabs(hopf->dlambda.re) * MOST_PERIODS);
    double offset = fmin(0.25 * room, isnan(aimed) ? 0.1 * room : larger(aimed, least));
    trials *made = NEW(kept, trials, 1);
    *made = (trials){.hopf = hopf, .state = e.state};
    return try_side(&e, -offset, &made->sides[0]) && try_side(&e, offset, &made->sides[1]) ? made
                                                                                           : NULL;
}
