/* The statements of a .dde file. */
#include "model/builtins.h"
#include "model/parser.h"
#include "model/values.h"
#include "model/xpp/statements.h"

#include <string.h>

typedef enum { DEFINITIONS, HISTORY, START } governing;

typedef struct {
    bool is_start;
    const token *name, *body;
} initial_value;

typedef struct {
    arena *arena;
    model *model;
    scope *scope;
    LIST(initial_value) initial_values;
    line_list variations;
    line_list places; /* remarks such as x in (0, pi) after an equation */
    const token *domain;
} reader;

/* Skips (t), (x, t) or the like after the name being defined, if it is there. */
static const token *after_own_arguments(const token *next)
{
    if (next->kind != '(' || next[1].kind != TOKEN_NAME)
        return next;
    if (is_name(next + 1, "t") && next[2].kind == ')')
        return next + 3;
    bool two = next[2].kind == ',' && next[3].kind == TOKEN_NAME && next[4].kind == ')';
    return two && (is_name(next + 1, "t") || is_name(next + 3, "t")) ? next + 5 : next;
}

/* Skips d, or the partial sign, when it stands apart from the name after it. */
static const token *after_d(const token *next)
{
    bool is_d = next->kind == TOKEN_PARTIAL || is_name(next, "d");
    return is_d && next[1].kind == TOKEN_NAME ? next + 1 : next;
}

/* The token after /dt, or NULL if that is not here. */
static const token *after_by_dt(const token *next)
{
    if (next->kind != '/')
        return NULL;
    const token *last = after_d(next + 1);
    return is_name(last, last == next + 1 ? "dt" : "t") ? last + 1 : NULL;
}

/* Reads x', x'(t), dx/dt, dx(t)/dt or d/dt x. Returns the token after it, or NULL. */
static const token *read_derivative(const token *first, token *name)
{
    *name = *after_d(first);
    if (first->kind == TOKEN_NAME && after_own_arguments(first + 1)->kind == '\'')
        return after_own_arguments(after_own_arguments(first + 1) + 1);
    const token *operand = after_by_dt(first + 1);
    if ((first->kind == TOKEN_PARTIAL || is_name(first, "d")) && operand &&
        operand->kind == TOKEN_NAME) {
        *name = *operand;
        return after_own_arguments(operand + 1);
    }
    if (name->kind != TOKEN_NAME)
        return NULL;
    const token *end = after_by_dt(after_own_arguments(after_d(first) + 1));
    if (end && after_d(first) == first) {
        if (name->text[0] != 'd' || !name->text[1])
            return NULL;
        const char *start = name->place.at;
        utf8_next(&name->place.at);
        name->size -= (size_t)(name->place.at - start);
        name->text++;
    }
    return end ? after_own_arguments(end) : NULL;
}

static void define_function(reader *reader, const token *name)
{
    const token *close = closing_bracket(name + 1);
    symbol *made = scope_define(reader->scope, name, FUNCTION_SYMBOL, close + 2);
    for (const token *next = name + 2; next <= close; next += 2) {
        if (next->kind == TOKEN_NUMBER && next[1].kind == ',' && is_name(next + 2, "t"))
            fail_at(reader->arena->job, next->place,
                    "give the conditions at the ends in one line, such as: domain x in [0, pi] "
                    "neumann (or dirichlet)");
        if (next->kind == TOKEN_NUMBER)
            fail_at(reader->arena->job, next->place,
                    "for an initial value write `history %s = ...` (all t <= 0), or "
                    "`start %s = ...` (a jump at t = 0)",
                    made->label.name, made->label.name);
        if (is_name(next, "t") || !add_argument(reader->arena, made, next) ||
            (next[1].kind != ',' && next + 1 != close))
            fail_at(reader->arena->job, next->place,
                    "a function's arguments are distinct names other than t, as in g(u, v) = u*v");
    }
}

