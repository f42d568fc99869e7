#include "model/xpp/formula.h"

#include "base/numbers.h"
#include "model/parser.h"
#include "model/xpp/functions.h"
#include "model/xpp/lines.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    scope *scope;
    model *model;
    graph *graph;
    job *job;
    const token *next;
    string_list argument_names; /* of the function being expanded */
    const expr *arguments;
    expr index;        /* i' within a sum, or NO_EXPR */
    bool is_condition; /* then comparisons, & and | are left to `condition` */
} parser;

static expr sum(parser *p);

static bool is_comparison(char kind)
{
    return kind == '<' || kind == '>' || kind == TOKEN_AT_MOST || kind == TOKEN_AT_LEAST ||
           kind == TOKEN_EQUAL || kind == TOKEN_UNEQUAL;
}

static void expect(parser *p, char kind)
{
    const token *next = p->next;
    if (next->kind == kind)
        p->next++;
    else if (kind != '(' &&
             (next->kind == TOKEN_NAME || next->kind == TOKEN_NUMBER || next->kind == '('))
        fail_at(
            p->job, next->place,
            "an operator is missing here; XPPAUT needs * in every product, and # before a remark");
    else if (kind == ',' && next->kind == ')')
        fail_at(p->job, next->place, "an argument is missing here");
    else
        fail_as_unexpected(p->model->arena, next);
}

static void expect_word(parser *p, const char *word, const char *form)
{
    if (!is_name(p->next, word) || p->next[1].kind != '(')
        fail_at(p->job, p->next->place, "%s( belongs here; write it as %s", word, form);
    p->next++;
}

/* How comparisons stand among the other operators, from here to the end of the bracket. */
typedef struct {
    const token *beside_arithmetic; /* a comparison that XPPAUT binds tighter than a reader would */
    bool is_chained;                /* two with no & or | between */
} comparisons;

static comparisons comparisons_from(const parser *p, const token *first)
{
    const token *next = first;
    comparisons found = {NULL, false};
    const token *comparison = NULL;
    bool has_arithmetic = false;
    for (; next->kind != TOKEN_END && next->kind != ')' && next->kind != ','; next++) {
        if (next->kind == '&' || next->kind == '|') {
            comparison = NULL;
            has_arithmetic = false;
        } else if (is_comparison(next->kind)) {
            found.is_chained |= comparison != NULL;
            comparison = next;
            next += next[1].kind == '-';
        } else if (next->kind == '(') {
            next = closing_bracket(next);
        } else {
            has_arithmetic |= strchr("+-*/", next->kind) || (next->kind == '^' && comparison);
        }
        if (comparison && (has_arithmetic || found.is_chained) && !found.beside_arithmetic)
            found.beside_arithmetic = comparison;
    }
    scope_spend(p->scope, first->place, (size_t)(next - first) / 16);
    return found;
}

/* A formula up to the next comma or closing bracket. */
static expr inner(parser *p)
{
    const token *doubtful = comparisons_from(p, p->next).beside_arithmetic;
    if (doubtful)
        model_note(p->model, doubtful->place,
                   "as in XPPAUT, %s compares only its two neighbours, so x>a+b is (x>a)+b; if "
                   "more was meant, bracket each side",
                   doubtful->written);
    bool is_condition = p->is_condition;
    p->is_condition = false;
    expr value = sum(p);
    p->is_condition = is_condition;
    return value;
}

static expr enclosed(parser *p, char before)
{
    expect(p, before);
    return inner(p);
}

static expr bracketed(parser *p)
{
    expr value = enclosed(p, '(');
    expect(p, ')');
    return value;
}

static expr negation(graph *g, expr value)
{
    return expr_subtract(g, ONE, xpp_truth(g, value));
}

static expr logical(graph *g, char kind, expr a, expr b)
{
    return kind == '&' ? expr_multiply(g, xpp_truth(g, a), xpp_truth(g, b))
                       : expr_subtract(g, ONE, expr_multiply(g, negation(g, a), negation(g, b)));
}

/* Comparisons of whole sums, joined by & and then by |, as a reader groups them. */
static expr joined_comparisons(parser *p, char kind)
{
    expr value = NO_EXPR;
    do {
        p->next += value != NO_EXPR;
        expr part = kind == '|' ? joined_comparisons(p, '&') : sum(p);
        if (is_comparison(p->next->kind)) {
            char comparison = p->next++->kind;
            part = xpp_compare(p->graph, comparison, part, sum(p));
        }
        value = value == NO_EXPR ? part : logical(p->graph, kind, value, part);
    } while (p->next->kind == kind);
    return value;
}

