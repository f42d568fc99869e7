/* The figure of `chart`. */
#include "chart/chart.h"
#include "present/chart_words.h"
#include "present/figure/drawings.h"

/* As runs of cells in each column, so that it stays sharp in vector formats. */
static void fill_cells(figure *figure, const chart *chart, int count, const char *style)
{
    const raster *r = &chart->raster;
    const hk_interval *window = chart->public.window;
    double half[2] = {(window[0].high - window[0].low) / (double)(r->size[0] - 1) / 2,
                      (window[1].high - window[1].low) / (double)(r->size[1] - 1) / 2};
    const char *data = NULL;
    for (size_t i = 0; i < r->size[0]; i++)
        for (size_t j = 0, end = 0; j < r->size[1]; j = end + 1) {
            for (end = j; end < r->size[1] && r->counts[i * r->size[1] + end] == count;)
                end++;
            if (end == j)
                continue;
            data = data ? data : begin_data(figure);
            double x = grid_value(window[0], i, r->size[0]),
                   low = grid_value(window[1], j, r->size[1]),
                   high = grid_value(window[1], end - 1, r->size[1]);
            /* Neighbouring columns overlap, or seams would show between them. */
            data_row(figure, 6,
                     (const double[]){x, low, x - 2 * half[0], x + 2 * half[0], low - half[1],
                                      high + half[1]});
        }
    if (data) {
        end_data(figure);
        plot_clause(figure, "%s with boxxyerror fillstyle solid noborder fillcolor rgb %s", data,
                    style);
    }
}

/* The parts of curves of one kind and criticality, in a range of modes. */
static void draw_curves(figure *figure, const hk_stability_chart *c, hk_curve_kind kind,
                        hk_interval modes, hk_criticality criticality, const char *style)
{
    const char *data = NULL;
    for (size_t k = 0; k < c->curve_count; k++) {
        const hk_curve *curve = c->curves[k];
        for (size_t j = 0; j < curve->point_count && curve->kind == kind &&
                           curve->mode >= modes.low && curve->mode <= modes.high;
             j++) {
            bool is_own = curve->points[j]->criticality == criticality,
                 follows = j > 0 && curve->points[j - 1]->criticality == criticality;
            if (!is_own && !follows)
                continue;
            data = data ? data : begin_data(figure);
            data_row(figure, 2, (const double[]){curve->points[j]->x, curve->points[j]->y});
            if (!is_own || j + 1 == curve->point_count)
                data_row(figure, 1, (const double[]){NAN});
        }
    }
    if (data) {
        end_data(figure);
        plot_clause(figure, "%s with lines %s", data, style);
    }
}

static void draw_hopf_curves(figure *figure, const hk_stability_chart *c)
{
    static const char *const DASHES[] = {"solid", "(7,5)", "(2,4)"}, *const WORDS[] = {
                                                                         "supercritical",
                                                                         "subcritical",
                                                                         "degenerate"};
    enum { OWN_COLOURS = 4 };
    bool has_modes = figure->page.model->domain;
    for (size_t mode = 0; mode <= (has_modes ? OWN_COLOURS : 0); mode++)
        for (hk_criticality kind = HK_SUPERCRITICAL; kind <= HK_DEGENERATE; kind++) {
            const char *which = has_modes ? formatted(figure->page.arena, ", mode %zu%s", mode,
                                                      mode == OWN_COLOURS ? "+" : "")
                                          : " Hopf";
            draw_curves(
                figure, c, HK_HOPF_CURVE,
                (hk_interval){(double)mode, mode == OWN_COLOURS ? INFINITY : (double)mode}, kind,
                formatted(figure->page.arena, "linewidth 1.6 dashtype %s linecolor %s title '%s%s'",
                          DASHES[kind], colour_number(has_modes ? mode : kind), WORDS[kind],
                          which));
        }
}

static void mark_points(figure *figure, const hk_stability_chart *c)
{
    static const int SHAPES[] = {7, 9, 5, 13, 11, 6};
    for (hk_special_kind kind = HK_DOUBLE_HOPF; kind <= HK_TURING_HOPF; kind++) {
        double_list marks = {0};
        for (size_t k = 0; k < c->point_count; k++)
            if (c->points[k]->kind == kind)
                add_mark(figure, &marks, c->points[k]->x, c->points[k]->y);
        plot_marks(figure, marks,
                   formatted(figure->page.arena, "pointtype %d linecolor " BLACK " title '%s'",
                             SHAPES[kind], special_title(kind)));
    }
}

void begin_plane(figure *figure, const char *const parameters[2], const hk_interval window[2])
{
    figure->height = 0.95;
    say(&figure->page,
        "set xlabel '%s'\nset ylabel '%s'\nset tics front\nset key below height 1.2 horizontal "
        "samplen 2 reverse Left\n",
        figure_name(figure, parameters[0]), figure_name(figure, parameters[1]));
    set_range(figure, "x", window[0], 0);
    set_range(figure, "y", window[1], 0);
}

void draw_chart_curves(figure *figure, const hk_stability_chart *c, bool is_on_colour)
{
    const hk_interval ALL_MODES = {0, INFINITY};
    for (hk_curve_kind kind = HK_HOPF_CURVE; kind <= HK_TURING_CURVE && is_on_colour; kind++)
        for (hk_criticality part = HK_SUPERCRITICAL; part <= HK_DEGENERATE; part++)
            draw_curves(figure, c, kind, ALL_MODES, part,
                        "linewidth 3.2 linecolor 'white' notitle");
    draw_hopf_curves(figure, c);
    draw_curves(figure, c, HK_FOLD_CURVE, ALL_MODES, HK_DEGENERATE,
                "linewidth 1.6 linecolor " BLACK " title 'fold'");
    draw_curves(figure, c, HK_BRANCH_CURVE, ALL_MODES, HK_DEGENERATE,
                "linewidth 1.6 dashtype (10,4,2,4) linecolor " BLACK " title 'branch point'");
    draw_curves(figure, c, HK_TURING_CURVE, ALL_MODES, HK_DEGENERATE,
                "linewidth 1 linecolor " GREY " title 'Turing'");
}

void draw_chart(figure *figure, const void *view)
{
    const hk_stability_chart *c = view;
    begin_plane(figure, c->parameters, c->window);
    for (size_t k = 0; k < c->region_count; k++) {
        const hk_region *r = c->regions[k];
        const char *label = r->unstable > 0 ? formatted(figure->page.arena, "%ld", r->unstable)
                            : r->unstable == HK_COUNT_INFINITE ? "∞"
                                                               : "?";
        if (r->stability != HK_STABLE && r->clearance > 0.014)
            say(&figure->page,
                "set label '%s' at %.12e,%.12e center front textcolor rgb '#444444'\n", label, r->x,
                r->y);
    }
    fill_cells(figure, view, 0, PALE_GREEN " title 'stable'");
    fill_cells(figure, view, HK_COUNT_ABSENT, "'#E6E6E6' title 'no equilibrium'");
    draw_chart_curves(figure, c, false);
    mark_points(figure, c);
    finish_plot(figure, "plot");
}
