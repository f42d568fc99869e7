/* The result of `sweep` for a person: the regimes' counts, then where each holds. */
#include "present/writers.h"
#include "sweep/rows.h"
#include "sweep/sweep.h"

#include <string.h>

enum { MOST_ROWS = 32, MOST_STATES_SHOWN = 3, MAP_WIDTH = 72, MAP_HEIGHT = 24 };

static const char *const EXPLANATIONS[] = {
    [HK_TOO_SHORT] = "too few oscillations or delays to tell; raise --until",
    [HK_DECAYING] = "the swing still shrinks; raise --until",
    [HK_GROWING] = "the swing, or a small state, still grows; raise --until",
    [HK_DRIFTING] = "the solution still changes; raise --until",
    [HK_TRANSIENT] = "settled late, so the extremes include the approach; raise --until",
    [HK_UNSTABLE_REST] = "at an unstable equilibrium; raise --until, or move the history off it",
    [HK_TOO_COARSE] = "the error of integration hides the answer; lower --tol, or ask `simulate`",
    [HK_UNDEFINED] = "an equation or history became NaN; `simulate --set` says where",
    [HK_STALLED] = "the step collapsed; `simulate --set` says where"};

static void say_counts(page *page, const hk_ensemble *e)
{
    size_t counts[HK_DIVERGED + 1] = {0};
    for (size_t k = 0; k < e->member_count; k++)
        counts[e->members[k]->regime] += e->members[k]->doubt == HK_SETTLED;
    double middle = (page->model->run.origin + e->until) / 2;
    say(page, "Of %zu members, judged from t = %.6g to %.6g:", e->member_count, middle, e->until);
    const char *comma = " ";
    for (hk_regime regime = HK_EQUILIBRIUM; regime <= HK_DIVERGED; regime++)
        if (counts[regime]) {
            say(page, "%s%zu %s", comma, counts[regime], regime_word(regime));
            comma = ", ";
        }
    if (e->unsettled_count)
        say(page, "%s%zu in doubt", comma, e->unsettled_count);
    say(page, "\n\n");
}

static void say_doubts(page *page, const hk_ensemble *e)
{
    size_t counts[COUNT_OF(EXPLANATIONS)] = {0};
    for (size_t k = 0; k < e->member_count; k++)
        counts[e->members[k]->doubt]++;
    table rows = {page, 3, {0}};
    for (hk_doubt doubt = HK_SETTLED + 1; doubt < COUNT_OF(counts); doubt++)
        if (counts[doubt]) {
            cell(&rows, "%zu", counts[doubt]);
            cell(&rows, "%s", doubt_word(doubt));
            cell(&rows, "%s", EXPLANATIONS[doubt]);
        }
    say(page,
        e->unsettled_count ? "\nIn doubt (?), where the regime is only the likeliest:\n" : "");
    say_table(&rows, 2);
}

static void say_caveat(page *page, const hk_ensemble *e)
{
    for (size_t k = 0; k < e->member_count; k++)
        if (e->members[k]->regime == HK_IRREGULAR && e->members[k]->doubt == HK_SETTLED) {
            say(page,
                "\nIrregular means no repeat and no trend within the run: chaos, a torus, or a "
                "transient that outlasts it.\n");
            return;
        }
}

/* A period that jumps, as at a doubling, starts a new stretch. */
static bool are_alike(const hk_member *a, const hk_member *b)
{
    return a->regime == b->regime && (a->doubt == HK_SETTLED) == (b->doubt == HK_SETTLED) &&
           !(a->doubt == HK_SETTLED && fabs(log(a->period / b->period)) > 0.25);
}

static size_t end_of_alike(const hk_ensemble *e, size_t first)
{
    size_t end = first + 1;
    while (end < e->member_count && are_alike(e->members[end - 1], e->members[end]))
        end++;
    return end;
}

/* Neighbouring stretches of fewer than `shortest` members share a row; with 0, each member has one.
 */
static size_t end_of_row(const hk_ensemble *e, size_t first, size_t shortest)
{
    size_t end = shortest ? end_of_alike(e, first) : first + 1;
    bool is_short = end - first < shortest;
    while (is_short && end < e->member_count && end_of_alike(e, end) - end < shortest)
        end = end_of_alike(e, end);
    return end;
}

static size_t row_count(const hk_ensemble *e, size_t shortest)
{
    size_t count = 0;
    for (size_t first = 0; first < e->member_count; first = end_of_row(e, first, shortest))
        count++;
    return count;
}

static void range_cell(table *rows, hk_interval range)
{
    const char *low = short_number(rows->page->arena, range.low),
               *high = short_number(rows->page->arena, range.high);
    if (!(range.low <= range.high))
        cell(rows, "%s", "");
    else
        cell(rows, strcmp(low, high) == 0 ? "%s" : "%s to %s", low, high);
}