/* XPPAUT reads if(t>a+b) as if((t>a)+b), which nobody means. */
static expr condition(parser *p)
{
    comparisons found = comparisons_from(p, p->next + 1);
    if (!found.beside_arithmetic || found.is_chained)
        return xpp_truth(p->graph, bracketed(p));
    model_note(p->model, found.beside_arithmetic->place,
               "XPPAUT would compare only the two neighbours of %s; here the whole sides are "
               "compared. Bracket each side to get the same in both",
               found.beside_arithmetic->written);
    parser within = *p;
    within.is_condition = true;
    within.next++;
    expr value = joined_comparisons(&within, '|');
    expect(&within, ')');
    p->next = within.next;
    return xpp_truth(p->graph, value);
}

static void skip_bracket(parser *p)
{
    const token *close = closing_bracket(p->next);
    scope_spend(p->scope, close->place, (size_t)(close - p->next) / 16);
    p->next = close + 1;
}

/* A branch that is never taken is not read, since it may shift beyond an array's end. */
static expr branch(parser *p, const char *word, bool is_possible)
{
    expect_word(p, word, "if(x>0)then(a)else(b)");
    if (is_possible)
        return bracketed(p);
    skip_bracket(p);
    return ZERO;
}

static expr choice(parser *p)
{
    expr holds = condition(p), then = branch(p, "then", holds != ZERO);
    return expr_choose(p->graph, holds, then, branch(p, "else", holds != ONE));
}

static void mark_as_index(parser *p, place place, expr e)
{
    arena *scratch = arena_open(p->job);
    expr_list reached = graph_reach(scratch, p->graph, &e, 1);
    scope_descend(p->scope, place);
    scope_spend(p->scope, place, reached.count);
    FOR_EACH (leaf, reached) {
        node n = graph_node(p->graph, *leaf);
        if (n.op != OP_PARAMETER || p->model->parameters.items[n.a].is_index)
            continue;
        p->model->parameters.items[n.a].is_index = true;
        mark_as_index(p, place, p->model->parameters.items[n.a].definition);
    }
    p->scope->depth--;
    arena_close(scratch);
}

/* A limit of a sum or the count of a shift, cut to a whole number. */
static long whole_number(parser *p, char before)
{
    place start = p->next->place;
    expr e = enclosed(p, before);
    if (expr_uses(p->graph, e, USES_VARIABLES))
        fail_at(p->job, start,
                "a sum's limits and a shift may use numbers, parameters and i' only");
    mark_as_index(p, start, e);
    double value = model_value(p->model, e);
    if (!(fabs(value) < 1e9))
        fail_at(p->job, start, "this count is undefined, or beyond the limit of 1e9");
    return (long)value;
}

static expr series(parser *p)
{
    long first = whole_number(p, '('), last = whole_number(p, ',');
    expect(p, ')');
    expect_word(p, "of", "sum(1,10)of(i'^2)");
    parser term = *p;
    expr total = ZERO;
    scope_spend(p->scope, p->next->place, first <= last ? (size_t)(last - first) : 0);
    for (long i = first; i <= last; i++) {
        term.next = p->next;
        term.index = expr_number(p->graph, (double)i);
        total = expr_add(p->graph, total, bracketed(&term));
    }
    skip_bracket(p);
    return total;
}

static expr value_of(parser *p, const token *name, symbol *defined)
{
    expr value = symbol_value(p->scope, defined);
    const symbol *user = p->scope->being_read.count
                             ? p->scope->being_read.items[p->scope->being_read.count - 1]
                             : NULL;
    if (user && user->kind == VALUE_SYMBOL && defined->kind == VALUE_SYMBOL &&
        defined->address > user->address && expr_uses(p->graph, value, USES_VARIABLES))
        model_note(p->model, name->place,
                   "%s is used before its definition, where XPPAUT would take a stale value; here "
                   "it has its present one",
                   defined->label.name);
    return value;
}

