#include "command/csv.h"
#include "present/analysis_words.h"
#include "present/chart_words.h"
#include "present/json.h"
#include "present/writers.h"

enum { MOST_ROWS = 24, MOST_STABLE_PARTS = 8 };

static void say_stable_region(page *page, const hk_stability_chart *c)
{
    double share = stable_share(c);
    const char *extent = share == 0 ? "Not found stable anywhere in"
                         : share > 1 - 1e-9 && c->curve_count == 0
                             ? "Stable throughout"
                             : formatted(page->arena, "Stable in about %.2g%% of", 100 * share);
    say(page, "\n  %s %s in [%.6g, %.6g], %s in [%.6g, %.6g]\n",
        share >= 0.995 && c->curve_count ? "Stable in nearly all of" : extent, c->parameters[0],
        c->window[0].low, c->window[0].high, c->parameters[1], c->window[1].low, c->window[1].high);
    size_t parts = 0;
    for (size_t k = 0; k < c->region_count && share < 0.995; k++) {
        const hk_region *r = c->regions[k];
        if (r->stability == HK_STABLE && ++parts <= MOST_STABLE_PARTS)
            say(page, "    round (%.4g, %.4g), within about [%.3g, %.3g] x [%.3g, %.3g]\n", r->x,
                r->y, r->extents[0].low, r->extents[0].high, r->extents[1].low, r->extents[1].high);
    }
    if (parts > MOST_STABLE_PARTS)
        say(page, "    and in %zu smaller parts\n", parts - MOST_STABLE_PARTS);
}

static void say_curves(page *page, const hk_stability_chart *c)
{
    table rows = {page, 4, {0}};
    for (size_t k = 0; k < c->curve_count && k < MOST_ROWS; k++) {
        const hk_curve *curve = c->curves[k];
        const hk_curve_point *first = curve->points[0],
                             *last = curve->points[curve->point_count - 1];
        bool has[HK_DEGENERATE + 1] = {false};
        for (size_t j = 0; j < curve->point_count; j++)
            has[curve->points[j]->criticality] = true;
        cell(&rows, "%s curve",
             (const char *[]){"Hopf", "fold", "branch-point", "Turing"}[curve->kind]);
        cell(&rows, "%s",
             page->model->domain ? formatted(page->arena, "mode %d", curve->mode) : "");
        cell(&rows,
             curve->is_closed ? "closed, through (%.6g, %.6g)"
                              : "from (%.6g, %.6g) to (%.6g, %.6g)",
             first->x, first->y, last->x, last->y);
        cell(&rows, "%s",
             curve->kind != HK_HOPF_CURVE ? ""
             : has[HK_SUPERCRITICAL] && has[HK_SUBCRITICAL]
                 ? "super- and subcritical in turn"
                 : criticality_word(has[HK_SUPERCRITICAL] ? HK_SUPERCRITICAL
                                    : has[HK_SUBCRITICAL] ? HK_SUBCRITICAL
                                                          : HK_DEGENERATE));
    }
    say(page, c->curve_count ? "\n" : "  No root crosses the imaginary axis in the window\n");
    say_table(&rows, 2);
    say_omitted(page, c->curve_count, MOST_ROWS);
}

static void say_points(page *page, const hk_stability_chart *c)
{
    arena *arena = page->arena;
    table rows = {page, 5, {0}};
    const char *headings[] = {"point", c->parameters[0], c->parameters[1], "omega", ""};
    for (size_t k = 0; k < rows.columns; k++)
        cell(&rows, "%s", headings[k]);
    for (size_t k = 0; k < c->point_count && k < 2 * (size_t)MOST_ROWS; k++) {
        const hk_special_point *p = c->points[k];
        cell(&rows, "%s", special_title(p->kind));
        cell(&rows, "%.9g", p->x);
        cell(&rows, "%.9g", p->y);
        cell(&rows,
             isnan(p->omega[0])   ? " "
             : isnan(p->omega[1]) ? "%.6g"
                                  : "%.6g, %.6g",
             p->omega[0], p->omega[1]);
        if (p->resonance)
            cell(&rows, "strong resonance 1:%d", p->resonance);
        else if (p->kind == HK_DOUBLE_HOPF)
            cell(&rows, "theta = %s, delta = %s", short_number(arena, p->theta),
                 short_number(arena, p->delta));
        else
            cell(&rows, p->kind == HK_GENERALIZED_HOPF ? "l2 = %s" : "%.0s",
                 short_number(arena, p->l2));
    }
    say(page, "\n");
    say_table(&rows, 2);
    say_omitted(page, c->point_count, 2 * (size_t)MOST_ROWS);
}

