#include "model/latex/layout.h"

#include "model/builtins.h"

#include <string.h>

/* Tokens in braces; they are the last of `out`, which does not have the closing brace yet. */
typedef struct {
    arena *arena;
    token_list *out;
    size_t open;
    const token *close;
    size_t over;  /* where a fraction's bar is, or 0 */
    size_t parts; /* outside inner brackets, each of which counts as one */
    bool has_sum, has_product;
} group;

static token *token_at(const group *g, size_t index)
{
    return &g->out->items[index];
}

static void insert(group *g, size_t index, char kind, place place)
{
    PUSH(g->arena, *g->out, (token){0});
    memmove(token_at(g, index + 1), token_at(g, index),
            (g->out->count - 1 - index) * sizeof(token));
    *token_at(g, index) = (token){.kind = kind, .shape = '(', .place = place};
}

static void drop_opening(group *g)
{
    bool spaced = token_at(g, g->open)->spaced;
    g->out->count--;
    memmove(token_at(g, g->open), token_at(g, g->open + 1),
            (g->out->count - g->open) * sizeof(token));
    if (g->open < g->out->count)
        token_at(g, g->open)->spaced |= spaced;
}

static void survey(group *g)
{
    job *job = g->arena->job;
    const token *outermost = NULL;
    int depth = 0;
    for (size_t i = g->open + 1; i < g->out->count; i++) {
        const token *next = token_at(g, i);
        if (depth == 0 && next->kind == ')')
            fail_at(job, next->place,
                    "this bracket closes nothing within its braces; remove it, or open one");
        if (next->kind == TOKEN_OVER && (g->over || depth > 0))
            fail_at(job, next->place, "what does this bar divide? Write \\frac{...}{...}");
        g->over = next->kind == TOKEN_OVER ? i : g->over;
        if (depth == 0) {
            outermost = next;
            g->parts++;
            g->has_sum |= next->kind == '+' || next->kind == '-';
            g->has_product |= next->kind == '*' || next->kind == '/';
        }
        depth += (next->kind == '(') - (next->kind == ')');
    }
    if (depth > 0)
        fail_at(job, outermost->place,
                "this bracket is never closed within its braces; add the closing one");
}

static bool is_layout(char kind)
{
    return kind == TOKEN_GAP || kind == TOKEN_WRAP || kind == '\n';
}

/* The kind of the next token that is more than layout or a closing brace. */
static char kind_after(const token *close)
{
    enum { FARTHEST = 50 };
    const token *next = close + 1;
    while (next < close + FARTHEST &&
           (is_layout(next->kind) || (next->kind == ')' && next->shape == '{')))
        next++;
    return next->kind;
}

/* Whether the fraction is dx/dt or the like, whose parts are not factors. */
static bool is_derivative(const group *g)
{
    const token *above = token_at(g, g->open + 1), *below = token_at(g, g->over + 1);
    size_t size = g->out->count - g->over - 1;
    if (size == 0 || g->has_sum || g->has_product)
        return false;
    if (above->kind == TOKEN_PARTIAL && below->kind == TOKEN_PARTIAL)
        return true;
    size_t dt = is_name(below, "dt")                                         ? 1
                : size > 1 && is_name(below, "d") && is_name(below + 1, "t") ? 2
                                                                             : 0;
    return dt && (size == dt || below[dt].kind == '^') && above->kind == TOKEN_NAME &&
           *above->text == 'd';
}

static void close_fraction(group *g)
{
    bool is_operator = is_derivative(g);
    place bar = token_at(g, g->over)->place;
    *token_at(g, g->over) = (token){.kind = '/', .shape = '(', .place = bar};
    if (is_operator && (kind_after(g->close) == '=' || g->over == g->open + 2 ||
                        token_at(g, g->open + 1)->kind == TOKEN_PARTIAL)) {
        drop_opening(g);
        return;
    }
    if (!is_operator) {
        insert(g, g->out->count, ')', g->close->place);
        insert(g, g->over + 1, '(', bar);
        insert(g, g->over, ')', bar);
        insert(g, g->open + 1, '(', token_at(g, g->open)->place);
    }
    PUSH(g->arena, *g->out, *g->close);
    token_at(g, g->open)->shape = token_at(g, g->out->count - 1)->shape = SHAPE_FRACTION;
}

/* Whether a function's name, perhaps with a power, stands before the group. */
static bool is_argument(const group *g)
{
    size_t end = g->open;
    if (end >= 5 && token_at(g, end - 4)->kind == '^' && token_at(g, end - 3)->kind == '(' &&
        token_at(g, end - 1)->kind == ')')
        end -= 4;
    else if (end >= 3 && token_at(g, end - 2)->kind == '^')
        end -= 2;
    return end > 0 && token_at(g, end - 1)->kind == TOKEN_NAME &&
           builtin_named(token_at(g, end - 1)->text);
}

