#include "report/polynomial.h"

#include <string.h>

enum { MOST_MONOMIALS = 60 };

bool same_exponential(const monomial *a, const monomial *b)
{
    return memcmp(a->lags, b->lags, sizeof a->lags) == 0;
}

static int in_reading_order(const void *first, const void *second)
{
    const monomial *a = first, *b = second;
    for (size_t k = MOST_EXPANDED_LAGS; k-- > 0;)
        if (a->lags[k] != b->lags[k])
            return a->lags[k] - b->lags[k];
    return a->lambda != b->lambda ? b->lambda - a->lambda : b->mode_squared - a->mode_squared;
}

static void collect_like_terms(polynomial *p)
{
    SORT(*p, in_reading_order);
    size_t count = 0;
    for (size_t k = 0; k < p->count;) {
        monomial sum = p->items[k];
        for (k++; k < p->count && in_reading_order(&sum, &p->items[k]) == 0; k++) {
            sum.value += p->items[k].value;
            sum.size += p->items[k].size;
        }
        if (fabs(sum.value) > 1e-12 * sum.size)
            p->items[count++] = sum;
    }
    p->count = count;
}

static void add_multiple(arena *arena, polynomial *sum, polynomial p, monomial factor)
{
    FOR_EACH (term, p) {
        monomial product = {term->value * factor.value,
                            term->size * fabs(factor.value),
                            (uint8_t)(term->lambda + factor.lambda),
                            (uint8_t)(term->mode_squared + factor.mode_squared),
                            {0}};
        for (size_t k = 0; k < MOST_EXPANDED_LAGS; k++)
            product.lags[k] = (uint8_t)(term->lags[k] + factor.lags[k]);
        PUSH(arena, *sum, product);
    }
}

/* Laplace's expansion: minors[S] is the determinant of the first |S| rows and the columns in S. */
polynomial expand_determinant(arena *arena, const characteristic *c)
{
    FOR_EACH (term, c->terms)
        if (term->lag != DIFFUSION_LAG && term->lag >= MOST_EXPANDED_LAGS)
            return (polynomial){0};
    if (c->n > LARGEST_EXPANDED)
        return (polynomial){0};
    unsigned all = (1U << c->n) - 1;
    polynomial *minors = NEW(arena, polynomial, all + 1);
    PUSH(arena, minors[0], (monomial){.value = 1, .size = 1});
    for (unsigned columns = 1; columns <= all; columns++) {
        unsigned row = (unsigned)__builtin_popcount(columns) - 1;
        for (unsigned j = 0; j < c->n; j++) {
            if (!(columns >> j & 1))
                continue;
            double sign = __builtin_popcount(columns >> j) % 2 ? 1 : -1;
            polynomial minor = minors[columns ^ 1U << j];
            if (j == row)
                add_multiple(arena, &minors[columns], minor,
                             (monomial){.value = sign, .lambda = 1});
            FOR_EACH (entry, c->coefficients) {
                size_t lag = c->terms.items[entry->term].lag;
                monomial factor = {.value = -sign * entry->value,
                                   .mode_squared = lag == DIFFUSION_LAG};
                if (lag != DIFFUSION_LAG && lag > 0)
                    factor.lags[lag] = 1;
                if (entry->row == row && entry->column == j)
                    add_multiple(arena, &minors[columns], minor, factor);
            }
        }
        collect_like_terms(&minors[columns]);
    }
    return minors[all].count <= MOST_MONOMIALS ? minors[all] : (polynomial){0};
}

polynomial frequency_equation(arena *arena, polynomial determinant, size_t mode)
{
    polynomial equation = {0};
    if (!determinant.items)
        return equation;
    const monomial *first = determinant.items, *last = first + determinant.count - 1;
    if (same_exponential(first, last))
        return equation;
    FOR_EACH (a, determinant) {
        if (!same_exponential(a, first) && !same_exponential(a, last))
            return (polynomial){0};
        FOR_EACH (b, determinant) {
            /* (i omega)^j times the conjugate of (i omega)^k; odd j - k cancel in pairs. */
            int gap = a->lambda - b->lambda;
            double value =
                a->value * b->value * pow((double)mode, 2 * (a->mode_squared + b->mode_squared));
            value *= (gap % 4 ? -1 : 1) * (same_exponential(a, first) ? 1 : -1);
            if (same_exponential(a, b) && gap % 2 == 0)
                PUSH(arena, equation,
                     (monomial){.value = value,
                                .size = fabs(value),
                                .lambda = (uint8_t)(a->lambda + b->lambda)});
        }
    }
    collect_like_terms(&equation);
    return equation;
}
