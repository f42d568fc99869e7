#include "certify/stability.h"

#include "certify/count.h"
#include "certify/identity.h"
#include "certify/tail.h"
#include "certify/torus.h"
#include "equilibria/branch.h"
#include "spectrum/frequency.h"

enum { MOST_MODES = 5000 };

static const char NO_TAIL[] = "no mode was found beyond which all are shown to stay off the axis";
static const char NO_COUNT[] = "the roots could not be counted, as one is on or very near the axis";
static const char NOT_AS_LISTED[] = "the proved crossings and counts are not those listed, or one "
                                    "lies at an end of the range";

typedef struct {
    bench b;
    double budget;
    pencil counted; /* at the value where roots are counted */
    /* For a range. The delays are those of `base`, plus multiples of u = unit (value - origin). */
    const hk_branch *branch;
    pencil base;
    acb_srcptr origin, unit;
    hk_interval span; /* of u */
} prover;

static const char *unless_spent(const prover *p, const char *cause)
{
    return p->budget > 0 ? cause : "the proof would take too long; narrow the range, or the model";
}

/* The count in each mode from `first` on, if it is shown to be the same in all, over the range. */
static long tail_count(prover *p, size_t first)
{
    bench b = bench_open(p->b.arena->job, p->b.bits);
    pencil limit;
    long count = HK_COUNT_UNKNOWN;
    if (bound_tail(b, &p->counted, first, &limit))
        count = limit.n ? prove_count(b.arena->job, &limit, &p->budget) : 0;
    if (count >= 0 && limit.n && p->branch &&
        !(bound_tail(b, &p->base, first, &limit) &&
          has_no_other_roots(b.arena->job, &limit, (family_list){0}, p->span, &p->budget)))
        count = HK_COUNT_UNKNOWN;
    arena_close(b.arena);
    return count;
}

/* How many modes must be examined singly, and the count in the others together. */
static long find_tail(prover *p, size_t *modes)
{

    for (; *modes <= MOST_MODES && p->budget > 0; *modes += 1 + *modes / 8) {
        long each = tail_count(p, *modes);
        if (each >= 0)
            return each ? HK_COUNT_INFINITE : 0;
    }
    return HK_COUNT_UNKNOWN;
}

static long count_in_mode(prover *p, size_t mode)
{
    bench b = bench_open(p->b.arena->job, p->b.bits);
    pencil single = pencil_of_mode(b, &p->counted, mode);
    long count = prove_count(b.arena->job, &single, &p->budget);
    arena_close(b.arena);
    return count;
}

static const char *judge_point(prover *p, bool has_domain, hk_stability expected)
{
    enum { MODES_WITHOUT_BOUND = 64 };
    size_t modes = 1;
    long tail = has_domain ? find_tail(p, &modes) : 0;
    bool is_unstable = tail == HK_COUNT_INFINITE, is_counted = true;
    modes = tail == HK_COUNT_UNKNOWN ? MODES_WITHOUT_BOUND : modes;
    for (size_t mode = 0; mode < modes && !is_unstable; mode++) {
        long count = count_in_mode(p, mode);
        is_counted &= count >= 0;
        is_unstable = count > 0;
    }
    if (!is_unstable && (tail == HK_COUNT_UNKNOWN || !is_counted))
        return unless_spent(p, is_counted ? NO_TAIL : NO_COUNT);
    return expected == (is_unstable ? HK_UNSTABLE : HK_STABLE) ? NULL
                                                               : "the proved count is another";
}

const char *prove_stability(job *job, resting_point point, hk_stability expected)
{
    prover p = {.b = bench_open(job, LEAST_BITS), .budget = PROOF_BUDGET};
    p.counted = pencil_at(p.b, point);
    const char *why_not = judge_point(&p, point.steady->dynamics->model->domain, expected);
    arena_close(p.b.arena);
    return why_not;
}

