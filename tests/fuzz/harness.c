#include "harness.h"

#include "model/values.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool holds, const char *rule, const char *string)
{
    if (holds)
        return;
    fprintf(stderr, "%s: %s\n", rule, string);
    abort();
}

void check_utf8(const char *string)
{
    for (const char *cursor = string; *cursor;)
        require(utf8_next(&cursor) != INVALID_CHARACTER, "not UTF-8", string);
}

int fuzz(job_fn *read, const char *name, const uint8_t *bytes, size_t size)
{
    hk_error error;
    hk_status status = job_run(read, &(fuzz_input){name, (const char *)bytes, size}, &error);
    if (status == HK_OK)
        return 0;
    require(status == HK_BAD_INPUT, "not a refusal", error.message);
    require(starts_with(error.message, name) || starts_with(error.message, "--"), "no place",
            error.message);
    if (strlen(error.message) + 1 < sizeof error.message)
        check_utf8(error.message);
    return 0;
}

static void check_model(const model *model)
{
    FOR_EACH (note, model->notes)
        check_utf8(*note);
    FOR_EACH (state, model->states) {
        check_utf8(state->label.name);
        require(*state->label.name && state->rate < model->graph->nodes.count, "no equation",
                state->label.name);
    }
    FOR_EACH (parameter, model->parameters) {
        check_utf8(parameter->label.name);
        require(isfinite(parameter->value), "not finite", parameter->label.name);
    }
    FOR_EACH (auxiliary, model->auxiliaries)
        check_utf8(auxiliary->name);
}

void read_model_and_options(job *job, void *data)
{
    const fuzz_input *input = data;
    arena *arena = arena_open(job);
    char *parts[4] = {substring(arena, input->size ? input->bytes : "", input->size)};
    size_t size = input->size;
    for (size_t k = 1; k < COUNT_OF(parts) && parts[k - 1]; k++) {
        char *mark = strchr(parts[k - 1], '`');
        if (!mark)
            break;
        *mark = '\0';
        parts[k] = mark + 1;
        size = strlen(parts[0]);
    }
    source_list settings = {0};
    if (parts[1])
        PUSH(arena, settings, source_of_option(arena, "set", parts[1]));
    model *model = model_read(arena, source_decode(arena, input->name, parts[0], size), settings);
    if (parts[2])
        parse_variations(model, source_of_option(arena, "vary", parts[2]), &(variation_list){0});
    double *state = NEW(arena, double, model->states.count);
    for (size_t i = 0; i < model->states.count; i++)
        state[i] = NAN;
    if (parts[3])
        parse_state(model, read_option_tokens(arena, source_of_option(arena, "near", parts[3])),
                    state);
    check_model(model);
}
