#include "command/portrait.h"

portrait usual_portrait(arena *arena, const model *model, const figure_kind *kinds, size_t kind)
{
    portrait usual = {.kind = kind};
    for (size_t i = 0; i < model->states.count && i < kinds[kind].usual; i++)
        PUSH(arena, usual.states, i);
    return usual;
}

static size_t kind_named(const request *request, const token *name, const figure_kind *kinds,
                         size_t count)
{
    text names = text_new(request->kept);
    for (size_t kind = 0; kind < count; kind++) {
        if (is_word(name, kinds[kind].name))
            return kind;
        text_printf(&names, "%s%s", kind ? ", " : "", kinds[kind].name);
    }
    refuse_option(
        request, OPTION_FIGURE,
        formatted(request->kept, "the figures are %s; states may follow a colon", names.bytes));
}

portrait portrait_asked(const request *request, const figure_kind *kinds, size_t count,
                        size_t usual_kind)
{
    const model *model = request->model;
    const token *next = read_option_tokens(request->kept, request->given[OPTION_FIGURE].items[0]);
    portrait chosen = {.kind = is_word(next, "usual") ? usual_kind
                                                      : kind_named(request, next, kinds, count)};
    figure_kind kind = kinds[chosen.kind];
    for (next++; next->kind == (chosen.states.count ? ',' : ':'); next += 2) {
        size_t state = model_state_named(model, next + 1);
        PUSH(request->kept, chosen.states, state);
    }
    if (next->kind != TOKEN_END)
        fail_at(request->job, next->place, "write it as in %s:x,y", kind.name);
    if (chosen.states.count == 0) {
        chosen = usual_portrait(request->kept, model, kinds, chosen.kind);
        if (chosen.states.count < model->states.count && kind.most > 0)
            add_note(request,
                     "the figure shows the first states only; name others as in --figure %s:%s",
                     kind.name, model->states.items[model->states.count - 1].label.name);
    }
    if (chosen.states.count < kind.least || chosen.states.count > kind.most)
        refuse_option(request, OPTION_FIGURE,
                      formatted(request->kept, "this figure takes from %zu to %zu states",
                                kind.least, kind.most));
    return chosen;
}
