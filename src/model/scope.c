#include "model/scope.h"

#include "model/ambiguity.h"
#include "model/builtins.h"
#include "model/spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DEEPEST_READING = 1000, MOST_ARGUMENTS = 100 };
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { MOST_WORK = 20000 }; /* or a fuzzer would spend its time reaching the limit */
#else
enum { MOST_WORK = 5000000 };
#endif

label label_of(arena *arena, const token *name)
{
    return (label){token_written(arena, name), name->text, name->place};
}

symbol *scope_define(scope *scope, const token *name, symbol_kind kind, const token *body)
{
    arena *arena = scope->model->arena;
    if (is_name(name, "t"))
        fail_at(arena->job, name->place, "t is the time, and cannot be defined; use another name");
    if (scope->symbols.count == MOST_NAMES)
        fail_at(arena->job, name->place, "the model defines more names than the limit of %d",
                MOST_NAMES);
    symbol *made = NEW(arena, symbol, 1);
    *made = (symbol){.label = label_of(arena, name), .kind = kind, .body = body, .value = NO_EXPR};
    PUSH(arena, scope->symbols, made);
    return made;
}

void scope_make_state(scope *scope, symbol *made)
{
    model *model = scope->model;
    if (model->states.count == MOST_STATES)
        fail_at(model->arena->job, made->label.place,
                "the model has more states than the limit of %d", MOST_STATES);
    made->kind = STATE_SYMBOL;
    made->value = expr_leaf(model->graph, OP_STATE, model->states.count, 0);
    PUSH(model->arena, model->states,
         (state){.label = made->label, .history = NO_EXPR, .start = NO_EXPR});
}

bool add_argument(arena *arena, symbol *function, const token *name)
{
    size_t count = function->arguments.count;
    if (count == MOST_ARGUMENTS)
        fail_at(arena->job, name->place, "the function has more arguments than the limit of %d",
                MOST_ARGUMENTS);
    if (name->kind == TOKEN_NAME)
        add_once(arena, &function->arguments, name->text);
    return function->arguments.count > count;
}

void scope_spend(scope *scope, place place, size_t work)
{
    scope->work += work;
    if (scope->work > MOST_WORK)
        fail_at(scope->model->arena->job, place,
                "the formulas, written out, have more than the limit of %d terms; shorten them, or "
                "nest fewer functions and sums",
                MOST_WORK / 2);
}

void scope_spend_on(scope *scope, place place, expr e)
{
    const graph *graph = scope->model->graph;
    if (operand_count(graph_node(graph, e).op) == 0)
        return;
    arena *scratch = arena_open(scope->model->arena->job);
    scope_spend(scope, place, graph_reach(scratch, graph, &e, 1).count / 2);
    arena_close(scratch);
}

void scope_descend(scope *scope, place place)
{
    if (++scope->depth > DEEPEST_READING)
        fail_at(scope->model->arena->job, place,
                "expressions and definitions nest deeper than the limit of %d levels",
                DEEPEST_READING / 2);
    scope_spend(scope, place, 1);
}

static int by_key(const void *key, const void *entry)
{
    return strcmp(key, (*(symbol *const *)entry)->label.key);
}

static int by_key_then_place(const void *a, const void *b)
{
    label first = (*(symbol *const *)a)->label, second = (*(symbol *const *)b)->label;
    int order = strcmp(first.key, second.key);
    return order ? order : (first.place.at > second.place.at) - (first.place.at < second.place.at);
}

void scope_seal(scope *scope)
{
    size_t count = scope->symbols.count;
    scope->sorted = COPY(scope->model->arena, symbol *, (void *)scope->symbols.items, count);
    sort_items((void *)scope->sorted, count, sizeof(symbol *), by_key_then_place);
    for (size_t i = 1; i < count; i++) {
        const symbol *first = scope->sorted[i - 1], *again = scope->sorted[i];
        if (strcmp(first->label.key, again->label.key) != 0)
            continue;
        bool initial_value = (first->kind == STATE_SYMBOL) != (again->kind == STATE_SYMBOL) &&
                             first->kind != POSITION_SYMBOL && again->kind != POSITION_SYMBOL;
        fail_at(scope->model->arena->job, again->label.place,
                "%s is defined twice, first on line %zu; %s", again->label.name,
                line_of(first->label.place),
                scope->model->is_xpp
                    ? "remove or rename one (names ignore case; initial values go after init)"
                : initial_value ? "to give a state its initial value, start the line with `history`"
                                : "remove or rename one");
    }
}

symbol *scope_find(const scope *scope, const char *key)
{
    symbol **found =
        bsearch(key, (void *)scope->sorted, scope->symbols.count, sizeof(symbol *), by_key);
    return found ? *found : NULL;
}

