/* The characteristic matrix  Delta(lambda) = lambda I - sum over terms k of A_k exp(-lambda tau_k),
 * held sparsely, with the rates at which it changes along a branch. */
#ifndef HOPFKIT_CHARACTERISTIC_H
#define HOPFKIT_CHARACTERISTIC_H

#include "base/linalg.h"

#define DIFFUSION_LAG SIZE_MAX

typedef struct {
    double delay, rate;
    size_t lag; /* of the dynamics, or DIFFUSION_LAG for the term -(pi/L)^2 D of mode 1 */
} term;

/* An entry of some A_k; entries at one place add up. */
typedef struct {
    uint32_t row, column, term;
    double value, error, rate;
} coefficient;
typedef LIST(coefficient) coefficient_list;

typedef struct {
    size_t n;
    LIST(term) terms;
    coefficient_list coefficients; /* by term, then by column */
} characteristic;
typedef LIST(characteristic) characteristic_list;

void sort_coefficients(characteristic *c);

/* The matrix on some of the states: `place` gives each state's new index, or SIZE_MAX. */
characteristic characteristic_restricted(arena *arena, const characteristic *c, const size_t *place,
                                         size_t size);

/* The sum of |A_k| exp(-sigma tau_k), which bounds lambda I - Delta for Re lambda >= sigma. */
double *majorant(arena *arena, const characteristic *c, double sigma);

/* No root with Re lambda >= sigma is larger than this. It is tight only for a balanced matrix. */
double root_radius(job *job, const characteristic *c, double sigma);

/* Changes the units of the states so that norms are small near Re lambda = sigma. Returns the
 * scale: old state = scale * new state. */
double *characteristic_balance(arena *arena, characteristic *c, double sigma);

/* The groups of states that feed back on each other, each balanced. Their roots together are the
 * whole matrix's. */
characteristic_list characteristic_blocks(arena *arena, const characteristic *c, double sigma);

double longest_delay(const characteristic *c);

/* A quick sufficient test that no root has Re lambda >= sigma. For sigma = 0 it then holds for all
 * delays: the matrix of magnitudes, with the true undelayed diagonal, is stable. */
bool is_dominated(job *job, const characteristic *c, double sigma);

#endif
