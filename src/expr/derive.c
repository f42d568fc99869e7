#include "expr/derive.h"

static expr squared(graph *g, expr a)
{
    return expr_apply(g, OP_POWER, a, TWO);
}

static expr root_of(graph *g, expr a)
{
    return expr_unary(g, OP_SQRT, a);
}

/* `outer` times the derivative of the one-operand node `self` by its operand. */
static expr through_function(graph *g, expr self, expr outer)
{
    node n = graph_node(g, self);
    expr a = n.a;
    switch (n.op) {
    case OP_NEGATE:
        return expr_unary(g, OP_NEGATE, outer);
    case OP_ABS: {
        expr step = expr_unary(g, OP_HEAVISIDE, a);
        return expr_multiply(g, outer, expr_subtract(g, expr_multiply(g, TWO, step), ONE));
    }
    case OP_HEAVISIDE:
    case OP_IMPULSE:
        return expr_multiply(g, outer, expr_unary(g, OP_IMPULSE, a));
    case OP_FLOOR: {
        expr nearest = expr_unary(g, OP_FLOOR, expr_add(g, a, expr_number(g, 0.5)));
        return expr_multiply(g, outer, expr_unary(g, OP_IMPULSE, expr_subtract(g, a, nearest)));
    }
    case OP_ERF:
    case OP_ERFC: {
        expr bell = expr_unary(g, OP_EXP, expr_unary(g, OP_NEGATE, squared(g, a)));
        expr height =
            expr_divide(g, expr_number(g, n.op == OP_ERF ? 2 : -2), root_of(g, expr_pi(g)));
        return expr_multiply(g, outer, expr_multiply(g, height, bell));
    }
    case OP_SQRT:
        return expr_divide(g, outer, expr_multiply(g, TWO, self));
    case OP_EXP:
        return expr_multiply(g, outer, self);
    case OP_LOG:
        return expr_divide(g, outer, a);
    case OP_LOG10:
        return expr_divide(g, outer,
                           expr_multiply(g, a, expr_unary(g, OP_LOG, expr_number(g, 10))));
    case OP_SIN:
        return expr_multiply(g, outer, expr_unary(g, OP_COS, a));
    case OP_COS:
        return expr_unary(g, OP_NEGATE, expr_multiply(g, outer, expr_unary(g, OP_SIN, a)));
    case OP_TAN:
        return expr_multiply(g, outer, expr_add(g, ONE, squared(g, self)));
    case OP_ASIN:
    case OP_ACOS: {
        expr rate = expr_divide(g, outer, root_of(g, expr_subtract(g, ONE, squared(g, a))));
        return n.op == OP_ASIN ? rate : expr_unary(g, OP_NEGATE, rate);
    }
    case OP_ATAN:
        return expr_divide(g, outer, expr_add(g, ONE, squared(g, a)));
    case OP_SINH:
        return expr_multiply(g, outer, expr_unary(g, OP_COSH, a));
    case OP_COSH:
        return expr_multiply(g, outer, expr_unary(g, OP_SINH, a));
    case OP_TANH:
        return expr_multiply(g, outer, expr_subtract(g, ONE, squared(g, self)));
    case OP_ASINH:
        return expr_divide(g, outer, root_of(g, expr_add(g, squared(g, a), ONE)));
    case OP_ACOSH:
        return expr_divide(g, outer, root_of(g, expr_subtract(g, squared(g, a), ONE)));
    default: /* atanh */
        return expr_divide(g, outer, expr_subtract(g, ONE, squared(g, a)));
    }
}

/* `outer` times the derivative of the two-operand node `self` by its first or second operand. */
static expr through_operator(graph *g, expr self, bool first, expr outer)
{
    node n = graph_node(g, self);
    switch (n.op) {
    case OP_ADD:
        return outer;
    case OP_SUBTRACT:
        return first ? outer : expr_unary(g, OP_NEGATE, outer);
    case OP_MULTIPLY:
        return expr_multiply(g, outer, first ? n.b : n.a);
    case OP_SCALE:
        return first ? expr_multiply(g, outer, n.b) : expr_apply(g, OP_SCALE, n.a, outer);
    case OP_DIVIDE:
        if (first)
            return expr_divide(g, outer, n.b);
        return expr_unary(g, OP_NEGATE,
                          expr_divide(g, expr_multiply(g, outer, n.a), squared(g, n.b)));
    case OP_POWER:
        if (first)
            return expr_multiply(g, expr_multiply(g, outer, n.b),
                                 expr_apply(g, OP_POWER, n.a, expr_subtract(g, n.b, ONE)));
        return expr_multiply(g, outer, expr_apply(g, OP_SCALE, self, expr_unary(g, OP_LOG, n.a)));
    default: { /* min and max */
        expr first_is_larger = expr_unary(g, OP_HEAVISIDE, expr_subtract(g, n.a, n.b));
        bool when_larger = first == (n.op == OP_MAX);
        return expr_multiply(
            g, outer, when_larger ? first_is_larger : expr_subtract(g, ONE, first_is_larger));
    }
    }
}

