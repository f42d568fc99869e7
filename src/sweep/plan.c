#include "sweep/plan.h"

#include "base/parallel.h"
#include "integrate/history.h"
#include "simulate/simulate.h"

#include <string.h>

enum { MOST_MEMBERS = 10000000, MOST_POINTS = 1001, FEWEST_MAXIMA = 4 };
static const double ALL_MAXIMA = 4e6;

void member_values(const sweep_plan *plan, size_t index, double values[MOST_FREE])
{
    values[0] = grid_value(plan->ranges[0], index / plan->size[1], plan->size[0]);
    values[1] = grid_value(plan->ranges[1], index % plan->size[1], plan->size[1]);
}

static void read_ranges(const request *request, sweep_plan *plan)
{
    variation_list varied = request_variations(request);
    if (varied.count < 1 || varied.count > MOST_FREE)
        job_fail(request->job, HK_BAD_INPUT,
                 "a sweep needs one range or two, not %zu: --vary P=LO:HI [--vary Q=LO:HI]",
                 varied.count);
    plan->parameter_count = varied.count;
    for (size_t k = 0; k < varied.count; k++) {
        plan->varied[k] = varied.items[k];
        plan->ranges[k] = varied.items[k].range;
    }
}

static void read_grid(const request *request, sweep_plan *plan)
{
    bool is_plane = plan->parameter_count == 2;
    if (!has_option(request, OPTION_GRID))
        job_fail(request->job, HK_BAD_INPUT, "a sweep needs its number of members, as in --grid %s",
                 is_plane ? "40x30" : "200");
    plan->size[1] = 1;
    if (is_plane)
        size_option(request, OPTION_GRID, (size_t[]){2, 2}, (size_t[]){MOST_MEMBERS, MOST_MEMBERS},
                    plan->size);
    else if (strpbrk(request->given[OPTION_GRID].items[0]->text, "xX*") ||
             strstr(request->given[OPTION_GRID].items[0]->text, "×"))
        refuse_option(request, OPTION_GRID,
                      "one parameter is varied, so give one number; or add a second --vary");
    else
        plan->size[0] = whole_option(request, OPTION_GRID, 2, MOST_MEMBERS, 0);
    if (plan->size[0] > MOST_MEMBERS / plan->size[1])
        refuse_option(request, OPTION_GRID,
                      "that is more than the limit of 10 million members; split the ranges");
    plan->count = plan->size[0] * plan->size[1];
}

typedef struct {
    const char *name;
    double least;
} bounded;

/* Delays, diffusion and the domain may all depend on the parameters, and not monotonically. */
static void check_members(arena *arena, const sweep_plan *plan, dynamics *d)
{
    const model *model = plan->model;
    expr_list quantities = {0};
    LIST(bounded) bounds = {0};
    for (size_t k = 1; k < model->lags.count; k++) {
        PUSH(arena, quantities, d->delays.items[d->lag_images[k]]);
        PUSH(arena, bounds,
             (bounded){formatted(arena, "the delay in %s", model->lags.items[k].written), 0});
    }
    FOR_EACH (entry, d->diffusion) {
        const state *state = &model->states.items[entry->row];
        PUSH(arena, quantities, entry->value);
        PUSH(arena, bounds,
             (bounded){formatted(arena, "the diffusion coefficient of %s", state->label.name),
                       entry->row == entry->column && state->diffusion.count == 1 ? 0 : -INFINITY});
    }
    PUSH(arena, quantities, d->length);
    PUSH(arena, bounds, (bounded){"the domain's length", DBL_MIN});
    tape *tape = tape_compile(arena, d->graph, d->inputs.items, MOST_FREE, quantities.items,
                              quantities.count);
    double values[MOST_FREE], *found = NEW(arena, double, quantities.count);
    for (size_t index = 0; index < plan->count; index++) {
        member_values(plan, index, values);
        tape_run(tape, values, found);
        job_tick(arena->job, (double)(20 + tape->code.count + bounds.count));
        for (size_t k = 0; k < bounds.count; k++)
            if (!(found[k] >= bounds.items[k].least && isfinite(found[k])))
                fail_at(arena->job, plan->varied[0].place,
                        "%s is %s at %s = %g%s; narrow the range", bounds.items[k].name,
                        !isfinite(found[k]) ? "undefined"
                        : found[k] < 0      ? "negative"
                                            : "zero",
                        varied_name(plan, 0), values[0],
                        plan->parameter_count == 2
                            ? formatted(arena, ", %s = %g", varied_name(plan, 1), values[1])
                            : "");
    }
}

static void plan_histories(arena *arena, const request *request, sweep_plan *plan,
                           const dynamics *d)
{
    const state *lacking = state_without_history(d);
    if (!lacking)
        return;
    plan->usual_rest = rest_to_start_near(arena, request, lacking);
    plan->near = request_near(request);
    add_note(request,
             "%s has no history, so each member starts about 1%% off its own equilibrium; one that "
             "has none, off that at the model's parameter values",
             lacking->label.name);
}

sweep_plan plan_sweep(arena *arena, const request *request)
{
    sweep_plan plan = {.model = request->model,
                       .until = request_run_length(request),
                       .tolerance = request_tolerance(request),
                       .threads = thread_count(request_threads(request)),
                       .points = 1};
    read_ranges(request, &plan);
    read_grid(request, &plan);
    if (plan.model->domain)
        plan.points = whole_option(request, OPTION_POINTS, 4, MOST_POINTS, USUAL_POINTS);
    else if (has_option(request, OPTION_POINTS))
        refuse_option(request, OPTION_POINTS,
                      "this counts positions, but the model has no domain; for more members use "
                      "--grid");
    double share = ALL_MAXIMA / (double)(plan.count * plan.model->states.count);
    if (plan.parameter_count == 1)
        plan.most_maxima = (size_t)lesser(larger(share, FEWEST_MAXIMA), MOST_MAXIMA);
    dynamics *d = dynamics_new(arena, plan.model, plan.varied, plan.parameter_count);
    check_members(arena, &plan, d);
    plan_histories(arena, request, &plan, d);
    note_zero_history(request, d);
    return plan;
}
