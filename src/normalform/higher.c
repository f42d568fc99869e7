/* On the manifold the state is the sum of H_m z^m over monomials m in z1, conj z1, z2, conj z2, and
 * the past state is that sum at the past z. Each order gives Delta H_m = R_m, where R_m holds lower
 * orders only; where Delta is singular, p R_m is a coefficient of the normal form. */
#include "normalform/higher.h"

#include <stdlib.h>

/* Four powers, a hexadecimal digit each, so that monomials multiply by adding: 0x2100 is z1^2 conj
 * z1. */
typedef unsigned powers;
enum { FIRST_SQUARED = 0x1100 };

typedef struct {
    size_t mode;
    estimate *sum;
    wave wave;
} part;
typedef LIST(part) part_list;

typedef struct {
    powers monomial;
    part_list parts;  /* one for each spatial mode */
    cplx coefficient; /* of the normal form, if it is resonant */
} order;

typedef struct {
    const expansion *e;
    oscillation critical[2];
    eigenpair pairs[2];
    LIST(const order *) known;
    bool is_sound;
} manifold;

static int power_of(powers m, int variable)
{
    return (int)(m >> (12 - 4 * variable) & 15);
}

static int degree_of(powers m)
{
    return power_of(m, 0) + power_of(m, 1) + power_of(m, 2) + power_of(m, 3);
}

static bool divides(powers factor, powers m)
{
    return (((m | 0x8888) - factor) & 0x8888) == 0x8888;
}

static const order *order_for(manifold *w, powers m);

static part *part_in(const manifold *w, part_list *parts, size_t mode)
{
    FOR_EACH (known, *parts)
        if (known->mode == mode)
            return known;
    PUSH(w->e->arena, *parts,
         (part){.mode = mode, .sum = NEW(w->e->arena, estimate, w->e->dynamics->n)});
    return &parts->items[parts->count - 1];
}

/* A product of cosines is the mean of the cosines of all signed sums of their modes. */
static void add_over_modes(const manifold *w, const order *const *factors, size_t count,
                           size_t chosen, wave *waves, long mode, double weight, part_list *sums)
{
    if (chosen == count) {
        add_form(w->e, part_in(w, sums, (size_t)labs(mode))->sum, weight, count, waves);
        return;
    }
    FOR_EACH (next, factors[chosen]->parts) {
        waves[chosen] = next->wave;
        bool splits = chosen > 0 && next->mode > 0;
        for (long sign = 1; sign >= (splits ? -1 : 1); sign -= 2)
            add_over_modes(w, factors, count, chosen + 1, waves, mode + sign * (long)next->mode,
                           splits ? weight / 2 : weight, sums);
    }
}

/* Each way to write a monomial as a product of two or more, in falling order; k equal factors
 * divide the weight by k!. */
static void add_products(manifold *w, powers rest, const order **factors, size_t count,
                         double weight, part_list *sums)
{
    if (rest == 0) {
        wave waves[HIGHEST_FORM];
        add_over_modes(w, factors, count, 0, waves, 0, weight, sums);
        return;
    }
    for (powers next = count ? factors[count - 1]->monomial : rest - 1; next > 0; next--) {
        if ((next & 0x8888) || !divides(next, rest))
            continue;
        factors[count] = order_for(w, next);
        size_t equal = 1;
        while (equal <= count && factors[count - equal] == factors[count])
            equal++;
        add_products(w, rest - next, factors, count + 1, weight / (double)equal, sums);
    }
}

static cplx *multiple_of(const manifold *w, const cplx *vector, cplx factor)
{
    cplx *product = NEW(w->e->arena, cplx, w->e->dynamics->n);
    for (size_t i = 0; i < w->e->dynamics->n; i++)
        product[i] = factor * vector[i];
    return product;
}

/* z^a conj z^b turns faster by (a c1 + b conj c1)|z|^2, which makes the past of each H a polynomial
 * in theta at the orders above it. Only the first oscillation is taken so far. */
static void add_drift(manifold *w, powers m, cplx exponent, part_list *sums)
{
    if (m == 0x2100 || (m & 0xFF) || !divides(FIRST_SQUARED, m) || m == FIRST_SQUARED)
        return;
    powers lower = m - FIRST_SQUARED;
    cplx c1 = order_for(w, 0x2100)->coefficient,
         drift = power_of(lower, 0) * c1 + power_of(lower, 1) * conj(c1);
    const order *below = order_for(w, lower);
    FOR_EACH (source, below->parts) {
        part *target = part_in(w, sums, source->mode);
        target->wave = (wave){multiple_of(w, source->wave.vector, 0), exponent,
                              .by_theta = multiple_of(w, source->wave.vector, drift)};
        if (m == 0x3200 && source->mode == w->critical[0].mode)
            target->wave.by_theta_squared = multiple_of(w, w->pairs[0].phi.vector, c1 * c1 / 2);
        add_form(w->e, target->sum, 1, 1, &target->wave);
        for (size_t i = 0; i < w->e->dynamics->n; i++)
            target->sum[i].value -= target->wave.by_theta[i];
    }
}

