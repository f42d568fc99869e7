#include "cycles/follow.h"

#include "continuation/curve.h"

enum {
    MOST_ORBITS = 3000,
    MOST_POINTS = 16,
    MOST_INTERVALS = 3000,
    FEWEST_INTERVALS = 8,
    STEPS_PER_ANCHOR = 4
};

typedef struct {
    cycle_family *family;
    bool is_doubled;
    arena *arena; /* holds the three below */
    orbit_problem *problem;
    knot knot;
    const floquet *spectrum;
    double step;
    double first_period, widest;
    double depth;     /* the least size of a state of one sign, against its floor */
    int stalls;       /* successive steps in which the parameter all but stood still */
    int last_heading; /* of the parameter, where it was clear */
} follower;

static double *scale_of(arena *arena, const follower *f, const double *u)
{
    double *scale = NEW(arena, double, f->problem->problem.size);
    f->problem->problem.measure(&f->problem->problem, u, scale);
    return scale;
}

/* The part of a profile that vanishes where the branch began: what is off its mean, or for a
 * doubled one, what changes sign after half a period. */
static double *deviation_of(arena *arena, const follower *f, const double *profile)
{
    const mesh *m = &f->problem->mesh;
    double *deviation = NEW(arena, double, f->problem->problem.size),
           *mean = NEW(arena, double, m->n);
    for (size_t k = 0; k < period_index(f->problem); k++)
        mean[k % m->n] += profile[k] * (node_phase(m, k / m->n + 1) - node_phase(m, k / m->n));
    for (size_t node = 0; node < node_count(m); node++) {
        double *own = deviation + node * m->n;
        if (f->is_doubled)
            profile_at(m, profile, node_phase(m, node) + 0.5, own);
        for (size_t i = 0; i < m->n; i++)
            own[i] = f->is_doubled ? (profile[node * m->n + i] - own[i]) / 2
                                   : profile[node * m->n + i] - mean[i];
    }
    return deviation;
}

/* The deviation's size in the stepper's measure, and how fast it grows along the branch. */
static double deviation_size(arena *arena, const follower *f, double *growth)
{
    size_t size = f->problem->problem.size;
    const double *scale = scale_of(arena, f, f->knot.u), *own = deviation_of(arena, f, f->knot.u),
                 *rate = deviation_of(arena, f, f->knot.tangent);
    double length = scaled_norm(size, own, scale);
    *growth = 0;
    for (size_t k = 0; k < size; k++)
        *growth += own[k] * rate[k] / square(scale[k]) / length;
    return length;
}

static double target_error(const follower *f)
{
    return f->family->settings->tolerance / 10;
}

/* Moves the present orbit to a mesh that suits it, if that is due, and anchors the phase on it. */
static bool adapt(follower *f, bool wants_anchor)
{
    size_t fixed = f->family->settings->intervals;
    for (int round = 0; round < 6; round++) {
        const mesh *old = &f->problem->mesh;
        double *errors = NEW(f->arena, double, old->intervals),
               worst = interval_errors(f->arena, old, f->knot.u, errors);
        size_t needed = intervals_needed(old, errors, fixed ? worst : target_error(f) / 3);
        bool is_due =
            fixed ? old->intervals != fixed || (round == 0 && 3 * needed < 2 * fixed)
                  : worst > target_error(f) || (round == 0 && 3 * needed + 12 < 2 * old->intervals);
        if (!is_due && !wants_anchor)
            return true;
        if (needed > MOST_INTERVALS && !fixed)
            return false;
        orbit_problem *next = f->problem;
        if (is_due)
            next = orbit_problem_new(f->arena, next->factor_arena, next->collocation,
                                     mesh_adapted(f->arena, old, errors,
                                                  fixed                       ? fixed
                                                  : needed > FEWEST_INTERVALS ? needed
                                                                              : FEWEST_INTERVALS),
                                     next->floors);
        knot moved = knot_on(f->arena, f->problem, &f->knot, next);
        size_t index = parameter_index(next);
        anchor_phase(next, moved.u);
        /* At an end of the range the parameter must stay exactly there. */
        hk_interval range = f->family->settings->range;
        bool is_at_end = moved.u[index] == range.low || moved.u[index] == range.high;
        if (!(is_at_end ? knot_settle_at_value(&next->problem, &moved, index)
                        : knot_settle(&next->problem, &moved)))
            return false;
        f->problem = next;
        f->knot = moved;
        wants_anchor = false;
    }
    return true;
}

/* Copies what the next step needs into a new arena, so that memory does not grow along the branch.
 */
