#include "sweep/sweep.h"

#include "base/rescue.h"
#include "simulate/simulate.h"
#include "sweep/crew.h"
#include "sweep/journal.h"

#include <string.h>
#include <time.h>

/* Members times (states + 5), which is about what they take in units of 40 bytes. */
static const double MOST_KEPT = 1e7;

static const figure_kind FIGURES[] = {[PORTRAIT_ORBIT] = {"orbit", 1, 4, 3},
                                      [PORTRAIT_REGIME] = {"regime", 0, 0, 0},
                                      [PORTRAIT_AMPLITUDE] = {"amplitude", 1, 1, 1},
                                      [PORTRAIT_PERIODS] = {"period", 0, 0, 0}};

/* Where members go, in grid order. */
typedef struct {
    const request *request;
    ensemble *made;
    const hk_member **kept; /* or NULL */
    journal *journal;       /* or NULL */
    struct timespec flushed;
    team *team;
    member_draft received; /* from another process */
    char *received_row;
} outlet;

static const hk_member *copy_of(arena *arena, size_t n, const hk_member *member)
{
    hk_member *copy = COPY(arena, hk_member, member, 1);
    const double **maxima = NEW(arena, const double *, n);
    for (size_t i = 0; i < n; i++)
        maxima[i] = COPY(arena, double, member->maxima[i], member->maxima_counts[i]);
    copy->min = COPY(arena, double, member->min, n);
    copy->max = COPY(arena, double, member->max, n);
    copy->maxima_counts = COPY(arena, size_t, member->maxima_counts, n);
    copy->maxima = maxima;
    return copy;
}

static void take(void *data, const hk_member *member, const char *row)
{
    outlet *out = data;
    const request *request = out->request;
    hk_ensemble *public = &out->made->public;
    if (out->journal)
        journal_append(out->journal, row);
    if (request->stream) {
        text_put(&request->stream->text, row);
        page_flush(request->stream, false);
    }
    if (out->kept)
        out->kept[public->member_count++] =
            copy_of(request->kept, request->model->states.count, member);
    public->unsettled_count += member->doubt != HK_SETTLED;
    public->done_count++;
}

static void flush(outlet *out, bool is_final)
{
    if (out->journal)
        journal_flush(out->journal, is_final);
    if (out->request->stream)
        page_flush(out->request->stream, true);
}

/* Ten times a second, so that rows show as they come and a killed sweep loses little. */
static void flush_if_due(void *data)
{
    outlet *out = data;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (now.tv_sec == out->flushed.tv_sec && now.tv_nsec - out->flushed.tv_nsec < 100000000)
        return;
    out->flushed = now;
    flush(out, false);
}

/* Takes the other processes' members up to this one. */
static void receive_before(outlet *out, size_t end)
{
    const sweep_plan *plan = &out->made->plan;
    for (size_t index = out->made->public.done_count; index < end; index++) {
        size_t owner = owner_of(out->team, index);
        flush_if_due(out);
        out->team->receive(out->team, owner, out->received_row, longest_row(plan, MOST_MAXIMA));
        if (!read_member_row(plan, index, out->received_row, &out->received))
            job_fail(out->request->job, HK_IO_ERROR,
                     "process %zu sent a row that makes no sense; run the same version everywhere",
                     owner);
        take(out, &out->received.public, out->received_row);
    }
}

static void deliver(void *data, size_t index, const hk_member *member, const char *row)
{
    outlet *out = data;
    if (out->team->rank > 0) {
        out->team->send(out->team, row);
        return;
    }
    receive_before(out, index);
    take(out, member, row);
}

static void choose_figure(const request *request, ensemble *made)
{
    bool is_plane = made->plan.parameter_count == 2;
    made->portrait = portrait_asked(request, FIGURES, COUNT_OF(FIGURES),
                                    is_plane ? PORTRAIT_REGIME : PORTRAIT_ORBIT);
    if (is_plane == (made->portrait.kind == PORTRAIT_ORBIT))
        refuse_option(request, OPTION_FIGURE,
                      is_plane ? "an orbit diagram is for one parameter; try regime, amplitude or "
                                 "period"
                               : "a map needs two parameters; try orbit, or add a second --vary");
}

static void check_request(const request *request, const sweep_plan *plan, bool keeps)
{
    bool has_map = has_option(request, OPTION_FIGURE) && plan->parameter_count == 2;
    if (!plan->near && !has_map)
        refuse_needless_near(request);
    size_t most = (size_t)(MOST_KEPT / (double)(plan->model->states.count + 5));
    if (keeps && plan->count > most)
        refuse_option(request, OPTION_GRID,
                      formatted(request->kept,
                                "no more than %zu members of this model can be held; give fewer, "
                                "or use --csv without --plot, which streams them",
                                most));
    if (has_option(request, OPTION_OUTPUT) &&
        has_extension(path_option(request, OPTION_OUTPUT), ".json"))
        add_note(request, "the output file is CSV whatever its name; for JSON, redirect --json");
}

