/* The figures of `sweep`. */
#include "present/figure/drawings.h"
#include "sweep/rows.h"
#include "sweep/sweep.h"

/* Points closer than a cell of this raster are drawn once, which bounds a figure's size. */
enum { ORBIT_COLUMNS = 1200, ORBIT_ROWS = 700 };

static hk_interval range_of_maxima(const hk_ensemble *e, size_t state)
{
    hk_interval range = {INFINITY, -INFINITY};
    for (size_t k = 0; k < e->member_count; k++) {
        const hk_member *m = e->members[k];
        if (m->maxima_counts[state])
            range = hull_of(range, (hk_interval){m->maxima[state][0],
                                                 m->maxima[state][m->maxima_counts[state] - 1]});
    }
    return range;
}

static void plot_maxima(figure *figure, const hk_ensemble *e, size_t state, bool settled,
                        const char *style)
{
    hk_interval range = range_of_maxima(e, state);
    size_t *drawn_in = NEW(figure->page.arena, size_t, ORBIT_ROWS + 1); /* by row: a column + 1 */
    const char *data = NULL;
    for (size_t k = 0; k < e->member_count; k++) {
        const hk_member *m = e->members[k];
        size_t column = k * ORBIT_COLUMNS / e->grid_size[0];
        for (size_t j = 0; j < m->maxima_counts[state] && settled == (m->doubt == HK_SETTLED);
             j++) {
            double value = m->maxima[state][j], share = (value - range.low) / width_of(range);
            size_t row = share > 0 ? (size_t)(lesser(share, 1) * ORBIT_ROWS) : 0;
            if (drawn_in[row] == column + 1)
                continue;
            drawn_in[row] = column + 1;
            data = data ? data : begin_data(figure);
            data_row(figure, 2, (const double[]){m->values[0], value});
        }
    }
    if (!data)
        return;
    end_data(figure);
    plot_clause(figure,
                "%s with points pointtype 7 pointsize %.3f linewidth 0.2 linecolor %s notitle",
                data, lesser(larger(50 / (double)e->grid_size[0], 0.1), 0.6), style);
}

static void mark_diverged(figure *figure, const hk_ensemble *e, double height)
{
    double_list marks = {0};
    for (size_t k = 0, last = 0; k < e->member_count; k++) {
        size_t column = 1 + k * ORBIT_COLUMNS / 16 / e->grid_size[0];
        if (e->members[k]->regime == HK_DIVERGED && column != last) {
            add_mark(figure, &marks, e->members[k]->values[0], height);
            last = column;
        }
    }
    plot_marks(figure, marks, "pointtype 2 linecolor " VERMILION " title 'diverged'");
}

static void draw_orbit_diagram(figure *figure, const ensemble *whole)
{
    const hk_ensemble *e = &whole->public;
    figure_panels(figure, whole->portrait.states.count, 0.4);
    say(&figure->page, "set xlabel '%s'\nset key above right horizontal samplen 1 reverse Left\n",
        figure_name(figure, e->parameters[0]));
    set_range(figure, "x", e->ranges[0], 0.01);
    FOR_EACH (state, whole->portrait.states) {
        hk_interval range = range_of_maxima(e, *state);
        say(&figure->page, "set ylabel 'maxima of %s'\n", figure_state_name(figure, *state));
        set_range(figure, "y", range, 0.05);
        plot_maxima(figure, e, *state, false, ORANGE);
        plot_maxima(figure, e, *state, true, BLUE);
        if (e->unsettled_count)
            plot_clause(figure, "keyentry with points pointtype 7 pointsize 0.6 linecolor " BLUE
                                " title 'settled', keyentry with points pointtype 7 pointsize 0.6 "
                                "linecolor " ORANGE " title 'in doubt'");
        mark_diverged(figure, e,
                      range.low <= range.high ? range.high + 0.03 * width_of(range) : 0.5);
        finish_plot(figure, "plot");
        say(&figure->page, "unset key\n");
    }
}

/* What a map shows of a member; NaN leaves its cell blank. */
static double shade_of(const ensemble *whole, size_t index)
{
    if (index >= whole->public.member_count)
        return NAN;
    const hk_member *m = whole->public.members[index];
    if (whole->portrait.kind == PORTRAIT_REGIME)
        return m->regime + (m->doubt == HK_SETTLED ? 0 : HK_DIVERGED + 1);
    if (whole->portrait.kind == PORTRAIT_PERIODS)
        return m->doubt == HK_SETTLED ? m->period : NAN;
    size_t state = whole->portrait.states.items[0];
    return m->regime == HK_DIVERGED ? NAN : m->max[state] - m->min[state];
}

