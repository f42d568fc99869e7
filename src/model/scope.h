/* The names that a model defines, and what an undefined one may have meant. */
#ifndef HOPFKIT_SCOPE_H
#define HOPFKIT_SCOPE_H

#include "model/model.h"

typedef enum { STATE_SYMBOL, VALUE_SYMBOL, FUNCTION_SYMBOL, POSITION_SYMBOL } symbol_kind;

typedef struct {
    label label;
    symbol_kind kind;
    const token *body;
    string_list arguments; /* keys */
    bool takes_time;       /* defined as name(t) = ... */
    bool is_being_read;    /* to catch a circular definition */
    expr value;            /* NO_EXPR until it is read */
} symbol;

typedef struct scope {
    model *model;
    LIST(symbol *) symbols; /* in the order of the file */
    symbol **sorted;
    LIST(const symbol *) being_read;
    size_t depth, work; /* of reading, against their limits */
} scope;

label label_of(arena *arena, const token *name);

/* Makes the symbols findable; a name defined twice is bad input. */
void scope_seal(scope *scope);

symbol *scope_find(const scope *scope, const char *key);

/* A copy of the tokens in which each name is defined, built in or among `arguments`: one that is
 * not gets split into such names, or else is bad input. */
const token *scope_resolve(scope *scope, const token *tokens, string_list arguments);

_Noreturn void fail_as_undefined(const scope *scope, const token *name);

#endif
