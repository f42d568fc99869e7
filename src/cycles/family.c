#include "cycles/family.h"

#include <string.h>

const hk_orbit *describe_orbit(arena *kept, const orbit_problem *problem, const double *u,
                               const floquet *spectrum)
{
    const mesh *mesh = &problem->mesh;
    size_t n = mesh->n, nodes = node_count(mesh), count = spectrum->multipliers.count;
    double *min = NEW(kept, double, 2 * n), *phases = NEW(kept, double, nodes + 1),
           *profile = NEW(kept, double, (nodes + 1) * n);
    for (size_t state = 0; state < n; state++) {
        hk_interval range = profile_range(mesh, u, state);
        min[state] = range.low;
        min[n + state] = range.high;
    }
    for (size_t node = 0; node <= nodes; node++) {
        phases[node] = node_phase(mesh, node);
        memcpy(profile + node * n, u + node % nodes * n, n * sizeof *u);
    }
    /* Beside a huge multiplier, small ones are only its rounding errors. */
    double noise = count ? 1e-12 * cabs(private_complex(spectrum->multipliers.items[0].lambda)) : 0;
    while (count && cabs(private_complex(spectrum->multipliers.items[count - 1].lambda)) < noise)
        count--;
    const hk_multiplier **multipliers = NEW(kept, const hk_multiplier *, count),
                        *copies = COPY(kept, hk_multiplier, spectrum->multipliers.items, count);
    for (size_t k = 0; k < count; k++)
        multipliers[k] = copies + k;
    arena *scratch = arena_open(kept->job);
    hk_orbit orbit = {u[parameter_index(problem)],
                      u[period_index(problem)],
                      min,
                      min + n,
                      floquet_stability(spectrum),
                      count,
                      multipliers,
                      larger(spectrum->floor, noise),
                      spectrum->trivial_error,
                      interval_errors(scratch, mesh, u, NEW(scratch, double, mesh->intervals)),
                      mesh->intervals,
                      nodes + 1,
                      phases,
                      profile};
    arena_close(scratch);
    return COPY(kept, hk_orbit, &orbit, 1);
}

/* What is asked for by name is computed on a finer mesh, unless the user has fixed the mesh. */
static stride refined(arena *arena, const cycle_family *family, const stride *coarse)
{
    const orbit_problem *old = coarse->problem;
    if (family->settings->intervals)
        return *coarse;
    const knot *true_orbit = &coarse->ends[coarse->spectra[1] != NULL];
    double *errors = NEW(arena, double, old->mesh.intervals);
    interval_errors(arena, &old->mesh, true_orbit->u, errors);
    stride fine = *coarse;
    fine.problem = orbit_problem_new(
        arena, old->factor_arena, old->collocation,
        mesh_adapted(arena, &old->mesh, errors, 2 * old->mesh.intervals), old->floors);
    for (size_t end = 0; end < 2; end++)
        fine.ends[end] = knot_on(arena, old, &coarse->ends[end], fine.problem);
    anchor_phase(fine.problem, fine.ends[true_orbit - coarse->ends].u);
    return fine;
}

/* For a fold the parameter's rate; else how far the multiplier of this rank is outside the circle.
 */
static double test_value(arena *arena, const stride *s, size_t rank, double at, knot *point)
{
    if (!knot_between(&s->problem->problem, &s->ends[0], &s->ends[1], at, point))
        return NAN;
    if (rank == SIZE_MAX)
        return point->tangent[parameter_index(s->problem)];
    floquet spectrum = floquet_of(arena, s->problem, point->u, false);
    return log(cabs(private_complex(nontrivial_multiplier(&spectrum, rank).lambda)) + 1e-3) -
           log(1 + 1e-3);
}

typedef enum { LOCATED, ONLY_NOISE, LOST } search_result;

/* Regula falsi, in the Illinois form. */
static search_result locate(arena *arena, const stride *s, size_t rank, knot *point)
{
    double ats[2] = {s->ends[0].at, s->ends[1].at}, values[2], length = ats[1] - ats[0],
           last = INFINITY;
    for (size_t end = 0; end < 2; end++)
        values[end] = test_value(arena, s, rank, ats[end], point);
    if (values[0] * values[1] > 0)
        return ONLY_NOISE;
    size_t last_side = 2;
    for (int i = 0; i < 60 && values[0] * values[1] <= 0; i++) {
        double at = ats[0] + (ats[1] - ats[0]) * values[0] / (values[0] - values[1]),
               value = test_value(arena, s, rank, at, point);
        if (value == 0 || (fabs(at - last) < 1e-10 * length && !isnan(value)))
            return LOCATED;
        size_t side = (value > 0) != (values[0] > 0);
        ats[side] = last = at;
        values[side] = value;
        values[!side] /= side == last_side ? 2 : 1;
        last_side = side;
    }
    return LOST;
}

static void add_doubling(cycle_family *family, const orbit_problem *single, const knot *point)
{
    arena *arena = family->lasting;
    birth born = {orbit_problem_new(arena, single->factor_arena, single->collocation,
                                    mesh_doubled(arena, &single->mesh), single->floors),
                  .is_doubled = true};
    size_t count = period_index(single);
    born.knot = knot_new(arena, born.problem->problem.size);
    memcpy(born.knot.u, point->u, count * sizeof(double));
    memcpy(born.knot.u + count, point->u, (count + 2) * sizeof(double));
    born.knot.u[2 * count] *= 2;
    if (flip_direction(single, point->u, born.knot.tangent))
        PUSH(arena, family->doublings, born);
}

