#include "report/report.h"

#include <hopfkit/report.h>

enum { MOST_TERMS = 80 };

static expr at_rest(void *data, node leaf)
{
    return leaf.op == OP_LAPLACE ? ZERO : expr_leaf(data, leaf.op, leaf.a, 0);
}

static void derive_terms(const request *request, report *made)
{
    model *model = request->model;
    for (size_t row = 0; row < model->states.count && made->terms.count <= MOST_TERMS; row++) {
        partial_list gradient =
            expr_gradient(request->kept, model->graph, model->states.items[row].rate, USES_STATE);
        FOR_EACH (by, gradient) {
            node leaf = graph_node(model->graph, by->leaf);
            linear_term term = {row, leaf.a, leaf.b, ZERO};
            graph_substitute(model->graph, model->graph, &by->derivative, 1, at_rest, model->graph,
                             &term.formula);
            PUSH(request->kept, made->terms, term);
        }
    }
    made->terms.count = made->terms.count <= MOST_TERMS ? made->terms.count : 0;
}

static double *values_of_terms(arena *kept, const report *made, const study *study,
                               const equilibrium *rest)
{
    size_t count = made->terms.count;
    expr *formulas = NEW(kept, expr, count);
    for (size_t k = 0; k < count; k++)
        formulas[k] = dynamics_import(study->dynamics, made->terms.items[k].formula);
    estimate *estimates = NEW(kept, estimate, count);
    tape_estimate(dynamics_compile(study->dynamics, formulas, count),
                  inputs_at_rest(kept, study->dynamics, rest->u, rest->errors, 0), estimates);
    double *values = NEW(kept, double, count);
    for (size_t k = 0; k < count; k++)
        values[k] = is_noise(estimates[k]) ? 0 : creal(estimates[k].value);
    return values;
}

static void remove_delays(arena *kept, chapter *c)
{
    linearisation instant = c->linear;
    instant.whole.terms.items =
        COPY(kept, term, instant.whole.terms.items, instant.whole.terms.count);
    FOR_EACH (term, instant.whole.terms)
        term->delay = 0;
    const char *shortfall = NULL;
    c->undelayed = judge_stability(kept->job, &instant);
    c->undelayed_roots = rightmost_of_all_modes(
        kept, &instant, instant.whole.n < 6 ? (long)instant.whole.n : 6, &shortfall);
}

static chapter chapter_of(arena *kept, const report *made, const survey *survey)
{
    const equilibrium *rest = &survey->branch->seed;
    chapter c = {.survey = survey,
                 .term_values = values_of_terms(kept, made, survey->study, rest),
                 .linear = linearise(kept, survey->study->steady,
                                     (branch_point){rest->u, NULL, rest->errors})};
    const hk_hopf *hopf = leading_hopf(&survey->public);
    if (!c.linear.flaw) {
        characteristic whole =
            c.linear.has_diffusion ? c.linear.whole : characteristic_of_mode(kept, &c.linear, 0);
        c.determinant = expand_determinant(kept, &whole);
        c.mode = hopf ? (size_t)hopf->mode : 0;
        c.frequencies =
            survey->has_families ? frequency_equation(kept, c.determinant, c.mode) : c.frequencies;
        remove_delays(kept, &c);
    }
    c.trials = hopf ? try_both_sides(kept, survey, hopf) : NULL;
    return c;
}

/* The window is square, and shows the first Hopf point with room to spare. */
static const chart *chart_two_delays(const request *request, const hk_branch *branch,
                                     bool is_in_delay)
{
    const model *model = request->model;
    const bool *is_delay = delay_parameters(request->kept, model, false);
    const hk_hopf *hopf = is_in_delay ? leading_hopf(branch) : NULL;
    double side = hopf ? larger(3 * hopf->value, TWO_PI / hopf->omega) : 0;
    variation_list varied = {0};
    for (size_t i = 0; i < model->parameters.count; i++)
        if (is_delay[i]) {
            PUSH(request->kept, varied,
                 (variation){.parameter = i, .place = model->parameters.items[i].label.place});
            side = larger(side, 2 * model->parameters.items[i].value);
        }
    if (varied.count != 2 || !branch->is_present || branch->undecided)
        return NULL;
    varied.items[0].range = varied.items[1].range =
        (hk_interval){0, side > 0 ? round_up_nicely(side) : 10};
    dynamics *d = dynamics_new(request->kept, model, varied.items, 2);
    for (unsigned corner = 0; corner < 4; corner++)
        if (invalid_lag(d, (const double[]){corner & 1 ? varied.items[0].range.high : 0,
                                            corner & 2 ? varied.items[0].range.high : 0}))
            return NULL;
    return chart_of(request, varied.items, branch->state, true);
}

static const void *write_up(request *request)
{
    report *made = NEW(request->kept, report, 1);
    derive_terms(request, made);
    analysis *analysis = analysis_of(request, map_branches(request->kept, request));
    feature_branches(request, analysis);
    made->analysis = analysis;
    FOR_EACH (survey, analysis->featured) {
        chapter next = chapter_of(request->kept, made, *survey);
        next.cycles = cycles_bounding_stability(request, *survey);
        PUSH(request->kept, made->chapters, next);
    }
    if (analysis->featured.count)
        made->chart = chart_two_delays(request, &analysis->featured.items[0]->public,
                                       analysis->featured.items[0]->has_families);
    return made;
}

hk_status hk_report(const hk_model *model, const hk_options *options, hk_result **result,
                    hk_error *error)
{
    return run_command(COMMAND_REPORT, write_up, model, options, result, error);
}
