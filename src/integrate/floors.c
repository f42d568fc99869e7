#include "integrate/floors.h"

/* Whether the expression is the leaf times something, by its form alone. Rounding then keeps it in
 * proportion too, as it would not in 1 - exp(x). */
static bool has_factor(arena *scratch, const graph *graph, expr root, expr leaf)
{
    expr_list reached = graph_reach(scratch, graph, &root, 1);
    bool *has = NEW(scratch, bool, reached.count);
    for (size_t k = 0; k < reached.count; k++) {
        node n = graph_node(graph, reached.items[k]);
        bool in_a = operand_count(n.op) > 0 && has[position_in(reached, n.a)],
             in_b = operand_count(n.op) > 1 && has[position_in(reached, n.b)];
        if (n.op == OP_ADD || n.op == OP_SUBTRACT)
            has[k] = in_a && in_b;
        else if (n.op == OP_MULTIPLY)
            has[k] = in_a || in_b;
        else if (n.op == OP_DIVIDE || n.op == OP_NEGATE)
            has[k] = in_a && !in_b;
        else if (n.op == OP_POWER)
            has[k] = in_a && graph_node(graph, n.b).op == OP_CONSTANT &&
                     graph_node(graph, n.b).value >= 1;
        else
            has[k] = reached.items[k] == leaf;
    }
    return has[reached.count - 1];
}

double *state_floors(arena *arena, const dynamics *d)
{
    double *floors = NEW(arena, double, d->n);
    struct arena *scratch = arena_open(arena->job);
    for (size_t i = 0; i < d->n; i++) {
        bool is_proportional =
            !d->model->domain && has_factor(scratch, d->graph, d->reactions[i], tap_leaf(d, i));
        floors[i] = is_proportional ? SMALLEST_FOLLOWED : 1;
        arena_clear(scratch);
    }
    arena_close(scratch);
    return floors;
}
