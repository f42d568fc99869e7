#include "model/xpp/functions.h"

#include "model/builtins.h"
#include "model/xpp/lines.h"

#include <string.h>

static expr at_least(graph *g, expr a, expr b)
{
    return expr_unary(g, OP_HEAVISIDE, expr_subtract(g, a, b));
}

expr xpp_compare(graph *g, char kind, expr a, expr b)
{
    switch (kind) {
    case TOKEN_AT_LEAST:
        return at_least(g, a, b);
    case TOKEN_AT_MOST:
        return at_least(g, b, a);
    case '<':
        return expr_subtract(g, ONE, at_least(g, a, b));
    case '>':
        return expr_subtract(g, ONE, at_least(g, b, a));
    default: {
        expr equal = expr_multiply(g, at_least(g, a, b), at_least(g, b, a));
        return kind == TOKEN_EQUAL ? equal : expr_subtract(g, ONE, equal);
    }
    }
}

/* Whether its form shows, within so many levels, that a value is 0 or 1. */
static bool is_logical(const graph *g, expr e, int levels)
{
    node n = graph_node(g, e);
    if (e == ZERO || e == ONE || n.op == OP_HEAVISIDE)
        return true;
    bool keeps_logic = n.op == OP_MULTIPLY || (n.op == OP_SUBTRACT && n.a == ONE);
    return keeps_logic && levels > 0 && is_logical(g, n.a, levels - 1) &&
           is_logical(g, n.b, levels - 1);
}

expr xpp_truth(graph *g, expr value)
{
    /* A test of a logical value against 0 would sit right on a step whenever it is false. */
    enum { LEVELS = 10 };
    return is_logical(g, value, LEVELS) ? value : xpp_compare(g, TOKEN_UNEQUAL, value, ZERO);
}

static expr sign_of(graph *g, const expr *x)
{
    return expr_subtract(g, at_least(g, *x, ZERO), at_least(g, ZERO, *x));
}

static expr ceiling_of(graph *g, const expr *x)
{
    return expr_unary(g, OP_NEGATE, expr_unary(g, OP_FLOOR, expr_unary(g, OP_NEGATE, *x)));
}

static expr remainder_of(graph *g, const expr *x)
{
    expr period = expr_unary(g, OP_ABS, x[1]);
    expr turns = expr_unary(g, OP_FLOOR, expr_divide(g, x[0], period));
    return expr_subtract(g, x[0], expr_multiply(g, period, turns));
}

/* tan(angle/2) = y/(r + x) = (r - x)/y; each form is free of cancellation on its side. */
static expr angle_of(graph *g, const expr *arguments)
{
    expr y = arguments[0], x = arguments[1];
    expr r = expr_unary(g, OP_SQRT, expr_add(g, expr_multiply(g, x, x), expr_multiply(g, y, y)));
    expr right =
        expr_unary(g, OP_ATAN, expr_apply(g, OP_SCALE, y, expr_divide(g, ONE, expr_add(g, r, x))));
    expr left = expr_unary(g, OP_ATAN, expr_divide(g, expr_subtract(g, r, x), y));
    return expr_multiply(g, TWO, expr_choose(g, at_least(g, x, ZERO), right, left));
}

/* Those that .dde files do not have. */
typedef struct {
    const char *name;
    size_t arity;
    operation op;
    expr (*build)(graph *graph, const expr *arguments); /* or NULL for `op` */
} function;

static const function *function_named(const char *name)
{
    static const function FUNCTIONS[] = {
        {"flr", 1, .op = OP_FLOOR},       {"erf", 1, .op = OP_ERF},
        {"erfc", 1, .op = OP_ERFC},       {"sign", 1, .build = sign_of},
        {"ceil", 1, .build = ceiling_of}, {"mod", 2, .build = remainder_of},
        {"atan2", 2, .build = angle_of}};
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++)
        if (strcmp(FUNCTIONS[i].name, name) == 0)
            return &FUNCTIONS[i];
    return NULL;
}

void xpp_refuse_function(job *job, const token *name)
{
    if (is_name(name, "ran") || is_name(name, "normal") || is_name(name, "poisson"))
        fail_at(job, name->place, "noise (%s) is not supported; put its mean in its place",
                name->text);
    if (starts_with(name->text, "bessel") || is_name(name, "lgamma") || is_name(name, "hom_bcs") ||
        is_name(name, "ishift") || is_name(name, "set"))
        fail_at(job, name->place,
                "XPPAUT's function %s is not supported; write the formula without it", name->text);
}

size_t xpp_arity(const char *name)
{
    const function *own = function_named(name);
    const builtin *shared = builtin_named(name);
    return own ? own->arity : shared ? (size_t)operand_count(shared->op) : 0;
}

expr xpp_apply(graph *graph, const char *name, const expr *arguments)
{
    const function *own = function_named(name);
    if (own)
        return own->build ? own->build(graph, arguments) : expr_unary(graph, own->op, *arguments);
    const builtin *shared = builtin_named(name);
    return operand_count(shared->op) == 2
               ? expr_apply(graph, shared->op, arguments[0], arguments[1])
               : builtin_apply(graph, shared, *arguments);
}