static _Noreturn void fail_as_malformed(job *job, const token *first)
{
    const token *equals = first, *prime = NULL;
    for (; equals->kind != TOKEN_END && equals->kind != '='; equals++) {
        const token *by_dt = after_by_dt(equals);
        if ((equals->kind == '\'' && equals[1].kind == '\'') || (by_dt && by_dt->kind == '^'))
            fail_at(job, equals->place,
                    "write an equation of second order as two of first order: x' = y and y' = ...");
        prime = equals->kind == '\'' || by_dt ? equals : prime;
    }
    if (equals->kind == TOKEN_END)
        fail_at(job, first->place,
                "this is no definition, as it has no =. Start a remark with #; to continue a line, "
                "break it at an operator");
    if (prime)
        fail_at(job, first->place,
                "the derivative must stand alone before =; move the rest to the right-hand side");
    fail_at(job, first->place,
            "before = belongs a name (a), a derivative (x') or a function (g(w))");
}

static void read_definition(reader *reader, const token *first)
{
    token name;
    const token *end = read_derivative(first, &name);
    if (end && end->kind == '=') {
        scope_make_state(reader->scope, scope_define(reader->scope, &name, STATE_SYMBOL, end + 1));
        return;
    }
    end = first->kind == TOKEN_NAME ? after_own_arguments(first + 1) : first;
    if (end > first && end->kind == '=')
        scope_define(reader->scope, first, VALUE_SYMBOL, end + 1)->takes_time = end > first + 1;
    else if (end == first + 1 && end->kind == '(' && closing_bracket(end)[1].kind == '=')
        define_function(reader, first);
    else
        fail_as_malformed(reader->arena->job, first);
}

static void read_initial_value(reader *reader, const token *name, bool is_start)
{
    const token *end = name->kind == TOKEN_NAME ? after_own_arguments(name + 1) : name;
    if (end == name || end->kind != '=')
        fail_at(reader->arena->job, name->place, "write it as in: %s x = 1, y = 2",
                is_start ? "start" : "history");
    PUSH(reader->arena, reader->initial_values, (initial_value){is_start, name, end + 1});
}

static bool starts_with_keyword(const token *first, const char *keyword)
{
    return is_word(first, keyword) && first[1].kind == TOKEN_NAME;
}

static bool is_zero(const token *number)
{
    return number->kind == TOKEN_NUMBER && strcmp(number->text, "0") == 0;
}

/* What a paper prints after an equation to say where it holds: t > 0, or x in (0, pi). */
static bool read_side_condition(reader *reader, token *first, bool is_history)
{
    bool is_bracketed = first->kind == '(' && closing_bracket(first)[1].kind == TOKEN_END;
    first += is_bracketed;
    while (is_word(first, "for") || is_word(first, "all"))
        first++;
    const token *relation = NULL, *end = first;
    for (; end->kind != TOKEN_END; end++) {
        if (end->kind == '=')
            return false;
        relation = !relation && (end->kind == '<' || end->kind == '>' || is_word(end, "in"))
                       ? end
                       : relation;
    }
    if (!relation)
        return false;
    end -= is_bracketed;
    bool is_time = is_name(first, "t") && relation == first + 1;
    bool is_whole_past = is_time ? (relation->kind == '<' && is_zero(relation + 1)) ||
                                       (relation->kind == TOKEN_NAME && is_zero(end - 2))
                                 : relation->kind == '<' && end - first > 4 &&
                                       is_name(end - 3, "t") && is_zero(end - 1);
    if (is_history
            ? !is_whole_past
            : !(is_time && relation->kind == '>' && is_zero(relation + 1) && end == first + 3))
        PUSH(reader->arena, reader->places, first);
    return true;
}

static void check_places(reader *reader)
{
    const domain *domain = reader->model->domain;
    FOR_EACH (remark, reader->places) {
        bool names_position = domain && is_word(*remark, "in");
        for (const token *next = *remark; next->kind != TOKEN_END && domain; next++)
            names_position |= is_name(next, domain->position.key);
        if (!names_position)
            fail_at(reader->arena->job, (*remark)->place,
                    "an equation holds for all t > 0, so it takes no condition. For a switch write "
                    "heav(t - 5); "
                    "for diffusion add a line such as: domain x in [0, pi] neumann");
        model_note(
            reader->model, (*remark)->place,
            "the condition after the equation is skipped; the `domain` line gives the interval");
    }
}