/* The pattern was found in floating point, so its slopes must be shown to be whole multiples. */
static acb_ptr exact_unit(bench b, dynamics *d, const delay_pattern *pattern)
{
    graph *g = d->graph;
    size_t steepest = 0;
    for (size_t k = 0; k < d->delays.count; k++)
        steepest = pattern->multiples[k] > pattern->multiples[steepest] ? k : steepest;
    expr unit = expr_divide(g, expr_derivative(g, d->delays.items[steepest], parameter_leaf(d, 0)),
                            expr_number(g, (double)pattern->multiples[steepest]));
    for (size_t k = 0; k < d->delays.count; k++)
        if (!is_identically_zero(
                b.arena->job, g,
                expr_subtract(
                    g, expr_derivative(g, d->delays.items[k], parameter_leaf(d, 0)),
                    expr_multiply(g, expr_number(g, (double)pattern->multiples[k]), unit))))
            return NULL;
    return tape_enclose(b, tape_compile(b.arena, g, d->inputs.items, MOST_FREE, &unit, 1),
                        new_balls(b, MOST_FREE));
}

static acb_ptr varied_part(const prover *p, double value)
{
    return ball_product(p->b, p->unit, ball_difference(p->b, ball_of(p->b, value), p->origin));
}

typedef struct {
    hk_interval value;
    double omega;
    int mode, direction;
} proved_crossing;
typedef LIST(proved_crossing) crossing_list;

/* False if one cannot be placed inside or outside the range, or there are more than are listed. */
static bool add_members(const prover *p, proved_family family, int mode, crossing_list *crossings)
{
    hk_interval range = p->branch->range;
    double omega = creal(ball_middle(family.omega));
    bench b = bench_open(p->b.arena->job, p->b.bits);
    bool is_placed = true, is_past = false;
    for (long turns = lrint(floor(omega * p->span.low / TWO_PI)) - 2; is_placed && !is_past;
         turns++) {
        acb_srcptr angle = ball_sum(b, family.theta, ball_scaled(b, ball_turn(b), (double)turns));
        hk_interval value = ball_interval(ball_sum(
            b, p->origin, ball_quotient(b, angle, ball_product(b, family.omega, p->unit))));
        is_past = value.low > range.high;
        if (!is_past && value.high >= range.low) {
            is_placed = value.low > range.low && value.high < range.high &&
                        crossings->count < p->branch->hopf_count;
            PUSH(p->b.arena, *crossings, (proved_crossing){value, omega, mode, family.direction});
        }
        arena_clear(b.arena);
    }
    arena_close(b.arena);
    return is_placed;
}

/* Crossings that go on for ever: a family gives at least omega u / 2 pi - 1 of them up to u, and
 * at most one more than omega u / 2 pi. */
typedef struct {
    acb_ptr rate; /* the sum of direction times omega */
    size_t count;
    bool has_leftward;
} drift;

static const char *search_mode(prover *p, size_t mode, crossing_list *crossings, drift *drift)
{
    pencil single = pencil_of_mode(p->b, &p->base, mode);
    family_list families = {0};
    for (size_t k = 0; k < p->branch->hopf_count; k++) {
        const hk_hopf *hopf = p->branch->hopf[k];
        if ((size_t)hopf->mode == mode &&
            !add_family(p->b, &single, hopf->omega, creal(ball_middle(varied_part(p, hopf->value))),
                        &families))
            return "a crossing is not simple and transversal, or could not be isolated";
    }
    if (!has_no_other_roots(p->b.arena->job, &single, families, p->span, &p->budget))
        return unless_spent(p, "roots on or very near the axis could not be excluded");
    FOR_EACH (family, families) {
        if (!add_members(p, *family, (int)mode, crossings))
            return NOT_AS_LISTED;
        acb_addmul_si(drift->rate, family->omega, family->direction, p->b.bits);
        drift->count++;
        drift->has_leftward |= family->direction < 0;
    }
    return NULL;
}

static int by_value(const void *a, const void *b)
{
    return order_of(((const proved_crossing *)a)->value.low,
                    ((const proved_crossing *)b)->value.low);
}

static bool is_listed_as(const proved_crossing *proved, const hk_hopf *hopf, double scale)
{
    return proved->mode == hopf->mode && proved->direction == hopf->direction &&
           fabs(proved->omega - hopf->omega) <= 1e-8 * hopf->omega &&
           fabs(proved->value.low - hopf->value) <= 1e-8 * fabs(hopf->value) + 1e-12 * scale;
}

/* Distinct crossings, one for each Hopf point, with a stretch of the right count between each two.
 */
