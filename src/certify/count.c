#include "certify/count.h"

static acb_ptr determinant_at(bench b, const pencil *p, double omega)
{
    return delta_determinant(b, delta_at(b, p, ball_of(b, cplx_of(0, omega)), NULL));
}

static void add_angle(bench b, acb_t sum, acb_srcptr ratio, int sign)
{
    acb_ptr angle = new_balls(b, 1);
    acb_arg(acb_realref(angle), ratio, b.bits);
    acb_addmul_si(sum, angle, sign, b.bits);
}

/* Adds the turning of det Delta from 0 to i top. While the eigenvalues of M Delta stay within 1/n
 * of 1, it turns by less than pi, so the angle between a step's ends is the whole of it. */
static bool follow_axis(bench b, const pencil *p, double top, double *budget, acb_t turning)
{
    job *job = b.arena->job;
    acb_ptr before = determinant_at(b, p, 0);
    for (double omega = 0, step = top; omega < top;) {
        double next = lesser(omega + step, top);
        if (step < 1e-14 * larger(omega, 1e-20 * top) || !spend_on_cell(job, p, budget))
            return false;
        if (examine_cell(job, p, (cell){{omega, next}, {0, 0}}, 0.95 / (double)p->n) !=
            CELL_REGULAR) {
            step /= 2;
            continue;
        }
        bench scratch = bench_open(job, b.bits);
        acb_srcptr after = determinant_at(scratch, p, next);
        add_angle(scratch, turning, ball_quotient(scratch, after, before), 1);
        acb_set(before, after);
        arena_close(scratch.arena);
        *budget -= pow((double)p->n, 3) / 3;
        omega = next;
        step *= 1.2;
    }
    return true;
}

/* The contour is the axis and a half circle so large that det Delta / lambda^n stays right of the
 * axis on it:  pi count = n pi/2 + arg(det Delta(i top) / (i top)^n) - the turning along the axis.
 */
static long count_on(bench b, const pencil *p, double *budget)
{
    for (size_t k = 0; k < p->lag_count; k++)
        if (!arb_is_nonnegative(acb_realref(p->delays + k)))
            return HK_COUNT_UNKNOWN;
    double top = 2 * (double)p->n * bound_on_roots(b, p);
    acb_ptr turning = new_balls(b, 1), power = new_balls(b, 1);
    if (!(top < INFINITY) || !follow_axis(b, p, top, budget, turning))
        return HK_COUNT_UNKNOWN;
    acb_pow_ui(power, ball_of(b, cplx_of(0, top)), p->n, b.bits);
    add_angle(b, turning, ball_quotient(b, determinant_at(b, p, top), power), -1);
    hk_interval count =
        ball_interval(ball_difference(b, ball_of(b, (double)p->n / 2),
                                      ball_quotient(b, ball_scaled(b, turning, 2), ball_turn(b))));
    return ceil(count.low) == floor(count.high) ? lrint(floor(count.high)) : HK_COUNT_UNKNOWN;
}

long prove_count(job *job, const pencil *p, double *budget)
{
    bench b = bench_open(job, LEAST_BITS);
    long count = pencil_is_finite(p) ? count_on(b, p, budget) : HK_COUNT_UNKNOWN;
    arena_close(b.arena);
    return count;
}
