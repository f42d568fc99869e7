#include "model/parser.h"

#include "base/numbers.h"
#include "expr/derive.h"
#include "model/ambiguity.h"
#include "model/builtins.h"

#include <string.h>

typedef struct {
    scope *scope;
    model *model;
    graph *graph;
    job *job;
    const token *next;
    string_list argument_names; /* of the function being expanded */
    const expr *arguments;
    bool inside_bars;
} parser;

static expr sum(parser *p);
static expr signed_power(parser *p);
static expr primary(parser *p);

static const char *written(const parser *p, const token *first, const token *last)
{
    return tokens_written(p->model->arena, first, last);
}

void fail_as_unexpected(arena *arena, const token *next)
{
    if (next->kind == TOKEN_END || next->kind == ')')
        fail_at(arena->job, next->place, "a number, name or bracket is missing here");
    if (next->kind == '=')
        fail_at(arena->job, next->place,
                "a second = stands in one definition; separate definitions with a comma or a new "
                "line, and check that the line before does not end in an operator");
    if (next->kind == '<' || next->kind == '>')
        fail_at(arena->job, next->place,
                "a comparison has no meaning here; for a switch write heav(x - a), and for a "
                "remark start it with #");
    if (next->kind == ',')
        fail_at(arena->job, next->place,
                "a comma cannot stand here; if it is a decimal comma, write a decimal point");
    fail_at(arena->job, next->place, "%s cannot stand here", token_written(arena, next));
}

static void expect(parser *p, char kind)
{
    if (p->next->kind != kind)
        fail_as_unexpected(p->model->arena, p->next);
    p->next++;
}

static expr whole_body(scope *scope, const token *body, string_list names, const expr *arguments)
{
    model *model = scope->model;
    parser p = {scope, model, model->graph, model->arena->job, body, names, arguments, false};
    expr value = sum(&p);
    expect(&p, TOKEN_END);
    return value;
}

static expr expand(scope *scope, symbol *symbol, const expr *arguments)
{
    arena *arena = scope->model->arena;
    if (symbol->is_being_read) {
        text circle = text_new(arena);
        size_t first = 0;
        while (scope->being_read.items[first] != symbol)
            first++;
        for (size_t i = first; i < scope->being_read.count && i < first + 20; i++)
            text_printf(&circle, "%s -> ", scope->being_read.items[i]->label.name);
        fail_at(arena->job, symbol->label.place,
                "circular definition: %s%s; give one of them a value", circle.bytes,
                symbol->label.name);
    }
    symbol->is_being_read = true;
    PUSH(arena, scope->being_read, symbol);
    expr value = (symbol->read ? symbol->read : whole_body)(scope, symbol->body, symbol->arguments,
                                                            arguments);
    scope->being_read.count--;
    symbol->is_being_read = false;
    return value;
}

expr symbol_call(scope *scope, symbol *function, const token *name, expr_list arguments)
{
    arena *arena = scope->model->arena;
    if (function->arguments.count != arguments.count)
        fail_at(arena->job, name->place, "%s is defined on line %zu with %zu argument(s), not %zu",
                token_written(arena, name), line_of(function->label.place),
                function->arguments.count, arguments.count);
    return expand(scope, function, arguments.items);
}

expr symbol_value(scope *scope, symbol *symbol)
{
    if (symbol->value == NO_EXPR) {
        expr value = expand(scope, symbol, NULL);
        bool is_constant = !expr_uses(scope->model->graph, value, USES_VARIABLES);
        symbol->value =
            is_constant ? model_add_parameter(scope->model, symbol->label, value) : value;
    }
    return symbol->value;
}

/* What a name stands for, or NO_EXPR if it is a function or built in. */
static expr value_named(const parser *p, const token *name)
{
    for (size_t i = 0; i < p->argument_names.count; i++)
        if (is_name(name, p->argument_names.items[i]))
            return p->arguments[i];
    symbol *defined = scope_find(p->scope, name->text);
    return defined && defined->kind != FUNCTION_SYMBOL ? symbol_value(p->scope, defined) : NO_EXPR;
}