static void move_house(follower *f)
{
    arena *next = arena_open(f->arena->job);
    const orbit_problem *old = f->problem;
    mesh mesh = old->mesh;
    mesh.edges = COPY(next, double, mesh.edges, mesh.intervals + 1);
    f->problem = orbit_problem_new(next, old->factor_arena, old->collocation, mesh, old->floors);
    f->problem->phase_row = COPY(next, double, old->phase_row, old->problem.size);
    f->knot = knot_copy(next, old->problem.size, f->knot);
    floquet *spectrum = f->spectrum ? COPY(next, floquet, f->spectrum, 1) : NULL;
    if (spectrum)
        spectrum->multipliers.items =
            COPY(next, hk_multiplier, spectrum->multipliers.items, spectrum->multipliers.count);
    f->spectrum = spectrum;
    arena_close(f->arena);
    f->arena = next;
}

static ending ended(const follower *f, hk_cycle_end end, const char *cause)
{
    return (ending){end, f->knot.u[parameter_index(f->problem)],
                    f->knot.u[period_index(f->problem)], cause};
}

/* Period and parameter are quadratic in the deviation, which gives their values where it vanishes.
 */
static ending close_at_origin(follower *f, double size, double growth)
{
    size_t count = period_index(f->problem);
    const double *deviation = deviation_of(f->arena, f, f->knot.u);
    knot last = knot_copy(f->arena, count + 2, f->knot);
    double distance = size / -growth;
    last.at += distance;
    for (size_t k = 0; k < count + 2; k++) {
        last.u[k] += k < count ? -deviation[k] : f->knot.tangent[k] * distance / 2;
        last.tangent[k] = -deviation[k] / distance;
    }
    examine_stride(f->family, &(stride){f->problem, {f->knot, last}, {f->spectrum, NULL}, false});
    f->knot = last;
    return ended(f, f->is_doubled ? HK_END_AT_DOUBLING : HK_END_AT_HOPF, NULL);
}

/* Whether a state of one sign has sunk to nothing, and the equations are undefined at zero. */
static bool nears_undefined(const follower *f)
{
    steady *steady = (struct steady *)f->problem->collocation->steady;
    size_t n = steady->n;
    double *u = NEW(f->arena, double, n + MOST_FREE);
    u[n] = f->knot.u[parameter_index(f->problem)];
    for (size_t i = 0; i < n; i++) {
        hk_interval range = node_range(&f->problem->mesh, f->knot.u, i);
        u[i] = lesser(fabs(range.low), fabs(range.high)) < 1e-4 * f->problem->floors[i]
                   ? 0
                   : (range.low + range.high) / 2;
    }
    const estimate *rates = steady_residuals(steady, u);
    for (size_t i = 0; i < n; i++)
        if (!isfinite(creal(rates[i].value)))
            return true;
    return false;
}

static ending failed(const follower *f, const char *cause)
{
    return nears_undefined(f) ? ended(f, HK_END_UNDEFINED, NULL) : ended(f, HK_END_FAILURE, cause);
}

/* The end that the newest orbit shows the branch to be running into, or HK_END_FAILURE if none. */
static hk_cycle_end runaway(follower *f)
{
    const orbit_problem *p = f->problem;
    size_t n = p->mesh.n;
    double period = f->knot.u[period_index(p)], growth = period / f->first_period, swing = 0;
    f->depth = 1;
    bool is_still = fabs(f->knot.tangent[parameter_index(p)]) < 1e-6 * p->floors[n];
    f->stalls = is_still ? f->stalls + 1 : 0;
    for (size_t i = 0; i < n; i++) {
        hk_interval range = node_range(&p->mesh, f->knot.u, i);
        swing = larger(swing, (range.high - range.low) / p->floors[i]);
        if (range.low * range.high > 0)
            f->depth = lesser(f->depth, lesser(fabs(range.low), fabs(range.high)) / p->floors[i]);
    }
    if (growth > 1e4 ||
        (f->stalls >= 4 && growth > 4 && f->knot.tangent[period_index(p)] > 0.5 * period))
        return HK_END_INFINITE_PERIOD;
    if (swing > (f->stalls >= 4 ? 1e3 : 1e6))
        return HK_END_INFINITE_AMPLITUDE;
    return f->depth < 1e-12 && nears_undefined(f) ? HK_END_UNDEFINED : HK_END_FAILURE;
}

/* Whether a step has landed on another branch. From a birth the parameter must move quadratically.
 */
static bool has_jumped(const follower *f, bool is_first, const knot ends[2])
{
    if (!is_first)
        return !pass_branch_point(f->arena, &f->problem->problem, ends, ends + 1, &(knot_list){0});
    size_t index = parameter_index(f->problem);
    double length = ends[1].at - ends[0].at, change = ends[1].u[index] - ends[0].u[index];
    return length > 1e-4 && fabs(change - length * ends[1].tangent[index] / 2) >
                                0.2 * fabs(change) + 1e-10 * f->problem->floors[f->problem->mesh.n];
}

