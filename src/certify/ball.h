/* Arb's complex balls, owned by an arena so that ending the job leaks none. A real number is a
 * ball whose imaginary part is exactly zero, and an undefined one is not finite. */
#ifndef HOPFKIT_BALL_H
#define HOPFKIT_BALL_H

#if __has_include(<flint/arb.h>)
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/arb_hypgeom.h>
#else
#include <acb_mat.h>
#include <arb_hypgeom.h>
#endif

#include "expr/tape.h"

enum { LEAST_BITS = 128, MOST_BITS = 1024 };

/* Where balls are put, and with how many bits they are computed. */
typedef struct {
    arena *arena;
    slong bits;
} bench;

/* A bench on a new arena, which the caller closes. */
bench bench_open(job *job, slong bits);

/* Frees what FLINT caches for this thread. Call it after a job that has made proofs. */
void release_ball_caches(void);

/* All zero at first. */
acb_ptr new_balls(bench b, size_t count);
mag_ptr new_bounds(bench b, size_t count);
acb_mat_struct *new_matrix(bench b, size_t rows, size_t columns);

acb_ptr ball_of(bench b, cplx value);
acb_ptr balls_of(bench b, const double *values, size_t count);

/* `radius` widens the real part, and the imaginary part unless that is zero. */
acb_ptr ball_around(bench b, cplx center, double radius);
acb_ptr ball_between(bench b, hk_interval ends);

acb_ptr ball_sum(bench b, acb_srcptr x, acb_srcptr y);
acb_ptr ball_difference(bench b, acb_srcptr x, acb_srcptr y);
acb_ptr ball_product(bench b, acb_srcptr x, acb_srcptr y);
acb_ptr ball_quotient(bench b, acb_srcptr x, acb_srcptr y);
acb_ptr ball_scaled(bench b, acb_srcptr x, cplx factor);
acb_ptr ball_real(bench b, acb_srcptr x);
acb_ptr ball_imaginary(bench b, acb_srcptr x);
acb_ptr ball_conjugate(bench b, acb_srcptr x);
acb_ptr ball_norm2(bench b, acb_srcptr x);
acb_ptr ball_dot(bench b, size_t count, acb_srcptr x, acb_srcptr y);
acb_ptr ball_turn(bench b); /* 2 pi */

/* The solution of matrix x = vector; NULL unless the matrix is certainly regular. */
acb_ptr ball_solve(bench b, const acb_mat_t matrix, acb_srcptr vector);

cplx ball_middle(acb_srcptr x);

/* Of the real part. The sign is 0 unless it is certain. The interval is rounded outwards, so that
 * it holds the ball also when its ends are printed with 17 digits. */
int ball_sign(acb_srcptr x);
hk_interval ball_interval(acb_srcptr x);

#endif
