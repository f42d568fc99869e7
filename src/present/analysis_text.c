#include "present/analysis_words.h"
#include "present/writers.h"

enum { MOST_ROWS = 24 };

static void say_hopf_points(page *page, const hk_branch *branch)
{
    bool has_modes = page->model->domain != NULL;
    table rows = {page, 8, {0}};
    const char *headings[] = {branch->parameter,
                              has_modes ? "mode" : "",
                              "omega",
                              "period",
                              "roots cross",
                              "Hopf",
                              " l1",
                              ""};
    for (size_t k = 0; k < rows.columns; k++)
        cell(&rows, "%s", headings[k]);
    int digits = digits_for(branch);
    for (size_t k = 0; k < branch->hopf_count && k < MOST_ROWS; k++) {
        const hk_hopf *hopf = branch->hopf[k];
        cell(&rows, "%#.*g", digits, hopf->value);
        cell(&rows, has_modes ? "%d" : "%.0d", hopf->mode);
        cell(&rows, "%#.6g", hopf->omega);
        cell(&rows, "%#.6g", TWO_PI / hopf->omega);
        cell(&rows, "%s%s", direction_word(hopf->direction),
             hopf->multiplicity > 1 ? formatted(page->arena, " x%d", hopf->multiplicity) : "");
        cell(&rows, "%s", criticality_word(hopf->criticality));
        if (hopf->criticality == HK_DEGENERATE || isnan(hopf->l1))
            cell(&rows, " ");
        else
            cell(&rows, "% #.6g", hopf->l1);
        cell(&rows, "%s", cycle_phrase(page->arena, hopf));
    }
    say(page, "\n");
    say_table(&rows, 2);
    say_omitted(page, branch->hopf_count, MOST_ROWS);
}

static void say_steady_points(page *page, const hk_branch *branch)
{

    table rows = {page, 3, {0}};
    cell(&rows, "%s", branch->parameter);
    cell(&rows, "a real root at zero");
    cell(&rows, "state");
    for (size_t k = 0; k < branch->steady_count && k < MOST_ROWS; k++) {
        const hk_steady *steady = branch->steady[k];
        cell(&rows, "%#.*g", digits_for(branch), steady->value);
        cell(&rows, "%s%s", steady_title(steady->kind),
             steady->mode ? formatted(page->arena, ", mode %d", steady->mode) : "");
        cell(&rows, "%s", named_values(page->arena, page->model, steady->state));
    }
    say(page, "\n");
    say_table(&rows, 2);
    say_omitted(page, branch->steady_count, MOST_ROWS);
}

static void say_normal_form(page *page, const analysis *analysis, const hk_branch *branch,
                            const hk_hopf *hopf)
{
    arena *arena = page->arena;
    const char *name = branch->parameter;
    say(page, "\n  At %s = %.*g", name, digits_for(branch), hopf->value);
    if (hopf->cycle_side)
        say(page,
            ", per unit of %s,\n    the squared amplitudes change by  %s\n    the period changes "
            "by  %s\n  Normal form",
            name, named_values(arena, page->model, hopf->amplitude_slope),
            short_number(arena, hopf->period_slope));
    say(page, ", with %s%s:\n",
        analysis->unit ? formatted(arena, "q's %s component 1", analysis->unit) : "|q| = 1",
        analysis->is_time_rescaled ? formatted(arena, " and time divided by %s", name) : "");
    const struct {
        const char *name;
        hk_complex value;
    } QUANTITIES[] = {{"g20", hopf->g20}, {"dlambda", hopf->dlambda}, {"mu2", {hopf->mu2, 0}},
                      {"g11", hopf->g11}, {"c1", hopf->c1},           {"beta2", {hopf->beta2, 0}},
                      {"g02", hopf->g02}, {"g21", hopf->g21},         {"t2", {hopf->t2, 0}}};
    table rows = {page, 3, {0}};
    for (size_t k = 0; k < COUNT_OF(QUANTITIES); k++)
        cell(&rows, "%s = %s", QUANTITIES[k].name, short_complex(arena, QUANTITIES[k].value));
    say_table(&rows, 4);
}