/* Returns the range of the shades. */
static hk_interval plot_cells(figure *figure, const ensemble *whole)
{
    const hk_ensemble *e = &whole->public;
    const char *data = begin_data(figure);
    double *line = NEW(figure->page.arena, double, e->grid_size[1]);
    hk_interval range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < e->grid_size[0]; i++) {
        for (size_t j = 0; j < e->grid_size[1]; j++) {
            line[j] = shade_of(whole, i * e->grid_size[1] + j);
            range = hull_of(range, (hk_interval){line[j], line[j]});
            say(&figure->page, isnan(line[j]) ? "NaN " : "%.5g ", line[j]);
        }
        say(&figure->page, "\n");
    }
    end_data(figure);
    plot_clause(figure,
                "%s matrix using (%.12e + $2*%.12e):(%.12e + $1*%.12e):3 with image notitle", data,
                e->ranges[0].low, width_of(e->ranges[0]) / (double)(e->grid_size[0] - 1),
                e->ranges[1].low, width_of(e->ranges[1]) / (double)(e->grid_size[1] - 1));
    return range;
}

/* A member in doubt has a paler tint of its likeliest regime. */
static void colour_by_regime(figure *figure, const ensemble *whole)
{
    static const char *const TINTS[] = {"'#8FD0B9'", "'#F2C46D'", "'#8A6FB0'", "'#555555'",
                                        "'#DDF1EA'", "'#FBEFD6'", "'#D8CEE6'", "'#C4C4C4'"};
    bool is_shown[COUNT_OF(TINTS)] = {false};
    for (size_t k = 0; k < whole->public.member_count; k++)
        is_shown[(size_t)shade_of(whole, k)] = true;
    say(&figure->page, "unset colorbox\nset cbrange [0:%zu]\nset palette defined (",
        COUNT_OF(TINTS) - 1);
    for (size_t k = 0; k < COUNT_OF(TINTS); k++) {
        say(&figure->page, "%zu %s%s", k, TINTS[k], k + 1 < COUNT_OF(TINTS) ? ", " : ")\n");
        if (is_shown[k])
            plot_clause(
                figure,
                "keyentry with boxes fillstyle solid noborder fillcolor rgb %s title '%s%s'",
                TINTS[k], regime_word((hk_regime)(k % (HK_DIVERGED + 1))),
                k > HK_DIVERGED ? "?" : "");
    }
}

static void draw_map(figure *figure, const ensemble *whole)
{
    const hk_ensemble *e = &whole->public;
    hk_interval window[2];
    for (size_t k = 0; k < 2; k++) {
        double half = width_of(e->ranges[k]) / (double)(e->grid_size[k] - 1) / 2;
        window[k] = (hk_interval){e->ranges[k].low - half, e->ranges[k].high + half};
    }
    begin_plane(figure, e->parameters, window);
    hk_interval shades = plot_cells(figure, whole);
    if (whole->portrait.kind == PORTRAIT_REGIME) {
        colour_by_regime(figure, whole);
    } else {
        bool is_period = whole->portrait.kind == PORTRAIT_PERIODS;
        figure->height = 0.82;
        set_range(figure, "cb", shades, 0);
        say(&figure->page, SET_PALETTE "set cblabel '%s%s' offset 1.5,0\n",
            is_period ? "period, where settled" : "max − min of ",
            is_period ? "" : figure_state_name(figure, whole->portrait.states.items[0]));
    }
    if (whole->chart)
        draw_chart_curves(figure, &whole->chart->public, true);
    finish_plot(figure, "plot");
}

void draw_ensemble(figure *figure, const void *view)
{
    const ensemble *whole = view;
    if (whole->public.member_count == 0)
        job_fail(figure->page.arena->job, HK_UNDECIDED, "there is nothing to draw: %s",
                 whole->public.undecided);
    if (whole->portrait.kind == PORTRAIT_ORBIT)
        draw_orbit_diagram(figure, whole);
    else
        draw_map(figure, whole);
}
