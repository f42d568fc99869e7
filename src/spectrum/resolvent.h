/* M = Delta(lambda)^-1 at one point, and what it tells about the roots nearby. Everything else in
 * this folder sees Delta through here, so this is where a new kind of delay would be added. */
#ifndef HOPFKIT_RESOLVENT_H
#define HOPFKIT_RESOLVENT_H

#include "spectrum/characteristic.h"

typedef struct {
    job *job;
    const characteristic *c;
    const cplx *twists; /* unless NULL, a further factor for each term */
    cplx lambda;
    cplx *factors; /* each term's exp(-lambda tau) */
    cplx *inverse;
    cplx determinant;  /* a positive multiple of it */
    cplx *slope;       /* M Delta', after resolvent_expand */
    double *couplings; /* each term's |M A_k exp(-lambda tau)|, likewise */
    cplx *work;
    int *pivots;
} resolvent;

resolvent resolvent_new(arena *arena, const characteristic *c);

/* False if Delta is singular or overflows there. */
bool resolvent_at(resolvent *r, cplx lambda);

/* Only sets lambda and the factors, for the two resolvent_apply functions. */
void resolvent_place(resolvent *r, cplx lambda);

/* The sum over the terms of weight * tr(M A_k) * factor. */
cplx resolvent_trace(const resolvent *r, const double *weights);

/* (det Delta)' / det Delta, which is the sum of 1/(lambda - root). */
cplx resolvent_log_slope(const resolvent *r);

/* The rate of ln det Delta along the branch. */
cplx resolvent_log_rate(const resolvent *r);

/* The relative error of det Delta from rounding; about 1 where a root cannot be told from lambda.
 */
double resolvent_uncertainty(const resolvent *r);

void resolvent_expand(resolvent *r);

/* After resolvent_expand: minus the derivative of the log slope, the sum of 1/(lambda - root)^2. */
cplx resolvent_log_curvature(const resolvent *r);

double resolvent_norm(const resolvent *r);

/* After resolvent_expand: a distance, upwards or rightwards, within which the Frobenius norm of
 * M Delta - I stays below `bound`. For a bound below 1 no root lies that near. */
double resolvent_reach(const resolvent *r, double bound);

/* An estimate of the distance to the nearest root from the log curvature. It is no bound, so it is
 * used only where it exceeds the reach by more than the factor below. */
double likely_reach(const characteristic *c, cplx curvature);
enum { WORTH_GUESSING = 6 };

/* tr(M Delta(lambda) - I), with this earlier inverse M and the present lambda. */
cplx resolvent_change_since(const resolvent *r, const cplx *earlier_inverse);

/* Delta'(lambda) times a vector. */
void resolvent_apply_derivative(const resolvent *r, const cplx *vector, cplx *result);

/* The rate of Delta along the branch, times a vector. */
void resolvent_apply_rate(const resolvent *r, const cplx *vector, cplx *result);

#endif
