#include "present/document/formula.h"

#include "model/builtins.h"

#include <string.h>

enum { MOST_NODES_SHOWN = 1500 };

typedef enum { SUM, PRODUCT, POWER, ATOM } tightness;

typedef struct {
    const document *doc;
    const graph *graph;
    const dynamics *dynamics; /* NULL for the model's own graph */
    bool is_at_rest;
    int nodes_left;
} setter;

static const char *set(setter *s, expr e, tightness least);

static const char *delayed_time(setter *s, size_t lag)
{
    const char *time = math_name(s->doc, "t");
    expr delay = s->doc->page.model->lags.items[lag].delay;
    return delay == ZERO ? time
                         : JOIN(s->doc, time, math_sign(s->doc, '-'), set(s, delay, PRODUCT));
}

static const char *leaf_of(setter *s, node n)
{
    const document *doc = s->doc;
    const model *model = doc->page.model;
    if (n.op == OP_CONSTANT && n.digits)
        return strcmp(n.digits, "pi") == 0 ? math_name(doc, "pi") : math_digits(doc, n.digits);
    if (n.op == OP_CONSTANT)
        return math_digits(doc, formatted(doc->page.arena, "%.12g", n.value));
    if (n.op == OP_PARAMETER) {
        const parameter *named =
            &model->parameters.items[s->dynamics ? s->dynamics->free[n.a] : n.a];
        return named->is_implicit && !s->dynamics ? set(s, named->definition, PRODUCT)
                                                  : math_name(doc, named->label.name);
    }
    if (n.op == OP_TIME || n.op == OP_SPACE)
        return math_name(doc, n.op == OP_TIME ? "t" : model->domain->position.name);
    const char *name = math_name(doc, model->states.items[n.a].label.name);
    if (n.op == OP_LAPLACE)
        return JOIN(doc, math_sign(doc, 'D'), name);
    return s->is_at_rest ? math_power(doc, name, math_sign(doc, 's'))
                         : JOIN(doc, name, math_brackets(doc, '(', delayed_time(s, n.b)));
}

typedef struct {
    expr base;
    int power;
} factor;
typedef LIST(factor) factor_list;

static void gather_factors(setter *s, expr e, int power, factor_list *factors)
{
    node n = graph_node(s->graph, e);
    if ((n.op == OP_MULTIPLY || n.op == OP_DIVIDE || n.op == OP_SCALE) && --s->nodes_left > 0) {
        gather_factors(s, n.a, power, factors);
        gather_factors(s, n.b, n.op == OP_DIVIDE ? -power : power, factors);
        return;
    }
    FOR_EACH (known, *factors)
        if (known->base == e && known->power * power > 0 && n.op != OP_CONSTANT) {
            known->power += power;
            return;
        }
    if (e != ONE)
        PUSH(s->doc->page.arena, *factors, (factor){e, power});
}

/* The factors above or below the bar: numbers first, then parameters, then the rest. */
static const char *factors_on(setter *s, factor_list factors, int side, bool has_bar)
{
    const document *doc = s->doc;
    size_t count = 0;
    FOR_EACH (f, factors)
        count += f->power * side > 0;
    const char *line = "";
    for (int rank = 0; rank < 3; rank++)
        FOR_EACH (f, factors) {
            node n = graph_node(s->graph, f->base);
            int power = f->power * side;
            if (power <= 0 || rank != (n.op == OP_CONSTANT ? 0 : n.op == OP_PARAMETER ? 1 : 2))
                continue;
            const char *shown = set(s, f->base,
                                    power > 1               ? ATOM
                                    : count == 1 && has_bar ? SUM
                                                            : POWER);
            shown = power > 1 ? math_power(doc, shown, math_number(doc, power)) : shown;
            line = JOIN(doc, line, !*line ? "" : math_sign(doc, rank == 0 ? '*' : '_'), shown);
        }
    return *line ? line : math_digits(doc, "1");
}

static const char *product_of(setter *s, expr e)
{
    factor_list factors = {0};
    gather_factors(s, e, 1, &factors);
    bool has_bar = false;
    FOR_EACH (f, factors)
        has_bar |= f->power < 0;
    const char *above = factors_on(s, factors, 1, has_bar);
    return has_bar ? math_fraction(s->doc, above, factors_on(s, factors, -1, true)) : above;
}

static const char *function_of(setter *s, node n)
{
    const document *doc = s->doc;
    const char *inside = set(s, n.a, SUM);
    if (n.op == OP_EXP)
        return math_power(doc, math_word(doc, "e"), inside);
    if (n.op == OP_SQRT || n.op == OP_ABS)
        return n.op == OP_SQRT ? math_root(doc, inside) : math_brackets(doc, '|', inside);
    if (operand_count(n.op) == 2)
        inside = JOIN(doc, inside, math_sign(doc, ','), set(s, n.b, SUM));
    return JOIN(doc, math_word(doc, function_name(n.op)), math_brackets(doc, '(', inside));
}

static const char *set(setter *s, expr e, tightness least)
{
    const document *doc = s->doc;
    if (--s->nodes_left <= 0)
        return "";
    node n = graph_node(s->graph, e);
    tightness own = ATOM;
    const char *shown = NULL;
    if (n.op == OP_ADD || n.op == OP_SUBTRACT) {
        own = SUM;
        shown = JOIN(doc, set(s, n.a, SUM), math_sign(doc, n.op == OP_ADD ? '+' : '-'),
                     set(s, n.b, PRODUCT));
    } else if (n.op == OP_NEGATE) {
        own = SUM;
        shown = JOIN(doc, math_sign(doc, 'n'), set(s, n.a, PRODUCT));
    } else if (n.op == OP_MULTIPLY || n.op == OP_DIVIDE || n.op == OP_SCALE) {
        own = PRODUCT;
        shown = product_of(s, e);
    } else if (n.op == OP_POWER) {
        own = POWER;
        shown = math_power(doc, set(s, n.a, ATOM), set(s, n.b, SUM));
    } else {
        bool is_raised = n.op == OP_EXP || (n.digits && strpbrk(n.digits, "eE"));
        own = n.value < 0 ? SUM : is_raised ? POWER : ATOM;
        shown = operand_count(n.op) ? function_of(s, n) : leaf_of(s, n);
    }
    return own < least ? math_brackets(doc, '(', shown) : shown;
}

static const char *within_limit(setter s, expr e, tightness least)
{
    s.nodes_left = MOST_NODES_SHOWN;
    const char *shown = set(&s, e, least);
    return s.nodes_left > 0 ? shown : math_brackets(s.doc, '(', math_word(s.doc, "omitted"));
}

const char *formula_of(const document *doc, expr e, bool is_at_rest)
{
    return within_limit((setter){doc, doc->page.model->graph, NULL, is_at_rest, 0}, e, SUM);
}

const char *factor_of(const document *doc, const dynamics *dynamics, expr e)
{
    return within_limit((setter){doc, dynamics->graph, dynamics, false, 0}, e, PRODUCT);
}

const char *state_at_lag(const document *doc, size_t state, size_t lag)
{
    setter s = {doc, doc->page.model->graph, NULL, false, MOST_NODES_SHOWN};
    return leaf_of(&s, (node){.op = OP_STATE, .a = (uint32_t)state, .b = (uint32_t)lag});
}