/* Cuts the first name off a = b = 1 as a = 1, and leaves b = 1 at *rest; or returns NULL. */
static token *first_of_chain(reader *reader, token **rest)
{
    enum { LONGEST_CHAIN = 200 }; /* tokens */
    token *name = *rest, *value = name;
    /* A line that merely lacks its value must not take the next line's. */
    while (value->kind == TOKEN_NAME && value[1].kind == '=' &&
           !memchr(name->place.at, '\n', (size_t)(value->place.at - name->place.at)) &&
           value < name + LONGEST_CHAIN)
        value += 2;
    if (value < name + 4)
        return NULL;
    size_t size = 0;
    while (value[size++].kind != TOKEN_END)
        check_token_count(reader->arena->job, name->place, ++reader->scope->token_count);
    token *own = NEW(reader->arena, token, 2 + size);
    memcpy(own, name, 2 * sizeof *own);
    memcpy(own + 2, value, size * sizeof *own);
    *rest += 2;
    return own;
}

static void read_assignments(reader *reader, token *rest, governing governing)
{
    for (bool is_last = false; !is_last;) {
        token *next = first_of_chain(reader, &rest);
        is_last = !next;
        if (governing == DEFINITIONS)
            read_definition(reader, is_last ? rest : next);
        else
            read_initial_value(reader, is_last ? rest : next, governing == START);
    }
}

static void read_line(reader *reader, token *line)
{
    line_list parts = split_at_separators(reader->arena, line);
    governing governing = DEFINITIONS;
    for (size_t i = 0; i < parts.count; i++) {
        token *first = parts.items[i];
        first += starts_with_keyword(first, "with") || starts_with_keyword(first, "where");
        if (starts_with_keyword(first, "history") || starts_with_keyword(first, "start"))
            governing = is_word(first++, "history") ? HISTORY : START;
        if (starts_with_keyword(first, "vary")) {
            PUSH(reader->arena, reader->variations, first + 1);
        } else if (starts_with_keyword(first, "domain")) {
            if (reader->domain)
                fail_at(reader->arena->job, first->place,
                        "a model has one domain; remove this one");
            reader->domain = first + 1;
            scope_define(reader->scope, first + 1, POSITION_SYMBOL, NULL)->value =
                expr_leaf(reader->model->graph, OP_SPACE, 0, 0);
        } else if (i == 0 || !read_side_condition(reader, first, governing == HISTORY)) {
            read_assignments(reader, first, governing);
        }
    }
}

/* Whether some name that is not defined has the key in it. */
static bool mentions(const scope *scope, const token *body, const char *key)
{
    for (; body->kind != TOKEN_END; body++)
        if (body->kind == TOKEN_NAME && strstr(body->text, key) && !scope_find(scope, body->text) &&
            !builtin_named(body->text))
            return true;
    return false;
}

/* With a domain, u_t = ... is the equation of u, if u is used and nothing else defines it. */
static void find_subscript_derivatives(reader *reader)
{
    scope *scope = reader->scope;
    LIST(symbol *) found = {0};
    FOR_EACH (next, scope->symbols) {
        const char *key = (*next)->label.key, *index = strrchr(key, '_');
        if ((*next)->kind != VALUE_SYMBOL || !index || index == key || strcmp(index, "_t") != 0)
            continue;
        const char *stem = substring(reader->arena, key, (size_t)(index - key));
        if (!scope_find(scope, stem) && mentions(scope, (*next)->body, stem))
            PUSH(reader->arena, found, *next);
    }
    FOR_EACH (next, found) {
        label *label = &(*next)->label;
        const char *end = strrchr(label->name, '_');
        label->key = substring(reader->arena, label->key, strlen(label->key) - 2);
        label->name =
            end ? substring(reader->arena, label->name, (size_t)(end - label->name)) : label->key;
        scope_make_state(scope, *next);
    }
    if (found.count)
        scope_seal(scope);
}

