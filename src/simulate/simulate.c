#include "simulate/simulate.h"

#include "analyze/study.h"
#include "command/csv.h"
#include "integrate/history.h"
#include "simulate/auxiliary.h"

enum { USUAL_ROWS = 1000, MOST_POINTS = 100000 };
static const double MOST_KEPT_VALUES = 2e7, MOST_STREAMED_ROWS = 1e10;

static const figure_kind FIGURES[] = {[PORTRAIT_SERIES] = {"series", 1, 8, 4},
                                      [PORTRAIT_PHASE] = {"phase", 2, 3, 3},
                                      [PORTRAIT_LAG] = {"lag", 1, 1, 1},
                                      [PORTRAIT_MAP] = {"map", 1, 4, 3}};

void refuse_needless_near(const request *request)
{
    if (has_option(request, OPTION_NEAR))
        refuse_option(request, OPTION_NEAR,
                      "this picks the equilibrium to start near, but the model gives its own "
                      "history; remove one");
}

const double *rest_to_start_near(arena *arena, const request *request, const state *lacking)
{
    equilibrium_list found = may_rest(request->model)
                                 ? present_equilibria(study_new(arena, request, NULL, 0))
                                 : (equilibrium_list){0};
    if (found.count == 0)
        ask_for_history(request->job, lacking);
    return found.items[0].u;
}

static const expr *histories_of(arena *arena, const request *request, dynamics *d)
{
    const state *lacking = state_without_history(d);
    if (!lacking) {
        refuse_needless_near(request);
        return histories_near(arena, d, NULL);
    }
    const double *rest = rest_to_start_near(arena, request, lacking);
    add_note(request,
             "%s has no history, so it starts about 1%% off its equilibrium value %.6g, as do any "
             "others without one",
             lacking->label.name, rest[lacking - d->model->states.items]);
    return histories_near(arena, d, rest);
}

void write_trajectory_heading(page *page)
{
    csv_text(page, "t");
    if (page->model->domain)
        csv_text(page, page->model->domain->position.name);
    csv_state_names(page, "");
    FOR_EACH (auxiliary, page->model->auxiliaries)
        csv_text(page, auxiliary->name);
    csv_end(page);
}

void write_trajectory_row(page *page, const hk_trajectory *trajectory, size_t row)
{
    const double *values =
        trajectory->values + row * page->model->states.count * trajectory->point_count;
    for (size_t j = 0; j < trajectory->point_count; j++) {
        csv_number(page, trajectory->times[row]);
        if (trajectory->positions)
            csv_number(page, trajectory->positions[j]);
        for (size_t i = 0; i < page->model->states.count; i++)
            csv_number(page, values[i * trajectory->point_count + j]);
        csv_numbers(page, trajectory->aux_values + row * trajectory->aux_count,
                    trajectory->aux_count);
        csv_end(page);
    }
}

typedef struct {
    hk_trajectory *trajectory;
    double every, end;
    double origin; /* the time shown for the model's t = 0 */
    double digits; /* a power of ten that makes `every` whole, or 0 */
    size_t total, written, width;
    double *times, *values, *aux_values;
    auxiliaries *auxiliaries; /* or NULL */
    page *stream;             /* or NULL */
    double worst_spatial_error;
} output;

/* Dividing whole numbers gives 0.3, where multiplying would give 0.30000000000000004. */
static double time_of_row(const output *out, size_t row)
{
    if (row + 1 == out->total)
        return out->end;
    return out->digits > 0 ? (double)row * rint(out->every * out->digits) / out->digits
                           : (double)row * out->every;
}

/* Without --until the run is the file's own, down to XPPAUT's default step. */
static double usual_spacing(const request *request, double end)
{
    planned_run plan = request->model->run;
    bool is_planned = plan.is_spacing_given || !has_option(request, OPTION_UNTIL);
    return is_planned && plan.spacing <= end ? plan.spacing : end / USUAL_ROWS;
}

/* The rows before XPPAUT's `@ trans`. */
static double rows_left_out(const request *request, const output *out)
{
    double hidden =
        has_option(request, OPTION_UNTIL) ? 0 : request->model->run.first_shown - out->origin;
    if (hidden > out->end)
        job_fail(request->job, HK_BAD_INPUT,
                 "`@ trans` lies beyond `@ total`, so no row is left; lower it, or give --until");
    return larger(0, ceil(hidden / out->every * (1 - 1e-12)));
}

