/* The figures of `analyze` and `roots`. */
#include "analyze/analyze.h"
#include "present/figure/drawings.h"

static void mark_hopf_points(figure *figure, const hk_branch *branch)
{
    static const char *const STYLES[] = {
        "pointtype 7 linecolor " VERMILION " title 'supercritical Hopf'",
        "pointtype 6 linewidth 1.5 linecolor " VERMILION " title 'subcritical Hopf'",
        "pointtype 2 linewidth 1.5 linecolor " VERMILION " title 'degenerate Hopf'"};
    for (hk_criticality kind = HK_SUPERCRITICAL; kind <= HK_DEGENERATE; kind++) {
        double_list marks = {0};
        for (size_t k = 0; k < branch->hopf_count; k++)
            if (branch->hopf[k]->criticality == kind)
                add_mark(figure, &marks, branch->hopf[k]->value, 0);
        plot_marks(figure, marks, STYLES[kind]);
    }
}

void draw_leading_root(figure *figure, const survey *survey)
{
    const hk_branch *branch = &survey->public;
    hk_interval heights = {0, 0};
    const char *curve = begin_data(figure);
    for (size_t k = 0; k < survey->values.count; k++) {
        double height = survey->leading_parts.items[k];
        data_row(figure, 2, (const double[]){survey->values.items[k], height});
        heights = (hk_interval){lesser(heights.low, height), larger(heights.high, height)};
    }
    end_data(figure);
    say(&figure->page,
        "unset object\nset title '%s' offset 0,-0.5\nset xlabel '%s'\nset ylabel 'largest Re "
        "{/:Italic λ}'\n"
        "set xzeroaxis linetype 1 linecolor " GREY
        "\nset key below height 1.2 horizontal samplen 1.5 reverse Left\nset tics front\n",
        figure_state(figure, branch->state), figure_name(figure, branch->parameter));
    set_range(figure, "x", branch->range, 0);
    set_range(figure, "y", heights, 0.08);
    for (size_t k = 0; k < branch->stable_count; k++)
        say(&figure->page,
            "set object rectangle from %.12e,graph 0 to %.12e,graph 1 behind fillcolor "
            "rgb " PALE_GREEN " fillstyle solid noborder\n",
            branch->stable_intervals[k].low, branch->stable_intervals[k].high);
    if (branch->stable_count)
        plot_clause(figure, "NaN with boxes fillcolor rgb " PALE_GREEN
                            " fillstyle solid noborder title 'stable'");
    plot_clause(figure, "%s with lines linewidth 2 linecolor " BLUE " notitle", curve);
    mark_hopf_points(figure, branch);
    double_list zeros = {0};
    for (size_t k = 0; k < branch->steady_count; k++)
        add_mark(figure, &zeros, branch->steady[k]->value, 0);
    plot_marks(figure, zeros, "pointtype 5 linecolor " BLACK " title 'zero root'");
    finish_plot(figure, "plot");
}

void draw_analysis(figure *figure, const void *view)
{
    const analysis *analysis = view;
    if (analysis->featured.count == 0)
        draw_message(figure, "No equilibrium was found");
    figure_panels(figure, analysis->featured.count, 0.48);
    FOR_EACH (survey, analysis->featured)
        draw_leading_root(figure, *survey);
}

static void draw_roots(figure *figure, const hk_spectrum *spectrum)
{
    static const char *const STYLES[] = {"pointtype 7 linecolor " BLUE " title 'stable'",
                                         "pointtype 13 linecolor " BLACK " title 'on the axis'",
                                         "pointtype 9 linecolor " VERMILION " title 'unstable'"};
    hk_interval re = {0, 0}, im = {0, 0};
    for (int side = -1; side <= 1; side++) {
        double_list marks = {0};
        for (size_t k = 0; k < spectrum->root_count; k++) {
            hk_complex root = spectrum->roots[k]->lambda;
            if ((fabs(root.re) <= spectrum->roots[k]->error ? 0 : sign_of(root.re)) != side)
                continue;
            add_mark(figure, &marks, root.re, root.im);
            re = (hk_interval){lesser(re.low, root.re), larger(re.high, root.re)};
            im = (hk_interval){lesser(im.low, root.im), larger(im.high, root.im)};
        }
        plot_marks(figure, marks, STYLES[side + 1]);
    }
    say(&figure->page, "set title '%s' offset 0,-0.5\n", figure_state(figure, spectrum->state));
    set_range(figure, "x", re, 0.08);
    set_range(figure, "y", im, 0.08);
    finish_plot(figure, "plot");
}

void draw_spectra(figure *figure, const void *view)
{
    const hk_spectra *spectra = view;
    size_t count = spectra->equilibrium_count < MOST_DRAWN_SPECTRA ? spectra->equilibrium_count
                                                                   : MOST_DRAWN_SPECTRA;
    if (count == 0)
        draw_message(figure, "No equilibrium was found");
    say(&figure->page, "set xlabel 'Re {/:Italic λ}'\nset ylabel 'Im {/:Italic λ}'\nset zeroaxis "
                       "linetype 1 linecolor " GREY "\n"
                       "set key below height 1.2 horizontal samplen 1 reverse Left\n");
    figure_panels(figure, count, 0.48);
    for (size_t k = 0; k < count; k++)
        draw_roots(figure, spectra->equilibria[k]);
}
