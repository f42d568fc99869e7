#include "model/xpp/statements.h"

#include "model/parser.h"
#include "model/spelling.h"
#include "model/values.h"
#include "model/xpp/formula.h"
#include "model/xpp/options.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MOST_AUXILIARIES = 5000 };

typedef LIST(symbol *) symbol_list;

typedef struct {
    enum { INIT, AT_ZERO, ARRAY_AT_ZERO } form; /* init x=, x(0)= or x[a..b](0)= */
    const token *name, *body;
} initial_value;

typedef struct {
    arena *arena;
    job *job;
    model *model;
    scope *scope;
    symbol_list constants, derived, states, fixed;
    LIST(initial_value) initial_values;
    LIST(const token *) auxiliary_bodies;
    xpp_options options;
} reader;

static symbol *define(reader *r, symbol_list *group, const token *name, const token *body)
{
    symbol *made = scope_define(r->scope, name, group ? VALUE_SYMBOL : FUNCTION_SYMBOL, body);
    if (group == &r->states)
        scope_make_state(r->scope, made);
    made->read = xpp_formula;
    if (group)
        PUSH(r->arena, *group, made);
    return made;
}

/* Where the next entry of a list starts, if it is set apart by a space alone. */
static const token *end_of_entry(const token *name)
{
    for (const token *next = name + 1;; next++) {
        bool after_value =
            next[-1].kind == TOKEN_NAME || next[-1].kind == TOKEN_NUMBER || next[-1].kind == ')';
        if (next->kind == TOKEN_END || (next->kind == TOKEN_NAME && next->spaced && after_value))
            return next;
        next = next->kind == '(' ? closing_bracket(next) : next;
    }
}

/* The value in a=1. Like XPPAUT, takes a bare name to be 0. */
static const token *value_of_entry(reader *r, const token *name, const token *end)
{
    if (name->kind != TOKEN_NAME || (end > name + 1 && name[1].kind != '='))
        fail_at(r->job, name->place, "write the list as in: a=1, b=2");
    bool is_bare = end == name + 1;
    if (is_bare)
        model_note(r->model, name->place, "%s has no value, so it is 0, as in XPPAUT",
                   name->written);
    const token *first = is_bare ? name : name + 2;
    token *body = COPY(r->arena, token, first, (size_t)(end - first) + 1);
    body[end - first].kind = TOKEN_END;
    if (is_bare)
        *body = (token){.kind = TOKEN_NUMBER, .place = name->place, .text = "0"};
    return body;
}

static void read_list(reader *r, token *tokens, bool is_init)
{
    line_list parts = split_at_separators(r->arena, tokens);
    FOR_EACH (part, parts)
        for (const token *name = *part, *end = NULL; name->kind != TOKEN_END; name = end) {
            end = name->kind == TOKEN_NAME ? end_of_entry(name) : name + 1;
            const token *body = value_of_entry(r, name, end);
            if (is_init)
                PUSH(r->arena, r->initial_values, (initial_value){INIT, name, body});
            else
                define(r, &r->constants, name, body);
        }
}

/* The name is only a column's heading, and may hold any sign. */
static void read_auxiliary(reader *r, const xpp_line *line, const char *start)
{
    size_t size = strcspn(start, "=");
    const char *equals = start + size;
    while (size && start[size - 1] == ' ')
        size--;
    place place = xpp_place(line, start);
    if (!size || !*equals)
        fail_at(r->job, place, "write it as in: aux total=x+y");
    check_name_size(r->job, place, size);
    const char *name = substring(r->arena, start, size);
    for (const char *next = start; next < start + size; next++)
        if (iscntrl((unsigned char)*next))
            fail_at_character(r->job, xpp_place(line, next), "remove it");
    FOR_EACH (known, r->model->auxiliaries)
        if (strcasecmp(known->name, name) == 0)
            fail_at(r->job, place, "aux %s is defined twice; remove or rename one", name);
    if (r->model->auxiliaries.count == MOST_AUXILIARIES)
        fail_at(r->job, place, "the model has more aux quantities than the limit of %d",
                MOST_AUXILIARIES);
    PUSH(r->arena, r->model->auxiliaries, (auxiliary){name, NO_EXPR});
    const token *body = xpp_tokens(r->model, line, equals + 1, NULL);
    PUSH(r->arena, r->auxiliary_bodies, body);
}