static void keep_auxiliaries(const request *request, output *out, size_t rows)
{
    hk_trajectory *trajectory = out->trajectory;
    const char **names = NEW(request->kept, const char *, trajectory->aux_count);
    for (size_t k = 0; k < trajectory->aux_count; k++)
        names[k] = request->model->auxiliaries.items[k].name;
    trajectory->aux_names = names;
    trajectory->aux_values = out->aux_values =
        NEW(request->kept, double, rows * trajectory->aux_count);
}

static output output_for(const request *request, hk_trajectory *trajectory, double end)
{
    output out = {trajectory, number_option(request, OPTION_EVERY, usual_spacing(request, end)),
                  end, request->model->run.origin,
                  .width = request->model->states.count * trajectory->point_count};
    trajectory->aux_count = request->model->auxiliaries.count;
    if (!(out.every > 0 && out.every <= end))
        refuse_option(request, OPTION_EVERY,
                      "the time between rows must be above 0, and at most --until");
    for (int power = 12; power >= 0; power--)
        out.digits = rint(out.every * pow(10, power)) / pow(10, power) == out.every ? pow(10, power)
                                                                                    : out.digits;
    double rows = ceil(end / out.every * (1 - 1e-12)) + 1, hidden = rows_left_out(request, &out);
    if (rows > MOST_STREAMED_ROWS)
        job_fail(request->job, HK_BAD_INPUT,
                 "%.3g rows are too many, as the limit is %.0e; raise --every", rows,
                 MOST_STREAMED_ROWS);
    if (!request->stream &&
        (rows - hidden) * (double)(out.width + trajectory->aux_count + 1) > MOST_KEPT_VALUES)
        job_fail(request->job, HK_BAD_INPUT,
                 "%.3g rows are too many to hold, as the limit is %.0e values; raise --every, or "
                 "use --csv, which streams them",
                 rows - hidden, MOST_KEPT_VALUES);
    out.total = (size_t)rows;
    out.stream = request->stream;
    out.written = (size_t)hidden;
    size_t kept = out.stream ? 1 : out.total - out.written;
    trajectory->times = out.times = NEW(request->kept, double, kept);
    trajectory->values = out.values = NEW(request->kept, double, kept *out.width);
    keep_auxiliaries(request, &out, kept);
    return out;
}

/* Writes the rows that the integrator has passed. False if the user cancels meanwhile. */
static bool write_rows(output *out, integrator *run)
{
    for (; out->written < out->total && time_of_row(out, out->written) <= run->time;
         out->written++) {
        size_t row = out->trajectory->row_count;
        double time = time_of_row(out, out->written);
        out->times[row] = out->origin + time;
        if (out->auxiliaries)
            auxiliaries_read(out->auxiliaries, run, time,
                             out->aux_values + row * out->trajectory->aux_count);
        integrator_read(run, time, out->trajectory->point_count, out->values + row * out->width);
        out->worst_spatial_error = larger(out->worst_spatial_error, run->spatial_error);
        if (out->stream)
            write_trajectory_row(out->stream, out->trajectory, row);
        else
            out->trajectory->row_count++;
        if (!job_may_continue(run->arena->job, 2000 * (double)out->width))
            return false;
    }
    return true;
}

static void run_to_end(const request *request, integrator *run, output *out, trace *trace)
{
    job *job = request->job;
    if (out->stream)
        write_trajectory_heading(out->stream);
    bool may_go_on = write_rows(out, run), is_sound = true;
    double tape_size = (double)run->solver->field.reactions.tape->code.count;
    while (may_go_on && is_sound && run->time < run->end) {
        is_sound = integrator_advance(run);
        job->share_done = run->time / run->end;
        may_go_on = write_rows(out, run) &&
                    job_may_continue(job, 50 * (tape_size + 20) * (double)run->solver->modes);
        if (trace)
            trace_follow(trace, run);
    }
    if (out->stream)
        page_flush(out->stream, true);
    out->worst_spatial_error = larger(out->worst_spatial_error, run->worst_aliasing / 4);
    const char **undecided = &out->trajectory->undecided;
    if (!is_sound)
        *undecided = formatted(request->kept, "%s", run->failure);
    else if (!may_go_on)
        *undecided = formatted(request->kept, "interrupted at t = %.9g; the rows so far are kept",
                               run->time);
    else if (out->worst_spatial_error > 1)
        *undecided =
            formatted(request->kept,
                      "the tolerance is not met in space: with %zu modes the error may still be "
                      "%.1g; smooth the history or the coefficients, or raise --tol",
                      run->most_modes, 4 * out->worst_spatial_error * run->tolerance);
    if (*undecided && out->origin != 0)
        *undecided = formatted(request->kept, "%s (that t is counted from t0 = %g)", *undecided,
                               out->origin);
    if (*undecided)
        job_flag(job, may_go_on ? HK_UNDECIDED : HK_CANCELLED, "%s", *undecided);
}