static bool takes_time(const parser *p, const token *name)
{
    expr value = name->kind == TOKEN_NAME ? value_named(p, name) : NO_EXPR;
    if (value == NO_EXPR)
        return false;
    const symbol *defined = scope_find(p->scope, name->text);
    /* A name that an option sets may have been a derived one that the model delays. */
    bool was_delayed = defined && defined->label.place.source->is_option && name[1].kind == '(' &&
                       is_name(name + 2, "t");
    return expr_uses(p->graph, value, USES_STATE) || was_delayed ||
           (defined && defined->takes_time);
}

/* The token after a name and the simple power that may follow it: x^2, x^-n, x^(1/2). */
static const token *after_simple_power(const token *name)
{
    const token *next = name + 1;
    if (next->kind != '^')
        return next;
    next += 1 + (next[1].kind == '-' || next[1].kind == '+');
    return next->kind == TOKEN_END ? next : 1 + (next->kind == '(' ? closing_bracket(next) : next);
}

/* Whether t occurs in the bracket, outside the brackets that follow states within it. */
static bool is_time_argument(const parser *p, const token *open)
{
    if (open->kind != '(' || open->shape == SHAPE_FRACTION)
        return false;
    const token *close = closing_bracket(open);
    scope_spend(p->scope, open->place, (size_t)(close - open) / 16);
    for (const token *next = open + 1; next < close; next++) {
        if (is_name(next, "t"))
            return true;
        if (takes_time(p, next) && after_simple_power(next)->kind == '(')
            next = closing_bracket(after_simple_power(next));
    }
    return false;
}

static bool is_position(const parser *p, const token *name)
{
    return p->model->domain && is_name(name, p->model->domain->position.key);
}

/* Reads (t - delay), or with a domain (x, t - delay) or (t - delay, x), and applies it. */
static expr at_time(parser *p, const token *name, expr value)
{
    const token *open = p->next++;
    const char *call = written(p, name, closing_bracket(open));
    if (is_position(p, p->next) && p->next[1].kind == ',')
        p->next += 2;
    expr time = expr_leaf(p->graph, OP_TIME, 0, 0), argument = sum(p);
    if (p->next->kind == ',' && is_position(p, p->next + 1))
        p->next += 2;
    expect(p, ')');
    scope_spend_on(p->scope, open->place, argument);
    if (expr_uses(p->graph, argument, USES_STATE | USES_LAPLACE))
        fail_at(p->job, open->place,
                "state-dependent delays are not supported yet; a delay may use parameters only. "
                "If the bracket is a factor, write * before it");
    if (expr_derivative(p->graph, argument, time) != ONE ||
        expr_uses(p->graph, argument, USES_SPACE))
        fail_at(p->job, open->place,
                "the time in %s must be t minus a constant delay. If the bracket is a factor, "
                "write * before it",
                call);
    expr delay = expr_unary(p->graph, OP_NEGATE, expr_replace(p->graph, argument, time, ZERO));
    return model_delayed(p->model, value, delay, open->place, call);
}

static expr bracketed(parser *p)
{
    bool inside_bars = p->inside_bars;
    p->inside_bars = false;
    expect(p, '(');
    expr value = sum(p);
    expect(p, ')');
    p->inside_bars = inside_bars;
    return value;
}

expr parse_digits(model *model, const token *digits)
{
    enum { LONGEST_NUMBER = 1000 };
    size_t length = strlen(digits->text);
    if (length > LONGEST_NUMBER)
        fail_at(model->arena->job, digits->place,
                "this number is longer than the limit of %d digits", LONGEST_NUMBER);
    scope_spend(model->scope, digits->place, length / 32);
    expr value = expr_decimal(model->graph, digits->text);
    double size = graph_node(model->graph, value).value;
    if (size == INFINITY ||
        (size < DBL_MIN && strcspn(digits->text, "123456789") < strcspn(digits->text, "eE")))
        fail_at(model->arena->job, digits->place,
                "this number is beyond the range 1e-308 to 1e308; rescale");
    return value;
}

