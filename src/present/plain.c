#include "present/plain.h"

#include <math.h>
#include <string.h>

void cell(table *table, const char *format, ...)
{
    text content = text_new(table->page->arena);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&content, format, arguments);
    va_end(arguments);
    PUSH(table->page->arena, table->cells, content.bytes);
}

void say_table(const table *table, int indent)
{
    page *page = table->page;
    size_t *widths = NEW(page->arena, size_t, table->columns), pending = 0;
    for (size_t k = 0; k < table->cells.count; k++) {
        size_t width = utf8_width(table->cells.items[k], strlen(table->cells.items[k]));
        widths[k % table->columns] =
            width > widths[k % table->columns] ? width : widths[k % table->columns];
    }
    for (size_t k = 0; k < table->cells.count; k++) {
        const char *content = table->cells.items[k];
        size_t column = k % table->columns;
        pending = column == 0 ? (size_t)indent : pending;
        if (*content) {
            say(page, "%*s%s", (int)pending, "", content);
            pending = 0;
        }
        pending += widths[column] ? widths[column] - utf8_width(content, strlen(content)) + 2 : 0;
        if (column + 1 == table->columns || k + 1 == table->cells.count) {
            say(page, "\n");
            page_flush(page, false);
        }
    }
}

void say_omitted(page *page, size_t count, size_t shown)
{
    if (count > shown)
        say(page, "  ... and %zu more; --csv or --json lists all\n", count - shown);
}

const char *short_number(arena *arena, double value)
{
    return isfinite(value) ? formatted(arena, "%.6g", value + 0.0) : "undefined";
}

const char *short_complex(arena *arena, hk_complex value)
{
    if (!isfinite(value.re + value.im) || value.im == 0)
        return short_number(arena, value.re + value.im);
    return formatted(arena, "%.6g %c %.6gi", value.re + 0.0, value.im < 0 ? '-' : '+',
                     fabs(value.im));
}

const char *named_values(arena *arena, const model *model, const double *values)
{
    enum { MOST_SHOWN = 12 };
    text list = text_new(arena);
    size_t n = model->states.count, shown = n > MOST_SHOWN ? MOST_SHOWN / 2 : n;
    for (size_t i = 0; i < shown; i++)
        text_printf(&list, "%s%s = %s", i ? "  " : "", model->states.items[i].label.name,
                    short_number(arena, values[i]));
    if (shown < n)
        text_printf(&list, "  ... (%zu more; --json has all)", n - shown);
    return list.bytes;
}

const char *kind_word(hk_equilibrium_kind kind)
{
    static const char *const WORDS[] = {"positive", "boundary", "other"};
    return WORDS[kind];
}

const char *stability_word(hk_stability stability)
{
    static const char *const WORDS[] = {"stable", "unstable", "marginal", "undecided"};
    return WORDS[stability];
}

const char *stability_phrase(arena *arena, hk_stability stability, long unstable)
{
    if (stability == HK_MARGINAL)
        return "marginal: a root lies on the axis, so the linearisation cannot decide";
    if (unstable == HK_COUNT_INFINITE)
        return "unstable in infinitely many modes";
    if (unstable > 0)
        return formatted(arena, "unstable, with %ld root%s right of the axis", unstable,
                         unstable == 1 ? "" : "s");
    return stability_word(stability);
}

void say_equilibrium(page *page, hk_equilibrium_kind kind, const double *state)
{
    static const char *const TITLES[] = {"Positive equilibrium", "Boundary equilibrium",
                                         "Equilibrium with a negative state"};
    say(page, "%s  %s", TITLES[kind], named_values(page->arena, page->model, state));
}

void say_none_found(page *page)
{
    say(page, "No equilibrium was found. The search is thorough but no proof: if you know of one, "
              "give it\nwith --near.\n");
}
