#include "certify/ball.h"

bench bench_open(job *job, slong bits)
{
    return (bench){arena_open(job), bits};
}

void release_ball_caches(void)
{
    flint_cleanup();
}

/* Arb's zero is all zero bits, so an arena's blocks need no initialisation. */
typedef struct {
    size_t count;
    acb_struct items[];
} ball_block;

static void release_balls(void *data)
{
    ball_block *block = data;
    for (size_t k = 0; k < block->count; k++)
        acb_clear(block->items + k);
}

acb_ptr new_balls(bench b, size_t count)
{
    ball_block *block = arena_alloc(b.arena, 1, sizeof *block + count * sizeof(acb_struct));
    block->count = count;
    arena_on_clear(b.arena, release_balls, block);
    return block->items;
}

typedef struct {
    size_t count;
    mag_struct items[];
} bound_block;

static void release_bounds(void *data)
{
    bound_block *block = data;
    for (size_t k = 0; k < block->count; k++)
        mag_clear(block->items + k);
}

mag_ptr new_bounds(bench b, size_t count)
{
    bound_block *block = arena_alloc(b.arena, 1, sizeof *block + count * sizeof(mag_struct));
    block->count = count;
    arena_on_clear(b.arena, release_bounds, block);
    return block->items;
}

static void release_matrix(void *matrix)
{
    acb_mat_clear(matrix);
}

acb_mat_struct *new_matrix(bench b, size_t rows, size_t columns)
{
    acb_mat_struct *matrix = NEW(b.arena, acb_mat_struct, 1);
    acb_mat_init(matrix, (slong)rows, (slong)columns);
    arena_on_clear(b.arena, release_matrix, matrix);
    return matrix;
}

acb_ptr ball_of(bench b, cplx value)
{
    acb_ptr made = new_balls(b, 1);
    acb_set_d_d(made, creal(value), cimag(value));
    return made;
}

acb_ptr balls_of(bench b, const double *values, size_t count)
{
    acb_ptr made = new_balls(b, count);
    for (size_t k = 0; k < count; k++)
        acb_set_d(made + k, values[k]);
    return made;
}

acb_ptr ball_around(bench b, cplx center, double radius)
{
    acb_ptr made = ball_of(b, center);
    mag_set_d(arb_radref(acb_realref(made)), isnan(radius) ? INFINITY : radius);
    if (cimag(center) != 0)
        mag_set(arb_radref(acb_imagref(made)), arb_radref(acb_realref(made)));
    return made;
}

acb_ptr ball_between(bench b, hk_interval ends)
{
    acb_ptr made = ball_of(b, ends.low);
    acb_union(made, made, ball_of(b, ends.high), b.bits);
    return made;
}

typedef void binary_fn(acb_t result, const acb_t x, const acb_t y, slong bits);

static acb_ptr combined(bench b, binary_fn *combine, acb_srcptr x, acb_srcptr y)
{
    acb_ptr result = new_balls(b, 1);
    combine(result, x, y, b.bits);
    return result;
}

acb_ptr ball_sum(bench b, acb_srcptr x, acb_srcptr y)
{
    return combined(b, acb_add, x, y);
}

acb_ptr ball_difference(bench b, acb_srcptr x, acb_srcptr y)
{
    return combined(b, acb_sub, x, y);
}

acb_ptr ball_product(bench b, acb_srcptr x, acb_srcptr y)
{
    return combined(b, acb_mul, x, y);
}

acb_ptr ball_quotient(bench b, acb_srcptr x, acb_srcptr y)
{
    return combined(b, acb_div, x, y);
}

acb_ptr ball_scaled(bench b, acb_srcptr x, cplx factor)
{
    return ball_product(b, x, ball_of(b, factor));
}

acb_ptr ball_real(bench b, acb_srcptr x)
{
    acb_ptr part = new_balls(b, 1);
    acb_set_arb(part, acb_realref(x));
    return part;
}

acb_ptr ball_imaginary(bench b, acb_srcptr x)
{
    acb_ptr part = new_balls(b, 1);
    acb_set_arb(part, acb_imagref(x));
    return part;
}

acb_ptr ball_conjugate(bench b, acb_srcptr x)
{
    acb_ptr conjugate = new_balls(b, 1);
    acb_conj(conjugate, x);
    return conjugate;
}

acb_ptr ball_norm2(bench b, acb_srcptr x)
{
    return ball_real(b, ball_product(b, x, ball_conjugate(b, x)));
}

acb_ptr ball_dot(bench b, size_t count, acb_srcptr x, acb_srcptr y)
{
    acb_ptr sum = new_balls(b, 1);
    acb_dot(sum, NULL, 0, x, 1, y, 1, (slong)count, b.bits);
    return sum;
}

acb_ptr ball_turn(bench b)
{
    acb_ptr turn = new_balls(b, 1);
    acb_const_pi(turn, b.bits);
    acb_mul_2exp_si(turn, turn, 1);
    return turn;
}

acb_ptr ball_solve(bench b, const acb_mat_t matrix, acb_srcptr vector)
{
    size_t n = (size_t)acb_mat_nrows(matrix);
    acb_mat_struct *right = new_matrix(b, n, 1), *left = new_matrix(b, n, 1);
    for (size_t i = 0; i < n; i++)
        acb_set(acb_mat_entry(right, i, 0), vector + i);
    if (!acb_mat_is_finite(matrix) || !acb_mat_solve(left, matrix, right, b.bits))
        return NULL;
    acb_ptr solution = new_balls(b, n);
    for (size_t i = 0; i < n; i++)
        acb_swap(solution + i, acb_mat_entry(left, i, 0));
    return solution;
}

cplx ball_middle(acb_srcptr x)
{
    return cplx_of(arf_get_d(arb_midref(acb_realref(x)), ARF_RND_NEAR),
                   arf_get_d(arb_midref(acb_imagref(x)), ARF_RND_NEAR));
}

int ball_sign(acb_srcptr x)
{
    return arb_is_positive(acb_realref(x)) - arb_is_negative(acb_realref(x));
}

hk_interval ball_interval(acb_srcptr x)
{
    if (arb_is_zero(acb_realref(x)))
        return (hk_interval){0, 0};
    if (!arb_is_finite(acb_realref(x)))
        return (hk_interval){-INFINITY, INFINITY};
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, acb_realref(x), DBL_MANT_DIG);
    double low = arf_get_d(end, ARF_RND_FLOOR);
    arb_get_ubound_arf(end, acb_realref(x), DBL_MANT_DIG);
    double high = arf_get_d(end, ARF_RND_CEIL);
    arf_clear(end);
    return (hk_interval){nextafter(low, -INFINITY), nextafter(high, INFINITY)};
}
