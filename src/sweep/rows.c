#include "sweep/rows.h"

#include "command/csv.h"

#include <stdlib.h>
#include <string.h>

/* Stored files hold these words, so they must not change. */
static const char *const REGIMES[] = {[HK_EQUILIBRIUM] = "equilibrium",
                                      [HK_PERIODIC] = "periodic",
                                      [HK_IRREGULAR] = "irregular",
                                      [HK_DIVERGED] = "diverged"};
static const char *const DOUBTS[] = {[HK_SETTLED] = "",
                                     [HK_TOO_SHORT] = "short",
                                     [HK_DECAYING] = "decaying",
                                     [HK_GROWING] = "growing",
                                     [HK_DRIFTING] = "drifting",
                                     [HK_TRANSIENT] = "transient",
                                     [HK_UNSTABLE_REST] = "unstable",
                                     [HK_TOO_COARSE] = "coarse",
                                     [HK_UNDEFINED] = "undefined",
                                     [HK_STALLED] = "stalled"};

const char *regime_word(hk_regime regime)
{
    return REGIMES[regime];
}

const char *doubt_word(hk_doubt doubt)
{
    return DOUBTS[doubt];
}

void write_member_heading(page *page, const sweep_plan *plan)
{
    for (size_t k = 0; k < plan->parameter_count; k++)
        csv_text(page, varied_name(plan, k));
    csv_headings(page, "regime,doubt,period,drift,reached");
    csv_state_names(page, "min_");
    csv_state_names(page, "max_");
    if (plan->most_maxima)
        csv_state_names(page, "maxima_");
    csv_end(page);
}

void write_member_row(page *page, const sweep_plan *plan, const hk_member *member)
{
    csv_numbers(page, member->values, plan->parameter_count);
    csv_text(page, regime_word(member->regime));
    csv_text(page, doubt_word(member->doubt));
    CSV_NUMBERS(page, member->period, member->drift, member->reached);
    csv_state(page, member->min);
    csv_state(page, member->max);
    for (size_t i = 0; i < plan->model->states.count && plan->most_maxima; i++)
        csv_list(page, member->maxima[i], member->maxima_counts[i]);
    csv_end(page);
}

size_t longest_row(const sweep_plan *plan, size_t most_maxima)
{
    enum { LONGEST_NUMBER = 25, OTHER_FIELDS = 8 };
    return LONGEST_NUMBER * (OTHER_FIELDS + plan->model->states.count * (2 + most_maxima));
}

/* These move the cursor past a field and what follows it, or set it to NULL. */
static void end_field(const char **cursor, const char *end)
{
    *cursor = *end == ',' || *end == '\n' ? end + 1 : NULL;
}

static double next_number(const char **cursor)
{
    char *end = (char *)*cursor;
    double value = *end && strchr("-0123456789", *end) ? strtod(*cursor, &end) : NAN;
    *cursor = end;
    return value;
}

static double read_number(const char **cursor)
{
    if (!*cursor)
        return NAN;
    double value = next_number(cursor);
    end_field(cursor, *cursor);
    return value;
}

static size_t read_list(const char **cursor, double *values)
{
    size_t count = 0;
    for (; *cursor && count < MOST_MAXIMA; *cursor += **cursor == ' ') {
        values[count] = next_number(cursor);
        if (isnan(values[count]))
            break;
        count++;
    }
    if (*cursor)
        end_field(cursor, *cursor);
    return count;
}

static size_t read_word(const char **cursor, const char *const *words, size_t count)
{
    for (size_t k = 0; k < count && *cursor; k++)
        if (starts_with(*cursor, words[k]) && (*cursor)[strlen(words[k])] == ',') {
            *cursor += strlen(words[k]) + 1;
            return k;
        }
    *cursor = NULL;
    return 0;
}

bool read_member_row(const sweep_plan *plan, size_t index, const char *row, member_draft *draft)
{
    hk_member *member = &draft->public;
    size_t n = plan->model->states.count;
    member_values(plan, index, member->values);
    for (size_t k = 0; k < plan->parameter_count; k++)
        if (!(fabs(read_number(&row) - member->values[k]) <=
              4 * EPSILON * magnitude_of(plan->ranges[k])))
            return false;
    member->regime = (hk_regime)read_word(&row, REGIMES, COUNT_OF(REGIMES));
    member->doubt = (hk_doubt)read_word(&row, DOUBTS, COUNT_OF(DOUBTS));
    member->period = read_number(&row);
    member->drift = read_number(&row);
    member->reached = read_number(&row);
    for (size_t i = 0; i < n; i++)
        draft->min[i] = read_number(&row);
    for (size_t i = 0; i < n; i++)
        draft->max[i] = read_number(&row);
    for (size_t i = 0; i < n && plan->most_maxima; i++)
        draft->maxima_counts[i] = read_list(&row, draft->maxima[i]);
    return row && row[-1] == '\n';
}
