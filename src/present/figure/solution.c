/* The figures of `simulate`, and of the trials in a report. */
#include "present/figure/drawings.h"
#include "simulate/simulate.h"

static double value_in(const trace *t, size_t row, size_t column)
{
    return t->rows[row * t->width + column];
}

static size_t column_of(const trace *t, size_t state)
{
    return 1 + state * t->points;
}

/* Writes these columns as a block, and sets the axes x, y and z to fit them. */
static const char *curve_of(figure *figure, const trace *t, size_t count, const size_t *columns)
{
    hk_interval ranges[3] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    const char *data = begin_data(figure);
    for (size_t row = 0; row < t->count; row++) {
        double values[3];
        for (size_t k = 0; k < count; k++) {
            values[k] = value_in(t, row, columns[k]);
            ranges[k] =
                (hk_interval){lesser(ranges[k].low, values[k]), larger(ranges[k].high, values[k])};
        }
        data_row(figure, count, values);
    }
    end_data(figure);
    for (size_t k = 0; k < count; k++)
        set_range(figure, (const char *[]){"x", "y", "z"}[k], ranges[k],
                  columns[k] == 0 ? 0 : 0.05);
    return data;
}

/* With a domain, curves show the left end, or the middle where the ends are held at zero. */
static size_t watched_point(const figure *figure, const trace *t)
{
    const domain *domain = figure->page.model->domain;
    return domain && domain->is_dirichlet ? t->points / 2 : 0;
}

static void title_position(figure *figure, const trace *t)
{
    const domain *domain = figure->page.model->domain;
    if (domain)
        say(&figure->page, "set title 'at %s = %.4g' offset 0,-0.5\n",
            figure_name(figure, domain->position.name),
            grid_value(t->domain, watched_point(figure, t), t->points));
}

static void draw_series(figure *figure, const trace *t, portrait portrait)
{
    figure_panels(figure, portrait.states.count, 0.27);
    title_position(figure, t);
    for (size_t k = 0; k < portrait.states.count; k++) {
        size_t state = portrait.states.items[k];
        const char *data = curve_of(
            figure, t, 2, (const size_t[]){0, column_of(t, state) + watched_point(figure, t)});
        say(&figure->page,
            "set xlabel '{/:Italic t}' offset 0,0.6\nset ylabel '%s'\nplot %s with lines linewidth "
            "1.3 linecolor %s\nunset title\n",
            figure_state_name(figure, state), data, colour_number(k));
    }
}

static void draw_portrait(figure *figure, const trace *t, portrait portrait)
{
    bool is_lag = portrait.kind == PORTRAIT_LAG;
    size_t count = is_lag ? 2 : portrait.states.count, columns[3] = {0};
    figure->height = 0.8;
    for (size_t k = 0; k < count; k++) {
        size_t state = portrait.states.items[is_lag ? 0 : k];
        columns[k] = column_of(t, state) + watched_point(figure, t) +
                     (is_lag && k == 0 ? (t->width - 1) / 2 : 0);
        const char *time = !is_lag ? ""
                           : k     ? "({/:Italic t})"
                               : formatted(figure->page.arena, "({/:Italic t} − %.6g)", t->delay);
        say(&figure->page, "set %clabel '%s%s'\n", "xyz"[k], figure_state_name(figure, state),
            time);
    }
    title_position(figure, t);
    const char *data = curve_of(figure, t, count, columns);
    if (count == 3)
        say(&figure->page, "set view 62,38\nset xyplane 0.03\nset grid linetype 1 linecolor "
                           "'#DDDDDD'\nset xtics offset -0.5,-0.4\nset ytics offset 1,-0.3\nset "
                           "xlabel offset -1,-1\nset ylabel offset 2,-1\n");
    say(&figure->page, "set key top right samplen 1\n");
    plot_clause(figure, "%s with lines linewidth 1 linecolor " BLUE " notitle", data);
    plot_clause(figure,
                "%s every ::0::0 with points pointtype 7 linecolor " VERMILION
                " title '{/:Italic t} = 0'",
                data);
    finish_plot(figure, count == 3 ? "splot" : "plot");
}

static void draw_maps(figure *figure, const trace *t, portrait portrait)
{
    figure_panels(figure, portrait.states.count, 0.36);
    say(&figure->page,
        SET_PALETTE
        "set xlabel '{/:Italic t}' offset 0,0.5\nset ylabel '%s'\nset rmargin at screen 0.8\n",
        figure_name(figure, figure->page.model->domain->position.name));
    set_range(figure, "x", (hk_interval){0, value_in(t, t->count - 1, 0)}, 0);
    set_range(figure, "y", t->domain, 0);
    FOR_EACH (state, portrait.states) {
        hk_interval range = {INFINITY, -INFINITY};
        const char *data = begin_data(figure);
        for (size_t row = 0; row < t->count; row++) {
            const double *values = t->rows + row * t->width + column_of(t, *state);
            data_row(figure, t->points, values);
            for (size_t j = 0; j < t->points; j++)
                range = (hk_interval){lesser(range.low, values[j]), larger(range.high, values[j])};
        }
        end_data(figure);
        set_range(figure, "cb", range, 0);
        say(&figure->page,
            "set cblabel '%s'\nplot %s matrix using ($2*%.12e):(%.12e + $1*%.12e):3 with image\n",
            figure_state_name(figure, *state), data, t->spacing, t->domain.low,
            (t->domain.high - t->domain.low) / (double)(t->points - 1));
    }
}

void draw_simulation(figure *figure, const void *view)
{
    const simulation *simulation = view;
    if (simulation->trace->count < 2)
        job_fail(figure->page.arena->job, HK_UNDECIDED, "there is nothing to draw: %s",
                 simulation->public.undecided);
    if (simulation->portrait.kind == PORTRAIT_SERIES)
        draw_series(figure, simulation->trace, simulation->portrait);
    else if (simulation->portrait.kind == PORTRAIT_MAP)
        draw_maps(figure, simulation->trace, simulation->portrait);
    else
        draw_portrait(figure, simulation->trace, simulation->portrait);
}

void draw_trials(figure *figure, const trials *trials, const char *parameter)
{
    figure->height = 0.66;
    say(&figure->page, "set multiplot\nset xlabel '{/:Italic t}' offset 0,0.6\n");
    for (size_t side = 0; side < 2; side++) {
        const trial *trial = &trials->sides[side];
        const trace *t = trial->trace;
        const char *data = curve_of(figure, t, 2, (const size_t[]){0, column_of(t, trials->state)});
        double bottom = side ? 0 : 0.5, end = value_in(t, t->count - 1, 0),
               periods = 3 * TWO_PI / trials->hopf->omega;
        say(&figure->page,
            "set origin 0,%g\nset size 0.64,0.5\nset lmargin 10\nset ylabel '%s'\nset format y "
            "'%%h'\n",
            bottom, figure_state_name(figure, trials->state));
        say(&figure->page, "set title '%s = %.6g' offset 0,-0.5\n", figure_name(figure, parameter),
            trial->value);
        say(&figure->page, "plot %s with lines linewidth 0.6 linecolor %s\n", data,
            colour_number(side));
        say(&figure->page,
            "set origin 0.64,%g\nset size 0.36,0.5\nset lmargin 1\nunset ylabel\nset format y ''\n",
            bottom);
        set_range(figure, "x", (hk_interval){end - periods, end}, 0);
        say(&figure->page, "set xtics %g\nset title 'the last periods'\n",
            round_up_nicely(periods / 3));
        say(&figure->page, "plot %s with lines linewidth 1.5 linecolor %s\n", data,
            colour_number(side));
    }
}
