/* Exact derivatives, as new nodes of the same graph. */
#ifndef HOPFKIT_DERIVE_H
#define HOPFKIT_DERIVE_H

#include "expr/graph.h"

typedef struct {
    expr leaf, derivative;
} partial;
typedef LIST(partial) partial_list;

/* The derivatives of `root` by those of its leaves whose kind is among `kinds` (USES_ flags). */
partial_list expr_gradient(arena *arena, graph *graph, expr root, unsigned kinds);

expr expr_derivative(graph *graph, expr root, expr leaf);

/* The sum of map(leaf) times the derivative by that leaf, over the leaves of these kinds. */
expr expr_along(graph *graph, expr root, unsigned kinds, leaf_map *map, void *data);

#endif
