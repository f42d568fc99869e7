#include "command/request.h"

#include "base/numbers.h"
#include "model/spelling.h"
#include "model/values.h"

#include <stdlib.h>
#include <string.h>

const char *hk_version(void)
{
    return HOPFKIT_VERSION;
}

typedef struct {
    const char *name, *bytes; /* without bytes, `name` is a path */
    size_t size;
    hk_model **model;
} loading;

/* A model keeps only its text. Reading that takes microseconds, and lets each command replace
 * definitions and extend the graph without touching what other threads see. */
static void load(job *job, void *data)
{
    const loading *from = data;
    if (!from->name || !from->model)
        job_fail(job, HK_BAD_INPUT, "the model's path and the pointer to fill must not be NULL");
    *from->model = NULL;
    arena *kept = arena_open(job);
    hk_model *made = NEW(kept, hk_model, 1);
    *made = (hk_model){kept, from->bytes ? source_decode(kept, from->name, from->bytes, from->size)
                                         : source_load(kept, from->name)};
    model_read(arena_open(job), made->source, (source_list){0});
    arena_detach(kept);
    *from->model = made;
}

hk_status hk_model_load(const char *path, hk_model **model, hk_error *error)
{
    return job_run(load, &(loading){path, NULL, 0, model}, error);
}

hk_status hk_model_parse(const char *bytes, size_t size, const char *name, hk_model **model,
                         hk_error *error)
{
    return job_run(load,
                   &(loading){name ? name : "model", bytes ? bytes : "", bytes ? size : 0, model},
                   error);
}

void hk_model_free(hk_model *model)
{
    if (model)
        arena_free(model->arena);
}

typedef struct {
    command command;
    command_body *body;
    const hk_model *model;
    const hk_options *options;
    hk_result **result;
} call;

static void run(job *job, void *data)
{
    const call *call = data;
    if (call->result)
        *call->result = NULL;
    if (!call->model || !call->result)
        job_fail(job, HK_BAD_INPUT, "the model and the pointer to fill must not be NULL");
    const hk_options *options = call->options ? call->options : &(const hk_options){0};
    request request = {.job = job, .kept = arena_open(job), .options = options};
    job->progress = options->progress;
    job->progress_data = options->progress_data;
    for (const given_option *given = options->first; given; given = given->next) {
        const char *name = option_name(given->option), *command = command_name(call->command);
        if (!command_takes(call->command, given->option))
            job_fail(job, HK_BAD_INPUT,
                     "%s has no use for --%s; remove it, or see `hopfkit %s --help`", command, name,
                     command);
        PUSH(request.kept, request.given[given->option],
             source_of_option(request.kept, name, given->value));
    }
    const source *text = call->model->source;
    request.model = model_read(
        request.kept, source_decode(request.kept, text->name, text->text, strlen(text->text)),
        request.given[OPTION_SET]);
    page stream = page_new(arena_open(job), request.model, options->stream, options->stream_data);
    request.stream = options->stream ? &stream : NULL;
    hk_result *result = NEW(request.kept, hk_result, 1);
    *result = (hk_result){request.kept, call->command, request.model,
                          has_option(&request, OPTION_FIGURE), call->body(&request)};
    arena_detach(request.kept);
    *call->result = result;
}

hk_status run_command(command command, command_body *body, const hk_model *model,
                      const hk_options *options, hk_result **result, hk_error *error)
{
    return job_run(run, &(call){command, body, model, options, result}, error);
}

const void *view_of(const hk_result *result, command command)
{
    return result && result->command == command ? result->view : NULL;
}

const char *hk_result_state_name(const hk_result *result, size_t index)
{
    return index < result->model->states.count ? result->model->states.items[index].label.name
                                               : NULL;
}

const char *hk_result_note(const hk_result *result, size_t index)
{
    return index < result->model->notes.count ? result->model->notes.items[index] : NULL;
}

void hk_result_free(hk_result *result)
{
    if (result)
        arena_free(result->arena);
}

bool has_option(const request *request, option option)
{
    return request->given[option].count > 0;
}

