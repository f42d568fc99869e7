#include "claims/printed.h"

#include "certify/evaluate.h"
#include "model/parser.h"

#include <string.h>

enum { LONGEST_PHRASE = 100 };

typedef struct {
    model *model;
    const token *first, *end;
    bool may_be_complex;
} phrase;

static bool is_imaginary_unit(const phrase *p, const token *next)
{
    return p->may_be_complex && (is_word(next, "i") || is_word(next, "j"));
}

/* The same digits, all zero but the last, which is 1. */
static const char *last_unit(arena *arena, const char *digits)
{
    char *unit = substring(arena, digits, strlen(digits));
    size_t size = strcspn(unit, "eE");
    for (size_t k = 0; k < size; k++)
        unit[k] = (char)(unit[k] == '.' ? '.' : k + 1 == size ? '1' : '0');
    return unit;
}

static void put(arena *arena, token_list *tokens, const token *near, char kind, const char *text)
{
    PUSH(arena, *tokens,
         (token){
             .kind = kind, .shape = '(', .place = near->place, .size = near->size, .text = text});
}

/* The value with a number in place of i, and with `raised`, unless NULL, one unit larger. */
static expr value_with(const phrase *p, const char *for_i, const token *raised)
{
    arena *arena = p->model->arena;
    token_list tokens = {0};
    for (const token *next = p->first; next < p->end; next++) {
        if (is_imaginary_unit(p, next)) {
            if (next > p->first && strchr("0a)", next[-1].kind))
                put(arena, &tokens, next, '*', NULL);
            put(arena, &tokens, next, TOKEN_NUMBER, for_i);
            if (next + 1 < p->end && strchr("0a(", next[1].kind))
                put(arena, &tokens, next, '*', NULL);
        } else if (next == raised) {
            put(arena, &tokens, next, '(', NULL);
            PUSH(arena, tokens, *next);
            put(arena, &tokens, next, '+', NULL);
            put(arena, &tokens, next, TOKEN_NUMBER, last_unit(arena, next->text));
            put(arena, &tokens, next, ')', NULL);
        } else {
            PUSH(arena, tokens, *next);
        }
    }
    put(arena, &tokens, p->end, TOKEN_END, NULL);
    expr value = parse_constant(p->model->scope, tokens.items, NULL, "a claimed value");
    if (!isfinite(model_value(p->model, value)))
        fail_at(arena->job, p->first->place, "a claimed value must be a finite number");
    return value;
}

static void parts_of(const phrase *p, const token *raised, expr parts[2])
{
    parts[0] = value_with(p, "0", raised);
    parts[1] = expr_subtract(p->model->graph, value_with(p, "1", raised), parts[0]);
}

static bool is_in_power(const phrase *p, const token *number)
{
    const token *before = number;
    while (before > p->first && strchr("(+-", before[-1].kind))
        before--;
    return number[1].kind == '^' || (before > p->first && before[-1].kind == '^');
}

static void check_is_linear_in_i(const phrase *p, const expr value[2])
{
    double re = model_value(p->model, value[0]), im = model_value(p->model, value[1]);
    if (fabs(model_value(p->model, value_with(p, "2", NULL)) - re - 2 * im) >
        1e-9 * (fabs(re) + fabs(im)))
        fail_at(p->model->arena->job, p->first->place, "write a complex number as in 0.35 - 0.14i");
}

/* A unit may be lost in the rounding of the number that it belongs to, so this is by balls. */
static cplx rough_value(const model *model, const expr parts[2])
{
    bench b = bench_open(model->arena->job, MOST_BITS);
    double values[2];
    for (size_t part = 0; part < 2; part++) {
        acb_srcptr value = enclose_value(b, model, parts[part]);
        values[part] = acb_contains_zero(value) ? 0 : creal(ball_middle(value));
    }
    arena_close(b.arena);
    return cplx_of(values[0], values[1]);
}

/* A number with a point is rounded. So is a whole one, unless it stands in a fraction or formula.
 */
printed parse_printed(model *model, const token *first, const token *end, bool may_be_complex)
{
    graph *g = model->graph;
    phrase p = {model, first, end, may_be_complex};
    if (first == end || end - first > LONGEST_PHRASE)
        fail_at(model->arena->job, first->place, "a number belongs here, such as 1.25 or 1/24");
    printed number = {.written = tokens_written(model->arena, first, end - 1)};
    parts_of(&p, NULL, number.value);
    bool is_formula = false;
    for (const token *next = first; next < end; next++) {
        number.has_imaginary_part |= is_imaginary_unit(&p, next);
        is_formula |=
            next->kind == '/' || (next->kind == TOKEN_NAME && !is_imaginary_unit(&p, next));
    }
    check_is_linear_in_i(&p, number.value);
    for (const token *next = first; next < end; next++) {
        if (next->kind != TOKEN_NUMBER || is_in_power(&p, next) ||
            (is_formula && !strchr(next->text, '.')))
            continue;
        number.is_whole = end - first <= 2 && !is_formula && !strpbrk(next->text, ".eE");
        expr change[2];
        parts_of(&p, next, change);
        for (size_t part = 0; part < 2; part++)
            change[part] = expr_subtract(g, change[part], number.value[part]);
        cplx size = rough_value(model, change);
        for (size_t part = 0; part < 2; part++) {
            int sign = sign_of(part ? cimag(size) : creal(size));
            if (sign)
                number.unit[part] =
                    (sign > 0 ? expr_add : expr_subtract)(g, number.unit[part], change[part]);
        }
    }
    number.rough = rough_value(model, number.value);
    if (number.has_imaginary_part && number.unit[0] == ZERO && creal(number.rough) == 0)
        number.unit[0] = number.unit[1];
    number.rough_unit = rough_value(model, number.unit);
    return number;
}