const symbol *scope_second_derivative(const scope *scope, const char *key)
{
    const char *index = scope->model->domain ? strrchr(key, '_') : NULL;
    if (!index || index - key > LONGEST_NAME)
        return NULL;
    const char *position = scope->model->domain->position.key;
    if (!starts_with(index + 1, position) || strcmp(index + 1 + strlen(position), position) != 0)
        return NULL;
    char stem[LONGEST_NAME + 1] = "";
    const symbol *found = scope_find(scope, memcpy(stem, key, (size_t)(index - key)));
    return found && found->kind == STATE_SYMBOL ? found : NULL;
}

const char *scope_key(const scope *scope, const token *name)
{
    if (!scope->model->is_xpp)
        return name->text;
    /* XPPAUT keeps x_1 apart from x1, and eps from epsilon, so the very spelling goes first. */
    arena *arena = scope->model->arena;
    const char *spelled = lower_case(arena, token_written(arena, name));
    if (scope_find(scope, spelled))
        return spelled;
    const char *key = key_of(arena, lower_case(arena, name->text));
    if (scope_find(scope, key))
        return key;
    scope_spend(scope->model->scope, name->place, scope->symbols.count / 16);
    FOR_EACH (known, scope->symbols)
        if ((*known)->label.key[0] == key[0] && has_key((*known)->label.key, key))
            return (*known)->label.key;
    return key;
}

/* What may stand after a name; it decides whether `e` and the functions are meant. */
typedef struct {
    const scope *scope;
    string_list arguments;
    int next_kind;
} context;

static bool is_known(context context, const char *key, bool is_whole, bool is_last)
{
    for (size_t i = 0; i < context.arguments.count; i++)
        if (strcmp(context.arguments.items[i], key) == 0)
            return true;
    bool may_be_call =
        is_whole || (is_last && (context.next_kind == '(' || context.next_kind == '^'));
    const symbol *defined = scope_find(context.scope, key);
    if (defined)
        return defined->kind != FUNCTION_SYMBOL || may_be_call;
    return strcmp(key, "t") == 0 || strcasecmp(key, "pi") == 0 ||
           (strcmp(key, "e") == 0 && is_last && context.next_kind == '^') ||
           (strcmp(key, "Delta") == 0 && context.scope->model->domain) ||
           scope_second_derivative(context.scope, key) || (may_be_call && builtin_named(key));
}

/* The ways to cut a name into known ones: ways[i], at most 2, for the part from byte i on, and
 * where that part's first piece ends in the first and the last of them. */
typedef struct {
    unsigned *ways;
    size_t *first_end, *last_end;
} cuts;

static cuts cuts_of(arena *arena, context context, const char *key)
{
    size_t size = strlen(key);
    bool *is_inside = NEW(arena, bool, size + 1);
    for (size_t i = 0; i < size;) {
        size_t end = i + greek_prefix(key + i, NULL);
        for (i++; i < end; i++)
            is_inside[i] = true;
    }
    cuts found = {NEW(arena, unsigned, size + 1), NEW(arena, size_t, size),
                  NEW(arena, size_t, size)};
    found.ways[size] = 1;
    char *piece = NEW(arena, char, size + 1);
    for (size_t start = size; start-- > 0;)
        for (size_t end = start + 1; end <= size && !is_inside[start]; end++) {
            memcpy(piece, key + start, end - start);
            piece[end - start] = '\0';
            if (!found.ways[end] || !is_known(context, piece, false, end == size))
                continue;
            found.first_end[start] = found.ways[start] ? found.first_end[start] : end;
            found.last_end[start] = end;
            found.ways[start] = found.ways[start] || found.ways[end] > 1 ? 2 : 1;
        }
    return found;
}

static const char *reading_of(arena *arena, const char *key, const size_t *ends)
{
    text reading = text_new(arena);
    for (size_t start = 0; key[start]; start = ends[start])
        text_printf(&reading, "%s%.*s", start ? " " : "", (int)(ends[start] - start), key + start);
    return reading.bytes;
}

static const char *near_miss(const scope *scope, const token *name)
{
    const char *best = NULL;
    size_t size = strlen(name->text), least = size >= 6 ? 3 : size >= 2 ? 2 : 1;
    for (size_t i = 0; i < scope->symbols.count; i++) {
        size_t distance = edit_distance(name->text, scope->symbols.items[i]->label.key);
        if (distance < least) {
            least = distance;
            best = scope->symbols.items[i]->label.name;
        }
    }
    for (size_t i = 0; builtin_at(i) && name[1].kind == '(' && size > 2; i++)
        if (edit_distance(name->text, builtin_at(i)->name) < least) {
            least = edit_distance(name->text, builtin_at(i)->name);
            best = builtin_at(i)->name;
        }
    return best;
}