static step_outcome take_step(follower *f, bool is_first, stride *taken)
{
    size_t size = f->problem->problem.size, index = size - 1;
    hk_interval *bounds = NEW(f->arena, hk_interval, size);
    for (size_t k = 0; k < size; k++)
        bounds[k] = k == index ? f->family->settings->range : (hk_interval){-INFINITY, INFINITY};
    stepper stepper = {
        &f->problem->problem, bounds, f->step, .longest_step = 0.08, .shortest_step = 1e-7,
        .sharpest_turn = 0.3};
    *taken = (stride){f->problem, {f->knot, knot_new(f->arena, size)}, {f->spectrum, NULL}, false};
    step_outcome outcome = stepper_advance(&stepper, &taken->ends[0], &taken->ends[1]);
    while (outcome <= STEP_REACHED_BOUND && has_jumped(f, is_first, taken->ends)) {
        stepper.step = (taken->ends[1].at - taken->ends[0].at) / 3;
        outcome = stepper_advance(&stepper, &taken->ends[0], &taken->ends[1]);
    }
    f->step = stepper.step;
    if (outcome == STEP_UNDEFINED || outcome == STEP_STALLED)
        return outcome;
    f->knot = taken->ends[1];
    /* A turn counts only once the parameter clearly moves again, which on a canard it may not. */
    double heading = f->knot.tangent[index] / f->problem->floors[f->problem->mesh.n];
    int clear_heading = fabs(heading) > 10 * f->family->settings->tolerance ? sign_of(heading) : 0;
    taken->has_fold = !is_first && clear_heading * f->last_heading < 0;
    f->last_heading = clear_heading ? clear_heading : f->last_heading;
    return outcome;
}

static ending follow(follower *f)
{
    cycle_family *family = f->family;
    for (size_t count = 0; count < MOST_ORBITS; count++) {
        move_house(f);
        stride taken;
        step_outcome outcome = take_step(f, count == 0, &taken);
        if (outcome == STEP_UNDEFINED)
            return ended(f, HK_END_UNDEFINED, NULL);
        if (outcome == STEP_STALLED)
            return failed(
                f, "Newton's method no longer converges; narrow the range, or try another --tol");
        if (!adapt(f, count % STEPS_PER_ANCHOR == 0))
            return failed(
                f,
                "no mesh of a workable size resolves the orbit; raise --tol, or narrow the range");
        floquet *spectrum = NEW(f->arena, floquet, 1);
        *spectrum = floquet_of(f->arena, f->problem, f->knot.u, false);
        taken.spectra[1] = f->spectrum = spectrum;
        examine_stride(family, &taken);
        const hk_orbit *orbit = describe_orbit(family->kept, f->problem, f->knot.u, spectrum);
        PUSH(family->kept, family->orbits, orbit);
        hk_cycle_end end = outcome == STEP_REACHED_BOUND ? HK_END_OF_RANGE : runaway(f);
        if (end != HK_END_FAILURE)
            return ended(f, end, NULL);
        if (family->points.count > MOST_POINTS && orbit->stability != HK_STABLE)
            return ended(f, HK_END_FAILURE,
                         "it winds on through more than 16 bifurcations; narrow the range");
        if (f->depth < 1e-30)
            return ended(f, HK_END_FAILURE,
                         "a state sinks below 1e-30 of its size, where the orbit costs ever more "
                         "and means little; end the range before there");
        double growth = 0, size = deviation_size(f->arena, f, &growth);
        f->widest = larger(f->widest, size);
        if (growth < -0.3 && size < 0.02 * f->widest)
            return close_at_origin(f, size, growth);
        f->step = growth < 0 ? lesser(f->step, 0.6 * size / -growth) : f->step;
    }
    return ended(f, HK_END_FAILURE, "it has more orbits than the limit of 3000; narrow the range");
}

ending follow_family(cycle_family *family, birth born)
{
    follower f = {family,       born.is_doubled, arena_open(family->kept->job),
                  born.problem, born.knot,       .step = 0.01};
    size_t size = born.problem->problem.size;
    f.first_period = born.knot.u[period_index(born.problem)];
    double length = scaled_norm(size, born.knot.tangent, scale_of(f.arena, &f, born.knot.u));
    for (size_t k = 0; k < size; k++)
        born.knot.tangent[k] /= length;
    anchor_phase(born.problem, born.is_doubled ? born.knot.u : born.knot.tangent);
    ending end = follow(&f);
    arena_close(f.arena);
    return end;
}
