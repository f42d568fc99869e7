/* Sparse LU factors, by KLU. */
#ifndef HOPFKIT_SPARSE_H
#define HOPFKIT_SPARSE_H

#include "base/arena.h"

typedef struct sparse sparse;

/* A matrix to be filled row by row, in order. It and its factors last as long as the arena's
 * blocks. */
sparse *sparse_new(arena *arena, size_t size, size_t most_entries);

/* Adds to an entry of the row being filled. */
void sparse_add(sparse *matrix, size_t column, double value);

/* Ends the row, having scaled it so that its largest entry has this size. */
void sparse_end_row(sparse *matrix, double size);

/* False if it is singular. */
bool sparse_factor(sparse *matrix);

int sparse_determinant_sign(const sparse *matrix);

void sparse_solve(sparse *matrix, double *vector);

#endif