static bool bounds_term(char kind)
{
    return is_layout(kind) || kind == TOKEN_OVER || strchr("=,;:+<>|", kind); /* or TOKEN_END */
}

/* TeX prints a{b+c} as ab+c, while in a model braces group. They go where that is the same. */
static void close_braces(group *g)
{
    char before = '\n', after = g->close[1].kind;
    if (g->open)
        before = token_at(g, g->open - 1)->kind;
    int first = g->parts ? token_at(g, g->open + 1)->kind : 0;
    bool is_bracket = g->parts == 1 && first == '(';
    /* In \tanh {x_1}(t - 1) the argument goes on after the braces. */
    bool is_whole_argument = is_argument(g) && (after != '(' || g->has_sum);
    if (!is_bracket && g->parts && (before == '^' || is_whole_argument)) {
        PUSH(g->arena, *g->out, *g->close);
        return;
    }
    bool is_one_factor = g->parts <= 1 || (g->parts == 2 && first == TOKEN_NAME &&
                                           token_at(g, g->open + 2)->kind == '(');
    bool stands_alone = (bounds_term(before) || before == '(') &&
                        (bounds_term(after) || after == ')' || after == '-');
    if (!is_one_factor && !stands_alone &&
        (g->has_sum || after == '^' || (before == '/' && g->has_product)))
        fail_at(g->arena->job, token_at(g, g->open)->place,
                "do these braces group, or are they LaTeX's, which do not print? Write ( ) to "
                "group, or else remove them");
    drop_opening(g);
}

static token_list without_braces(arena *arena, token_list tokens)
{
    token_list out = {0};
    size_t open[DEEPEST_BRACKETS], depth = 0;
    FOR_EACH (next, tokens) {
        bool is_brace = next->shape == '{' || next->shape == SHAPE_FRACTION;
        if (depth == 0 && next->kind == TOKEN_OVER)
            fail_at(arena->job, next->place, "what does this bar divide? Write \\frac{...}{...}");
        if (depth > 0 && next->kind == TOKEN_END)
            fail_at(arena->job, out.items[open[depth - 1]].place,
                    "this bracket is never closed; add the closing one");
        if (is_brace && next->kind == '(') {
            if (depth == DEEPEST_BRACKETS)
                fail_at(arena->job, next->place, "brackets nest deeper than the limit of %d",
                        DEEPEST_BRACKETS);
            open[depth++] = out.count;
        }
        if (!is_brace || next->kind != ')' || depth == 0) {
            PUSH(arena, out, *next);
            continue;
        }
        group g = {arena, &out, open[--depth], next, .over = 0};
        survey(&g);
        (g.over ? close_fraction : close_braces)(&g);
    }
    return out;
}

static bool is_relation(const token *next)
{
    return next->kind == '=' || next->kind == '<' || next->kind == '>' || is_name(next, "in");
}

/* Whether a definition, a range or a condition starts here and shows so before the next break. */
static bool starts_statement(const token *next, bool stops_at_gap)
{
    for (; !strchr("\n,;", next->kind) && next->kind != TOKEN_WRAP; next++) {
        if (is_relation(next))
            return true;
        if (next->kind == TOKEN_GAP && stops_at_gap && !is_relation(next + 1))
            break;
    }
    return false;
}

static bool ends_value(const token *last)
{
    bool is_keyword = is_word(last, "with") || is_word(last, "for") || is_word(last, "all");
    return last->kind == TOKEN_NUMBER || last->kind == ')' || last->kind == '|' ||
           (last->kind == TOKEN_NAME && !is_keyword);
}

/* A gap or a word between two definitions is a comma, and a wrap before one is a line end. */
token_list without_layout(arena *arena, token_list tokens)
{
    tokens = without_braces(arena, tokens);
    size_t count = 0;
    bool in_formula = false, spaced = false;
    FOR_EACH (next, tokens) {
        token own = *next;
        bool after_value = count > 0 && ends_value(&tokens.items[count - 1]);
        bool is_separating_gap = own.kind == TOKEN_GAP && in_formula && after_value &&
                                 !strchr("=<>", next[1].kind) && !is_word(next + 1, "with") &&
                                 starts_statement(next + 1, true);
        bool is_connective =
            (is_name(next, "and") || is_name(next, "where")) && next[1].kind != '=';
        if (own.kind == TOKEN_WRAP && starts_statement(next + 1, false))
            own.kind = '\n';
        else if (is_separating_gap || is_connective)
            own.kind = ',';
        if (own.kind == TOKEN_GAP || own.kind == TOKEN_WRAP) {
            spaced = true;
            continue;
        }
        in_formula = is_relation(&own) || strchr("+-*", own.kind) ||
                     (in_formula && !strchr("\n,;", own.kind));
        own.spaced |= spaced;
        spaced = false;
        tokens.items[count++] = own;
    }
    tokens.count = count;
    return tokens;
}