/* Returns how many multipliers cross there. */
static size_t add_point(arena *scratch, cycle_family *family, const stride *s, size_t rank)
{
    knot point = knot_new(scratch, s->problem->problem.size);
    search_result result = locate(scratch, s, rank, &point);
    if (result == LOST)
        family->failure = "a bifurcation of the cycles could not be located; try a smaller --tol";
    if (result != LOCATED)
        return 1;
    floquet spectrum = floquet_of(scratch, s->problem, point.u, false);
    hk_multiplier critical =
        rank == SIZE_MAX ? (hk_multiplier){{1, 0}, 0} : nontrivial_multiplier(&spectrum, rank);
    hk_cycle_point_kind kind = rank == SIZE_MAX                  ? HK_CYCLE_FOLD
                               : fabs(critical.lambda.im) > 1e-6 ? HK_TORUS
                               : critical.lambda.re < 0          ? HK_PERIOD_DOUBLING
                                                                 : HK_CYCLE_BRANCH_POINT;
    hk_orbit *orbit = (hk_orbit *)describe_orbit(family->kept, s->problem, point.u, &spectrum);
    orbit->stability =
        orbit->stability == HK_UNSTABLE &&
                cabs(private_complex(nontrivial_multiplier(&spectrum, 0).lambda)) > 1.001
            ? HK_UNSTABLE
            : HK_UNKNOWN;
    hk_cycle_point made = {kind, critical, orbit, family->orbits.count};
    PUSH(family->kept, family->points, COPY(family->kept, hk_cycle_point, &made, 1));
    if (kind == HK_PERIOD_DOUBLING && critical.mode == 0)
        add_doubling(family, s->problem, &point);
    return kind == HK_TORUS ? 2 : 1;
}

static bool is_near_one(hk_multiplier m)
{
    return m.mode == 0 && m.lambda.re > 0 && fabs(m.lambda.im) < 1e-3;
}

static void add_crossings(arena *scratch, cycle_family *family, const stride *coarse)
{
    if (!coarse->spectra[0] || !coarse->spectra[1])
        return;
    if (!(larger(coarse->spectra[0]->trivial_error, coarse->spectra[1]->trivial_error) < 1e-3) ||
        larger(coarse->spectra[0]->floor, coarse->spectra[1]->floor) > 1) {
        for (size_t end = 0; end < 2; end++)
            PUSH(family->lasting, family->unexamined,
                 coarse->ends[end].u[parameter_index(coarse->problem)]);
        return;
    }
    size_t counts[2] = {unstable_multipliers(coarse->spectra[0]),
                        unstable_multipliers(coarse->spectra[1])},
           more = counts[1] > counts[0];
    for (size_t rank = counts[!more]; rank < counts[more];) {
        hk_multiplier outside = nontrivial_multiplier(coarse->spectra[more], rank),
                      inside = nontrivial_multiplier(coarse->spectra[!more], rank);
        /* A fold is found from the tangent; and a change within the error is none. */
        double doubt =
            5 * (coarse->spectra[0]->trivial_error + coarse->spectra[1]->trivial_error) + 1e-10;
        bool is_clear = cabs(private_complex(outside.lambda)) > 1 + doubt &&
                        cabs(private_complex(inside.lambda)) < 1 - doubt;
        if (!is_clear || (coarse->has_fold && is_near_one(outside))) {
            rank++;
            continue;
        }
        stride fine = refined(scratch, family, coarse);
        rank += add_point(scratch, family, &fine, rank);
    }
}

static void add_wanted(arena *scratch, cycle_family *family, const stride *coarse, double value)
{
    size_t index = parameter_index(coarse->problem), count = 0;
    cubic offset = knot_cubic(&coarse->ends[0], &coarse->ends[1], index);
    offset.c0 -= value;
    double shares[4];
    for (size_t k = 0, zeros = cubic_zeros(offset, shares); k < zeros; k++)
        if (!(coarse->ends[0].u[index] == value && shares[k] < 1e-6) &&
            !(coarse->ends[1].u[index] == value && shares[k] > 1 - 1e-6))
            shares[count++] = shares[k];
    if (coarse->ends[1].u[index] == value && coarse->spectra[1])
        shares[count++] = 1;
    for (size_t k = 0; k < count; k++) {
        stride fine = refined(scratch, family, coarse);
        const knot *a = &fine.ends[0], *b = &fine.ends[1];
        knot point = knot_new(scratch, fine.problem->problem.size);
        if (!knot_at_value(&fine.problem->problem, a, b, a->at + shares[k] * (b->at - a->at),
                           parameter_index(fine.problem), value, &point)) {
            family->failure = "the orbit asked for with --at could not be computed, as it is too "
                              "near a fold or a Hopf point; move the value a little";
            continue;
        }
        floquet spectrum = floquet_of(scratch, fine.problem, point.u, true);
        const hk_orbit *orbit = describe_orbit(family->kept, fine.problem, point.u, &spectrum);
        PUSH(family->kept, family->at, orbit);
        if (orbit->stability == HK_UNKNOWN)
            family->failure =
                "the stability of the orbit asked for with --at is undecided: a multiplier is "
                "within its error of the unit circle, or not all modes could be bounded";
    }
}

void examine_stride(cycle_family *family, const stride *coarse)
{
    arena *scratch = arena_open(family->kept->job);
    size_t index = parameter_index(coarse->problem);
    if (coarse->has_fold && coarse->ends[0].tangent[index] * coarse->ends[1].tangent[index] < 0) {
        stride fine = refined(scratch, family, coarse);
        add_point(scratch, family, &fine, SIZE_MAX);
    }
    add_crossings(scratch, family, coarse);
    FOR_EACH (value, family->settings->wanted)
        add_wanted(scratch, family, coarse, *value);
    arena_close(scratch);
}
