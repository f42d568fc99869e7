#include "continuation/newton.h"

#include "base/numbers.h"

double scaled_norm(size_t size, const double *vector, const double *scale)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += square(vector[i] / scale[i]);
    return sqrt(sum);
}

newton_outcome newton_correct(problem *problem, double *u, const double *border)
{
    enum { MOST_ITERATIONS = 12 };
    arena *scratch = arena_open(problem->job);
    size_t size = problem->size;
    double *step = NEW(scratch, double, size), *scale = NEW(scratch, double, size);
    problem->measure(problem, u, scale);
    newton_outcome outcome = {.converged = false};
    for (double last_step = INFINITY; outcome.iterations <= MOST_ITERATIONS; outcome.iterations++) {
        outcome.last = problem->linearise(problem, u, border, step);
        outcome.converged =
            outcome.last.is_defined && (outcome.last.is_solved || last_step <= problem->tolerance);
        if (outcome.converged || !outcome.last.is_regular)
            break;
        step[size - 1] = 0;
        problem->solve(problem, step);
        double length = scaled_norm(size, step, scale);
        if (!(length < lesser(1, 0.7 * last_step)))
            break;
        for (size_t i = 0; i < size; i++)
            u[i] -= step[i];
        last_step = length;
    }
    arena_close(scratch);
    return outcome;
}