/* As a map, with y upwards. */
static void say_grid(page *page, const hk_stability_chart *c)
{
    enum { WIDEST = 60 };
    if (c->grid_size[0] > WIDEST || c->grid_size[1] > WIDEST) {
        say(page, "\n  The grid is too large to show; --json or --csv gives it\n");
        return;
    }
    table rows = {page, c->grid_size[0], {0}};
    for (size_t j = c->grid_size[1]; j-- > 0;)
        for (size_t i = 0; i < c->grid_size[0]; i++) {
            int count = c->grid[i * c->grid_size[1] + j];
            cell(&rows,
                 count >= 0                   ? "%d"
                 : count == HK_COUNT_ABSENT   ? "."
                 : count == HK_COUNT_INFINITE ? "inf"
                                              : "?",
                 count);
        }
    say(page, "\n  Unstable roots, with %s rightwards and %s upwards (. no equilibrium)\n",
        c->parameters[0], c->parameters[1]);
    say_table(&rows, 2);
}

void chart_text(page *page, const void *view)
{
    const hk_stability_chart *c = view;
    say_equilibrium(page, kind_of_state(page->model->states.count, c->state), c->state);
    say_stable_region(page, c);
    if (c->undecided)
        say(page, "  Undecided: %s\n", c->undecided);
    say_curves(page, c);
    if (c->point_count)
        say_points(page, c);
    if (c->grid)
        say_grid(page, c);
}

static const char *side_of(const hk_curve_point *p)
{
    return p->unstable_side > 0 ? "left" : p->unstable_side < 0 ? "right" : NULL;
}

static json_t *curve_json(const model *model, const hk_curve *curve)
{
    json_t *points = json_array();
    for (size_t k = 0; k < curve->point_count; k++) {
        const hk_curve_point *p = curve->points[k];
        json_t *point =
            json_pack("{sf sf so}", "x", p->x, "y", p->y, "state", json_state(model, p->state));
        if (curve->kind == HK_HOPF_CURVE) {
            json_put(&point, "omega", json_number(p->omega));
            json_put(&point, "l1", json_number(p->l1));
            json_put(&point, "criticality", json_string(criticality_word(p->criticality)));
            json_put(&point, "unstable_side", json_pack("s?", side_of(p)));
        }
        json_push(&points, point);
    }
    return json_pack("{ss si sb so}", "kind", curve_word(curve->kind), "mode", curve->mode,
                     "closed", curve->is_closed, "points", points);
}

static json_t *special_json(const model *model, const hk_special_point *p)
{
    bool has_two = p->kind == HK_DOUBLE_HOPF || p->kind == HK_TURING_HOPF;
    return json_pack(
        "{ss sf sf so so so so so so so}", "kind", special_word(p->kind), "x", p->x, "y", p->y,
        "state", json_state(model, p->state), "omega",
        p->kind == HK_DOUBLE_HOPF ? json_pair(p->omega[0], p->omega[1]) : json_number(p->omega[0]),
        "modes", json_pack(has_two ? "[ii]" : "[i]", p->modes[0], p->modes[1]), "theta",
        json_number(p->theta), "delta", json_number(p->delta), "l2", json_number(p->l2),
        "resonance", p->resonance ? json_sprintf("1:%d", p->resonance) : json_null());
}

