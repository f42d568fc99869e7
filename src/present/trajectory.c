#include "present/json.h"
#include "present/writers.h"
#include "simulate/simulate.h"

/* The columns are the states, and then the aux quantities. */
static const double *values_of(const page *page, const hk_trajectory *t, size_t row, size_t column)
{
    size_t n = page->model->states.count;
    return column < n ? t->values + (row * n + column) * t->point_count
                      : t->aux_values + row * t->aux_count + column - n;
}

static const char *name_of(const page *page, const hk_trajectory *t, size_t column)
{
    size_t n = page->model->states.count;
    return column < n ? page->model->states.items[column].label.name : t->aux_names[column - n];
}

static hk_interval range_over(const page *page, const hk_trajectory *t, size_t first, size_t end,
                              size_t column)
{
    hk_interval range = {INFINITY, -INFINITY};
    for (size_t row = first; row < end; row++)
        for (size_t j = 0; j < t->point_count; j++) {
            double value = values_of(page, t, row, column)[j];
            if (!isnan(value))
                range = (hk_interval){lesser(range.low, value), larger(range.high, value)};
        }
    return range;
}

static const char *range_phrase(const page *page, hk_interval range, int digits)
{
    if (range.low > range.high)
        return "undefined";
    const char *low = formatted(page->arena, "%.*g", digits, range.low + 0.0),
               *high = formatted(page->arena, "%.*g", digits, range.high + 0.0);
    return edit_distance(low, high) == 0 ? low : formatted(page->arena, "%s to %s", low, high);
}

void trajectory_text(page *page, const void *view)
{
    enum { USUAL_LINES = 20 };
    const simulation *simulation = view;
    const hk_trajectory *t = view;
    size_t n = page->model->states.count + t->aux_count;
    if (t->undecided)
        say(page, "Undecided: %s\n\n", t->undecided);
    if (t->row_count == 0)
        return;
    say(page, "In the rows from t = %.6g to %.6g\n", t->times[t->row_count / 2],
        t->times[t->row_count - 1]);
    for (size_t i = 0; i < n; i++)
        say(page, "  %s is %s\n", name_of(page, t, i),
            range_phrase(page, range_over(page, t, t->row_count / 2, t->row_count, i), 6));
    size_t stride = simulation->has_chosen_rows
                        ? 1
                        : (t->row_count + USUAL_LINES - 2) / USUAL_LINES + (t->row_count == 1);
    table rows = {page, n + 1, {0}};
    cell(&rows, "t");
    for (size_t i = 0; i < n; i++)
        cell(&rows, "%s%s", name_of(page, t, i), t->positions ? ", over space" : "");
    for (size_t row = 0; row < t->row_count; row++) {
        if (row % stride && row + 1 < t->row_count)
            continue;
        cell(&rows, "%.9g", t->times[row]);
        for (size_t i = 0; i < n; i++)
            cell(&rows, "%s", range_phrase(page, range_over(page, t, row, row + 1, i), 8));
    }
    say(page, "\n");
    say_table(&rows, 2);
    if (stride > 1 || t->positions)
        say(page, "\n--csv gives every value, and --plot FILE.png a figure.\n");
}

void trajectory_json(page *page, const void *view)
{
    const hk_trajectory *t = view;
    size_t n = page->model->states.count;
    json_t *states = json_object(), *aux = json_object(),
           *document = json_pack("{so}", "t", json_numbers(t->times, t->row_count));
    for (size_t i = 0; i < n + t->aux_count; i++) {
        json_t *rows = json_array();
        for (size_t row = 0; row < t->row_count; row++) {
            const double *values = values_of(page, t, row, i);
            json_push(&rows,
                      t->positions ? json_numbers(values, t->point_count) : json_number(*values));
        }
        json_put(i < n ? &states : &aux, name_of(page, t, i), rows);
    }
    if (t->positions)
        json_put(&document, "positions", json_numbers(t->positions, t->point_count));
    json_put(&document, "states", states);
    json_put(&document, "aux", aux);
    json_put(&document, "reached", json_number(t->reached));
    json_put(&document, "steps", json_count((long)t->step_count));
    json_put(&document, "stiff_steps", json_count((long)t->stiff_step_count));
    json_put(&document, "undecided", json_pack("s?", t->undecided));
    say_json(page, document);
}

void trajectory_csv(page *page, const void *view)
{
    const simulation *simulation = view;
    const hk_trajectory *t = view;
    if (!simulation->is_streamed)
        write_trajectory_heading(page);
    for (size_t row = 0; row < t->row_count; row++)
        write_trajectory_row(page, t, row);
}
