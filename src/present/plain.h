/* The pieces that plain text is made of. */
#ifndef HOPFKIT_PLAIN_H
#define HOPFKIT_PLAIN_H

#include "command/page.h"

#include <hopfkit/analysis.h>

/* Cells are added row by row, and laid out in columns. */
typedef struct {
    page *page;
    size_t columns;
    string_list cells;
} table;

void cell(table *table, const char *format, ...) PRINTF_LIKE(2);
void say_table(const table *table, int indent);

void say_omitted(page *page, size_t count, size_t shown);

/* Six digits, or "undefined". */
const char *short_number(arena *arena, double value);
const char *short_complex(arena *arena, hk_complex value);

/* "u = 0.5  v = 2", cut short for many states. */
const char *named_values(arena *arena, const model *model, const double *values);

const char *kind_word(hk_equilibrium_kind kind);
const char *stability_word(hk_stability stability);

/* "stable", or like "unstable, with 2 roots to the right of the axis". */
const char *stability_phrase(arena *arena, hk_stability stability, long unstable);

/* The heading of an equilibrium. */
void say_equilibrium(page *page, hk_equilibrium_kind kind, const double *state);
void say_none_found(page *page);

#endif
