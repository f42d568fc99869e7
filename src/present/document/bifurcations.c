#include "present/analysis_words.h"
#include "present/cycle_words.h"
#include "present/document/sections.h"
#include "present/figure/drawings.h"
#include "present/plain.h"

static void add_families(document *doc, const survey *survey)
{
    const hk_branch *branch = &survey->public;
    add_heading(doc, 2, "Critical delays");
    if (survey->delays.families.count == 0) {
        add_paragraph(doc, "No frequency qualifies, so no root crosses the imaginary axis%s.",
                      survey->delays.certain_up_to < INFINITY ? " in the range"
                                                              : ", whatever the delay");
        return;
    }
    add_paragraph(doc, "Each frequency gives a family of critical values, for %s.",
                  inline_math(doc, JOIN(doc, math_name(doc, "k"), math_sign(doc, '='),
                                        math_digits(doc, "0, 1, 2, ..."))));
    string_list cells = {0};
    const char *headings[] = {"mode", inline_name(doc, "omega"),
                              inline_name(doc, branch->parameter), "roots cross"};
    for (size_t k = 0; k < COUNT_OF(headings); k++)
        ADD_CELL(doc, cells, headings[k]);
    for (size_t k = 0; k < survey->delays.families.count && k < MOST_TABLE_ROWS; k++) {
        family f = survey->delays.families.items[k].family;
        double turns = f.spacing * f.omega / PI;
        const char *step = math_fraction(
            doc, JOIN(doc, math_number(doc, turns), math_name(doc, "pi"), math_name(doc, "k")),
            math_name(doc, "omega"));
        ADD_CELL(doc, cells, inline_number(doc, (double)survey->delays.families.items[k].mode));
        ADD_CELL(doc, cells, inline_number(doc, f.omega));
        ADD_CELL(doc, cells,
                 inline_math(doc, JOIN(doc, math_number(doc, f.first), math_sign(doc, '+'), step,
                                       math_sign(doc, '='), math_number(doc, f.first),
                                       math_sign(doc, '+'), math_number(doc, f.spacing),
                                       math_sign(doc, '_'), math_name(doc, "k"))));
        ADD_CELL(doc, cells, direction_word(sign_of((double)f.rightwards)));
    }
    add_table(doc, COUNT_OF(headings), cells);
    add_omission(doc, survey->delays.families.count);
}

static void add_crossings(document *doc, const hk_branch *branch)
{
    add_heading(doc, 2, "Crossings and transversality");
    const char *name = inline_name(doc, branch->parameter);
    const char *slope = inline_math(
        doc, math_fraction(doc, JOIN(doc, math_word(doc, "d"), math_name(doc, "lambda")),
                           JOIN(doc, math_word(doc, "d"), math_name(doc, branch->parameter))));
    if (branch->hopf_count + branch->steady_count == 0)
        add_paragraph(doc, "No crossing of the imaginary axis was found for %s from %s to %s.",
                      name, inline_number(doc, branch->range.low),
                      inline_number(doc, branch->range.high));
    string_list cells = {0};
    const char *headings[] = {
        name, "mode", inline_name(doc, "omega"), slope, "roots cross", "Hopf point", "born there"};
    for (size_t k = 0; k < COUNT_OF(headings); k++)
        ADD_CELL(doc, cells, headings[k]);
    for (size_t k = 0; k < branch->hopf_count && k < MOST_TABLE_ROWS; k++) {
        const hk_hopf *h = branch->hopf[k];
        const char *row[] = {
            inline_number(doc, h->value),    inline_number(doc, h->mode),
            inline_number(doc, h->omega),    inline_math(doc, math_complex(doc, h->dlambda)),
            direction_word(h->direction),    criticality_word(h->criticality),
            cycle_phrase(doc->page.arena, h)};
        for (size_t j = 0; j < COUNT_OF(row); j++)
            ADD_CELL(doc, cells, row[j]);
    }
    if (branch->hopf_count) {
        add_paragraph(
            doc, "A pair of roots crosses transversally where the real part of %s is not zero.",
            slope);
        add_table(doc, COUNT_OF(headings), cells);
        add_omission(doc, branch->hopf_count);
    }
    for (size_t k = 0; k < branch->steady_count && k < MOST_TABLE_ROWS; k++) {
        const hk_steady *s = branch->steady[k];
        add_paragraph(doc, "At %s = %s a real root reaches zero, in mode %d: a %s.", name,
                      inline_number(doc, s->value), s->mode, steady_title(s->kind));
    }
    add_omission(doc, branch->steady_count);
}