static void chart_plane(__attribute__((unused)) job *job, void *data)
{
    outlet *out = data;
    request without_grid = *out->request;
    without_grid.given[OPTION_GRID] = (source_list){0};
    out->made->chart =
        chart_of(&without_grid, out->made->plan.varied, request_near(out->request), false);
}

/* A map is worth having without its curves. False if the user cancels. */
static bool add_curves(outlet *out)
{
    hk_error error;
    hk_status status = job_rescue(out->request->job, chart_plane, out, &error);
    if (status != HK_OK && status != HK_CANCELLED)
        add_note(out->request, "the map %s: %.*s",
                 out->made->chart ? "may lack some Hopf curves" : "has no Hopf curves",
                 (int)strcspn(error.message, ";\n"), error.message);
    return status != HK_CANCELLED;
}

static ensemble *ensemble_new(const request *request, sweep_plan plan)
{
    ensemble *made = NEW(request->kept, ensemble, 1);
    *made = (ensemble){.public = {.parameter_count = plan.parameter_count,
                                  .ranges = {plan.ranges[0], plan.ranges[1]},
                                  .grid_size = {plan.size[0], plan.size[1]},
                                  .until = plan.model->run.origin + plan.until,
                                  .tolerance = plan.tolerance},
                       .plan = plan,
                       .is_streamed = request->stream};
    for (size_t k = 0; k < plan.parameter_count; k++)
        made->public.parameters[k] = varied_name(&plan, k);
    return made;
}

static void open_outlet(arena *arena, outlet *out)
{
    const request *request = out->request;
    ensemble *made = out->made;
    bool keeps = !request->stream || has_option(request, OPTION_FIGURE);
    check_request(request, &made->plan, keeps);
    if (has_option(request, OPTION_FIGURE))
        choose_figure(request, made);
    if (keeps)
        made->public.members = out->kept = NEW(request->kept, const hk_member *, made->plan.count);
    if (request->stream)
        write_member_heading(request->stream, &made->plan);
    if (has_option(request, OPTION_OUTPUT))
        out->journal = journal_open(arena, request, &made->plan, take, out);
    out->team->first = made->public.resumed_count = made->public.done_count;
    if (out->team->size == 1)
        return;
    out->received = member_draft_new(arena, &made->plan, MOST_MAXIMA);
    out->received_row = NEW(arena, char, longest_row(&made->plan, MOST_MAXIMA));
    out->team->begin(out->team, request);
}

static void conclude(const request *request, ensemble *made, bool is_cancelled)
{
    hk_ensemble *public = &made->public;
    if (public->resumed_count)
        add_note(request, "%zu of the %zu members were taken from the output file",
                 public->resumed_count, made->plan.count);
    if (public->unsettled_count)
        add_note(request,
                 "the regime of %zu member%s is in doubt; most doubts go with a longer --until",
                 public->unsettled_count, public->unsettled_count == 1 ? "" : "s");
    if (!is_cancelled)
        return;
    public->undecided =
        formatted(request->kept, "interrupted after %zu of %zu members; %s", public->done_count,
                  made->plan.count,
                  has_option(request, OPTION_OUTPUT) ? "run the same command again to resume"
                                                     : "with -o FILE a sweep can be resumed");
    job_flag(request->job, HK_CANCELLED, "%s", public->undecided);
}

static const void *sweep(request *request)
{
    arena *arena = arena_open(request->job);
    ensemble *made = ensemble_new(request, plan_sweep(request->kept, request));
    const sweep_plan *plan = &made->plan;
    team alone = {.size = 1};
    outlet out = {request, made, .team = request->options->team ? request->options->team : &alone};
    bool leads = out.team->rank == 0;
    if (leads)
        open_outlet(arena, &out);
    bool needs_rows = request->stream || out.journal || out.team->size > 1;
    bool is_whole = run_crew(
        request->job, &(crew_orders){plan, out.team, needs_rows, deliver, flush_if_due, &out});
    if (is_whole && leads)
        receive_before(&out, plan->count);
    out.team->is_finished = is_whole;
    flush(&out, true);
    if (is_whole && has_option(request, OPTION_FIGURE) && plan->parameter_count == 2)
        is_whole = add_curves(&out);
    conclude(request, made, !is_whole);
    return made;
}

hk_status hk_sweep(const hk_model *model, const hk_options *options, hk_result **result,
                   hk_error *error)
{
    return run_command(COMMAND_SWEEP, sweep, model, options, result, error);
}

const hk_ensemble *hk_result_ensemble(const hk_result *result)
{
    return view_of(result, COMMAND_SWEEP);
}