static bool agrees_with_list(const hk_branch *branch, crossing_list crossings, long count)
{
    SORT(crossings, by_value);
    if (crossings.count != branch->hopf_count || branch->stretch_count != crossings.count + 1 ||
        branch->steady_count)
        return false;
    for (size_t k = 0; k <= crossings.count; k++) {
        const hk_stretch *stretch = branch->stretches[k];
        bool is_last = k == crossings.count;
        if (stretch->unstable != count || stretch->stability != (count ? HK_UNSTABLE : HK_STABLE) ||
            stretch->range.low != (k ? branch->hopf[k - 1]->value : branch->range.low) ||
            stretch->range.high != (is_last ? branch->range.high : branch->hopf[k]->value))
            return false;
        if (is_last)
            break;
        const proved_crossing *next = &crossings.items[k];
        if (!is_listed_as(next, branch->hopf[k], branch->range.high - branch->range.low) ||
            (k && next[-1].value.high >= next->value.low))
            return false;
        count += count == HK_COUNT_INFINITE ? 0 : 2 * next->direction;
    }
    return true;
}

static bool stays_as_it_ends(const prover *p, const drift *drift)
{
    const hk_branch *branch = p->branch;
    long last = branch->stretches[branch->stretch_count - 1]->unstable;
    if (last == 0 || last % 2 || last == HK_COUNT_INFINITE || !drift->has_leftward)
        return last != 0 || drift->count == 0;
    acb_srcptr gained = ball_quotient(
        p->b, ball_product(p->b, drift->rate, varied_part(p, branch->range.high)), ball_turn(p->b));
    return ball_interval(gained).low > 2 * (double)drift->count;
}

static const char *search_all_modes(prover *p, bool has_domain, bool is_forever)
{
    size_t modes = 1;
    for (size_t k = 0; k < p->branch->hopf_count; k++)
        if ((size_t)p->branch->hopf[k]->mode >= modes)
            modes = (size_t)p->branch->hopf[k]->mode + 1;
    long count = has_domain ? find_tail(p, &modes) : 0;
    if (count == HK_COUNT_UNKNOWN)
        return unless_spent(p, NO_TAIL);
    crossing_list crossings = {0};
    drift drift = {.rate = new_balls(p->b, 1)};
    for (size_t mode = 0; mode < modes; mode++) {
        long part = count_in_mode(p, mode);
        const char *why_not =
            part < 0 ? unless_spent(p, NO_COUNT) : search_mode(p, mode, &crossings, &drift);
        if (why_not)
            return why_not;
        count += count == HK_COUNT_INFINITE ? 0 : part;
    }
    if (!agrees_with_list(p->branch, crossings, count))
        return NOT_AS_LISTED;
    return !is_forever || stays_as_it_ends(p, &drift)
               ? NULL
               : "what happens beyond the range could not be shown";
}

static const char *prove_range(prover *p, const steady *steady, bool is_forever)
{
    bench b = p->b;
    dynamics *d = steady->dynamics;
    hk_interval range = p->branch->range;
    delay_pattern pattern;
    if (equilibria_move(steady) || !find_delay_pattern(b.arena, d, d->present, &pattern))
        return "completeness is proved only for a parameter that enters through delays alone, each "
               "a constant plus a whole multiple of it";
    p->unit = exact_unit(b, d, &pattern);
    if (!p->unit || ball_sign(p->unit) <= 0)
        return "the delays' multiples of the parameter could not be verified exactly";
    p->origin = ball_of(b, lesser(pattern.origin, range.low));
    resting_point point = enclose_equilibrium(b, steady, p->branch->state, p->origin);
    if (!point.state)
        return NO_ENCLOSURE;
    p->base = pencil_at(b, point);
    p->base.multiples = pattern.multiples;
    p->span = (hk_interval){larger(0, ball_interval(varied_part(p, range.low)).low),
                            is_forever ? INFINITY : ball_interval(varied_part(p, range.high)).high};
    point.parameter = ball_of(b, range.low);
    p->counted = pencil_at(b, point);
    return search_all_modes(p, d->model->domain, is_forever);
}

const char *prove_crossings(job *job, const steady *steady, const hk_branch *branch,
                            bool is_forever)
{
    prover p = {.b = bench_open(job, LEAST_BITS), .budget = PROOF_BUDGET, .branch = branch};
    const char *why_not = prove_range(&p, steady, is_forever);
    arena_close(p.b.arena);
    return why_not;
}
