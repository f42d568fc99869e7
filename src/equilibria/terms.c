#include "equilibria/terms.h"

#include <string.h>

enum { DEEPEST_EXPANSION = 24, LONGEST_PRODUCT = 256, LONGEST_SUM = 4096 };

static void expand(arena *arena, graph *g, expr e, expr factor, int depth, expr_list *sum);

static void expand_product(arena *arena, graph *g, node n, expr factor, int depth, expr_list *sum)
{
    expr_list left = {0}, right = {0};
    expand(arena, g, n.a, factor, depth, &left);
    expand(arena, g, n.b, ONE, depth, &right);
    if (left.count > 1 && right.count > 1 && left.count * right.count > LONGEST_PRODUCT) {
        right.items[0] = n.b;
        right.count = 1;
    }
    for (size_t i = 0; i < left.count; i++)
        for (size_t j = 0; j < right.count; j++)
            PUSH(arena, *sum, expr_multiply(g, left.items[i], right.items[j]));
}

/* Appends the terms of factor * e. */
static void expand(arena *arena, graph *g, expr e, expr factor, int depth, expr_list *sum)
{
    expr opposite = expr_unary(g, OP_NEGATE, factor);
    node n = graph_node(g, e);
    bool may_grow = depth < DEEPEST_EXPANSION;
    while ((n.op == OP_ADD || n.op == OP_SUBTRACT) && (n.uses & USES_STATE) && may_grow &&
           sum->count < LONGEST_SUM) {
        expand(arena, g, n.b, n.op == OP_ADD ? factor : opposite, depth + 1, sum);
        e = n.a;
        n = graph_node(g, e);
    }
    switch ((n.uses & USES_STATE) && may_grow && sum->count < LONGEST_SUM ? n.op : OP_CONSTANT) {
    case OP_NEGATE:
        expand(arena, g, n.a, opposite, depth + 1, sum);
        break;
    case OP_MULTIPLY:
        expand_product(arena, g, n, factor, depth + 1, sum);
        break;
    case OP_DIVIDE:
        expand(arena, g, n.a, expr_divide(g, factor, n.b), depth + 1, sum);
        break;
    case OP_LOG: /* ln a = ln(1 + a) - ln(1 + 1/a), both positive */
        PUSH(arena, *sum, expr_multiply(g, factor, expr_unary(g, OP_LOG, expr_add(g, ONE, n.a))));
        PUSH(arena, *sum,
             expr_multiply(g, opposite,
                           expr_unary(g, OP_LOG, expr_add(g, ONE, expr_divide(g, ONE, n.a)))));
        break;
    default:
        PUSH(arena, *sum, expr_multiply(g, factor, e));
    }
}

terms *terms_new(steady *steady)
{
    arena *arena = steady->dynamics->arena, *scratch = arena_open(arena->job);
    graph *g = steady->dynamics->graph;
    size_t rows = steady->equations.count;
    terms *made = NEW(arena, terms, 1);
    expr_list outputs = {0};
    LIST(size_t) equation_of = {0};
    for (size_t row = 0; row < rows; row++) {
        expr_list sum = {0};
        expand(scratch, g, steady->equations.items[row], ONE, 0, &sum);
        for (size_t k = 0; k < sum.count; k++) {
            PUSH(scratch, outputs, sum.items[k]);
            PUSH(arena, equation_of, row);
        }
    }
    *made = (terms){.steady = steady, .count = outputs.count, .equation_of = equation_of.items};
    for (size_t term = 0; term < made->count; term++) {
        partial_list gradient = expr_gradient(scratch, g, outputs.items[term], USES_STATE);
        for (size_t k = 0; k < gradient.count; k++) {
            partial by = gradient.items[k];
            PUSH(arena, made->gradient,
                 (matrix_entry){term, graph_node(g, by.leaf).a, by.derivative});
            PUSH(scratch, outputs, by.derivative);
        }
    }
    made->tape = steady_compile(steady, outputs.items, outputs.count);
    made->values = NEW(arena, double, outputs.count);
    made->gains = NEW(arena, double, 2 * rows * (steady->n + 1));
    made->losses = made->gains + rows;
    made->gain_derivatives = made->losses + rows;
    made->loss_derivatives = made->gain_derivatives + rows * steady->n;
    arena_close(scratch);
    return made;
}

bool terms_balance(terms *t, const double *u)
{
    size_t rows = t->steady->equations.count;
    steady_run(t->steady, t->tape, u, t->values);
    memset(t->gains, 0, 2 * rows * (t->steady->n + 1) * sizeof(double));
    for (size_t k = 0; k < t->count; k++)
        (t->values[k] >= 0 ? t->gains : t->losses)[t->equation_of[k]] += fabs(t->values[k]);
    for (size_t k = 0; k < t->gradient.count; k++) {
        matrix_entry entry = t->gradient.items[k];
        size_t at = t->equation_of[entry.row] + entry.column * rows;
        if (t->values[entry.row] >= 0)
            t->gain_derivatives[at] += t->values[t->count + k];
        else
            t->loss_derivatives[at] -= t->values[t->count + k];
    }
    return all_finite(t->gains, 2 * rows);
}