static void regime_cell(table *rows, const hk_member *const *members, size_t count)
{
    size_t regimes = 0, doubts = 0;
    for (size_t k = 0; k < count; k++) {
        regimes |= (size_t)1 << members[k]->regime;
        doubts += members[k]->doubt != HK_SETTLED;
    }
    text words = text_new(rows->page->arena);
    for (hk_regime regime = HK_EQUILIBRIUM; regime <= HK_DIVERGED; regime++)
        if (regimes >> regime & 1)
            text_printf(&words, "%s%s", words.size ? ", " : "", regime_word(regime));
    if (doubts == count)
        text_printf(&words, "? %s", count == 1 ? doubt_word(members[0]->doubt) : "");
    else if (doubts)
        text_printf(&words, " (%zu?)", doubts);
    cell(rows, "%s", words.bytes);
}

static void add_row(table *rows, const hk_ensemble *e, size_t first, size_t end, size_t states)
{
    const hk_member *const *members = e->members + first;
    size_t count = end - first;
    for (size_t k = 0; k < e->parameter_count; k++)
        range_cell(rows, (hk_interval){members[0]->values[k], members[count - 1]->values[k]});
    regime_cell(rows, members, count);
    hk_interval periods = {INFINITY, -INFINITY};
    for (size_t k = 0; k < count; k++)
        periods = hull_of(periods, (hk_interval){members[k]->period, members[k]->period});
    range_cell(rows, periods);
    for (size_t i = 0; i < states; i++) {
        hk_interval range = {INFINITY, -INFINITY};
        for (size_t k = 0; k < count; k++)
            range = hull_of(range, (hk_interval){members[k]->min[i], members[k]->max[i]});
        if (i == 0 && count == 1 && members[0]->reached < e->until && isnan(members[0]->min[0]))
            cell(rows, "ends at t = %.6g", members[0]->reached);
        else
            range_cell(rows, range);
    }
}

static void say_rows(page *page, const hk_ensemble *e)
{
    size_t n = page->model->states.count, states = n < MOST_STATES_SHOWN ? n : MOST_STATES_SHOWN,
           shortest = 0;
    while (row_count(e, shortest) > MOST_ROWS)
        shortest += 1 + shortest / 2;
    table rows = {page, e->parameter_count + 2 + states, {0}};
    for (size_t k = 0; k < e->parameter_count; k++)
        cell(&rows, "%s", e->parameters[k]);
    cell(&rows, "regime");
    cell(&rows, "period");
    for (size_t i = 0; i < states; i++)
        cell(&rows, "%s", page->model->states.items[i].label.name);
    for (size_t first = 0, end = 0; first < e->member_count; first = end) {
        end = end_of_row(e, first, shortest);
        add_row(&rows, e, first, end, states);
    }
    say_table(&rows, 2);
}

/* Which of `size` grid lines stands at the index-th of `shown` places. */
static size_t sampled(size_t index, size_t shown, size_t size)
{
    return (index * (size - 1) + (shown - 1) / 2) / (shown - 1);
}

static void say_map(page *page, const hk_ensemble *e)
{
    const size_t *size = e->grid_size;
    size_t width = size[0] < MAP_WIDTH ? size[0] : MAP_WIDTH,
           height = size[1] < MAP_HEIGHT ? size[1] : MAP_HEIGHT;
    int pitch = width <= MAP_WIDTH / 2 ? 2 : 1;
    say(page, "  %10s\n", e->parameters[1]);
    for (size_t row = height; row-- > 0;) {
        size_t j = sampled(row, height, size[1]);
        say(page, "  %10.4g ", grid_value(e->ranges[1], j, size[1]));
        for (size_t column = 0; column < width; column++) {
            size_t index = sampled(column, width, size[0]) * size[1] + j;
            const hk_member *m = index < e->member_count ? e->members[index] : NULL;
            if (m)
                say(page, "%*c", pitch, m->doubt == HK_SETTLED ? ".o#X"[m->regime] : '?');
        }
        say(page, "\n");
    }
    say(page, "%*s%s from %.6g to %.6g\n\n  . equilibrium  o periodic  # irregular  X diverged\n",
        12 + pitch, "", e->parameters[0], e->ranges[0].low, e->ranges[0].high);
    if (width < size[0] || height < size[1])
        say(page, "  This shows %zu x %zu of the members.\n", width, height);
}

void ensemble_text(page *page, const void *view)
{
    const hk_ensemble *e = view;
    if (e->undecided)
        say(page, "Undecided: %s\n\n", e->undecided);
    if (e->member_count == 0)
        return;
    say_counts(page, e);
    if (e->parameter_count == 2 && e->member_count > MOST_ROWS)
        say_map(page, e);
    else
        say_rows(page, e);
    say_doubts(page, e);
    say_caveat(page, e);
    if (e->member_count > MOST_ROWS || page->model->states.count > MOST_STATES_SHOWN)
        say(page, "\n--csv gives every member in full, and --plot FILE.png a figure.\n");
}
