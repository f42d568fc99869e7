#include "equilibria/branch.h"

#include <string.h>

bool equilibria_move(const steady *steady)
{
    for (size_t k = 0; k < steady->jacobian.count; k++)
        if (steady->jacobian.items[k].column == steady->n)
            return true;
    return false;
}

branch *branch_standing(arena *arena, steady *steady, equilibrium seed)
{
    branch *made = NEW(arena, branch, 1);
    *made = (branch){.steady = steady, .seed = seed};
    return made;
}

/* A state has grown a million-fold while the parameter has all but stopped. */
static bool has_escaped(problem *problem, const knot *knot)
{
    const branch_problem *branch = (branch_problem *)problem;
    size_t n = branch->steady->n;
    for (size_t i = 0; i < n; i++) {
        double growth = fabs(knot->u[i]) / branch->floors[i];
        if (growth > 1e60 || (growth > 1e6 && fabs(knot->tangent[n]) < 1e-6 * branch->floors[n]))
            return true;
    }
    return false;
}

/* Near a pole the distance to it is proportional to 1/x, so it lies at p + x dp/dx. */
double branch_limit(const branch *branch, const knot *knot)
{
    size_t n = branch->steady->n, fastest = 0;
    if (!has_escaped(branch->curve.problem, knot))
        return knot->u[n];
    const double *floors = branch->problem->floors;
    for (size_t i = 1; i < n; i++)
        fastest =
            fabs(knot->u[i]) / floors[i] > fabs(knot->u[fastest]) / floors[fastest] ? i : fastest;
    double rest = knot->u[fastest] * knot->tangent[n] / knot->tangent[fastest];
    double limit = knot->u[n] + (fabs(rest) < 1e-4 * floors[n] ? rest : 0);
    return fabs(limit) < 1e-6 * fabs(rest) ? 0 : limit;
}

/* Along the parameter if the branch allows; at a fold, along some state instead. */
static bool settle_start(branch_problem *branch, const equilibrium *seed, knot *start)
{
    problem *problem = &branch->dense.problem;
    size_t n = branch->steady->n;
    uint64_t random = 7;
    for (int attempt = seed->is_singular; attempt < 3; attempt++) {
        memcpy(start->u, seed->u, (n + 1) * sizeof(double));
        for (size_t i = 0; i < n; i++)
            start->tangent[i] = attempt == 1 && branch->rows[i] != NOT_FOUND
                                    ? branch->floors[i] * random_between(&random, 50, 100)
                                    : 0;
        start->tangent[n] = branch->floors[n];
        if (knot_settle(problem, start) && (start->orientation != 0 || attempt == 2))
            return true;
    }
    return false;
}

branch *branch_through(arena *arena, steady *steady, equilibrium seed, hk_interval range)
{
    size_t n = steady->n;
    branch *made = branch_standing(arena, steady, seed);
    branch_problem *problem = made->problem = branch_problem_new(arena, steady, seed.u);
    problem->floors[n] = (range.high - range.low) / 2;
    knot start = knot_new(arena, n + 1);
    bool is_settled = settle_start(problem, &seed, &start);
    for (size_t i = 0; i < n && is_settled; i++) /* a zero state takes its size from its slope */
        if (seed.u[i] == 0 && start.tangent[i] != 0 && !seed.is_singular)
            problem->floors[i] =
                0.05 * fabs(start.tangent[i] / start.tangent[n]) * problem->floors[n];
    if (!is_settled || !knot_settle(&problem->dense.problem, &start)) {
        memcpy(start.u, seed.u, (n + 1) * sizeof(double));
        made->curve =
            (curve){.problem = &problem->dense.problem, .ends = {END_STALLED, END_STALLED}};
        PUSH(arena, made->curve.knots, start);
        return made;
    }
    hk_interval *bounds = NEW(arena, hk_interval, n + 1);
    for (size_t i = 0; i < n; i++)
        bounds[i] = (hk_interval){-INFINITY, INFINITY};
    bounds[n] = range;
    stepper stepper = {
        &problem->dense.problem, bounds, .step = 0.03, .longest_step = 0.1, .shortest_step = 1e-10,
        .sharpest_turn = 0.25};
    made->curve = curve_trace(arena, stepper, &start, has_escaped);
    return made;
}

static branch_point new_point(arena *arena, const branch *branch)
{
    size_t n = branch->steady->n;
    return (branch_point){COPY(arena, double, branch->seed.u, n + MOST_FREE),
                          NEW(arena, double, n + MOST_FREE), NEW(arena, double, n + 1)};
}