static const char *enclosure_phrase(arena *arena, hk_interval ends)
{
    return formatted(arena, "[%.17g, %.17g]", ends.low, ends.high);
}

static void say_certificates(page *page, const hk_branch *branch)
{
    const char *statement =
        !branch->parameter ? "this equilibrium and its stability"
        : branch->always_stable
            ? "it is stable for every value of the delay"
            : "no crossing in the range is missing, and the stable intervals are right";
    say(page, "\n  %s: %s\n", branch->is_certified ? "Proved" : "Not proved", statement);
    if (branch->unproved)
        say(page, "    (%s)\n", branch->unproved);
    for (size_t k = 0; k < branch->hopf_count && k < MOST_ROWS; k++) {
        const hk_hopf *hopf = branch->hopf[k];
        const hk_enclosure *e = hopf->enclosure;
        if (!e) {
            say(page, "  Not proved: the Hopf point at %s = %.*g\n    (%s)\n", branch->parameter,
                digits_for(branch), hopf->value, hopf->unproved);
            continue;
        }
        say(page, "  Proved: a %s Hopf point, with a simple root that crosses transversally\n",
            criticality_word(e->l1.high < 0 ? HK_SUPERCRITICAL : HK_SUBCRITICAL));
        const char *names[] = {branch->parameter, "omega", "l1"};
        const hk_interval ends[] = {e->value, e->omega, e->l1};
        table rows = {page, 2, {0}};
        for (size_t j = 0; j < COUNT_OF(names); j++) {
            cell(&rows, "%s", names[j]);
            cell(&rows, "in %s", enclosure_phrase(page->arena, ends[j]));
        }
        say_table(&rows, 4);
    }
    say_omitted(page, branch->hopf_count, MOST_ROWS);
}

static void say_branch(page *page, const analysis *analysis, const hk_branch *branch)
{
    const char *name = branch->parameter,
               *now = stability_phrase(page->arena, branch->stability, branch->unstable);
    say_equilibrium(page, branch->kind, branch->state);
    if (!name) {
        say(page, "\n  It is %s\n", now);
    } else {
        say(page, "\n  %s\n", conclusion_of(page->arena, branch, name));
        say(page, "  At %s = %.6g%s it has this state and is %s\n", name, branch->at,
            branch->is_present ? "" : " (it does not exist at the present value)", now);
    }
    for (size_t k = 0; k < branch->other_state_count; k++)
        say(page, "  The same branch also passes through  %s\n",
            named_values(page->arena, page->model, branch->other_states[k]));
    if (branch->undecided)
        say(page, "  Undecided: %s\n", branch->undecided);
    if (branch->hopf_count)
        say_hopf_points(page, branch);
    if (branch->steady_count)
        say_steady_points(page, branch);
    const hk_hopf *leading = leading_hopf(branch);
    if (leading && isfinite(leading->dlambda.re) &&
        (branch->stable_count || branch->kind == HK_POSITIVE))
        say_normal_form(page, analysis, branch, leading);
    if (analysis->has_certificates)
        say_certificates(page, branch);
}

void analysis_text(page *page, const void *view)
{
    const analysis *analysis = view;
    size_t count = analysis->public.branch_count;
    const hk_branch *const *branches = analysis->public.branches;
    if (count == 0)
        say_none_found(page);
    for (size_t k = 0; k < count; k++) {
        bool has_headings = branches[0]->parameter != branches[count - 1]->parameter;
        say(page, "%s", k ? "\n" : "");
        if (has_headings && branches[k]->parameter &&
            (k == 0 || branches[k]->parameter != branches[k - 1]->parameter))
            say(page, "=== Varying %s ===\n\n", branches[k]->parameter);
        say_branch(page, analysis, branches[k]);
        page_flush(page, false);
    }
    if (count && !branches[0]->parameter)
        say(page, "\nThe model has no delay to vary; choose a parameter with --vary P=LO:HI.\n");
}
