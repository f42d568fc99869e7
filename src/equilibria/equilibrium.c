#include "equilibria/equilibrium.h"

#include <string.h>

static const double LARGEST_STATE = 1e40;
static const double SHORT_STEP = 1e-4;
static const double SINGULAR_ERROR = 1e-7; /* relative; about the square root of rounding */

/* Takes a Newton step; a state that it all but cancels becomes zero. Returns its relative size. */
static double take_step(size_t n, double *u, const double *step)
{
    double size = 0;
    for (size_t i = 0; i < n; i++) {
        double moved = fabs(u[i] - step[i]) < 1e-10 * fabs(u[i]) ? 0 : u[i] - step[i];
        size = larger(size, moved == 0 ? 0 : fabs(step[i] / moved));
        u[i] = moved;
    }
    return size;
}

/* Unlike the corrector of a curve this is patient, as it converges slowly at a multiple root. */
static bool converge(arena *scratch, branch_problem *branch, double *u, bool *is_trusted,
                     linearised *last)
{
    problem *problem = &branch->dense.problem;
    size_t n = branch->steady->n;
    double *border = NEW(scratch, double, n + 1), *step = NEW(scratch, double, n + 1);
    border[n] = 1;
    for (int iteration = 0; iteration < 60; iteration++) {
        *last = problem->linearise(problem, u, border, step);
        if (last->is_solved || !last->is_regular)
            return last->is_solved;
        step[n] = 0;
        problem->solve(problem, step);
        double size = take_step(n, u, step);
        *is_trusted = size < SHORT_STEP;
    }
    return false;
}

/* One more step wins the last digits, which the test on the residual leaves open. */
static void sharpen(arena *scratch, branch_problem *branch, equilibrium *found)
{
    steady *steady = branch->steady;
    size_t n = steady->n;
    double *step = NEW(scratch, double, n + 1), *u = COPY(scratch, double, found->u, n + MOST_FREE);
    const estimate *residuals = steady_residuals(steady, u);
    for (size_t i = 0; i < n; i++)
        step[i] = branch->rows[i] == NOT_FOUND ? 0 : creal(residuals[branch->rows[i]].value);
    branch->dense.problem.solve(&branch->dense.problem, step);
    if (take_step(n, u, step) < 1e-12 && steady_holds(steady, u))
        memcpy(found->u, u, n * sizeof *u);
}

/* Rounding makes 1 - tanh(x) vanish for all large x, and x - x^2 - x for all small ones. Such a
 * plateau reaches to one end of the scale but not the other, in one state or in all together. */
static bool is_on_plateau(arena *scratch, steady *steady, const double *u)
{
    size_t n = steady->n;
    double *moved = COPY(scratch, double, u, n + MOST_FREE);
    for (size_t state = 0; state <= n; state++) {
        bool holds[2];
        for (int end = 0; end < 2; end++) {
            for (size_t i = 0; i < n; i++)
                moved[i] = u[i] * (i == state || state == n ? (end ? 1e20 : 1e-20) : 1);
            holds[end] = steady_holds(steady, moved);
        }
        if (holds[0] != holds[1])
            return true;
    }
    return false;
}

bool equilibrium_polish(arena *arena, steady *steady, const double *u, bool is_trusted,
                        equilibrium *polished)
{
    struct arena *scratch = arena_open(arena->job);
    size_t n = steady->n;
    equilibrium found = {.u = COPY(scratch, double, u, n + MOST_FREE),
                         .errors = NEW(scratch, double, n + 1)};
    branch_problem *branch = branch_problem_new(scratch, steady, u);
    branch->is_pinned = true;
    linearised last;
    bool holds =
        converge(scratch, branch, found.u, &is_trusted, &last) && steady_holds(steady, found.u);
    if (holds && last.is_regular) {
        dense_solution_errors(&branch->dense, found.errors);
        sharpen(scratch, branch, &found);
    }
    for (size_t i = 0; i < n && holds; i++) {
        double value = found.u[i];
        if (value != 0 && fabs(value) <= found.errors[i]) {
            found.u[i] = 0;
            found.u[i] = steady_holds(steady, found.u) ? 0 : value;
        }
        double most = SINGULAR_ERROR * fabs(found.u[i]);
        if (!last.is_regular || (found.u[i] != 0 && !(found.errors[i] <= most))) {
            found.is_singular = true;
            found.errors[i] = last.is_regular ? fmin(found.errors[i], 100 * most) : most;
        }
        holds = fabs(value) < LARGEST_STATE && (value == 0 || fabs(value) > 1e-200);
    }
    holds =
        holds && (!found.is_singular || (is_trusted && !is_on_plateau(scratch, steady, found.u)));
    if (holds)
        *polished = (equilibrium){COPY(arena, double, found.u, n + MOST_FREE),
                                  COPY(arena, double, found.errors, n), found.is_singular, false};
    arena_close(scratch);
    return holds;
}

bool equilibrium_is_at(size_t n, const equilibrium *known, const double *u, const double *errors)
{
    for (size_t i = 0; i < n; i++) {
        double margin = 1e-9 * fabs(u[i]) + 4 * (known->errors[i] + (errors ? errors[i] : 0));
        if (!(fabs(known->u[i] - u[i]) <= margin))
            return false;
    }
    return true;
}

hk_equilibrium_kind kind_of_state(size_t n, const double *u)
{
    hk_equilibrium_kind kind = HK_POSITIVE;
    for (size_t i = 0; i < n; i++) {
        if (u[i] < 0)
            return HK_OTHER;
        kind = u[i] == 0 ? HK_BOUNDARY : kind;
    }
    return kind;
}

int state_order(size_t n, const double *a, const double *b)
{
    int order = (int)kind_of_state(n, a) - (int)kind_of_state(n, b);
    for (size_t i = 0; i < n && order == 0; i++)
        if (fabs(a[i] - b[i]) > 1e-9 * fabs(a[i]))
            order = fabs(fabs(a[i]) - fabs(b[i])) > 1e-9 * fabs(a[i])
                        ? order_of(fabs(a[i]), fabs(b[i]))
                        : order_of(b[i], a[i]);
    return order;
}

size_t nearest_equilibrium(size_t n, equilibrium_list list, const double *state)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t k = 0; k < list.count; k++) {
        double distance = 0;
        for (size_t i = 0; i < n; i++)
            distance = isnan(state[i]) ? distance : hypot(distance, list.items[k].u[i] - state[i]);
        if (distance < least * (1 - 1e-12)) {
            least = distance;
            nearest = k;
        }
    }
    return nearest;
}
