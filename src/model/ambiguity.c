#include "model/ambiguity.h"

#include <string.h>

/* Tokens spelled out one by one, as some may be pieces of a split name. */
static const char *shown(arena *arena, const token *first, const token *last)
{
    enum { MOST_SHOWN = 40 };
    text words = text_new(arena);
    for (const token *next = first; next <= last && next < first + MOST_SHOWN; next++) {
        bool apart = next->spaced ||
                     (next->kind == TOKEN_NAME && next > first && next[-1].kind == TOKEN_NAME);
        text_put(&words, next > first && apart ? " " : "");
        if (next->size == 0 && !next->text)
            text_append(&words, &next->kind, 1);
        else
            text_put(&words, token_written(arena, next));
    }
    return words.bytes;
}

static const char *factor_shown(arena *arena, const token *factor)
{
    if (factor->kind == TOKEN_END)
        return "";
    const token *last = factor->kind == TOKEN_NAME && factor[1].kind == '(' ? factor + 1 : factor;
    return shown(arena, factor, last->kind == '(' ? closing_bracket(last) : last);
}

static bool is_whole_number(const token *number)
{
    return number->kind == TOKEN_NUMBER && !number->text[strspn(number->text, "0123456789")];
}

void refuse_doubtful_factor(arena *arena, const token *divisor, const token *factor,
                            bool after_number)
{
    const token *inner = factor + 1;
    inner += factor->kind == '(' && (inner->kind == '-' || inner->kind == '+');
    if (factor->kind == TOKEN_NUMBER)
        fail_at(arena->job, factor->place,
                "is %s a factor, an exponent, or more digits of what comes before? Write * or ^ "
                "before it, or remove the space",
                factor->text);
    if (factor->kind == '(' && inner->kind == TOKEN_NUMBER && inner[1].kind == ')')
        fail_at(arena->job, factor->place,
                "is %s a factor, or an equation's number or a fixed time? Write * before a factor; "
                "remove an equation's number; a time must be t minus a delay",
                factor_shown(arena, factor));
    if (factor->shape == SHAPE_FRACTION && after_number && is_whole_number(factor - 1) &&
        is_whole_number(factor + 2) && factor[3].kind == ')' && is_whole_number(factor + 6) &&
        factor[7].kind == ')')
        fail_at(arena->job, factor->place,
                "is this a mixed number or a product? Write %s + %s/%s or %s*%s/%s",
                factor[-1].text, factor[2].text, factor[6].text, factor[-1].text, factor[2].text,
                factor[6].text);
    if (!divisor)
        return;
    const char *below = shown(arena, divisor, factor - 1), *after = factor_shown(arena, factor);
    fail_at(arena->job, factor->place,
            "does %s belong to the divisor? Write .../(%s*%s) if so, and .../%s*%s if not", after,
            below, after, below, after);
}

void refuse_factor_after_exponent(arena *arena, const token *base, const token *sign,
                                  const token *factor)
{
    const char *start = shown(arena, base, sign - 1), *exponent = shown(arena, sign, factor - 1);
    const char *after = factor_shown(arena, factor);
    fail_at(arena->job, factor->place,
            "does %s belong to the exponent? Write %s(%s*%s) if so, and %s(%s)*%s if not", after,
            start, exponent, after, start, exponent, after);
}

void refuse_open_argument(arena *arena, const token *function, const token *first,
                          const token *next)
{
    bool is_sign = next->kind == '^' || next->kind == '/' || next->kind == '*';
    const char *name = token_written(arena, function), *argument = shown(arena, first, next - 1);
    const char *rest =
        formatted(arena, "%c%s", is_sign ? next->kind : ' ', factor_shown(arena, next + is_sign));
    fail_at(arena->job, next->place,
            "where does the argument of %s end? Write %s(%s%s) or %s(%s)%s", name, name, argument,
            rest, name, argument, rest);
}

void refuse_time_after_parameter(arena *arena, const token *name)
{
    if (name[1].kind != '(' || !is_name(name + 2, "t"))
        return;
    const char *plain = token_written(arena, name), *bracket = factor_shown(arena, name + 1);
    fail_at(arena->job, name[1].place,
            "%s is no state, so is %s its time or a factor? Write %s alone, or %s*%s; to make it "
            "a state, give it an equation",
            plain, bracket, plain, plain, bracket);
}

void refuse_flattened_powers(arena *arena, const token *line)
{
    for (const token *next = line; next->kind != TOKEN_END; next++) {
        if (!is_whole_number(next) || !starts_with(next->text, "10"))
            continue;
        bool after_times = next > line + 1 && next[-1].kind == '*' && next[-2].kind == TOKEN_NUMBER;
        const char *rest = next->text + 2;
        if (!*rest && next[1].kind == '-' && is_whole_number(next + 2) && !next[2].spaced &&
            (!next[1].spaced || after_times))
            fail_at(arena->job, next->place,
                    "is this a power of ten or a difference? Write 10^(-%s), or 10 - %s",
                    next[2].text, next[2].text);
        bool typeset = after_times && !strchr("*\\", *next[-1].place.at);
        if (typeset && *rest > '0' && strlen(rest) <= 2)
            fail_at(arena->job, next->place,
                    "is this a power of ten or the number %s? Write 10^%s, or *%s", next->text,
                    rest, next->text);
    }
}