/* The exponent in x^2(t - tau) or sin^2(x), which leaves the bracket after it alone. */
static expr simple_exponent(parser *p)
{
    expect(p, '^');
    bool negative = p->next->kind == '-';
    p->next += negative || p->next->kind == '+';
    expr value = p->next->kind == TOKEN_NAME ? value_named(p, p->next) : NO_EXPR;
    if (value != NO_EXPR && takes_time(p, p->next))
        fail_at(p->job, p->next->place,
                "does the bracket after this exponent belong to it, or to the base? Bracket the "
                "whole exponent, and put the base's argument before the ^");
    if (value != NO_EXPR)
        p->next++;
    else
        value = p->next->kind == TOKEN_NUMBER ? parse_digits(p->model, p->next++) : bracketed(p);
    return negative ? expr_unary(p->graph, OP_NEGATE, value) : value;
}

static expr laplace_leaf(void *data, node leaf)
{
    return leaf.b == 0 ? expr_leaf(data, OP_LAPLACE, leaf.a, 0) : NO_EXPR;
}

static expr laplacian(parser *p, const token *name, expr argument)
{
    if (!p->model->domain)
        fail_at(p->job, name->place,
                "diffusion needs an interval; add a line such as: domain x in [0, pi] neumann");
    scope_spend_on(p->scope, name->place, argument);
    partial_list gradient = expr_gradient(p->model->arena, p->graph, argument, USES_STATE);

    scope_spend_on(p->scope, name->place, argument); /* for the second pass, below */
    bool is_linear = gradient.count && !expr_uses(p->graph, argument, USES_SPACE | USES_LAPLACE);
    for (size_t i = 0; i < gradient.count; i++)
        is_linear &= graph_node(p->graph, gradient.items[i].leaf).b == 0 &&
                     !expr_uses(p->graph, gradient.items[i].derivative, USES_VARIABLES);
    if (!is_linear)
        fail_at(p->job, name->place,
                "laplace() takes a state at the present time, or a linear combination of such");
    return expr_along(p->graph, argument, USES_STATE, laplace_leaf, p->graph);
}

static expr builtin_call(parser *p, const token *name, expr_list arguments)
{
    const builtin *function = builtin_named(name->text);
    bool takes_several = operand_count(function->op) == 2;
    if (takes_several != (arguments.count > 1))
        fail_at(p->job, name->place, "%s takes %s", function->name,
                takes_several ? "two or more arguments"
                              : "one argument; if that is a decimal comma, write a decimal point");
    expr value = arguments.items[0];
    for (size_t i = 1; i < arguments.count; i++)
        value = expr_apply(p->graph, function->op, value, arguments.items[i]);
    if (function->op == OP_LAPLACE)
        return laplacian(p, name, value);
    return takes_several ? value : builtin_apply(p->graph, function, value);
}

static bool starts_factor(const parser *p)
{
    char kind = p->next->kind;
    return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == '(' || kind == TOKEN_PARTIAL ||
           (kind == '|' && !p->inside_bars);
}

/* LaTeX's \sin x, where nothing follows that might be part of the argument. */
static expr bare_argument(parser *p, const token *name)
{
    const token *first = p->next;
    const char *shown = written(p, name, name);
    if (*name->place.at != '\\' || !starts_factor(p))
        fail_at(p->job, name->place, "%s is a function, and needs brackets: %s(...)", shown, shown);
    expr argument = primary(p);
    const token *next = p->next;
    bool is_function =
        next->kind == TOKEN_NAME && *next->place.at == '\\' && builtin_named(next->text);
    if ((starts_factor(p) && !is_function) || next->kind == '^' || next->kind == '/' ||
        next->kind == '*')
        refuse_open_argument(p->model->arena, name, first, next);
    return argument;
}

