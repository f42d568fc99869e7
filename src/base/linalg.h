/* Dense linear algebra. Matrices are square unless said otherwise, and stored by columns:
 * entry (i, j) is a[i + j * n]. */
#ifndef HOPFKIT_LINALG_H
#define HOPFKIT_LINALG_H

#include "base/arena.h"
#include "base/numbers.h"

/* LU factors with row pivoting, in place. False if the matrix is singular or not finite. */
bool real_factor(size_t n, double *a, int *pivots);
bool complex_factor(size_t n, cplx *a, int *pivots);

/* Overwrites the `columns` right-hand sides in b with the solutions. */
void real_solve(size_t n, const double *factors, const int *pivots, double *b, size_t columns);
void complex_solve(size_t n, const cplx *factors, const int *pivots, cplx *b, size_t columns);

/* det a / |det a| */
double real_determinant_sign(size_t n, const double *factors, const int *pivots);
cplx complex_determinant_sign(size_t n, const cplx *factors, const int *pivots);

/* Writes the inverse and destroys a. Returns a positive multiple of det a, or 0 if it has none. */
cplx complex_invert(size_t n, cplx *a, int *pivots, cplx *inverse);

/* These destroy a. `vectors` may be NULL. False if the iteration fails or a is not finite. */
bool real_eigenvalues(job *job, size_t n, double *a, cplx *values);
bool complex_eigen(job *job, size_t n, cplx *a, cplx *values, cplx *vectors);

/* Powers of two such that magnitudes(i, j) scale[j] / scale[i] has rows and columns of like
 * size. The matrix is scaled in place. */
void balance(size_t n, double *magnitudes, double *scale);

/* Brings a rows-by-columns matrix, whose entries are of like size, to reduced echelon form by
 * complete pivoting, taking what is below `negligible` as zero. Row r gets its 1 in column
 * leading[r]. Returns the rank. */
size_t echelon_form(size_t rows, size_t columns, double *a, double negligible, size_t *leading);

#endif
