#include "continuation/dense.h"

#include "base/linalg.h"

#include <string.h>

static linearised linearise(problem *problem, const double *u, const double *border,
                            double *residual)
{
    dense_problem *dense = (dense_problem *)problem;
    size_t size = problem->size;
    double *a = memset(dense->factors, 0, size * size * sizeof *a);
    job_tick(problem->job, 300 + (double)(size * size * size));
    linearised result = {.is_defined = dense->evaluate(dense, u, residual, dense->errors, a) &&
                                       all_finite(residual, size - 1)};
    if (!result.is_defined)
        return result;
    result.is_solved = true;
    for (size_t i = 0; i + 1 < size; i++)
        result.is_solved &= residual[i] == 0 || (fabs(residual[i]) <= 2 * dense->errors[i] &&
                                                 dense->errors[i] < INFINITY);

    problem->measure(problem, u, dense->column_scale);
    for (size_t j = 0; j < size; j++)
        a[size - 1 + j * size] = border[j];
    for (size_t i = 0; i < size; i++) {
        double largest = DBL_MIN;
        for (size_t j = 0; j < size; j++)
            largest = larger(largest, fabs(a[i + j * size] * dense->column_scale[j]));
        dense->row_scale[i] = 1 / largest;
        for (size_t j = 0; j < size; j++)
            a[i + j * size] = a[i + j * size] * dense->column_scale[j] * dense->row_scale[i];
    }
    result.is_regular = all_finite(a, size * size) && real_factor(size, a, dense->pivots);
    if (result.is_regular && !dense->is_unoriented)
        result.orientation = sign_of(real_determinant_sign(size, a, dense->pivots));
    return result;
}

static void solve(problem *problem, double *vector)
{
    const dense_problem *dense = (dense_problem *)problem;
    for (size_t i = 0; i < problem->size; i++)
        vector[i] *= dense->row_scale[i];
    real_solve(problem->size, dense->factors, dense->pivots, vector, 1);
    for (size_t i = 0; i < problem->size; i++)
        vector[i] *= dense->column_scale[i];
}

void dense_init(dense_problem *dense, arena *arena, size_t size)
{
    *dense = (dense_problem){.problem = {.job = arena->job,
                                         .size = size,
                                         .tolerance = 1e-11,
                                         .linearise = linearise,
                                         .solve = solve},
                             .factors = NEW(arena, double, size *size),
                             .errors = NEW(arena, double, size),
                             .row_scale = NEW(arena, double, size),
                             .column_scale = NEW(arena, double, size),
                             .pivots = NEW(arena, int, size)};
}

/* A few solves with random signs estimate |J^-1| times the errors of F. */
void dense_solution_errors(dense_problem *dense, double *errors)
{
    size_t size = dense->problem.size;
    arena *scratch = arena_open(dense->problem.job);
    double *moved = NEW(scratch, double, size);
    memset(errors, 0, size * sizeof *errors);
    uint64_t seed = 2;
    for (int trial = 0; trial < 3; trial++) {
        for (size_t i = 0; i + 1 < size; i++)
            moved[i] = dense->errors[i] * (trial ? random_between(&seed, -3, 3) : 2);
        moved[size - 1] = 0;
        solve(&dense->problem, moved);
        for (size_t i = 0; i < size; i++)
            errors[i] = larger(fabs(moved[i]), errors[i]);
    }
    arena_close(scratch);
}
