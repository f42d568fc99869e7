/* The expression graph. Equal expressions share one node, and a node's operands always come
 * before it, so a pass in order of index needs no recursion. */
#ifndef HOPFKIT_GRAPH_H
#define HOPFKIT_GRAPH_H

#include "base/arena.h"

#include <stdint.h>

typedef enum {
    /* leaves */
    OP_CONSTANT,
    OP_PARAMETER, /* a: which */
    OP_STATE,     /* a: which; b: its lag, 0 for now */
    OP_LAPLACE,   /* a: of which state */
    OP_DIRECTION, /* a: which direction; b: its component */
    OP_TIME,
    OP_SPACE,
    /* two operands */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MIN,
    OP_MAX,
    OP_SCALE, /* a b, but 0 if one is 0 even where the other is undefined */
    /* one operand */
    OP_NEGATE,
    OP_ABS,
    OP_HEAVISIDE, /* 1 at 0 */
    OP_IMPULSE,   /* the derivative of a step: 0, but with an infinite error at 0 */
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_LOG10,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_FLOOR,
    OP_ERF,
    OP_ERFC
} operation;

static inline int operand_count(operation op)
{
    return op < OP_ADD ? 0 : op < OP_NEGATE ? 2 : 1;
}

/* The kinds of leaf below a node. */
enum {
    USES_PARAMETER = 1 << OP_PARAMETER,
    USES_STATE = 1 << OP_STATE,
    USES_LAPLACE = 1 << OP_LAPLACE,
    USES_DIRECTION = 1 << OP_DIRECTION,
    USES_TIME = 1 << OP_TIME,
    USES_SPACE = 1 << OP_SPACE,
    USES_PRESENT = 1 << (OP_SPACE + 1), /* a state at lag 0 */
    USES_VARIABLES = USES_STATE | USES_LAPLACE | USES_DIRECTION | USES_TIME | USES_SPACE
};

typedef uint32_t expr;
typedef LIST(expr) expr_list;

/* Every graph starts with these. */
enum { ZERO = 0, ONE = 1, TWO = 2 };

typedef struct {
    operation op;
    uint32_t a, b;
    unsigned uses;
    double value;       /* of a constant */
    const char *digits; /* a constant as written, or "pi"; NULL if `value` is exact */
} node;

typedef struct {
    arena *arena;
    LIST(node) nodes;
    expr *table;
    size_t table_size;
} graph;

graph *graph_new(arena *arena);

static inline node graph_node(const graph *graph, expr e)
{
    return graph->nodes.items[e];
}

static inline bool expr_uses(const graph *graph, expr e, unsigned kinds)
{
    return (graph->nodes.items[e].uses & kinds) != 0;
}

expr expr_number(graph *graph, double value);
expr expr_decimal(graph *graph, const char *digits);
expr expr_pi(graph *graph);
expr expr_leaf(graph *graph, operation op, size_t a, size_t b);

/* Builds a node, simplified only in ways that keep its exact value. b is ZERO for one operand. */
expr expr_apply(graph *graph, operation op, expr a, expr b);

expr expr_unary(graph *graph, operation op, expr a);
expr expr_add(graph *graph, expr a, expr b);
expr expr_subtract(graph *graph, expr a, expr b);
expr expr_multiply(graph *graph, expr a, expr b);
expr expr_divide(graph *graph, expr a, expr b);

/* `a` where the condition is 1 and `b` where it is 0; the other may be undefined there. */
expr expr_choose(graph *graph, expr condition, expr a, expr b);

/* The value of an operation on doubles. */
double operation_value(operation op, double a, double b);

/* The nodes that some root depends on, the roots included, ascending. */
expr_list graph_reach(arena *arena, const graph *graph, const expr *roots, size_t count);

/* Where a node stands in a list from graph_reach. */
size_t position_in(expr_list reached, expr e);

/* What a leaf other than a constant becomes in the target graph. */
typedef expr leaf_map(void *data, node leaf);

/* Rebuilds the roots in `target`, which may be `source`, with their leaves replaced. */
void graph_substitute(graph *target, const graph *source, const expr *roots, size_t count,
                      leaf_map *map, void *data, expr *results);

/* `root` with one leaf replaced. */
expr expr_replace(graph *graph, expr root, expr leaf, expr replacement);

#endif
