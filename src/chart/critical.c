#include "chart/critical.h"

#include <string.h>

static bool is_hopf(const critical_problem *c)
{
    return c->seed.kind == HK_HOPF_CURVE;
}

critical_point critical_point_of(arena *arena, const critical_problem *c, const double *unknowns)
{
    size_t n = c->study->steady->n;
    double *u = COPY(arena, double, c->seed.u, n + MOST_FREE);
    memcpy(u + n - c->moving, unknowns, (c->moving + MOST_FREE) * sizeof *u);
    return (critical_point){c->seed.kind, c->seed.mode, u,
                            is_hopf(c) ? unknowns[c->moving + MOST_FREE] : 0};
}

knot critical_knot(arena *arena, const critical_problem *c, critical_point point)
{
    knot made = knot_new(arena, c->moving + MOST_FREE + 1);
    memcpy(made.u, point.u + c->study->steady->n - c->moving,
           (c->moving + MOST_FREE) * sizeof(double));
    made.u[c->moving + MOST_FREE] = point.omega;
    return made;
}

/* The test function is g = 1/M_ij at the largest entry of M = Delta^-1. It vanishes at a root, is
 * smooth at a double one, and changes by p dDelta q. */
static bool add_root_rows(arena *scratch, const critical_problem *c, critical_point at,
                          double *residual, double *errors, double *jacobian)
{
    const steady *steady = c->study->steady;
    size_t n = steady->n, size = c->dense.problem.size, row = c->moving;
    double *direction = NEW(scratch, double, n + MOST_FREE);
    null_vectors null = {0};
    for (size_t column = 0; column < c->moving + MOST_FREE; column++) {
        if (column < c->moving && c->rows[column] == NOT_FOUND)
            continue;
        direction[n - c->moving + column] = 1;
        linearisation linear =
            linearise(scratch, steady, (branch_point){(double *)at.u, direction, NULL});
        direction[n - c->moving + column] = 0;
        if (linear.flaw ||
            (!null.q && !null_vectors_at(scratch, &linear, at.mode, cplx_of(0, at.omega), &null)))
            return false;
        cplx change = null_change(scratch, &linear, at.mode, &null);
        jacobian[row + column * size] = creal(change);
        if (is_hopf(c))
            jacobian[row + 1 + column * size] = cimag(change);
    }
    residual[row] = creal(null.gap);
    errors[row] = null.gap_error;
    if (is_hopf(c)) {
        residual[row + 1] = cimag(null.gap);
        errors[row + 1] = null.gap_error;
        jacobian[row + (size - 1) * size] = -cimag(null.pairing);
        jacobian[row + 1 + (size - 1) * size] = creal(null.pairing);
    }
    if (c->redundant == NOT_FOUND)
        return true;
    /* The surface goes on without moving along the null vector, as a symmetric one does. */
    for (size_t column = 0; column < size; column++)
        jacobian[c->redundant + column * size] =
            column < n ? creal(null.q[column]) / square(fabs(at.u[column]) + c->floors[column]) : 0;
    residual[c->redundant] = 0;
    return true;
}

static bool evaluate(dense_problem *dense, const double *unknowns, double *residual, double *errors,
                     double *jacobian)
{
    const critical_problem *c = (critical_problem *)dense;
    arena *scratch = arena_open(dense->problem.job);
    critical_point at = critical_point_of(scratch, c, unknowns);
    bool is_defined =
        (!c->moving || steady_linearise(c->study->steady, c->rows, at.u, MOST_FREE, residual,
                                        errors, jacobian, dense->problem.size)) &&
        add_root_rows(scratch, c, at, residual, errors, jacobian);
    arena_close(scratch);
    return is_defined;
}

static void measure(problem *problem, const double *unknowns, double *scale)
{
    const critical_problem *c = (critical_problem *)problem;
    for (size_t i = 0; i < problem->size; i++) {
        bool is_parameter = i >= c->moving && i < c->moving + MOST_FREE;
        scale[i] = is_parameter
                       ? c->floors[i]
                       : 6 * sqrt((double)c->moving + 1) * (fabs(unknowns[i]) + c->floors[i]);
    }
}

/* At a branch point the steady equations are singular, unless the null vector leaves their face. */
static size_t redundant_row(arena *arena, const critical_problem *c)
{
    const steady *steady = c->study->steady;
    linearisation linear =
        linearise(arena, steady, (branch_point){(double *)c->seed.u, NULL, NULL});
    null_vectors null;
    if (!null_vectors_at(arena, &linear, 0, 0, &null))
        return NOT_FOUND;
    size_t row = NOT_FOUND;
    for (size_t i = 0; i < steady->n; i++) {
        if (c->rows[i] == NOT_FOUND && norm1(null.q[i] * null.p[i]) > 1e-6 * norm1(null.pairing))
            return NOT_FOUND;
        if (c->rows[i] == i &&
            (row == NOT_FOUND || norm1(null.p[i] * null.q[i]) > norm1(null.p[row] * null.q[row])))
            row = i;
    }
    return row;
}

