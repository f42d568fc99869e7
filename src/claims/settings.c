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

/* An assignment as a setting of its own, whose errors still name the line that it came from. */
static const source *as_setting(arena *arena, const token *first)
{
    text plain = text_new(arena), name = text_new(arena);
    for (const token *next = first; next->kind != TOKEN_END; next++) {
        text_put(&plain, next->spaced && next > first ? " " : "");
        if (next->kind == TOKEN_NAME || next->kind == TOKEN_NUMBER)
            text_printf(&plain, "%s%s", next > first && !next->spaced && next[-1].text ? " " : "",
                        next->text);
        else
            text_append(&plain, &next->kind, 1);
    }
    const char *prefix = place_prefix(arena, first->place);
    text_append(&name, prefix, strlen(prefix) - 2);
    source *setting = source_of_option(arena, "set", plain.bytes);
    setting->name = name.bytes;
    return setting;
}

model *model_with(model *base, source_list settings, line_list clause)
{
    arena *arena = base->arena;
    source_list merged = {0};
    FOR_EACH (setting, settings) {
        line_list given = parse_assignments(arena, read_option_tokens(arena, *setting), "a=1");
        FOR_EACH (name, given)
            if (!assignment_to(base, clause, scope_key(base->scope, *name)))
                PUSH(arena, merged, as_setting(arena, *name));
    }
    FOR_EACH (name, clause)
        PUSH(arena, merged, as_setting(arena, *name));
    return model_read(arena, base->source, merged);
}