static void add_convention(document *doc, const analysis *analysis, const char *parameter)
{
    const char *q = math_name(doc, "q"), *c1 = math_name(doc, "c1"),
               *re_c1 = JOIN(doc, math_word(doc, "Re"), math_sign(doc, '_'), c1);
    const char *z = math_name(doc, "z"), *is = math_sign(doc, '='), *gap = math_sign(doc, ' '),
               *omega = math_name(doc, "omega");
    const char *speed =
        JOIN(doc, math_sign(doc, '_'), math_name(doc, "lambda"), math_sign(doc, '\''));
    add_paragraph(
        doc,
        "Near the Hopf point the state is the equilibrium plus %s, where the eigenvector %s is "
        "scaled to have %s, and",
        inline_math(doc, JOIN(doc, math_digits(doc, "2"), math_sign(doc, '_'), math_word(doc, "Re"),
                              math_brackets(doc, '(', JOIN(doc, z, q)))),
        inline_math(doc, q),
        analysis->unit
            ? JOIN(doc, "its component for ", inline_name(doc, analysis->unit), " equal to 1")
            : "length 1 and its largest component real and positive");
    add_formula(doc, JOIN(doc, z, math_sign(doc, '\''), is, math_word(doc, "i"), omega, z,
                          math_sign(doc, '+'), c1, z,
                          math_power(doc, math_brackets(doc, '|', z), math_digits(doc, "2")), gap,
                          math_name(doc, "l1"), is, math_fraction(doc, re_c1, omega), gap,
                          math_name(doc, "beta2"), is, math_digits(doc, "2"), math_sign(doc, '_'),
                          re_c1));
    add_formula(doc, JOIN(doc, math_name(doc, "mu2"), is, math_sign(doc, 'n'),
                          math_fraction(doc, re_c1, JOIN(doc, math_word(doc, "Re"), speed)), gap,
                          math_name(doc, "T2"), is, math_sign(doc, 'n'),
                          math_fraction(doc,
                                        JOIN(doc, math_word(doc, "Im"), math_sign(doc, '_'), c1,
                                             math_sign(doc, '+'), math_name(doc, "mu2"),
                                             math_sign(doc, '_'), math_word(doc, "Im"), speed),
                                        omega)));
    if (analysis->is_time_rescaled)
        add_paragraph(doc,
                      "For time divided by %s, the table's %s coefficients, %s, %s and %s are "
                      "multiplied by its critical value.",
                      inline_name(doc, parameter), inline_name(doc, "g"), inline_math(doc, c1),
                      inline_name(doc, "mu2"), inline_name(doc, "beta2"));
}

static void add_normal_forms(document *doc, const analysis *analysis, const hk_branch *branch,
                             const hk_hopf *leading)
{
    enum { MOST_COLUMNS = 2 };
    static const char *const NAMES[] = {"g20", "g11", "g02",   "g21", "c1",
                                        "l1",  "mu2", "beta2", "T2"};
    add_heading(doc, 2, "Normal form");
    add_convention(doc, analysis, branch->parameter);
    size_t first = 0;
    while (branch->hopf[first] != leading)
        first++;
    size_t count =
        branch->hopf_count - first < MOST_COLUMNS ? branch->hopf_count - first : MOST_COLUMNS;
    string_list cells = {0};
    for (size_t row = 0; row <= COUNT_OF(NAMES); row++) {
        ADD_CELL(doc, cells, inline_name(doc, row ? NAMES[row - 1] : branch->parameter));
        for (size_t k = first; k < first + count; k++) {
            const hk_hopf *h = branch->hopf[k];
            const hk_complex values[] = {{h->value, 0}, h->g20,    h->g11,     h->g02,
                                         h->g21,        h->c1,     {h->l1, 0}, {h->mu2, 0},
                                         {h->beta2, 0}, {h->t2, 0}};
            ADD_CELL(doc, cells, inline_math(doc, math_complex(doc, values[row])));
        }
    }
    add_table(doc, count + 1, cells);
}

static void add_conclusion(document *doc, const chapter *c, const hk_hopf *hopf)
{
    const hk_branch *branch = &c->survey->public;
    const char *name = inline_name(doc, branch->parameter);
    add_heading(doc, 2, "Conclusion");
    add_paragraph(doc, "%s.", conclusion_of(doc->page.arena, branch, name));
    if (branch->undecided)
        add_paragraph(doc, "Undecided: %s.", plain(doc, branch->undecided));
    if (hopf && hopf->criticality == HK_DEGENERATE)
        add_paragraph(doc,
                      "The Hopf point at %s = %s is degenerate (%s), so the normal form does not "
                      "say what is born there.",
                      name, inline_number(doc, hopf->value), cycle_phrase(doc->page.arena, hopf));
    else if (hopf)
        add_paragraph(
            doc,
            "At %s = %s there is a %s Hopf bifurcation. A cycle with a period near %s exists just "
            "%s that value, and is %s. Its period changes by %s per unit of %s.%s",
            name, inline_number(doc, hopf->value), criticality_word(hopf->criticality),
            inline_number(doc, TWO_PI / hopf->omega), side_word(hopf->cycle_side),
            hopf->cycle == HK_UNKNOWN ? "of undecided stability" : stability_word(hopf->cycle),
            inline_number(doc, hopf->period_slope), name,
            hopf->criticality == HK_SUBCRITICAL && branch->stable_count
                ? " Near that value the equilibrium attracts only what starts within this cycle."
                : "");
    figure figure = figure_new(doc->page.arena, doc->page.model);
    draw_leading_root(&figure, c->survey);
    add_figure(doc, &figure, "The largest real part of any characteristic root.");
}

