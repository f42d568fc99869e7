/* What XPPAUT's built-in functions and logical operators compute. */
#ifndef HOPFKIT_XPP_FUNCTIONS_H
#define HOPFKIT_XPP_FUNCTIONS_H

#include "model/model.h"

/* 1 where it holds, and 0 elsewhere. `kind` is a comparison's token. */
expr xpp_compare(graph *graph, char kind, expr a, expr b);

/* 1 where the value is not 0. */
expr xpp_truth(graph *graph, expr value);

/* Ends the job if the name is of a function that cannot be supported. */
void xpp_refuse_function(job *job, const token *name);

/* How many arguments a function takes; 0 if there is none of that name. */
size_t xpp_arity(const char *name);

expr xpp_apply(graph *graph, const char *name, const expr *arguments);

#endif
