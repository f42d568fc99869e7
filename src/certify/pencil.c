#include "certify/pencil.h"

#include "spectrum/linearise.h"

static pencil pencil_from(bench b, const dynamics *d, acb_srcptr output)
{
    pencil p = {.n = d->n, .lag_count = d->delays.count};
    FOR_EACH (entry, d->jacobian) {
        tap tap = d->taps.items[entry->column];
        if (!acb_is_zero(output++))
            PUSH(b.arena, p.entries, (ball_entry){entry->row, tap.state, tap.lag, output - 1});
    }
    FOR_EACH (entry, d->diffusion)
        if (!acb_is_zero(output++))
            PUSH(b.arena, p.diffusion, (ball_entry){entry->row, entry->column, 0, output - 1});
    p.delays = output;
    return p;
}

pencil pencil_at(bench b, resting_point point)
{
    dynamics *d = point.steady->dynamics;
    pencil p =
        pencil_from(b, d, tape_enclose(b, linear_tape(d, false), inputs_at_point(b, point, 0)));
    FOR_EACH (law, point.steady->laws)
        for (size_t j = 0; j < p.n; j++)
            if (law->weights[j] != 0)
                PUSH(b.arena, p.entries,
                     (ball_entry){law->pivot, j, 0, ball_of(b, -law->weights[j])});
    return p;
}

pencil pencil_of_mode(bench b, const pencil *uniform, size_t mode)
{
    pencil p = *uniform;
    p.entries.items = COPY(b.arena, ball_entry, p.entries.items, p.entries.count);
    p.entries.capacity = p.entries.count;
    for (size_t k = 0; k < p.diffusion.count && mode > 0; k++) {
        ball_entry entry = p.diffusion.items[k];
        entry.value = ball_scaled(b, entry.value, square((double)mode));
        PUSH(b.arena, p.entries, entry);
    }
    return p;
}

pencil pencil_rate(bench b, resting_point point, size_t by)
{
    dynamics *d = point.steady->dynamics;
    acb_ptr inputs = inputs_at_point(b, point, 1), direction = inputs + d->inputs.count;
    acb_set_si(direction, by == d->n);
    for (size_t i = 0; i < d->taps.count; i++)
        acb_set_si(direction + MOST_FREE + i, d->taps.items[i].state == by);
    const tape *tape = linear_tape(d, true);
    return pencil_from(b, d, tape_enclose(b, tape, inputs) + tape->output_count / 2);
}

bool pencil_is_finite(const pencil *p)
{
    bool is_finite = true;
    FOR_EACH (entry, p->entries)
        is_finite &= acb_is_finite(entry->value) != 0;
    FOR_EACH (entry, p->diffusion)
        is_finite &= acb_is_finite(entry->value) != 0;
    for (size_t k = 0; k < p->lag_count; k++)
        is_finite &= acb_is_finite(p->delays + k) != 0;
    return is_finite;
}

delta delta_at(bench b, const pencil *p, acb_srcptr lambda, acb_srcptr theta)
{
    acb_ptr factors = new_balls(b, p->lag_count);
    for (size_t k = 0; k < p->lag_count; k++) {
        acb_submul(factors + k, lambda, p->delays + k, b.bits);
        if (theta && p->multiples)
            arb_submul_ui(acb_imagref(factors + k), acb_realref(theta), p->multiples[k], b.bits);
        acb_exp(factors + k, factors + k, b.bits);
    }
    return (delta){p, lambda, factors};
}

acb_mat_struct *delta_matrix(bench b, delta d)
{
    acb_mat_struct *matrix = new_matrix(b, d.pencil->n, d.pencil->n);
    for (size_t i = 0; i < d.pencil->n; i++)
        acb_set(acb_mat_entry(matrix, i, i), d.lambda);
    FOR_EACH (entry, d.pencil->entries)
        acb_submul(acb_mat_entry(matrix, entry->row, entry->column), entry->value,
                   d.factors + entry->lag, b.bits);
    return matrix;
}

acb_ptr delta_determinant(bench b, delta d)
{
    acb_ptr determinant = new_balls(b, 1);
    acb_mat_det(determinant, delta_matrix(b, d), b.bits);
    return determinant;
}

cplx *rough_inverse(arena *arena, delta d)
{
    size_t n = d.pencil->n;
    cplx *matrix = NEW(arena, cplx, 2 * n * n), *inverse = matrix + n * n;
    for (size_t i = 0; i < n; i++)
        matrix[i + i * n] = ball_middle(d.lambda);
    FOR_EACH (entry, d.pencil->entries)
        matrix[entry->row + entry->column * n] -=
            ball_middle(entry->value) * ball_middle(d.factors + entry->lag);
    return complex_invert(n, matrix, NEW(arena, int, n), inverse) != 0 ? inverse : NULL;
}