/* XPPAUT knows a keyword by its first letter or two. */
static void skip_or_refuse(reader *r, place place, const char *word)
{
    static const struct {
        const char *start, *what, *advice; /* without advice, the line is skipped */
    } KEYWORDS[] = {
        {"w", "noise (wiener) is", "make its names parameters with the value 0"},
        {"ma", "noise (a markov variable) is", "write equations for the mean"},
        {"ta", "a table is", "write it as a function, as in f(x)=exp(-x)"},
        {"gr", "a group is", "write its lines out"},
        {"g", "an event (global) is", "a switch without a jump can be written with heav"},
        {"vec", "a vector is", "use shift"},
        {"v", "a Volterra equation (volterra) is", "only differential equations are"},
        {"sp", "a special array sum (special) is", "write it with sum and shift"},
        {"so", "an algebraic variable (solve) is",
         "solve for it, and define it as a fixed quantity"},
        {"ex", "a compiled library (export) is", "write its formulas here"},
        {"on", "`only` has no effect here: every state and aux quantity is given", NULL},
        {"o", "an options file (options) is", "write its settings in @ lines"},
        {"se", "a named set has no effect here; give its values with --set", NULL},
        {"b", "boundary conditions (bdry) have no effect here", NULL}};
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++) {
        if (!starts_with(word, KEYWORDS[i].start))
            continue;
        if (KEYWORDS[i].advice)
            fail_at(r->job, place,
                    "%s not supported; %s. If this line is a remark, start it with #",
                    KEYWORDS[i].what, KEYWORDS[i].advice);
        model_note(r->model, place, "%s", KEYWORDS[i].what);
        return;
    }
    if (*word == 'd')
        fail_at(r->job, place,
                "XPPAUT would take this line for `done`; write that to end the file, dx/dt=... for "
                "an equation, or # before a remark");
    model_note(r->model, place, "this line starts with no keyword, so it is skipped, as in XPPAUT");
}

static void define_function(reader *r, const token *name, const token *close)
{
    symbol *made = define(r, NULL, name, close + 2);
    for (const token *next = name + 2; next <= close; next += 2) {
        if (!add_argument(r->arena, made, next) || (next[1].kind != ',' && next + 1 != close))
            fail_at(r->job, next->place,
                    "a function's arguments are distinct names, as in f(u,v)=u*v; an initial value "
                    "is x(0)=...");
    }
}

/* The state's name in dx/dt. */
static token without_d(token name)
{
    name.text++;
    name.written++;
    return name;
}

static void read_definition(reader *r, const xpp_line *line)
{
    const token *first = xpp_tokens(r->model, line, line->text, NULL), *next = first + 1;
    bool is_named = first->kind == TOKEN_NAME;
    if (first->kind == '!' && next->kind == TOKEN_NAME && next[1].kind == '=') {
        define(r, &r->derived, next, next + 2);
    } else if (first->kind == TOKEN_NUMBER && next->kind == '=') {
        fail_at(r->job, first->place,
                "an algebraic equation (0=) is not supported; solve it, and define the result as a "
                "fixed quantity");
    } else if (is_named && next->kind == '=') {
        define(r, &r->fixed, first, next + 1);
    } else if (is_named && next->kind == '\'' && next[1].kind == '=') {
        define(r, &r->states, first, next + 2);
    } else if (is_named && next->kind == '\'' && next[1].kind == '(' && is_name(next + 2, "t") &&
               next[3].kind == ')' && next[4].kind == '=') {
        define(r, &r->states, first, next + 5);
    } else if (is_named && *first->text == 'd' && first->text[1] && next->kind == '/' &&
               next[1].kind == TOKEN_NAME && *next[1].text == 'd' && next[2].kind == '=') {
        token name = without_d(*first);
        define(r, &r->states, &name, next + 3);
    } else if (!is_named || next->kind != '(' || closing_bracket(next)[1].kind != '=') {
        fail_at(r->job, first->place,
                "this is no definition. Write x'=..., dx/dt=..., a=... or f(u)=...; end a line "
                "with \\ to continue it, and start a remark with #");
    } else if (is_name(next + 1, "t") && next[2].kind == '+') {
        fail_at(r->job, first->place,
                "maps, as in x(t+1)=..., are not supported; only differential equations are");
    } else if (next[1].kind == TOKEN_NUMBER && strcmp(next[1].text, "0") == 0 &&
               next[2].kind == ')') {
        PUSH(r->arena, r->initial_values,
             (initial_value){line->has_range ? ARRAY_AT_ZERO : AT_ZERO, first, next + 4});
    } else {
        define_function(r, first, closing_bracket(next));
    }
}