/* Cells share one value for each count, which keeps a large grid small. */
static json_t *grid_json(const hk_stability_chart *c)
{
    enum { SHARED = 1024 };
    json_t *counts[SHARED] = {0}, *columns = json_array(), *grid = json_object();
    for (size_t axis = 0; axis < 2; axis++) {
        json_t *values = json_array();
        for (size_t k = 0; k < c->grid_size[axis]; k++)
            json_push(&values, json_number(grid_value(c->window[axis], k, c->grid_size[axis])));
        json_put(&grid, axis ? "y" : "x", values);
    }
    for (size_t i = 0; i < c->grid_size[0]; i++) {
        json_t *column = json_array();
        for (const int *count = c->grid + i * c->grid_size[1];
             count < c->grid + (i + 1) * c->grid_size[1]; count++) {
            bool is_shared = *count >= 0 && *count < SHARED;
            if (is_shared && !counts[*count])
                counts[*count] = json_count(*count);
            json_push(&column, is_shared ? json_incref(counts[*count]) : json_count(*count));
        }
        json_push(&columns, column);
    }
    for (size_t k = 0; k < SHARED; k++)
        json_decref(counts[k]);
    json_put(&grid, "unstable", columns);
    return grid;
}

void chart_json(page *page, const void *view)
{
    const hk_stability_chart *c = view;
    json_t *curves = json_array(), *points = json_array(), *regions = json_array();
    for (size_t k = 0; k < c->curve_count; k++)
        json_push(&curves, curve_json(page->model, c->curves[k]));
    for (size_t k = 0; k < c->point_count; k++)
        json_push(&points, special_json(page->model, c->points[k]));
    for (size_t k = 0; k < c->region_count; k++) {
        const hk_region *r = c->regions[k];
        json_push(&regions,
                  json_pack("{so ss sf sf sf}", "unstable", json_count(r->unstable), "stability",
                            stability_word(r->stability), "x", r->x, "y", r->y, "share", r->share));
    }
    say_json(page,
             json_pack("{s[ss] s[oo] so so so so so ss?}", "parameters", c->parameters[0],
                       c->parameters[1], "window", json_pair(c->window[0].low, c->window[0].high),
                       json_pair(c->window[1].low, c->window[1].high), "state",
                       json_state(page->model, c->state), "curves", curves, "points", points,
                       "regions", regions, "grid", c->grid ? grid_json(c) : json_null(),
                       "undecided", c->undecided));
}

void chart_csv(page *page, const void *view)
{
    const hk_stability_chart *c = view;
    csv_headings(page, "record,curve,mode");
    csv_text(page, c->parameters[0]);
    csv_text(page, c->parameters[1]);
    csv_headings(page, "omega,l1,unstable_side,omega2,theta,delta,l2,unstable");
    csv_end(page);
    for (size_t k = 0; k < c->curve_count; k++)
        for (size_t j = 0; j < c->curves[k]->point_count; j++) {
            const hk_curve_point *p = c->curves[k]->points[j];
            csv_text(page, curve_word(c->curves[k]->kind));
            CSV_NUMBERS(page, (double)k + 1, c->curves[k]->mode, p->x, p->y, p->omega, p->l1);
            csv_text(page, p->unstable_side ? side_of(p) : "");
            csv_headings(page, ",,,,");
            csv_end(page);
        }
    for (size_t k = 0; k < c->point_count; k++) {
        const hk_special_point *p = c->points[k];
        csv_text(page, special_word(p->kind));
        CSV_NUMBERS(page, NAN, p->modes[0], p->x, p->y, p->omega[0], NAN, NAN, p->omega[1],
                    p->theta, p->delta, p->l2, NAN);
        csv_end(page);
    }
    for (size_t i = 0; i < c->grid_size[0]; i++)
        for (size_t j = 0; j < c->grid_size[1]; j++) {
            csv_headings(page, "grid,,");
            CSV_NUMBERS(page, grid_value(c->window[0], i, c->grid_size[0]),
                        grid_value(c->window[1], j, c->grid_size[1]));
            csv_headings(page, ",,,,,,");
            csv_count(page, c->grid[i * c->grid_size[1] + j]);
            csv_end(page);
        }
}