/* The inverse's diagonal is a large multiple of q_i p_i, whatever the states' units. */
size_t choose_pivot(bench b, const pencil *p, double omega, double theta)
{
    const cplx *inverse = rough_inverse(
        b.arena, delta_at(b, p, ball_of(b, cplx_of(1e-9 * omega, omega)), ball_of(b, theta)));
    size_t pivot = 0, stride = p->n + 1;
    for (size_t i = 1; i < p->n && inverse; i++)
        pivot = norm2(inverse[i * stride]) > norm2(inverse[pivot * stride]) ? i : pivot;
    return pivot;
}

/* The vector that is 1 at the pivot and that every other row annihilates. */
static acb_ptr null_vector(bench b, const acb_mat_t matrix, size_t pivot)
{
    size_t n = (size_t)acb_mat_nrows(matrix);
    acb_mat_struct *minor = new_matrix(b, n - 1, n - 1);
    acb_ptr column = new_balls(b, n), vector = new_balls(b, n);
    for (size_t i = 0; i + 1 < n; i++) {
        acb_neg(column + i, acb_mat_entry(matrix, i + (i >= pivot), pivot));
        for (size_t j = 0; j + 1 < n; j++)
            acb_set(acb_mat_entry(minor, i, j),
                    acb_mat_entry(matrix, i + (i >= pivot), j + (j >= pivot)));
    }
    acb_srcptr others = ball_solve(b, minor, column);
    for (size_t i = 0; i + 1 < n && others; i++)
        acb_set(vector + i + (i >= pivot), others + i);
    acb_one(vector + pivot);
    return others ? vector : NULL;
}

bool complement_at(bench b, delta d, size_t pivot, complement *found)
{
    size_t n = d.pencil->n;
    acb_mat_struct *matrix = delta_matrix(b, d), *transposed = new_matrix(b, n, n);
    acb_mat_transpose(transposed, matrix);
    *found =
        (complement){d, NULL, null_vector(b, transposed, pivot), null_vector(b, matrix, pivot)};
    if (found->p && found->q)
        found->s = ball_dot(b, n, acb_mat_entry(matrix, pivot, 0), found->q);
    return found->s != NULL;
}

/* p A_k e_k q, for each lag. */
static acb_ptr couplings(bench b, const complement *c, const pencil *p)
{
    acb_ptr sums = new_balls(b, p->lag_count), product = new_balls(b, 1);
    FOR_EACH (entry, p->entries) {
        acb_mul(product, c->p + entry->row, entry->value, b.bits);
        acb_addmul(sums + entry->lag, product, c->q + entry->column, b.bits);
    }
    for (size_t k = 0; k < p->lag_count; k++)
        acb_mul(sums + k, sums + k, c->delta.factors + k, b.bits);
    return sums;
}

acb_ptr complement_by_lambda(bench b, const complement *c)
{
    const pencil *p = c->delta.pencil;
    return ball_sum(b, ball_dot(b, p->n, c->p, c->q),
                    ball_dot(b, p->lag_count, p->delays, couplings(b, c, p)));
}

acb_ptr complement_by_theta(bench b, const complement *c)
{
    const pencil *p = c->delta.pencil;
    acb_ptr sum = new_balls(b, 1), terms = couplings(b, c, p);
    for (size_t k = 0; k < p->lag_count; k++)
        acb_addmul_ui(sum, terms + k, p->multiples[k], b.bits);
    acb_mul_onei(sum, sum);
    return sum;
}

acb_ptr complement_along(bench b, const complement *c, const pencil *rate)
{
    const pencil *p = c->delta.pencil;
    acb_ptr sum = ball_product(b, c->delta.lambda,
                               ball_dot(b, p->lag_count, rate->delays, couplings(b, c, p)));
    acb_srcptr terms = couplings(b, c, rate);
    for (size_t k = 0; k < p->lag_count; k++)
        acb_sub(sum, sum, terms + k, b.bits);
    return sum;
}

void set_parts(acb_mat_t matrix, size_t row, size_t column, acb_srcptr value)
{
    acb_set_arb(acb_mat_entry(matrix, row, column), acb_realref(value));
    acb_set_arb(acb_mat_entry(matrix, row + 1, column), acb_imagref(value));
}
