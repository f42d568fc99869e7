#include "model/builtins.h"

#include <strings.h>

static const builtin BUILTINS[] = {{"exp", OP_EXP, DIRECT},
                                   {"ln", OP_LOG, DIRECT},
                                   {"log", OP_LOG, DIRECT},
                                   {"log10", OP_LOG10, DIRECT},
                                   {"sqrt", OP_SQRT, DIRECT},
                                   {"abs", OP_ABS, DIRECT},
                                   {"min", OP_MIN, DIRECT},
                                   {"max", OP_MAX, DIRECT},
                                   {"heav", OP_HEAVISIDE, DIRECT},
                                   {"laplace", OP_LAPLACE, DIRECT},
                                   {"sin", OP_SIN, DIRECT},
                                   {"cos", OP_COS, DIRECT},
                                   {"tan", OP_TAN, DIRECT},
                                   {"csc", OP_SIN, RECIPROCAL_OF},
                                   {"sec", OP_COS, RECIPROCAL_OF},
                                   {"cot", OP_TAN, RECIPROCAL_OF},
                                   {"sinh", OP_SINH, DIRECT},
                                   {"cosh", OP_COSH, DIRECT},
                                   {"tanh", OP_TANH, DIRECT},
                                   {"csch", OP_SINH, RECIPROCAL_OF},
                                   {"sech", OP_COSH, RECIPROCAL_OF},
                                   {"coth", OP_TANH, RECIPROCAL_OF},
                                   {"asin", OP_ASIN, DIRECT},
                                   {"acos", OP_ACOS, DIRECT},
                                   {"atan", OP_ATAN, DIRECT},
                                   {"acsc", OP_ASIN, OF_RECIPROCAL},
                                   {"asec", OP_ACOS, OF_RECIPROCAL},
                                   {"acot", OP_ATAN, OF_RECIPROCAL},
                                   {"asinh", OP_ASINH, DIRECT},
                                   {"acosh", OP_ACOSH, DIRECT},
                                   {"atanh", OP_ATANH, DIRECT},
                                   {"acsch", OP_ASINH, OF_RECIPROCAL},
                                   {"asech", OP_ACOSH, OF_RECIPROCAL},
                                   {"acoth", OP_ATANH, OF_RECIPROCAL}};

const builtin *builtin_at(size_t index)
{
    return index < COUNT_OF(BUILTINS) ? &BUILTINS[index] : NULL;
}

const builtin *builtin_named(const char *name)
{
    /* arcsin and arsinh are asin and asinh. */
    size_t inverse = strncasecmp(name, "arc", 3) == 0 ? 3 : strncasecmp(name, "ar", 2) == 0 ? 2 : 0;
    for (const builtin *next = BUILTINS; next < BUILTINS + COUNT_OF(BUILTINS); next++) {
        bool is_inverse = next->name[0] == 'a' && next->op != OP_ABS;
        if (strcasecmp(name, next->name) == 0 ||
            (inverse && is_inverse &&
             (strcasecmp(name + inverse, next->name + 1) == 0 ||
              strcasecmp(name + 2, next->name + 1) == 0)))
            return next;
    }
    return NULL;
}

const char *function_name(operation op)
{
    for (const builtin *next = BUILTINS; next < BUILTINS + COUNT_OF(BUILTINS); next++)
        if (next->op == op && next->form == DIRECT)
            return next->name;
    return op == OP_FLOOR ? "floor" : op == OP_ERF ? "erf" : op == OP_ERFC ? "erfc" : "dirac";
}

expr builtin_apply(graph *graph, const builtin *function, expr argument)
{
    if (function->form == OF_RECIPROCAL)
        argument = expr_divide(graph, ONE, argument);
    expr value = expr_unary(graph, function->op, argument);
    return function->form == RECIPROCAL_OF ? expr_divide(graph, ONE, value) : value;
}