static void read_domain(reader *reader, domain *domain)
{
    expr ends[2];
    const token *rest = parse_in_interval(reader->scope, reader->domain + 1, ends);
    domain->low = ends[0];
    domain->high = ends[1];
    domain->is_dirichlet = is_word(rest, "dirichlet");
    if (!(domain->is_dirichlet || is_word(rest, "neumann")) || rest[1].kind != TOKEN_END)
        fail_at(reader->arena->job, rest->place,
                "end the line with neumann (no flux at the ends) or dirichlet (zero at the ends)");
}

static void read_initial_values(reader *reader)
{
    for (size_t i = 0; i < reader->initial_values.count; i++) {
        initial_value given = reader->initial_values.items[i];
        state *state = &reader->model->states.items[model_state_named(reader->model, given.name)];
        expr *value = given.is_start ? &state->start : &state->history;
        const char *keyword = given.is_start ? "start" : "history";
        if (*value != NO_EXPR)
            fail_at(reader->arena->job, given.name->place,
                    "the %s of %s is defined twice; remove one", keyword, state->label.name);
        *value = parse_expression(reader->scope, given.body, NULL);
        if (expr_uses(reader->model->graph, *value, USES_STATE | USES_LAPLACE))
            fail_at(reader->arena->job, given.body->place,
                    "the %s may use t, the position and parameters, but no state", keyword);
    }
}

static void read_variations(reader *reader)
{
    for (size_t i = 0; i < reader->variations.count; i++) {
        const token *name = reader->variations.items[i];
        expr ends[2];
        const token *rest = parse_in_interval(reader->scope, name + 1, ends);
        if (rest->kind != TOKEN_END)
            fail_at(reader->arena->job, rest->place, "nothing may follow the range");
        add_variation(reader->model, &reader->model->variations, name, ends);
    }
}

static void read_bodies(reader *reader)
{
    scope *scope = reader->scope;
    for (size_t i = 0; i < scope->symbols.count; i++) {
        symbol *next = scope->symbols.items[i];
        if (next->kind == VALUE_SYMBOL || next->kind == FUNCTION_SYMBOL)
            next->body = scope_resolve(scope, next->body, next->arguments);
    }
    for (size_t i = 0; i < scope->symbols.count; i++)
        if (scope->symbols.items[i]->kind == VALUE_SYMBOL)
            symbol_value(scope, scope->symbols.items[i]);
    for (size_t i = 0; i < reader->model->states.count; i++) {
        state *state = &reader->model->states.items[i];
        state->rate = parse_expression(scope, scope_find(scope, state->label.key)->body, NULL);
    }
}

static void read_dde(model *model, source_list settings)
{
    arena *arena = model->arena;
    reader reader = {.arena = arena, .model = model, .scope = model->scope};
    line_list lines = read_lines(arena, model->source);
    for (size_t i = 0; i < lines.count; i++)
        read_line(&reader, lines.items[i]);
    scope_seal(reader.scope);
    if (reader.domain)
        find_subscript_derivatives(&reader);
    apply_settings(reader.scope, settings);
    domain *interval = reader.domain ? NEW(arena, domain, 1) : NULL;
    if (interval)
        interval->position = label_of(arena, reader.domain);
    model->domain = interval;
    check_places(&reader);
    read_bodies(&reader);
    if (interval)
        read_domain(&reader, interval);
    read_initial_values(&reader);
    model_finish(model);
    read_variations(&reader);
}

model *model_read(arena *arena, const source *source, source_list settings)
{
    model *model = model_new(arena, source);
    model->is_xpp = has_extension(source->name, ".ode");
    (model->is_xpp ? read_xpp : read_dde)(model, settings);
    return model;
}
