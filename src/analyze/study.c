#include "analyze/study.h"

#include "spectrum/modes.h"

#include <string.h>

const char NOT_ISOLATED[] =
    "the equilibria here form a continuum that no conserved total of the states accounts for, and "
    "this is one point of it; remove any state that only accumulates or that the others determine";

size_t invalid_lag(dynamics *d, const double *parameters)
{
    arena *scratch = arena_open(d->arena->job);
    double *delays = NEW(scratch, double, d->delays.count);
    dynamics_delays(d, parameters, delays);
    size_t invalid = 0;
    for (size_t k = d->model->lags.count; k-- > 1;)
        if (!(delays[d->lag_images[k]] >= 0 && delays[d->lag_images[k]] < INFINITY))
            invalid = k;
    arena_close(scratch);
    return invalid;
}

static void check_delays(const study *study, const variation *varied)
{
    dynamics *d = study->dynamics;
    for (size_t corner = 0; corner < (size_t)1 << d->free_count && d->free_count; corner++) {
        double values[MOST_FREE] = {0};
        text where = text_new(study->arena);
        for (size_t k = 0; k < d->free_count; k++) {
            values[k] = corner >> k & 1 ? varied[k].range.high : varied[k].range.low;
            text_printf(&where, "%s%s = %g", k ? ", " : "",
                        d->model->parameters.items[d->free[k]].label.name, values[k]);
        }
        size_t lag = invalid_lag(d, values);
        if (lag)
            fail_at(study->arena->job, varied->place,
                    "the delay in %s is negative or undefined at %s; narrow the range",
                    d->model->lags.items[lag].written, where.bytes);
    }
}

study *study_new(arena *arena, const request *request, const variation *varied, size_t count)
{
    return study_near(arena, request, varied, count, request_near(request));
}

study *study_near(arena *arena, const request *request, const variation *varied, size_t count,
                  const double *near)
{
    study *made = NEW(arena, study, 1);
    *made = (study){.request = request,
                    .arena = arena,
                    .near = near,
                    .dynamics = dynamics_new(arena, request->model, varied, count)};
    for (size_t k = 0; k < count; k++)
        made->ranges[k] = varied[k].range;
    check_delays(made, varied);
    made->steady = steady_new(made->dynamics, made->ranges);
    made->searcher = searcher_new(made->steady, made->near, request->kept, &request->model->notes);
    return made;
}

equilibrium_list present_equilibria(const study *study)
{
    equilibrium_list found =
        find_equilibria(study->arena, study->searcher, study->dynamics->present);
    if (!study->near)
        return found;
    if (found.count == 0)
        job_fail(study->arena->job, HK_UNDECIDED,
                 "no equilibrium was found at the present parameter values, so none is near that "
                 "state; change them with --set, or leave out --near to search the whole range");
    found.items += nearest_equilibrium(study->steady->n, found, study->near);
    found.count = found.capacity = 1;
    return found;
}

void put_stable_first(const study *study, equilibrium_list seeds)
{
    size_t n = study->steady->n;
    for (size_t k = 0, front = 0; k < seeds.count; k++) {
        equilibrium next = seeds.items[k];
        front = kind_of_state(n, seeds.items[front].u) == kind_of_state(n, next.u) ? front : k;
        if (stability_at(study->steady, next).stability != HK_STABLE)
            continue;
        memmove(seeds.items + front + 1, seeds.items + front, (k - front) * sizeof next);
        seeds.items[front++] = next;
        if (front == seeds.count)
            break;
    }
}