static expr_list call_arguments(parser *p, const token *name)
{
    expr_list arguments = {0};
    if (p->next->kind != '(') {
        expr argument = bare_argument(p, name);
        PUSH(p->model->arena, arguments, argument);
        return arguments;
    }
    const token *open = p->next;
    bool inside_bars = p->inside_bars;
    p->inside_bars = false;
    do {
        p->next++;
        expr argument = sum(p);
        PUSH(p->model->arena, arguments, argument);
    } while (p->next->kind == ',');
    expect(p, ')');
    p->inside_bars = inside_bars;
    bool is_function = p->next->kind == TOKEN_NAME && builtin_named(p->next->text);
    if (open->shape == SHAPE_FRACTION && starts_factor(p) && !is_function)
        refuse_open_argument(p->model->arena, name, open, p->next);
    return arguments;
}

static expr call(parser *p, const token *name)
{
    expr exponent = p->next->kind == '^' ? simple_exponent(p) : ONE;
    const char *shown = written(p, name, name);
    if (exponent == expr_number(p->graph, -1))
        fail_at(p->job, name->place,
                "is %s^-1 the inverse function or the reciprocal? Write the inverse by its name, "
                "as in asin(x), or 1/%s(x)",
                shown, shown);
    expr_list arguments = call_arguments(p, name);
    symbol *defined = scope_find(p->scope, name->text);
    expr value = defined ? symbol_call(p->scope, defined, name, arguments)
                         : builtin_call(p, name, arguments);
    return expr_apply(p->graph, OP_POWER, value, exponent);
}

static expr named(parser *p)
{
    const token *name = p->next++;
    expr value = value_named(p, name);
    if (value != NO_EXPR && is_name(name, "e") && p->next->kind == '^')
        fail_at(p->job, name->place,
                "the model defines e, so is e^ its power or the exponential? Write exp(...) for "
                "the exponential, or (e)^ for the power");
    if (takes_time(p, name) && is_time_argument(p, after_simple_power(name))) {
        expr exponent = p->next->kind == '^' ? simple_exponent(p) : ONE;
        return expr_apply(p->graph, OP_POWER, at_time(p, name, value), exponent);
    }
    if (value != NO_EXPR) {
        refuse_time_after_parameter(p->model->arena, name);
        return value;
    }
    if (is_name(name, "t"))
        return expr_leaf(p->graph, OP_TIME, 0, 0);
    if (scope_find(p->scope, name->text) || builtin_named(name->text))
        return call(p, name);
    const symbol *diffusing = scope_second_derivative(p->scope, name->text);
    if (diffusing)
        return laplacian(p, name,
                         is_time_argument(p, p->next) ? at_time(p, name, diffusing->value)
                                                      : diffusing->value);
    if (is_name(name, "Delta"))
        return laplacian(p, name, primary(p));
    if (is_name(name, "e"))
        return expr_unary(p->graph, OP_EXP, ONE); /* `power` turns it into the exponential */
    if (!is_word(name, "pi"))
        fail_as_undefined(p->scope, name);
    return expr_pi(p->graph);
}

/* The second derivative by position, written with partial signs. */
static expr second_derivative(parser *p)
{
    const token *start = p->next++;
    bool is_second = p->next->kind == '^' && simple_exponent(p) == TWO;
    expr argument = is_second && p->next->kind != '/' ? primary(p) : NO_EXPR;
    if (is_second && !p->model->domain)
        return laplacian(p, start, ZERO); /* which asks for a domain */
    if (is_second && p->next[0].kind == '/' && p->next[1].kind == TOKEN_PARTIAL &&
        is_position(p, p->next + 2) && p->next[3].kind == '^') {
        p->next += 3;
        if (simple_exponent(p) == TWO)
            return laplacian(p, start, argument == NO_EXPR ? primary(p) : argument);
    }
    fail_at(p->job, start->place, "the only derivative that may stand here is laplace(u)");
}

