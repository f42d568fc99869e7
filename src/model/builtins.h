/* The functions that a model may use without defining them. */
#ifndef HOPFKIT_BUILTINS_H
#define HOPFKIT_BUILTINS_H

#include "expr/graph.h"

typedef struct {
    const char *name;
    operation op;
    enum { DIRECT, OF_RECIPROCAL, RECIPROCAL_OF } form; /* f(x), f(1/x) or 1/f(x) */
} builtin;

/* In any case; NULL if there is none. laplace has OP_LAPLACE. */
const builtin *builtin_named(const char *name);

/* The index-th, or NULL past the last. */
const builtin *builtin_at(size_t index);

/* The usual name of an operation that is written as a function. */
const char *function_name(operation op);

expr builtin_apply(graph *graph, const builtin *function, expr argument);

#endif