bool branch_point_at(arena *arena, const branch *branch, double at, branch_point *point)
{
    size_t n = branch->steady->n;
    *point = new_point(arena, branch);
    if (!branch->problem) {
        point->u[n] = at;
        point->rate[n] = 1;
        memcpy(point->errors, branch->seed.errors, n * sizeof(double));
        return true;
    }
    knot found = {.u = point->u, .tangent = point->rate};
    if (!curve_point(&branch->curve, at, &found))
        return false;
    if (found.orientation != 0) {
        dense_solution_errors(&branch->problem->dense, point->errors);
        return true;
    }
    branch->curve.problem->measure(branch->curve.problem, point->u, point->errors);
    for (size_t i = 0; i <= n; i++)
        point->errors[i] *= i < n && branch->problem->rows[i] == NOT_FOUND ? 0 : 1e-13;
    return true;
}

bool branch_point_within(arena *arena, const branch *branch, hk_interval bracket, double at,
                         branch_point *point)
{
    branch_point low, high;
    if (!branch->problem || !(bracket.low < bracket.high))
        return branch_point_at(arena, branch, at, point);
    if (!branch_point_at(arena, branch, bracket.low, &low) ||
        !branch_point_at(arena, branch, bracket.high, &high))
        return false;
    *point = new_point(arena, branch);
    knot a = {bracket.low, low.u, low.rate, 0}, b = {bracket.high, high.u, high.rate, 0};
    knot between = {.u = point->u, .tangent = point->rate};
    knot_interpolate(branch->steady->n + 1, &a, &b, at, &between);
    for (size_t i = 0; i <= branch->steady->n; i++) {
        point->errors[i] = low.errors[i] + high.errors[i];
        if (fabs(point->u[i]) < 1e-4 * fabs(high.u[i] - low.u[i]) && i < branch->steady->n)
            point->u[i] = 0;
    }
    return true;
}

vector_list branch_states_at(arena *arena, const branch *branch, double value)
{
    size_t n = branch->steady->n;
    vector_list states = {0};
    knot_list knots =
        branch->problem ? curve_points_at_value(arena, &branch->curve, n, value) : (knot_list){0};
    for (size_t k = 0; k < (branch->problem ? knots.count : 1); k++) {
        double *u = COPY(arena, double, branch->seed.u, n + MOST_FREE);
        if (branch->problem)
            memcpy(u, knots.items[k].u, n * sizeof *u);
        u[n] = value;
        PUSH(arena, states, u);
    }
    return states;
}

static bool is_close(const branch *branch, const equilibrium *e, const double *u, double tolerance)
{
    for (size_t i = 0; i < branch->steady->n; i++)
        if (fabs(u[i] - e->u[i]) >
            tolerance * (fabs(u[i]) + 1e-3 * branch->problem->floors[i]) + 4 * e->errors[i])
            return false;
    return true;
}

bool branch_holds(const branch *branch, const equilibrium *e)
{
    size_t n = branch->steady->n;
    if (!branch->problem)
        return equilibrium_is_at(n, &branch->seed, e->u, e->errors);
    arena *scratch = arena_open(branch->curve.problem->job);
    vector_list states = branch_states_at(scratch, branch, e->u[n]);
    bool holds = false;
    for (size_t k = 0; k < states.count; k++)
        holds |= is_close(branch, e, states.items[k], e->is_singular ? 1e-4 : 1e-7);
    arena_close(scratch);
    return holds;
}

/* Newton's method on the arclength, since knot_at_value gives it only roughly. */
static double exactly_at(arena *arena, const branch *branch, double at, double value)
{
    branch_point point;
    size_t n = branch->steady->n;
    for (int i = 0; i < 3 && branch_point_at(arena, branch, at, &point); i++) {
        double change = (point.u[n] - value) / point.rate[n];
        if (!(fabs(change) < 1e-3))
            break;
        at -= change;
    }
    return at;
}

interval_list branch_pieces_in(arena *arena, const branch *branch, hk_interval range)
{
    interval_list pieces = {0};
    if (!branch->problem) {
        PUSH(arena, pieces, range);
        return pieces;
    }
    size_t n = branch->steady->n;
    const curve *curve = &branch->curve;
    double first = curve->knots.items[0].at, last = curve->knots.items[curve->knots.count - 1].at;
    double_list cuts = {0};
    PUSH(arena, cuts, first);
    PUSH(arena, cuts, last);
    for (int end = 0; end < 2; end++) {
        double value = end ? range.high : range.low;
        knot_list knots = curve_points_at_value(arena, curve, n, value);
        for (size_t k = 0; k < knots.count; k++)
            if (knots.items[k].at > first && knots.items[k].at < last)
                PUSH(arena, cuts, exactly_at(arena, branch, knots.items[k].at, value));
    }
    SORT(cuts, ascending_doubles);
    for (size_t k = 0; k + 1 < cuts.count; k++) {
        hk_interval piece = {cuts.items[k], cuts.items[k + 1]};
        if (!(piece.low < piece.high))
            continue;
        double middle = (piece.low + piece.high) / 2;
        const knot *a = &curve->knots.items[curve_piece(curve, middle)];
        double value = cubic_value(knot_cubic(a, a + 1, n), (middle - a->at) / (a[1].at - a->at));
        if (value >= range.low && value <= range.high)
            PUSH(arena, pieces, piece);
    }
    return pieces;
}