static expr between_bars(parser *p)
{
    const token *open = p->next++;
    p->inside_bars = true;
    expr value = sum(p);
    p->inside_bars = false;
    if (p->next->kind != '|')
        fail_at(p->job, open->place, "this | is never closed; write abs(...)");
    p->next++;
    return expr_unary(p->graph, OP_ABS, value);
}

static expr primary(parser *p)
{
    scope_descend(p->scope, p->next->place);
    expr value = ZERO;
    if (p->next->kind == TOKEN_NUMBER)
        value = parse_digits(p->model, p->next++);
    else if (p->next->kind == TOKEN_NAME)
        value = named(p);
    else if (p->next->kind == TOKEN_PARTIAL)
        value = second_derivative(p);
    else if (p->next->kind == '|' && !p->inside_bars)
        value = between_bars(p);
    else
        value = bracketed(p);
    p->scope->depth--;
    return value;
}

static expr power(parser *p)
{
    const token *first = p->next;
    expr base = primary(p);
    if (p->next->kind != '^')
        return base;
    const token *sign = ++p->next;
    expr exponent = signed_power(p);
    if ((sign->kind == '-' || sign->kind == '+') && starts_factor(p))
        refuse_factor_after_exponent(p->model->arena, first, sign, p->next);
    if (is_name(first, "e") && first + 2 == sign)
        return expr_unary(p->graph, OP_EXP, exponent);
    return expr_apply(p->graph, OP_POWER, base, exponent);
}

static expr signed_power(parser *p)
{
    scope_descend(p->scope, p->next->place);
    bool negative = false;
    for (; p->next->kind == '-' || p->next->kind == '+'; p->next++) {
        negative ^= p->next->kind == '-';
        scope_spend(p->scope, p->next->place, p->next[1].kind == '-' || p->next[1].kind == '+');
    }
    expr value = power(p);
    p->scope->depth--;
    return negative ? expr_unary(p->graph, OP_NEGATE, value) : value;
}

static expr product(parser *p)
{
    const token *number = p->next + (p->next->kind == '-'); /* where a mixed number would start */
    expr value = signed_power(p);
    for (const token *divisor = NULL;;) {
        char kind = p->next->kind;
        if (kind == '*' || kind == '/')
            p->next++;
        else if (starts_factor(p))
            refuse_doubtful_factor(p->model->arena, divisor, p->next, p->next == number + 1);
        else
            return value;
        divisor = kind == '/' ? p->next : NULL;
        value = expr_apply(p->graph, kind == '/' ? OP_DIVIDE : OP_MULTIPLY, value, signed_power(p));
    }
}

static expr sum(parser *p)
{
    expr value = product(p);
    while (p->next->kind == '+' || p->next->kind == '-') {
        operation op = p->next++->kind == '+' ? OP_ADD : OP_SUBTRACT;
        value = expr_apply(p->graph, op, value, product(p));
    }
    return value;
}

expr parse_expression(scope *scope, const token *first, const token *end)
{
    arena *arena = scope->model->arena;
    if (end) {
        token *cut = COPY(arena, token, first, (size_t)(end - first) + 1);
        cut[end - first].kind = TOKEN_END;
        first = cut;
    }
    string_list none = {0};
    return whole_body(scope, scope_resolve(scope, first, none), none, NULL);
}

expr parse_constant(scope *scope, const token *first, const token *end, const char *what)
{
    expr value = parse_expression(scope, first, end);
    if (expr_uses(scope->model->graph, value, USES_VARIABLES))
        fail_at(scope->model->arena->job, first->place, "%s may use numbers and parameters only",
                what);
    scope_spend_on(scope, first->place, value);
    return value;
}

double parse_number(scope *scope, const token *first, const token *end, const char *what)
{
    double value = model_value(scope->model, parse_constant(scope, first, end, what));
    if (!isfinite(value))
        fail_at(scope->model->arena->job, first->place, "%s must be a finite number", what);
    return value;
}
