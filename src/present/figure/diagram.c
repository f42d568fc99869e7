/* The figures of `cycles`. */
#include "cycles/cycles.h"
#include "present/cycle_words.h"
#include "present/figure/drawings.h"

/* Polylines sorted by stability as their points arrive. */
typedef struct {
    figure *figure;
    double_list rows[HK_UNKNOWN + 1];
    double last[2];
    hk_interval extents[2];
} strokes;

static strokes strokes_new(figure *figure)
{
    return (strokes){figure, {{0}}, {NAN, NAN}, {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
}

/* Draws on from the last point; a NaN lifts the pen. */
static void stroke_to(strokes *s, double x, double y, hk_stability stability)
{
    double_list *rows = &s->rows[stability];
    bool is_joined = rows->count && rows->items[rows->count - 2] == s->last[0] &&
                     rows->items[rows->count - 1] == s->last[1];
    const double added[] = {NAN, NAN, s->last[0], s->last[1], x, y};
    for (size_t k = is_joined ? 4 : 0; k < COUNT_OF(added) && !isnan(s->last[0] + x); k++)
        PUSH(s->figure->page.arena, *rows, added[k]);
    for (size_t k = 0; k < 2; k++) {
        s->last[k] = added[4 + k];
        s->extents[k] = (hk_interval){lesser(s->extents[k].low, s->last[k]),
                                      larger(s->extents[k].high, s->last[k])};
    }
}

static void plot_strokes(const strokes *s, const char *colour, const char *what)
{
    static const char *const STYLES[] = {[HK_STABLE] = "solid title 'stable",
                                         [HK_UNSTABLE] = "(7,5) title 'unstable",
                                         [HK_UNKNOWN] = "(2,4) title 'undecided"};
    for (hk_stability stability = HK_STABLE; stability <= HK_UNKNOWN; stability++) {
        if (s->rows[stability].count == 0)
            continue;
        plot_clause(s->figure, "%s with lines linewidth 1.7 linecolor %s dashtype %s %s'",
                    begin_data(s->figure), colour, STYLES[stability], what);
        for (size_t k = 0; k < s->rows[stability].count; k += 2)
            data_row(s->figure, 2, s->rows[stability].items + k);
        end_data(s->figure);
    }
}

typedef enum { OF_MINIMUM, OF_MAXIMUM, OF_PERIOD } quantity;

static double height_of(const hk_orbit *orbit, quantity which, size_t state)
{
    return which == OF_PERIOD    ? orbit->period
           : which == OF_MINIMUM ? orbit->min[state]
                                 : orbit->max[state];
}

static void stroke_cycles(strokes *s, const hk_cycle_branch *branch, quantity which, size_t state)
{
    stroke_to(s, NAN, NAN, HK_UNKNOWN);
    for (size_t k = 0, point = 0; k < branch->orbit_count; k++) {
        for (; point < branch->point_count && branch->points[point]->orbits_before == k; point++)
            stroke_to(s, branch->points[point]->orbit->value,
                      height_of(branch->points[point]->orbit, which, state),
                      branch->orbits[k ? k - 1 : 0]->stability);
        stroke_to(s, branch->orbits[k]->value, height_of(branch->orbits[k], which, state),
                  branch->orbits[k]->stability);
    }
}

static void mark_cycle_points(figure *figure, const hk_cycle_branches *all, hk_interval quantities,
                              size_t state)
{
    static const int SHAPES[] = {5, 9, 13, 11};
    for (hk_cycle_point_kind kind = HK_CYCLE_FOLD; kind <= HK_CYCLE_BRANCH_POINT; kind++) {
        double_list marks = {0};
        for (size_t b = 0; b < all->branch_count; b++)
            for (size_t k = 0; k < all->branches[b]->point_count; k++) {
                const hk_cycle_point *point = all->branches[b]->points[k];
                for (quantity which = (quantity)quantities.low;
                     which <= (quantity)quantities.high && point->kind == kind; which++)
                    add_mark(figure, &marks, point->orbit->value,
                             height_of(point->orbit, which, state));
            }
        plot_marks(figure, marks,
                   formatted(figure->page.arena, "pointtype %d linecolor " BLACK " title '%s'",
                             SHAPES[kind], cycle_point_word(kind)));
    }
}

static void draw_diagram(figure *figure, const cycles *all, size_t state, bool is_of_period)
{
    strokes rest = strokes_new(figure), orbits = strokes_new(figure);
    size_t n = figure->page.model->states.count;
    double_list hopf_marks = {0};
    FOR_EACH (survey, all->equilibria) {
        for (size_t k = 0; k < (*survey)->values.count && !is_of_period; k++)
            stroke_to(&rest, (*survey)->values.items[k], (*survey)->states.items[k * n + state],
                      (*survey)->leading_parts.items[k] < 0 ? HK_STABLE : HK_UNSTABLE);
        for (size_t k = 0; k < (*survey)->public.hopf_count; k++) {
            const hk_hopf *hopf = (*survey)->public.hopf[k];
            add_mark(figure, &hopf_marks, hopf->value,
                     is_of_period ? TWO_PI / hopf->omega : hopf->state[state]);
        }
    }
    hk_interval quantities =
        is_of_period ? (hk_interval){OF_PERIOD, OF_PERIOD} : (hk_interval){OF_MINIMUM, OF_MAXIMUM};
    for (size_t b = 0; b < all->public.branch_count; b++)
        for (quantity which = (quantity)quantities.low; which <= (quantity)quantities.high; which++)
            stroke_cycles(&orbits, all->public.branches[b], which, state);
    hk_interval heights = {lesser(rest.extents[1].low, orbits.extents[1].low),
                           larger(rest.extents[1].high, orbits.extents[1].high)};
    set_range(figure, "x", all->equilibria.items[0]->public.range, 0);
    set_range(figure, "y", heights, 0.05);
    /* Cycles that grow by decades would flatten everything else. */
    if (heights.low > 0 && heights.high > 300 * heights.low)
        say(&figure->page, "set yrange [%.6e:%.6e]\nset logscale y\nset ytics autofreq\n",
            heights.low / 2, heights.high * 2);
    say(&figure->page, "set xlabel '%s'\nset ylabel '%s'\n",
        figure_name(figure, all->equilibria.items[0]->public.parameter),
        is_of_period ? "period" : figure_state_name(figure, state));
    plot_strokes(&rest, BLACK, "equilibrium");
    plot_strokes(&orbits, BLUE, "cycle");
    plot_marks(figure, hopf_marks, "pointtype 7 linecolor " VERMILION " title 'Hopf'");
    mark_cycle_points(figure, &all->public, quantities, state);
    finish_plot(figure, "plot");
    say(&figure->page, "unset logscale\n");
}

/* The orbits asked for with --at, or else a few along the first branch. */
static void draw_profiles(figure *figure, const hk_cycle_branches *all, size_t state)
{
    enum { MOST_PROFILES = 5 };
    LIST(const hk_orbit *) shown = {0};
    for (size_t b = 0; b < all->branch_count; b++)
        for (size_t k = 0; k < all->branches[b]->at_count; k++)
            PUSH(figure->page.arena, shown, all->branches[b]->at[k]);
    for (size_t b = 0; b < all->branch_count && shown.count == 0; b++)
        for (size_t k = 1; k <= MOST_PROFILES && all->branches[b]->orbit_count; k++)
            PUSH(figure->page.arena, shown,
                 all->branches[b]->orbits[(all->branches[b]->orbit_count - 1) * k / MOST_PROFILES]);
    for (size_t k = 0; k < shown.count; k++) {
        const hk_orbit *orbit = shown.items[k];
        plot_clause(
            figure,
            "%s with lines linewidth 1.5 dashtype %s linecolor %s title '%s = %.6g, period %.4g'",
            begin_data(figure), orbit->stability == HK_STABLE ? "solid" : "(7,5)", colour_number(k),
            figure_name(figure, all->branches[0]->parameter), orbit->value, orbit->period);
        for (size_t node = 0; node < orbit->node_count; node++)
            data_row(
                figure, 2,
                (const double[]){orbit->phases[node],
                                 orbit->profile[node * figure->page.model->states.count + state]});
        end_data(figure);
    }
    say(&figure->page, "set xlabel 'time / period'\nset ylabel '%s'\n",
        figure_state_name(figure, state));
    finish_plot(figure, "plot");
}

void draw_cycles(figure *figure, const void *view)
{
    const cycles *all = view;
    size_t orbits = 0;
    for (size_t b = 0; b < all->public.branch_count; b++)
        orbits += all->public.branches[b]->orbit_count;
    if (all->equilibria.count == 0 || (orbits == 0 && all->portrait.kind != DIAGRAM_FIGURE)) {
        draw_message(figure, "No cycle was found");
        return;
    }
    figure->height = 0.7;
    figure_panels(figure, all->portrait.states.count, 0.54);
    say(&figure->page, "set key below height 1.2 horizontal samplen 2 reverse Left\n");
    if (all->portrait.kind == PERIOD_FIGURE)
        draw_diagram(figure, all, 0, true);
    FOR_EACH (state, all->portrait.states) {
        if (all->portrait.kind == DIAGRAM_FIGURE)
            draw_diagram(figure, all, *state, false);
        else
            draw_profiles(figure, &all->public, *state);
    }
}
