#include "model/values.h"

#include "base/numbers.h"
#include "model/parser.h"

line_list parse_assignments(arena *arena, token *line, const char *example)
{
    place start = line->place;
    line_list parts = split_at_separators(arena, line);
    if (parts.count == 0)
        fail_at(arena->job, start, "a value is missing; write it as in %s", example);
    for (size_t i = 0; i < parts.count; i++)
        if (parts.items[i][0].kind != TOKEN_NAME || parts.items[i][1].kind != '=')
            fail_at(arena->job, parts.items[i]->place, "write it as in %s", example);
    return parts;
}

void apply_settings(scope *scope, source_list settings)
{
    arena *arena = scope->model->arena;
    for (size_t i = 0; i < settings.count; i++) {
        line_list parts =
            parse_assignments(arena, read_option_tokens(arena, settings.items[i]), "a=1,b=2");
        for (size_t j = 0; j < parts.count; j++) {
            const token *name = parts.items[j];
            symbol *set = scope_find(scope, scope_key(scope, name));
            if (!set)
                fail_as_undefined(scope, name);
            if (set->kind != VALUE_SYMBOL)
                fail_at(arena->job, name->place,
                        "%s is not a parameter; to change it, edit the model", set->label.name);
            if (set->label.place.source->is_option)
                fail_at(arena->job, name->place, "%s is set twice; remove one", set->label.name);
            set->body = name + 2;
            set->read = NULL;
            set->label.place = name->place;
        }
    }
}

/* The first token of this kind outside inner brackets, or else the one that ends the list. */
static const token *find_outside_brackets(const token *next, char kind)
{
    for (; next->kind != kind && next->kind != TOKEN_END && next->kind != ')'; next++)
        if (next->kind == '(')
            next = closing_bracket(next);
    return next;
}

const token *parse_in_interval(scope *scope, const token *in, expr ends[2])
{
    const token *comma =
        is_word(in, "in") && in[1].kind == '(' ? find_outside_brackets(in + 2, ',') : in;
    if (comma->kind != ',')
        fail_at(scope->model->arena->job, in->place, "write the range as: in [0, 10]");
    const token *close = closing_bracket(in + 1);
    ends[0] = parse_constant(scope, in + 2, comma, "a range's end");
    ends[1] = parse_constant(scope, comma + 1, close, "a range's end");
    return close + 1;
}

void add_variation(model *model, variation_list *list, const token *name, const expr ends[2])
{
    job *job = model->arena->job;
    const symbol *defined = scope_find(model->scope, scope_key(model->scope, name));
    if (defined && defined->kind == VALUE_SYMBOL &&
        expr_uses(model->graph, defined->value, USES_VARIABLES))
        fail_at(job, name->place,
                "%s depends on the states or on t, so it has no present value; "
                "give it one too, with --set %s=...",
                defined->label.name, defined->label.name);
    variation added = {model_parameter_named(model, name),
                       {model_value(model, ends[0]), model_value(model, ends[1])},
                       name->place};
    if (model->parameters.items[added.parameter].is_index)
        fail_at(job, name->place,
                "%s counts the terms of a sum or a shift, so it cannot be varied; try each value "
                "with --set",
                token_written(model->arena, name));
    if (!(added.range.low < added.range.high && isfinite(added.range.high - added.range.low)))
        fail_at(job, name->place,
                "the range from %g to %g is empty, reversed or infinite; give "
                "the lower end first",
                added.range.low, added.range.high);
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].parameter == added.parameter)
            fail_at(job, name->place, "%s is varied twice; give each parameter one range",
                    token_written(model->arena, name));
    PUSH(model->arena, *list, added);
}

void parse_variations(model *model, const source *option, variation_list *list)
{
    line_list parts =
        parse_assignments(model->arena, read_option_tokens(model->arena, option), "tau=0:10");
    for (size_t i = 0; i < parts.count; i++) {
        const token *name = parts.items[i], *colon = find_outside_brackets(name + 2, ':');
        if (colon->kind != ':')
            fail_at(model->arena->job, name[2].place,
                    "write the range as LOW:HIGH, as in tau=0:10");
        expr ends[2] = {parse_constant(model->scope, name + 2, colon, "a range's end"),
                        parse_constant(model->scope, colon + 1, NULL, "a range's end")};
        add_variation(model, list, name, ends);
    }
}

void parse_state(model *model, token *line, double *state)
{
    line_list parts = parse_assignments(model->arena, line, "x=1,y=2");
    for (size_t i = 0; i < parts.count; i++) {
        const token *name = parts.items[i];
        double *component = &state[model_state_named(model, name)];
        if (!isnan(*component))
            fail_at(model->arena->job, name->place, "%s is given twice; remove one",
                    token_written(model->arena, name));
        *component = parse_number(model->scope, name + 2, NULL, "a state's value");
    }
}

double parse_option_number(model *model, const source *option)
{
    return parse_number(model->scope, read_option_tokens(model->arena, option), NULL, "the value");
}