critical_problem *critical_problem_new(arena *arena, const study *study, critical_point seed)
{
    size_t n = study->steady->n, moving = 0;
    FOR_EACH (entry, study->steady->jacobian)
        moving = entry->column >= n ? n : moving;
    critical_problem *c = NEW(arena, critical_problem, 1);
    *c = (critical_problem){.study = study,
                            .seed = seed,
                            .moving = moving,
                            .rows = moving ? rows_on_face(arena, study->steady, seed.u) : NULL,
                            .redundant = NOT_FOUND,
                            .floors = NEW(arena, double, moving + MOST_FREE + 1)};
    dense_init(&c->dense, arena, moving + MOST_FREE + is_hopf(c));
    c->dense.evaluate = evaluate;
    c->dense.problem.measure = measure;
    c->dense.is_unoriented = !is_hopf(c); /* the sign of a real g is arbitrary */
    for (size_t i = 0; i < moving; i++)
        c->floors[i] = seed.u[i] != 0 ? 0.1 * fabs(seed.u[i]) : 1;
    for (size_t k = 0; k < MOST_FREE; k++)
        c->floors[moving + k] = study->ranges[k].high - study->ranges[k].low;
    c->floors[moving + MOST_FREE] = 0.02 * seed.omega;
    if (moving && seed.kind == HK_BRANCH_CURVE)
        c->redundant = redundant_row(arena, c);
    return c;
}

bool critical_settle(critical_problem *c, knot *knot)
{
    problem *problem = &c->dense.problem;
    arena *scratch = arena_open(problem->job);
    const double *start = COPY(scratch, double, knot->u, problem->size);
    uint64_t seed = 8;
    bool is_settled = false;
    for (int attempt = 0; attempt < 3 && !is_settled; attempt++) {
        memcpy(knot->u, start, problem->size * sizeof(double));
        measure(problem, knot->u, knot->tangent);
        for (size_t i = 0; i < problem->size; i++)
            knot->tangent[i] *= random_between(&seed, -1, 1);
        is_settled = knot_settle(problem, knot);
        if (is_settled) /* once more, along the true tangent that the first pass found */
            is_settled = knot_settle(problem, knot);
    }
    arena_close(scratch);
    return is_settled;
}

/* Near a small island the real part falls like the square of the distance, so each step halves it.
 */
bool critical_descend(critical_problem *c, knot *knot, double reach)
{
    problem *problem = &c->dense.problem;
    size_t size = problem->size, x = c->moving, y = x + 1;
    arena *scratch = arena_open(problem->job);
    double *step = NEW(scratch, double, size), *border = NEW(scratch, double, size),
           *along = knot->tangent, length = INFINITY;
    border[x] = 0.8 / c->floors[x];
    border[y] = 0.6 / c->floors[y];
    for (int i = 0; i < 40 && length > 1e-9 && reach > 0 &&
                    problem->linearise(problem, knot->u, border, step).is_regular;
         i++) {
        memset(along, 0, size * sizeof *along);
        along[size - 1] = 1;
        step[size - 1] = 0;
        problem->solve(problem, step);
        problem->solve(problem, along);
        border[x] = along[x] / square(c->floors[x]);
        border[y] = along[y] / square(c->floors[y]);
        double share = (border[x] * step[x] + border[y] * step[y]) /
                       (border[x] * along[x] + border[y] * along[y]);
        for (size_t k = 0; k < size; k++)
            knot->u[k] -= step[k] -= share * along[k];
        length = hypot(step[x] / c->floors[x], step[y] / c->floors[y]);
        reach -= length;
    }
    arena_close(scratch);
    return length <= 1e-9 && (!is_hopf(c) || knot->u[y + 1] > c->floors[y + 1]);
}

static bool has_escaped(problem *problem, const knot *knot)
{
    const critical_problem *c = (critical_problem *)problem;
    for (size_t i = 0; i < c->moving; i++)
        if (fabs(knot->u[i]) > 1e8 * c->floors[i])
            return true;
    return false;
}

/* The bound on omega ends a Hopf curve just short of a Bogdanov-Takens point. */
curve critical_trace(arena *arena, critical_problem *c, const knot *start)
{
    size_t size = c->dense.problem.size;
    hk_interval *bounds = NEW(arena, hk_interval, size);
    for (size_t i = 0; i < size; i++)
        bounds[i] = i < c->moving               ? (hk_interval){-INFINITY, INFINITY}
                    : i < c->moving + MOST_FREE ? c->study->ranges[i - c->moving]
                                                : (hk_interval){1e-3 * c->seed.omega, INFINITY};
    stepper stepper = {&c->dense.problem,      bounds,
                       .step = 0.004,          .longest_step = 0.01,
                       .shortest_step = 1e-10, .sharpest_turn = 0.12};
    return curve_trace(arena, stepper, start, has_escaped);
}
