/* Where equilibria may lie: patterns that make each state positive, negative or zero. */
#ifndef HOPFKIT_FACES_H
#define HOPFKIT_FACES_H

#include "equilibria/steady.h"

/* Each pattern is a point u whose states are 1, -1 or 0; the positive orthant comes first.
 * *is_complete says whether every invariant face of that orthant is among them. */
vector_list sign_patterns(arena *arena, steady *steady, const double *parameters,
                          bool *is_complete);

#endif
