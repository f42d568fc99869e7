#include <flint/fmpq.h>
#include <flint/fmpq_mpoly.h>

#include "certify/identity.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_UNKNOWNS = 500, MOST_TERMS = 2000, LARGEST_POWER = 32, LARGEST_DECADE = 5000 };

typedef struct {
    fmpq_mpoly_t above, below;
} ratio;

typedef struct {
    fmpq_mpoly_ctx_t ring;
    size_t count;
    ratio *values; /* one for each node, and two for working */
} algebra;

static void release_algebra(void *data)
{
    algebra *a = data;
    for (size_t k = 0; k < a->count; k++) {
        fmpq_mpoly_clear(a->values[k].above, a->ring);
        fmpq_mpoly_clear(a->values[k].below, a->ring);
    }
    fmpq_mpoly_ctx_clear(a->ring);
}

/* The power of ten that a decimal's digits, without their point, are to be multiplied by. */
static long decade_of(const char *digits)
{
    const char *point = strchr(digits, '.'), *end = digits + strcspn(digits, "eE");
    long exponent = *end ? strtol(end + 1, NULL, 10) : 0;
    return labs(exponent / 2) > LARGEST_DECADE ? exponent
                                               : exponent - (point ? end - point - 1 : 0);
}

static bool is_unknown(const graph *graph, node n)
{
    if (n.op == OP_CONSTANT)
        return n.digits && (strcmp(n.digits, "pi") == 0 || decade_of(n.digits) > LARGEST_DECADE ||
                            decade_of(n.digits) < -LARGEST_DECADE);
    if (n.op != OP_POWER)
        return n.op != OP_NEGATE && (n.op < OP_ADD || n.op > OP_DIVIDE);
    node power = graph_node(graph, n.b);
    return power.op != OP_CONSTANT || power.digits || power.value != rint(power.value) ||
           fabs(power.value) > LARGEST_POWER;
}

static void set_constant(arena *arena, const algebra *a, ratio *result, node constant)
{
    text whole = text_new(arena);
    for (const char *next = constant.digits; next && *next && (*next | 0x20) != 'e'; next++)
        text_append(&whole, next, *next != '.');
    int twos = 0;
    double mantissa = ldexp(frexp(constant.value, &twos), 53);
    fmpq_t value, scale;
    fmpq_init(value);
    fmpq_init(scale);
    if (constant.digits)
        fmpz_set_str(fmpq_numref(value), whole.bytes, 10);
    else
        fmpz_set_d(fmpq_numref(value), mantissa);
    fmpq_set_si(scale, constant.digits ? 10 : 2, 1);
    fmpq_pow_si(scale, scale, constant.digits ? decade_of(constant.digits) : twos - 53);
    fmpq_mul(value, value, scale);
    fmpq_mpoly_set_fmpq(result->above, value, a->ring);
    fmpq_clear(scale);
    fmpq_clear(value);
}

/* False once the work would grow beyond reason. */
static bool multiply(const algebra *a, fmpq_mpoly_t result, const fmpq_mpoly_t x,
                     const fmpq_mpoly_t y)
{
    fmpq_mpoly_mul(result, x, y, a->ring);
    return fmpq_mpoly_length(result, a->ring) <= MOST_TERMS &&
           fmpq_height_bits(result->content) <= 100UL * LARGEST_DECADE &&
           fmpq_mpoly_degrees_fit_si(result, a->ring) &&
           fmpq_mpoly_total_degree_si(result, a->ring) <= MOST_TERMS;
}

static bool add(const algebra *a, ratio *result, const ratio *x, const ratio *y, bool subtracts)
{
    ratio *shares = &a->values[a->count - 2], *terms = shares + 1;
    if (!fmpq_mpoly_gcd_cofactors(result->below, shares->above, shares->below, x->below, y->below,
                                  a->ring) ||
        !multiply(a, terms->above, x->above, shares->below) ||
        !multiply(a, terms->below, y->above, shares->above))
        return false;
    (subtracts ? fmpq_mpoly_sub : fmpq_mpoly_add)(result->above, terms->above, terms->below,
                                                  a->ring);
    return multiply(a, result->below, x->below, shares->below);
}

static bool scale_by(const algebra *a, ratio *result, const ratio *factor, bool divides)
{
    return multiply(a, result->above, result->above, divides ? factor->below : factor->above) &&
           multiply(a, result->below, result->below, divides ? factor->above : factor->below) &&
           !fmpq_mpoly_is_zero(result->below, a->ring);
}

/* `result` is 1 at first. */
static bool combine(const algebra *a, ratio *result, operation op, const ratio *x, const ratio *y,
                    double power)
{
    if (op == OP_ADD || op == OP_SUBTRACT)
        return add(a, result, x, y, op == OP_SUBTRACT);
    if (op == OP_NEGATE)
        fmpq_mpoly_set_si(result->above, -1, a->ring);
    bool is_fine = true;
    for (long k = 0; is_fine && k < (op == OP_POWER ? labs(lrint(power)) : 1); k++)
        is_fine = scale_by(a, result, x, op == OP_POWER && power < 0);
    return is_fine &&
           ((op != OP_MULTIPLY && op != OP_DIVIDE) || scale_by(a, result, y, op == OP_DIVIDE));
}

static bool expands_to_zero(arena *arena, const graph *graph, expr_list reached, size_t unknowns)
{
    algebra *a = NEW(arena, algebra, 1);
    a->values = NEW(arena, ratio, reached.count + 2);
    fmpq_mpoly_ctx_init(a->ring, (slong)unknowns + 1, ORD_LEX);
    for (; a->count < reached.count + 2; a->count++) {
        fmpq_mpoly_init(a->values[a->count].above, a->ring);
        fmpq_mpoly_init(a->values[a->count].below, a->ring);
        fmpq_mpoly_one(a->values[a->count].above, a->ring);
        fmpq_mpoly_one(a->values[a->count].below, a->ring);
    }
    arena_on_clear(arena, release_algebra, a);
    for (size_t k = 0; k < reached.count; k++) {
        node n = graph_node(graph, reached.items[k]);
        job_tick(arena->job, 1e4);
        if (is_unknown(graph, n))
            fmpq_mpoly_gen(a->values[k].above, (slong)unknowns--, a->ring);
        else if (n.op == OP_CONSTANT)
            set_constant(arena, a, &a->values[k], n);
        else if (!combine(a, &a->values[k], n.op, &a->values[position_in(reached, n.a)],
                          &a->values[position_in(reached, n.b)], graph_node(graph, n.b).value))
            return false;
    }
    return fmpq_mpoly_is_zero(a->values[reached.count - 1].above, a->ring);
}

bool is_identically_zero(job *job, const graph *graph, expr e)
{
    if (e == ZERO)
        return true;
    arena *scratch = arena_open(job);
    expr_list reached = graph_reach(scratch, graph, &e, 1);
    size_t unknowns = 0;
    FOR_EACH (next, reached)
        unknowns += is_unknown(graph, graph_node(graph, *next));
    bool is_zero = unknowns <= MOST_UNKNOWNS && expands_to_zero(scratch, graph, reached, unknowns);
    arena_close(scratch);
    return is_zero;
}
