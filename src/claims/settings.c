#include "claims/settings.h"

#include "model/values.h"

#include <string.h>

const token *assignment_to(const model *model, line_list clause, const char *key)
{
    FOR_EACH (name, clause)
        if (strcmp(scope_key(model->scope, *name), key) == 0)
            return *name;
    return NULL;
}

/* An assignment as the value of an option. */
static const source *as_setting(const model *model, const token *first)
{
    arena *arena = model->arena;
    text plain = text_new(arena);
    for (const token *next = first; next->kind != TOKEN_END; next++) {
        text_put(&plain, next->spaced && next > first ? " " : "");
        if (next->kind == TOKEN_NAME || next->kind == TOKEN_NUMBER)
            text_printf(&plain, "%s%s", next > first && !next->spaced && next[-1].text ? " " : "",
                        next->kind == TOKEN_NAME ? scope_key(model->scope, next) : next->text);
        else
            text_append(&plain, &next->kind, 1);
    }
    return source_of_option(arena, "set", plain.bytes);
}

typedef struct {
    const source *source;
    source_list settings;
} trial;

static void try_reading(job *job, void *data)
{
    const trial *trial = data;
    model_read(arena_open(job), trial->source, trial->settings);
}

model *model_with(model *base, source_list settings, line_list clause)
{
    arena *arena = base->arena;
    source_list merged = {0};
    FOR_EACH (setting, settings) {
        line_list given = parse_assignments(arena, read_option_tokens(arena, *setting), "a=1");
        FOR_EACH (name, given)
            if (!assignment_to(base, clause, scope_key(base->scope, *name)))
                PUSH(arena, merged, as_setting(base, *name));
    }
    FOR_EACH (name, clause)
        PUSH(arena, merged, as_setting(base, *name));
    /* A job of its own goes first, so that a refusal can name the claim's line. */
    hk_error error;
    if (job_run(try_reading, &(trial){base->source, merged}, &error) == HK_BAD_INPUT) {
        const char *cause =
            error.message + (starts_with(error.message, "--set: ") ? strlen("--set: ") : 0);
        fail_at(arena->job, clause.items[0]->place, "%.*s", (int)strcspn(cause, "\n"), cause);
    }
    return model_read(arena, base->source, merged);
}