const char *path_option(const request *request, option option)
{
    const given_option *given = request->options->first;
    while (given && given->option != option)
        given = given->next;
    return given ? given->value : NULL;
}

void refuse_option(const request *request, option option, const char *why)
{
    const source *value = request->given[option].items[0];
    fail_at(request->job, (place){value, value->text}, "%s", why);
}

double number_option(const request *request, option option, double otherwise)
{
    return has_option(request, option)
               ? parse_option_number(request->model, request->given[option].items[0])
               : otherwise;
}

size_t whole_option(const request *request, option option, size_t least, size_t most,
                    size_t otherwise)
{
    double value = number_option(request, option, (double)otherwise);
    if (has_option(request, option) &&
        !(value == rint(value) && value >= (double)least && value <= (double)most))
        refuse_option(request, option,
                      formatted(request->kept, "give a whole number from %zu to %zu", least, most));
    return (size_t)value;
}

void size_option(const request *request, option option, const size_t least[2], const size_t most[2],
                 size_t size[2])
{
    const char *cursor = request->given[option].items[0]->text;
    for (size_t k = 0; k < 2; k++) {
        char *end = NULL;
        unsigned long long value = strtoull(cursor, &end, 10);
        cursor = end + strspn(end, " ");
        uint32_t next = *cursor ? plain_character(utf8_next(&cursor)) : 0;
        if (value < least[k] || value > most[k] ||
            (k ? next != 0 : next != 'x' && next != 'X' && next != '*'))
            refuse_option(request, option,
                          formatted(request->kept,
                                    "write it as NxM, with N from %zu to %zu and M from %zu to %zu",
                                    least[0], most[0], least[1], most[1]));
        size[k] = (size_t)value;
    }
}

size_t request_threads(const request *request)
{
    enum { MOST_THREADS = 1024 };
    return whole_option(request, OPTION_THREADS, 1, MOST_THREADS, 0);
}

double request_run_length(const request *request)
{
    planned_run plan = request->model->run;
    if (!has_option(request, OPTION_UNTIL) && plan.length > 0)
        return plan.length;
    if (!has_option(request, OPTION_UNTIL))
        job_fail(request->job, HK_BAD_INPUT, "a run needs an end time, as in --until 100");
    double length = number_option(request, OPTION_UNTIL, 0) - plan.origin;
    if (!(length > 0 && length < INFINITY))
        refuse_option(request, OPTION_UNTIL,
                      formatted(request->kept, "the end time must be above %g", plan.origin));
    return length;
}

double request_tolerance(const request *request)
{
    double tolerance = number_option(request, OPTION_TOLERANCE, 1e-8);
    if (!(tolerance >= 1e-14 && tolerance <= 0.01))
        refuse_option(request, OPTION_TOLERANCE, "give a tolerance from 1e-14 to 0.01");
    return tolerance;
}

bool wants_figure(const request *request)
{
    if (has_option(request, OPTION_FIGURE) &&
        strcmp(request->given[OPTION_FIGURE].items[0]->text, "usual") != 0)
        refuse_option(request, OPTION_FIGURE,
                      "this command has only its usual figure; leave the option out");
    return has_option(request, OPTION_FIGURE);
}

variation_list request_variations(const request *request)
{
    variation_list list = {0};
    FOR_EACH (value, request->given[OPTION_VARY])
        parse_variations(request->model, *value, &list);
    return list.count ? list : request->model->variations;
}

const double *request_near(const request *request)
{
    size_t n = request->model->states.count;
    double *state = NEW(request->kept, double, n);
    for (size_t i = 0; i < n; i++)
        state[i] = NAN;
    FOR_EACH (value, request->given[OPTION_NEAR])
        parse_state(request->model, read_option_tokens(request->kept, *value), state);
    return has_option(request, OPTION_NEAR) ? state : NULL;
}

void add_note(const request *request, const char *format, ...)
{
    arena *scratch = arena_open(request->job);
    text note = text_new(scratch);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&note, format, arguments);
    va_end(arguments);
    add_once(request->kept, &request->model->notes, note.bytes);
    arena_close(scratch);
}
