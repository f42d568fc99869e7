/* Showing that Delta is regular all over a cell of frequencies and angles.
 *
 * With M a rough inverse at the cell's middle, a matrix N >= |I - M Delta| is bounded over the
 * cell. If its spectral radius is below r <= 1, the eigenvalues of M Delta lie within r of 1.
 * Unlike a norm, that radius does not depend on the states' units. */
#ifndef HOPFKIT_EXCLUSION_H
#define HOPFKIT_EXCLUSION_H

#include "certify/pencil.h"

/* A vector v > 0 with N v < bound v, which proves that the radius is below the bound; or NULL.
 * N is stored by columns. */
mag_ptr dominating_vector(bench b, size_t n, mag_srcptr matrix, double bound);

/* A power of two above the modulus of every root with Re lambda >= 0, or infinity. */
double bound_on_roots(bench b, const pencil *p);

typedef struct {
    hk_interval omega, theta;
} cell;

typedef enum { CELL_REGULAR, CELL_SPLIT_OMEGA, CELL_SPLIT_THETA } cell_verdict;

/* Whether the radius is below `bound`; if that is not shown, which way to halve the cell. */
cell_verdict examine_cell(job *job, const pencil *p, cell cell, double bound);

/* Counts a cell against the work that one proof may take. False once that is spent. */
bool spend_on_cell(job *job, const pencil *p, double *budget);
extern const double PROOF_BUDGET;

#endif