void fail_as_undefined(const scope *scope, const token *name)
{
    arena *arena = scope->model->arena;
    const char *written = token_written(arena, name), *meant = near_miss(scope, name);
    size_t letters = strcspn(name->text, "0123456789");
    const char *stem = substring(arena, name->text, letters), *index = name->text + letters;
    if (is_name(name, "e") && !scope->model->is_xpp)
        fail_at(arena->job, name->place,
                "e is the constant only directly before ^; write exp(1), or define e");
    if ((strstr(name->text, "Delta") || strstr(name->text, "_xx")) && !scope->model->domain &&
        !meant)
        fail_at(arena->job, name->place,
                "%s is not defined; if it is diffusion, add a line such as: domain x in [0, pi] "
                "neumann",
                written);
    if (*index && !index[1] && scope_find(scope, stem))
        fail_at(arena->job, name->place,
                "%s is not defined; for a power write %s^%s, or else "
                "define %s",
                written, stem, index, written);
    if (meant)
        fail_at(arena->job, name->place, "%s is not defined; did you mean %s?", written, meant);
    if (name->place.source->is_option)
        fail_at(arena->job, name->place, "%s is not defined in the model", written);
    fail_at(arena->job, name->place,
            "%s is not defined; give it a value (%s%s%s) or an equation (%s' = ...)", written,
            scope->model->is_xpp ? "par " : "", written, scope->model->is_xpp ? "=1" : " = 1",
            written);
}

static void push_pieces(context context, arena *list_arena, token_list *resolved, const token *name)
{
    model *model = context.scope->model;
    arena *arena = model->arena, *scratch = arena_open(arena->job);
    const char *key = name->text, *written = token_written(scratch, name);
    scope_spend(model->scope, name->place, strlen(key) * strlen(key) / 4);
    cuts cuts = cuts_of(scratch, context, key);
    if (cuts.ways[0] == 0)
        fail_as_undefined(context.scope, name);
    const char *reading = reading_of(scratch, key, cuts.first_end);
    if (cuts.ways[0] > 1)
        fail_at(arena->job, name->place, "%s could be `%s` or `%s`; write * between the factors",
                written, reading, reading_of(scratch, key, cuts.last_end));
    model_note(model, name->place, "read %s as %s", written, reading);
    for (size_t start = 0; key[start]; start = cuts.first_end[start]) {
        token piece = *name;
        piece.text = substring(arena, key + start, cuts.first_end[start] - start);
        piece.size = 0;
        piece.written = NULL;
        piece.spaced = name->spaced && start == 0;
        PUSH(list_arena, *resolved, piece);
    }
    arena_close(scratch);
}

/* Forms that would otherwise be reported as mere undefined names. */
static void refuse_unsupported(const scope *scope, const token *tokens)
{
    job *job = scope->model->arena->job;
    for (const token *next = tokens; next->kind != TOKEN_END; next++) {
        if ((is_word(next, "int") || is_word(next, "integral")) && !scope_find(scope, next->text))
            fail_at(job, next->place,
                    "distributed delays (integrals) are not supported yet; a gamma kernel can be "
                    "written as a chain of extra states");
        if (next->kind == '\'' ||
            (next->kind == '/' && is_name(next + 1, "dt") && !scope_find(scope, "dt")) ||
            (next->kind == '/' && is_name(next + 1, "d") && is_name(next + 2, "t") &&
             !scope_find(scope, "d")))
            fail_at(job, next->place,
                    "a derivative stands on the right-hand side; neutral delays are not supported "
                    "yet. For a present derivative, write out what it equals");
    }
}

static bool are_all_known(const scope *scope, const token *tokens, string_list arguments)
{
    for (const token *next = tokens; next->kind != TOKEN_END; next++)
        if (next->kind == TOKEN_NAME &&
            !is_known((context){scope, arguments, next[1].kind}, next->text, true, true))
            return false;
    return true;
}

const token *scope_resolve(scope *scope, const token *tokens, string_list arguments)
{
    refuse_unsupported(scope, tokens);
    refuse_flattened_powers(scope->model->arena, tokens);
    if (!scope->model->is_xpp && are_all_known(scope, tokens, arguments))
        return tokens;
    arena *scratch = arena_open(scope->model->arena->job);
    token_list resolved = {0};
    for (const token *next = tokens;; next++) {
        context context = {scope, arguments, next->kind == TOKEN_END ? next->kind : next[1].kind};
        token keyed[2] = {*next, {.kind = (char)context.next_kind}};
        if (next->kind == TOKEN_NAME)
            keyed->text = scope_key(scope, next);
        if (next->kind == TOKEN_NAME && !is_known(context, keyed->text, true, true))
            push_pieces(context, scratch, &resolved, keyed);
        else
            PUSH(scratch, resolved, *keyed);
        if (next->kind == TOKEN_END)
            break;
    }
    const token *kept = COPY(scope->model->arena, token, resolved.items, resolved.count);
    arena_close(scratch);
    return kept;
}