static bool read_line(void *data, const xpp_line *line)
{
    reader *r = data;
    const char *start = line->text;
    if (*start == '@') {
        xpp_read_options(r->model, &r->options, line);
        return true;
    }
    size_t size = strcspn(start, " =/'(");
    const char *rest = start + size + strspn(start + size, " ");
    /* A line that starts with a sign was meant to continue the last, and must not be skipped. */
    bool is_keyword = isalpha((unsigned char)*start) && (!start[size] || start[size] == ' ') &&
                      !(*rest && strchr("=/'(", *rest) && strchr(rest, '='));
    if (!is_keyword) {
        read_definition(r, line);
        return true;
    }
    const char *word = lower_case(r->arena, substring(r->arena, start, size));
    if (starts_with("done", word) ||
        (starts_with(word, "done") && !isalnum((unsigned char)word[4])))
        return false;
    if (strpbrk(word, "+-*^)"))
        read_definition(r, line);
    else if (*word == 'p' || *word == 'n' || *word == 'i')
        read_list(r, xpp_tokens(r->model, line, rest, NULL), *word == 'i');
    else if (starts_with(word, "au"))
        read_auxiliary(r, line, rest);
    else
        skip_or_refuse(r, xpp_place(line, start), word);
    return true;
}

static void give_addresses(reader *r, symbol_list group)
{
    FOR_EACH (member, group) {
        (*member)->address = r->scope->addressed.count;
        PUSH(r->arena, r->scope->addressed, *member);
    }
}

static double constant_value(reader *r, expr e, const char *name, const token *body)
{
    if (expr_uses(r->model->graph, e, USES_VARIABLES))
        fail_at(r->job, body->place, "the value of %s may use numbers and parameters only", name);
    return model_value(r->model, e);
}

static void read_bodies(reader *r)
{
    FOR_EACH (constant, r->constants) {
        symbol *own = *constant;
        expr value = symbol_value(r->scope, own);
        if (own->read && !xpp_is_number(own->body))
            xpp_note_formula(r->model, own->label.name, own->body,
                             constant_value(r, value, own->label.name, own->body));
    }
    FOR_EACH (next, r->scope->symbols)
        if ((*next)->kind == VALUE_SYMBOL)
            symbol_value(r->scope, *next);
    for (size_t i = 0; i < r->states.count; i++)
        r->model->states.items[i].rate = xpp_expression(r->scope, r->states.items[i]->body);
    for (size_t i = 0; i < r->auxiliary_bodies.count; i++)
        r->model->auxiliaries.items[i].value =
            xpp_expression(r->scope, r->auxiliary_bodies.items[i]);
}

/* init sets the state at t = 0, and x(0)= its history too; the later line has the last word. */
static void read_initial_values(reader *r)
{
    model *model = r->model;
    graph *graph = model->graph;
    const token **last = NEW(r->arena, const token *, model->states.count);
    FOR_EACH (state, model->states)
        state->history = state->start = ZERO;
    FOR_EACH (given, r->initial_values) {
        size_t index = model_state_named(model, given->name);
        state *state = &model->states.items[index];
        expr value = xpp_expression(r->scope, given->body);
        if (expr_uses(graph, value, USES_STATE))
            fail_at(r->job, given->body->place,
                    "an initial value may use t and parameters, but no state");
        bool is_history = given->form == AT_ZERO || expr_uses(graph, value, USES_TIME);
        if (is_history && given->form != AT_ZERO)
            model_note(model, given->name->place,
                       "XPPAUT would leave this history at zero; here it is the formula in t");
        scope_spend_on(r->scope, given->body->place, value);
        state->history = is_history ? value : state->history;
        state->start = expr_replace(graph, value, expr_leaf(graph, OP_TIME, 0, 0), ZERO);
        last[index] = given->form == ARRAY_AT_ZERO ? NULL : given->body;
    }
    for (size_t i = 0; i < model->states.count; i++) {
        const state *state = &model->states.items[i];
        if (last[i] && !xpp_is_number(last[i]))
            xpp_note_formula(model, formatted(r->arena, "the first value of %s", state->label.name),
                             last[i], model_value(model, state->start));
    }
}

void read_xpp(model *model, source_list settings)
{
    reader r = {
        .arena = model->arena, .job = model->arena->job, .model = model, .scope = model->scope};
    xpp_each_line(model, read_line, &r);
    give_addresses(&r, r.constants);
    give_addresses(&r, r.derived);
    r.scope->first_variable = r.scope->addressed.count;
    give_addresses(&r, r.states);
    give_addresses(&r, r.fixed);
    scope_seal(r.scope);
    apply_settings(r.scope, settings);
    FOR_EACH (set, r.scope->symbols)
        if (!(*set)->read)
            (*set)->body = scope_resolve(r.scope, (*set)->body, (*set)->arguments);
    xpp_plan_run(model, &r.options);
    read_bodies(&r);
    read_initial_values(&r);
    model_finish(model);
    xpp_note_options(model, &r.options);
}
