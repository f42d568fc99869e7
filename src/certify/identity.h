/* Equalities, which no enclosure can show: by exact arithmetic on rational functions. */
#ifndef HOPFKIT_IDENTITY_H
#define HOPFKIT_IDENTITY_H

#include "expr/graph.h"

/* True only if the expression is zero wherever it is defined. Leaves, pi and the values of
 * functions count as independent unknowns, so false means "not shown". */
bool is_identically_zero(job *job, const graph *graph, expr e);

#endif