/* Reads (name, count of shift( and del_shft(: what is defined so many places after the name. */
static expr shifted(parser *p)
{
    const token *name = ++p->next;
    const symbol *base = name->kind == TOKEN_NAME ? scope_find(p->scope, name->text) : NULL;
    if (!base || base->kind == FUNCTION_SYMBOL)
        fail_at(p->job, name->place,
                "a shift starts at a state, a fixed quantity or a parameter, as in shift(u0,2)");
    p->next++;
    long count = whole_number(p, ','), address = (long)base->address + count;
    size_t parameter_count = p->scope->first_variable;
    if (address < 0 || (size_t)address >= p->scope->addressed.count ||
        ((size_t)address < parameter_count) != (base->address < parameter_count))
        fail_at(p->job, name->place,
                "nothing of its kind is defined %ld places after %s; check the limits of the shift",
                count, base->label.name);
    return value_of(p, name, p->scope->addressed.items[address]);
}

static expr delayed(parser *p, const token *name)
{
    const token *open = p->next;
    expr value = is_name(name, "delay") ? enclosed(p, '(') : shifted(p);
    node leaf = graph_node(p->graph, value);
    const symbol *first = open[1].kind == TOKEN_NAME ? scope_find(p->scope, open[1].text) : NULL;
    if (leaf.op != OP_STATE || leaf.b != 0 || !first || first->kind != STATE_SYMBOL)
        model_note(p->model, open[1].place,
                   "XPPAUT can delay only a state; here this whole quantity is delayed");
    place start = p->next->place;
    expr delay = enclosed(p, ',');
    const char *call = tokens_written(p->model->arena, name, p->next);
    expect(p, ')');
    if (expr_uses(p->graph, delay, USES_VARIABLES))
        fail_at(p->job, start, "%s delays are not supported yet; a delay may use parameters only",
                expr_uses(p->graph, delay, USES_STATE) ? "state-dependent" : "time-dependent");
    return model_delayed(p->model, value, delay, open->place, call);
}

static expr call(parser *p, const token *name, symbol *defined)
{
    if (!defined && xpp_arity(name->text) == 0) {
        xpp_refuse_function(p->job, name);
        fail_as_undefined(p->scope, name);
    }
    expr_list arguments = {0};
    do {
        expr argument = enclosed(p, arguments.count ? ',' : '(');
        PUSH(p->model->arena, arguments, argument);
    } while (p->next->kind == ',');
    expect(p, ')');
    if (defined)
        return symbol_call(p->scope, defined, name, arguments);
    if (arguments.count != xpp_arity(name->text))
        fail_at(p->job, name->place, "%s takes %zu argument(s), not %zu", name->written,
                xpp_arity(name->text), arguments.count);
    return xpp_apply(p->graph, name->text, arguments.items);
}

static expr applied(parser *p, const token *name)
{
    symbol *defined = scope_find(p->scope, name->text);
    if (defined && defined->kind == FUNCTION_SYMBOL)
        return call(p, name, defined);
    if (is_name(name, "if"))
        return choice(p);
    if (is_name(name, "sum"))
        return series(p);
    if (is_name(name, "delay") || is_name(name, "del_shft"))
        return delayed(p, name);
    if (is_name(name, "shift")) {
        expr value = shifted(p);
        expect(p, ')');
        return value;
    }
    if (defined && xpp_arity(name->text) == 0)
        fail_at(p->job, p->next->place,
                "%s is no function; write %s*(...) for a product, and delay(%s,tau) for an earlier "
                "value",
                name->written, name->written, name->written);
    return call(p, name, NULL);
}

static expr named(parser *p)
{
    const token *name = p->next++;
    if (p->next->kind == '(')
        return applied(p, name);
    if (p->next->kind == '\'') {
        if (!is_name(name, "i") || p->index == NO_EXPR)
            fail_at(p->job, name->place,
                    "only i', within a sum, may have a prime here; for a derivative, write out "
                    "what it equals");
        p->next++;
        return p->index;
    }
    for (size_t i = 0; i < p->argument_names.count; i++)
        if (is_name(name, p->argument_names.items[i]))
            return p->arguments[i];
    symbol *defined = scope_find(p->scope, name->text);
    if (defined && defined->kind != FUNCTION_SYMBOL)
        return value_of(p, name, defined);
    if (defined || xpp_arity(name->text))
        fail_at(p->job, name->place, "%s is a function, and needs brackets: %s(...)", name->written,
                name->written);
    if (is_name(name, "t"))
        return expr_add(p->graph, expr_leaf(p->graph, OP_TIME, 0, 0),
                        expr_number(p->graph, p->model->run.origin));
    if (!is_name(name, "pi"))
        fail_as_undefined(p->scope, name);
    return expr_pi(p->graph);
}

