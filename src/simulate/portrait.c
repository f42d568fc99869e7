#include "simulate/portrait.h"

static const struct {
    const char *name;
    size_t least, most, usual;
} KINDS[] = {[PORTRAIT_SERIES] = {"series", 1, 8, 4},
             [PORTRAIT_PHASE] = {"phase", 2, 3, 3},
             [PORTRAIT_LAG] = {"lag", 1, 1, 1},
             [PORTRAIT_MAP] = {"map", 1, 4, 3}};

static void add_usual_states(arena *arena, const model *model, portrait *chosen)
{
    for (size_t i = 0; i < model->states.count && i < KINDS[chosen->kind].usual; i++)
        PUSH(arena, chosen->states, i);
}

portrait usual_portrait(arena *arena, const model *model)
{
    portrait usual = {.kind = model->domain ? PORTRAIT_MAP : PORTRAIT_SERIES};
    add_usual_states(arena, model, &usual);
    return usual;
}

portrait portrait_asked(const request *request)
{
    const model *model = request->model;
    const token *next = read_option_tokens(request->kept, request->given[OPTION_FIGURE].items[0]);
    portrait chosen = usual_portrait(request->kept, model);
    if (!is_word(next, "usual")) {
        chosen = (portrait){.kind = PORTRAIT_SERIES};
        while (chosen.kind < PORTRAIT_MAP && !is_word(next, KINDS[chosen.kind].name))
            chosen.kind++;
        if (!is_word(next, KINDS[chosen.kind].name))
            refuse_option(
                request, OPTION_FIGURE,
                "the figures are series, phase, lag and map; states may follow, as in phase:x,y");
    }
    for (next++; next->kind == (chosen.states.count ? ',' : ':'); next += 2) {
        size_t state = model_state_named(model, next + 1);
        PUSH(request->kept, chosen.states, state);
    }
    if (next->kind != TOKEN_END)
        fail_at(request->job, next->place, "write it as in phase:x,y");
    size_t most = KINDS[chosen.kind].most, least = KINDS[chosen.kind].least;
    if (chosen.states.count == 0 || is_word(next - 1, "usual")) {
        chosen.states.count = 0;
        add_usual_states(request->kept, model, &chosen);
        if (chosen.states.count < model->states.count)
            add_note(
                request, "the figure shows the first states only; name others as in --figure %s:%s",
                KINDS[chosen.kind].name, model->states.items[model->states.count - 1].label.name);
    }
    if (chosen.states.count < least || chosen.states.count > most)
        refuse_option(request, OPTION_FIGURE,
                      formatted(request->kept,
                                "this figure takes from %zu to %zu states; for one state, `lag` "
                                "draws it against its past",
                                least, most));
    if (chosen.kind == PORTRAIT_MAP && !model->domain)
        refuse_option(request, OPTION_FIGURE,
                      "a space-time map needs a model with a domain; try series");
    return chosen;
}
