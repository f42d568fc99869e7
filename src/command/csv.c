#include "command/csv.h"

#include "base/digits.h"

#include <math.h>
#include <string.h>

void csv_text(page *page, const char *value)
{
    /* A spreadsheet would run a field that starts like a formula. */
    bool is_formula = *value && strchr("=+-@", *value),
         is_quoted = is_formula || strpbrk(value, ",\"\n\r");
    text_put(&page->text, is_formula ? "\"'" : is_quoted ? "\"" : "");
    for (; *value; value++)
        text_append(&page->text, *value == '"' ? "\"\"" : value, *value == '"' ? 2 : 1);
    text_put(&page->text, is_quoted ? "\"," : ",");
}

void csv_number(page *page, double value)
{
    csv_list(page, &value, 1);
}

void csv_list(page *page, const double *values, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        text_append(&page->text, " ", k > 0);
        text_put(&page->text, exact_digits(values[k]).text);
    }
    text_put(&page->text, ",");
}

void csv_numbers(page *page, const double *values, size_t count)
{
    for (size_t k = 0; k < count; k++)
        csv_number(page, values[k]);
}

void csv_complex(page *page, hk_complex value)
{
    csv_number(page, value.re);
    csv_number(page, value.im);
}

void csv_count(page *page, long count)
{
    csv_number(page, count >= 0 ? (double)count : NAN);
}

void csv_end(page *page)
{
    page->text.bytes[page->text.size - 1] = '\n';
    page_flush(page, false);
}

void csv_headings(page *page, const char *headings)
{
    say(page, "%s,", headings);
}

void csv_state_names(page *page, const char *prefix)
{
    FOR_EACH (state, page->model->states)
        csv_text(page, formatted(page->arena, "%s%s", prefix, state->label.name));
}

void csv_state(page *page, const double *values)
{
    for (size_t i = 0; i < page->model->states.count; i++)
        csv_number(page, values ? values[i] : NAN);
}