static void choose_points(const request *request, const integrator *run, hk_trajectory *trajectory)
{
    trajectory->point_count = 1;
    if (!request->model->domain && has_option(request, OPTION_POINTS))
        refuse_option(
            request, OPTION_POINTS,
            "this counts positions, but the model has no domain; for more rows use --every");
    if (!request->model->domain)
        return;
    trajectory->point_count = whole_option(request, OPTION_POINTS, 2, MOST_POINTS, USUAL_POINTS);
    double *positions = NEW(request->kept, double, trajectory->point_count);
    for (size_t j = 0; j < trajectory->point_count; j++)
        positions[j] = run->setting.left_end + grid_value((hk_interval){0, run->setting.length}, j,
                                                          trajectory->point_count);
    trajectory->positions = positions;
}

void note_zero_history(const request *request, const dynamics *d)
{
    for (size_t k = d->n; k < d->taps.count && request->model->is_xpp; k++) {
        const state *state = &request->model->states.items[d->taps.items[k].state];
        if (state->history != ZERO || state->start == ZERO)
            continue;
        add_note(request,
                 "as in XPPAUT, the history of %s is zero, whatever its initial value; a line "
                 "%s(0)=... sets both",
                 state->label.name, state->label.name);
        return;
    }
}

static const void *simulate(request *request)
{
    double end = request_run_length(request);
    arena *arena = arena_open(request->job);
    dynamics *d = dynamics_new(arena, request->model, NULL, 0);
    integrator *run = integrator_new(arena, d, d->present, histories_of(arena, request, d), end,
                                     request_tolerance(request));
    note_zero_history(request, d);
    simulation *made = NEW(request->kept, simulation, 1);
    made->is_streamed = request->stream;
    made->has_chosen_rows = has_option(request, OPTION_EVERY);
    choose_points(request, run, &made->public);
    trace *trace = NULL;
    if (has_option(request, OPTION_FIGURE)) {
        made->portrait = portrait_asked(request, FIGURES, COUNT_OF(FIGURES),
                                        request->model->domain ? PORTRAIT_MAP : PORTRAIT_SERIES);
        if (made->portrait.kind == PORTRAIT_MAP && !request->model->domain)
            refuse_option(request, OPTION_FIGURE,
                          "a space-time map needs a model with a domain; try series");
        if (made->portrait.kind == PORTRAIT_LAG && run->breaks.longest_delay == 0)
            refuse_option(request, OPTION_FIGURE,
                          "the model has no delay to look back by; try phase");
        made->trace = trace = trace_new(
            request->kept, run, made->portrait.kind == PORTRAIT_LAG ? run->breaks.longest_delay : 0,
            made->portrait.kind == PORTRAIT_MAP ? MAP_POINTS
            : request->model->domain            ? 3
                                                : 1);
    }
    output out = output_for(request, &made->public, end);
    out.auxiliaries = auxiliaries_new(arena, d);
    run_to_end(request, run, &out, trace);
    for (size_t row = 0; trace && row < trace->count; row++)
        trace->rows[row * trace->width] += out.origin;
    made->public.reached = out.origin + run->time;
    made->public.step_count = run->steps;
    made->public.stiff_step_count = run->stiff_steps;
    return made;
}

hk_status hk_simulate(const hk_model *model, const hk_options *options, hk_result **result,
                      hk_error *error)
{
    return run_command(COMMAND_SIMULATE, simulate, model, options, result, error);
}

const hk_trajectory *hk_result_trajectory(const hk_result *result)
{
    return view_of(result, COMMAND_SIMULATE);
}
