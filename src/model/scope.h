/* The names that a model defines, and what an undefined one may have meant. */
#ifndef HOPFKIT_SCOPE_H
#define HOPFKIT_SCOPE_H

#include "model/model.h"

typedef enum { STATE_SYMBOL, VALUE_SYMBOL, FUNCTION_SYMBOL, POSITION_SYMBOL } symbol_kind;

/* Reads a definition's tokens, given the names and values of its arguments. */
typedef expr body_reader(struct scope *scope, const token *body, string_list names,
                         const expr *arguments);

typedef struct {
    label label;
    symbol_kind kind;
    const token *body;
    body_reader *read;     /* NULL for the grammar of .dde files and options */
    size_t address;        /* in scope.addressed */
    string_list arguments; /* keys */
    bool takes_time;       /* defined as name(t) = ... */
    bool is_being_read;    /* to catch a circular definition */
    expr value;            /* NO_EXPR until it is read */
} symbol;

typedef struct scope {
    model *model;
    LIST(symbol *) symbols; /* in the order of the file */
    symbol **sorted;
    LIST(symbol *) addressed; /* in the order that XPPAUT's shift() counts */
    size_t first_variable;    /* among those, after the parameters */
    LIST(const symbol *) being_read;
    size_t depth, work, token_count; /* of reading, against their limits */
} scope;

label label_of(arena *arena, const token *name);

symbol *scope_define(scope *scope, const token *name, symbol_kind kind, const token *body);

/* Adds a symbol to the model as its next state. */
void scope_make_state(scope *scope, symbol *made);

/* False if the token is no name, or the function has that argument already. */
bool add_argument(arena *arena, symbol *function, const token *name);

/* Makes the symbols findable; a name defined twice is bad input. */
void scope_seal(scope *scope);

symbol *scope_find(const scope *scope, const char *key);

/* The state u, if the key is u_xx for the domain's position x; else NULL. */
const symbol *scope_second_derivative(const scope *scope, const char *key);

/* The key by which a name in an option or a claim is found in this model. */
const char *scope_key(const scope *scope, const token *name);

/* Enters one more level of reading, which the caller leaves by lowering `depth`; and counts work.
 */
void scope_descend(scope *scope, place place);
void scope_spend(scope *scope, place place, size_t work);

/* Counts the work of a pass over an expression. */
void scope_spend_on(scope *scope, place place, expr e);

/* The tokens, or a copy, in which each name is defined, built in or among `arguments`: one that is
 * not gets split into such names, or else is bad input. */
const token *scope_resolve(scope *scope, const token *tokens, string_list arguments);

_Noreturn void fail_as_undefined(const scope *scope, const token *name);

#endif