/* At a root, the mean of the solutions just beside it solves Delta H = R - c Delta' q, up to a
 * multiple of q, which changes no real part where Re c1 = 0. */
static void solve_resonant(manifold *w, part *target, cplx exponent, cplx c1)
{
    wave sides[2];
    for (int side = 0; side < 2; side++)
        w->is_sound &= solve_in_mode(w->e, target->mode, exponent * (side ? 1 + 1e-5 : 1 - 1e-5),
                                     target->sum, &sides[side]);
    cplx *mean = NEW(w->e->arena, cplx, w->e->dynamics->n);
    const cplx *q = w->pairs[0].phi.vector;
    target->wave = (wave){mean, exponent, .by_theta = multiple_of(w, q, c1)};
    for (size_t i = 0; i < w->e->dynamics->n && w->is_sound; i++)
        mean[i] = (sides[0].vector[i] + sides[1].vector[i]) / 2;
}

static void solve_order(manifold *w, order *made)
{
    powers m = made->monomial;
    int turns[2] = {power_of(m, 0) - power_of(m, 1), power_of(m, 2) - power_of(m, 3)};
    cplx exponent = I * (turns[0] * w->critical[0].omega + turns[1] * w->critical[1].omega);
    const order *factors[HIGHEST_FORM];
    add_products(w, m, factors, 0, 1, &made->parts);
    add_drift(w, m, exponent, &made->parts);
    int own = turns[0] == 1 && turns[1] == 0 ? 0 : turns[0] == 0 && turns[1] == 1 ? 1 : -1;
    bool is_last = own >= 0 && (m != 0x2100 || w->critical[1].omega > 0);
    FOR_EACH (next, made->parts) {
        wave solution = {.vector = multiple_of(w, w->pairs[0].phi.vector, 0)};
        bool is_resonant = own >= 0 && next->mode == w->critical[own].mode;
        if (is_resonant)
            made->coefficient = project(w->e, &w->pairs[own], next->sum).value;
        if (is_resonant && !is_last) {
            solve_resonant(w, next, exponent, made->coefficient);
        } else {
            w->is_sound &=
                is_last || solve_in_mode(w->e, next->mode, exponent, next->sum, &solution);
            next->wave.vector = solution.vector;
            next->wave.exponent = exponent;
        }
    }
}

static const order *order_for(manifold *w, powers m)
{
    FOR_EACH (known, w->known)
        if ((*known)->monomial == m)
            return *known;
    order *made = NEW(w->e->arena, order, 1);
    made->monomial = m;
    powers mirrored = (m & 0xF0F0) >> 4 | (m & 0x0F0F) << 4;
    if (mirrored > m) {
        const order *twin = order_for(w, mirrored);
        FOR_EACH (next, twin->parts)
            PUSH(w->e->arena, made->parts,
                 (part){.mode = next->mode, .wave = conjugate_wave(w->e, next->wave)});
    } else if (degree_of(m) == 1) {
        PUSH(w->e->arena, made->parts,
             (part){.mode = w->critical[m != 0x1000].mode, .wave = w->pairs[m != 0x1000].phi});
    } else {
        solve_order(w, made);
    }
    PUSH(w->e->arena, w->known, made);
    return made;
}

double second_lyapunov(const expansion *e, oscillation critical)
{
    manifold w = {.e = e, .critical = {critical}, .is_sound = true};
    if (!eigenpair_at(e, critical.mode, critical.omega, &w.pairs[0]))
        return NAN;
    double l2 = creal(order_for(&w, 0x3200)->coefficient) / critical.omega;
    return w.is_sound ? l2 : NAN;
}

void double_hopf_ratios(const expansion *e, const oscillation pair[2], double *theta, double *delta)
{
    manifold w = {.e = e, .critical = {pair[0], pair[1]}, .is_sound = true};
    *theta = *delta = NAN;
    if (!eigenpair_at(e, pair[0].mode, pair[0].omega, &w.pairs[0]) ||
        !eigenpair_at(e, pair[1].mode, pair[1].omega, &w.pairs[1]))
        return;
    double first =
        creal(order_for(&w, 0x1011)->coefficient) / creal(order_for(&w, 0x0021)->coefficient);
    double second =
        creal(order_for(&w, 0x1110)->coefficient) / creal(order_for(&w, 0x2100)->coefficient);
    *theta = w.is_sound ? first : NAN;
    *delta = w.is_sound ? second : NAN;
}