static void add_trials(document *doc, const trials *trials, const char *parameter)
{
    static const char *const MEANINGS[] = {
        "at the end of the run", "the unstable cycle: smaller starts decay, larger ones grow",
        "the solution left the neighbourhood"};
    const char *state = inline_name(doc, doc->page.model->states.items[trials->state].label.name);
    add_heading(doc, 2, "Simulations");
    add_paragraph(
        doc,
        "Two runs start near the equilibrium, on either side of %s = %s. An amplitude is half the "
        "range of %s%s; the prediction is exact only in the limit of small ones.",
        inline_name(doc, parameter), inline_number(doc, trials->hopf->value), state,
        doc->page.model->domain ? " at the left end" : "");
    string_list cells = {0};
    const char *headings[] = {inline_name(doc, parameter), "equilibrium", "predicted amplitude",
                              "simulated", ""};
    for (size_t k = 0; k < COUNT_OF(headings); k++)
        ADD_CELL(doc, cells, headings[k]);
    for (const trial *t = trials->sides; t < trials->sides + 2; t++) {
        const char *row[] = {inline_number(doc, t->value), stability_word(t->equilibrium),
                             t->predicted > 0    ? inline_number(doc, t->predicted)
                             : t->predicted == 0 ? "no small cycle"
                                                 : "none",
                             isnan(t->simulated) ? "none" : inline_number(doc, t->simulated),
                             MEANINGS[t->meaning]};
        for (size_t j = 0; j < COUNT_OF(row); j++)
            ADD_CELL(doc, cells, row[j]);
    }
    add_table(doc, COUNT_OF(headings), cells);
    figure figure = figure_new(doc->page.arena, doc->page.model);
    draw_trials(&figure, trials, parameter);
    add_figure(doc, &figure, JOIN(doc, state, " below and above the Hopf point."));
}

static void add_cycles(document *doc, const cycles *all)
{
    add_heading(doc, 2, "Cycles far from the Hopf points");
    for (size_t b = 0; b < all->public.branch_count; b++) {
        const hk_cycle_branch *branch = all->public.branches[b];
        const char *name = inline_name(doc, branch->parameter);
        add_paragraph(doc, "The branch born at %s = %s: %s.", name,
                      inline_number(doc, branch->born_at), plain(doc, branch->reason));
        for (size_t k = 0; k < branch->point_count && k < MOST_TABLE_ROWS; k++)
            add_paragraph(doc, "It has a %s point at %s = %s.",
                          cycle_point_word(branch->points[k]->kind), name,
                          inline_number(doc, branch->points[k]->orbit->value));
        for (size_t k = 0; k < branch->coexistence_count; k++)
            add_paragraph(doc,
                          "For %s from %s to %s its cycles coexist with the stable equilibrium, so "
                          "there the outcome depends on the history.",
                          name, inline_number(doc, branch->coexistence[k].low),
                          inline_number(doc, branch->coexistence[k].high));
    }
    figure figure = figure_new(doc->page.arena, doc->page.model);
    draw_cycles(&figure, all);
    add_figure(doc, &figure,
               "The equilibrium, and the minima and maxima of the cycles born where its stability "
               "changes.");
}

void add_bifurcations(document *doc, const report *report, const chapter *c)
{
    const hk_branch *branch = &c->survey->public;
    const hk_hopf *hopf = leading_hopf(branch);
    if (c->survey->has_families)
        add_families(doc, c->survey);
    add_crossings(doc, branch);
    if (hopf)
        add_normal_forms(doc, report->analysis, branch, hopf);
    add_conclusion(doc, c, hopf);
    if (c->trials)
        add_trials(doc, c->trials, branch->parameter);
    else if (hopf)
        add_paragraph(
            doc,
            "No simulations are shown, as this point is multiple or lies at an end of the range.");
    if (c->cycles->public.branch_count)
        add_cycles(doc, c->cycles);
}
