/* Tokens to expressions. docs/model-language.md has the grammar's rules. */
#ifndef HOPFKIT_PARSER_H
#define HOPFKIT_PARSER_H

#include "model/scope.h"

/* The expression that the tokens from `first` up to `end` make; `end` NULL means the line's end. */
expr parse_expression(scope *scope, const token *first, const token *end);

/* The same, where it may use parameters only. `what` is like "a range's end". */
expr parse_constant(scope *scope, const token *first, const token *end, const char *what);

/* The value of such an expression, which must be finite. */
double parse_number(scope *scope, const token *first, const token *end, const char *what);

/* A state's leaf, a parameter's leaf, or what a derived name stands for; read on first use. */
expr symbol_value(scope *scope, symbol *symbol);

/* A function of the model at these arguments; `name` is where it is called. */
expr symbol_call(scope *scope, symbol *function, const token *name, expr_list arguments);

/* A number's token as a constant. */
expr parse_digits(model *model, const token *digits);

_Noreturn void fail_as_unexpected(arena *arena, const token *next);

#endif