static expr primary(parser *p)
{
    scope_descend(p->scope, p->next->place);
    expr value = p->next->kind == TOKEN_NUMBER ? parse_digits(p->model, p->next++)
                 : p->next->kind == TOKEN_NAME ? named(p)
                                               : bracketed(p);
    p->scope->depth--;
    return value;
}

/* Whether not( is next, straight after an operator that XPPAUT would then apply too early. */
static bool note_not_as_operand(parser *p)
{
    bool is_not = is_name(p->next, "not") && p->next[1].kind == '(';
    if (is_not)
        model_note(p->model, p->next->place,
                   "XPPAUT would miscompute not() after this operator; here it is read as written. "
                   "(not(...)) works in both");
    return is_not;
}

static expr power(parser *p)
{
    expr value = primary(p);
    while (p->next->kind == '^' || (is_comparison(p->next->kind) && !p->is_condition)) {
        char kind = p->next++->kind;
        bool is_negative = p->next->kind == '-';
        p->next += is_negative || p->next->kind == '+';
        bool is_not = note_not_as_operand(p);
        p->next += is_not;
        expr right = is_not ? negation(p->graph, primary(p)) : primary(p);
        if (is_negative && p->next->kind == '^')
            fail_at(p->job, p->next->place,
                    "is a^-b^c meant as (a^(-b))^c or as a^(-b^c)? Write the brackets");
        right = is_negative ? expr_unary(p->graph, OP_NEGATE, right) : right;
        value = kind == '^' ? expr_apply(p->graph, OP_POWER, value, right)
                            : xpp_compare(p->graph, kind, value, right);
    }
    return value;
}

static expr signed_power(parser *p)
{
    scope_descend(p->scope, p->next->place);
    const token *first = p->next;
    bool is_not = is_name(first, "not") && first[1].kind == '(';
    bool has_prefix = is_not || first->kind == '-' || first->kind == '+';
    p->next += has_prefix;
    if (has_prefix)
        note_not_as_operand(p);
    expr value = has_prefix ? signed_power(p) : power(p);
    p->scope->depth--;
    return is_not               ? negation(p->graph, value)
           : first->kind == '-' ? expr_unary(p->graph, OP_NEGATE, value)
                                : value;
}

static expr product(parser *p)
{
    expr value = signed_power(p);
    while (p->next->kind == '*' || p->next->kind == '/' ||
           (p->next->kind == '&' && !p->is_condition)) {
        char kind = p->next++->kind;
        note_not_as_operand(p);
        expr right = signed_power(p);
        value = kind == '&'
                    ? logical(p->graph, kind, value, right)
                    : expr_apply(p->graph, kind == '*' ? OP_MULTIPLY : OP_DIVIDE, value, right);
    }
    return value;
}

static expr sum(parser *p)
{
    expr value = product(p);
    while (p->next->kind == '+' || p->next->kind == '-' ||
           (p->next->kind == '|' && !p->is_condition)) {
        char kind = p->next++->kind;
        expr right = product(p);
        value = kind == '|'
                    ? logical(p->graph, kind, value, right)
                    : expr_apply(p->graph, kind == '+' ? OP_ADD : OP_SUBTRACT, value, right);
    }
    return value;
}

expr xpp_formula(scope *scope, const token *body, string_list names, const expr *arguments)
{
    model *model = scope->model;
    parser p = {scope,     model,   model->graph, model->arena->job, body, names,
                arguments, NO_EXPR, false};
    expr value = inner(&p);
    expect(&p, TOKEN_END);
    return value;
}

expr xpp_expression(scope *scope, const token *body)
{
    return xpp_formula(scope, body, (string_list){0}, NULL);
}

static const token *after_sign(const token *next)
{
    return next + (next->kind == '-' || next->kind == '+');
}

bool xpp_is_number(const token *body)
{
    return after_sign(body)->kind == TOKEN_NUMBER && after_sign(body)[1].kind == TOKEN_END;
}

/* What XPPAUT makes of a formula where it expects a number: the number that it starts with, or 0.
 */
static double xpp_leading_number(const token *body)
{
    const token *digits = after_sign(body);
    return digits->kind == TOKEN_NUMBER ? (body->kind == '-' ? -1 : 1) * strtod(digits->text, NULL)
                                        : 0;
}

void xpp_note_formula(model *model, const char *name, const token *body, double value)
{
    if (xpp_leading_number(body) != value)
        model_note(
            model, body->place,
            "XPPAUT takes no formula here, and would make %s %.9g; it is read as written, %.9g",
            name, xpp_leading_number(body), value);
}
