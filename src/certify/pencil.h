/* The characteristic matrix in ball arithmetic:  Delta = lambda I - sum over lags k of A_k e_k,
 * with factors e_k = exp(-lambda tau_k - i m_k theta). The angle theta stands for the varied part
 * of the delays in a search over frequency, and is otherwise zero. */
#ifndef HOPFKIT_PENCIL_H
#define HOPFKIT_PENCIL_H

#include "certify/rest.h"

/* An entry of some A_k; entries at one place add up. */
typedef struct {
    size_t row, column, lag;
    acb_srcptr value;
} ball_entry;
typedef LIST(ball_entry) ball_entry_list;

typedef struct {
    size_t n, lag_count;
    ball_entry_list entries;
    ball_entry_list diffusion; /* -(pi/L)^2 D, which `entries` holds times the mode squared */
    acb_srcptr delays;
    const size_t *multiples; /* m_k, or NULL */
    mag_srcptr slack; /* unless NULL, bounds the entries of a further term, analytic in lambda */
} pencil;

/* Of mode 0. */
pencil pencil_at(bench b, resting_point point);
pencil pencil_of_mode(bench b, const pencil *uniform, size_t mode);

/* The derivatives of mode 0's entries and delays by a state, or by the parameter if `by` is n. */
pencil pencil_rate(bench b, resting_point point, size_t by);

bool pencil_is_finite(const pencil *p);

/* Delta at one place. */
typedef struct {
    const pencil *pencil;
    acb_srcptr lambda, factors;
} delta;

/* `theta` may be NULL. */
delta delta_at(bench b, const pencil *p, acb_srcptr lambda, acb_srcptr theta);
acb_mat_struct *delta_matrix(bench b, delta d);
acb_ptr delta_determinant(bench b, delta d);

/* The inverse in floating point, by columns; NULL if there is none. */
cplx *rough_inverse(arena *arena, delta d);

/* Near a simple root, det Delta is a nonzero multiple of the Schur complement s of one diagonal
 * entry. With p and q that are 1 there, Delta q and p Delta vanish elsewhere, and ds = p dDelta q.
 */
typedef struct {
    delta delta;
    acb_srcptr s, p, q;
} complement;

/* The entry to take near this root. */
size_t choose_pivot(bench b, const pencil *p, double omega, double theta);

/* False unless the rest of the matrix is certainly regular. */
bool complement_at(bench b, delta d, size_t pivot, complement *found);

acb_ptr complement_by_lambda(bench b, const complement *c);
acb_ptr complement_by_theta(bench b, const complement *c);
acb_ptr complement_along(bench b, const complement *c, const pencil *rate);

/* Writes a complex value as two real ones, in rows `row` and `row + 1` of a column. */
void set_parts(acb_mat_t matrix, size_t row, size_t column, acb_srcptr value);

#endif