static expr through_node(graph *g, expr self, bool first, expr outer)
{
    return operand_count(graph_node(g, self).op) == 1 ? through_function(g, self, outer)
                                                      : through_operator(g, self, first, outer);
}

static bool is_step(operation op)
{
    return op == OP_HEAVISIDE || op == OP_IMPULSE || op == OP_FLOOR;
}

/* Whether a step switches some part off, as in expr_choose; that part may then be undefined. */
static bool has_choice(arena *arena, const graph *graph, expr_list reached)
{
    bool *steps = NULL;
    for (size_t i = 0; i < reached.count; i++) {
        node n = graph_node(graph, reached.items[i]);
        if (is_step(n.op) && !steps)
            steps = NEW(arena, bool, reached.count);
        if (!steps || operand_count(n.op) == 0)
            continue;
        if (n.op == OP_SCALE && steps[position_in(reached, n.a)])
            return true;
        steps[i] =
            is_step(n.op) || steps[position_in(reached, n.a)] || steps[position_in(reached, n.b)];
    }
    return false;
}

/* The same product, with the factor that a choice makes zero placed where it absorbs the other. */
static expr through_chosen_node(graph *g, expr self, bool first, expr outer)
{
    node n = graph_node(g, self);
    expr slope = through_node(g, self, first, ONE);
    return is_step(n.op) || (n.op == OP_SCALE && !first) ? expr_apply(g, OP_SCALE, slope, outer)
                                                         : expr_apply(g, OP_SCALE, outer, slope);
}

/* Reverse mode: each node passes the root's derivative by it on to its operands. */
partial_list expr_gradient(arena *arena, graph *graph, expr root, unsigned kinds)
{
    partial_list gradient = {0};
    if (!expr_uses(graph, root, kinds))
        return gradient;
    struct arena *scratch = arena_open(arena->job);
    expr_list reached = graph_reach(scratch, graph, &root, 1);
    expr *by_node = NEW(scratch, expr, reached.count);
    by_node[reached.count - 1] = ONE;
    bool chooses = has_choice(scratch, graph, reached);
    for (size_t i = reached.count; i-- > 0;) {
        expr self = reached.items[i];
        node n = graph_node(graph, self);
        for (int k = 0; k < operand_count(n.op) && by_node[i] != ZERO; k++) {
            expr operand = k == 0 ? n.a : n.b;
            if (!expr_uses(graph, operand, kinds))
                continue;
            expr share = chooses ? through_chosen_node(graph, self, k == 0, by_node[i])
                                 : through_node(graph, self, k == 0, by_node[i]);
            expr *sum = &by_node[position_in(reached, operand)];
            *sum = expr_add(graph, share, *sum);
        }
    }
    for (size_t i = 0; i < reached.count; i++)
        if (operand_count(graph_node(graph, reached.items[i]).op) == 0 && by_node[i] != ZERO)
            PUSH(arena, gradient, (partial){reached.items[i], by_node[i]});
    arena_close(scratch);
    return gradient;
}

expr expr_derivative(graph *graph, expr root, expr leaf)
{
    arena *scratch = arena_open(graph->arena->job);
    partial_list gradient = expr_gradient(scratch, graph, root, graph_node(graph, leaf).uses);
    expr derivative = ZERO;
    for (size_t i = 0; i < gradient.count; i++)
        if (gradient.items[i].leaf == leaf)
            derivative = gradient.items[i].derivative;
    arena_close(scratch);
    return derivative;
}

expr expr_along(graph *graph, expr root, unsigned kinds, leaf_map *map, void *data)
{
    arena *scratch = arena_open(graph->arena->job);
    partial_list gradient = expr_gradient(scratch, graph, root, kinds);
    expr sum = ZERO;
    for (size_t i = 0; i < gradient.count; i++) {
        expr component = map(data, graph_node(graph, gradient.items[i].leaf));
        sum = expr_add(graph, sum,
                       expr_apply(graph, OP_SCALE, component, gradient.items[i].derivative));
    }
    arena_close(scratch);
    return sum;
}
