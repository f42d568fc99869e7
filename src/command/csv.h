/* Fields of CSV. Numbers keep full precision; one that is undefined is left empty. */
#ifndef HOPFKIT_CSV_H
#define HOPFKIT_CSV_H

#include "command/page.h"

/* Each adds one field; csv_end finishes the row. */
void csv_text(page *page, const char *value);
void csv_number(page *page, double value);
void csv_complex(page *page, hk_complex value);
void csv_count(page *page, long count);
void csv_list(page *page, const double *values, size_t count); /* separated by spaces */
void csv_end(page *page);

#define CSV_NUMBERS(page, ...)                       \
    csv_numbers(page, (const double[]){__VA_ARGS__}, \
                sizeof((const double[]){__VA_ARGS__}) / sizeof(double))
void csv_numbers(page *page, const double *values, size_t count);

/* Several fields of a heading, already separated by commas. */
void csv_headings(page *page, const char *headings);

/* A field for each state: its name after a prefix, or its value. `values` may be NULL. */
void csv_state_names(page *page, const char *prefix);
void csv_state(page *page, const double *values);

#endif
