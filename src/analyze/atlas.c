#include "analyze/atlas.h"

#include "spectrum/modes.h"

enum { LARGE_MODEL = 10 };

typedef struct {
    const study *study;
    arena *kept;
    bool chooses_range;
    hk_interval hull; /* the range and the present value */
    LIST(const branch *) branches;
    survey_list surveys;
} mapper;

static bool is_mapped(const mapper *m, const equilibrium *e)
{
    FOR_EACH (branch, m->branches)
        if (!(*branch)->seed.is_in_continuum && branch_holds(*branch, e))
            return true;
    return false;
}

static void map_from(mapper *m, equilibrium_list seeds, bool is_present)
{
    const study *study = m->study;
    bool moves = equilibria_move(study->steady);
    if (moves && seeds.count > 1)
        put_stable_first(study, seeds);
    FOR_EACH (seed, seeds) {
        if ((seed->is_singular && !is_present) || is_mapped(m, seed))
            continue;
        bool is_minor = !is_present && kind_of_state(study->steady->n, seed->u) == HK_OTHER;
        if (is_minor && study->steady->n > LARGE_MODEL &&
            stability_at(study->steady, *seed).stability != HK_STABLE) {
            add_note(study->request, "unstable equilibria with a negative state are followed from "
                                     "the present parameter values only, as the model is large");
            continue;
        }
        const branch *found = moves && !seed->is_in_continuum
                                  ? branch_through(study->arena, study->steady, *seed, m->hull)
                                  : branch_standing(study->arena, study->steady, *seed);
        /* A seed at the very end of a known branch is recognised only by where it leads. */
        if (found->curve.knots.count > 2 &&
            is_mapped(m,
                      &(equilibrium){.u = found->curve.knots.items[found->curve.knots.count / 2].u,
                                     .errors = seed->errors}))
            continue;
        PUSH(study->arena, m->branches, found);
        survey *made = survey_branch(m->kept, study, found, m->chooses_range);
        const hk_branch *result = &made->public;
        if (result->stretch_count || result->undecided || !result->parameter || study->near)
            PUSH(study->arena, m->surveys, made);
    }
}

static void map_at(mapper *m, double value)
{
    const study *study = m->study;
    map_from(m, find_equilibria(study->arena, study->searcher, (const double[MOST_FREE]){value}),
             false);
}

/* Equilibria that exist in part of the range only are sought across it, at its ends, and
 * between neighbouring branch points, where a side branch may begin and end. */
static void map_across(mapper *m)
{
    static const double SHARES[] = {0.5, 1, 0.01, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875, 0};
    hk_interval range = m->study->ranges[0];
    size_t count = m->study->steady->n <= LARGE_MODEL ? COUNT_OF(SHARES) : 3;
    for (size_t k = 0; k < count; k++)
        map_at(m, range.low + SHARES[k] * (range.high - range.low));
    double_list values = {0};
    FOR_EACH (survey, m->surveys)
        for (size_t k = 0; k < (*survey)->public.steady_count; k++)
            if ((*survey)->public.steady[k]->kind == HK_BRANCH_POINT)
                PUSH(m->study->arena, values, (*survey)->public.steady[k]->value);
    SORT(values, ascending_doubles);
    for (size_t k = 0; k + 1 < values.count && k < count; k++)
        if (values.items[k + 1] - values.items[k] > 1e-7 * (range.high - range.low))
            map_at(m, (values.items[k] + values.items[k + 1]) / 2);
}

static void sort_surveys(size_t n, survey_list list)
{
    for (size_t k = 1; k < list.count; k++)
        for (size_t j = k; j > 0 && kind_of_state(n, list.items[j]->public.state) <
                                        kind_of_state(n, list.items[j - 1]->public.state);
             j--) {
            survey *swapped = list.items[j];
            list.items[j] = list.items[j - 1];
            list.items[j - 1] = swapped;
        }
}

static atlas map_range(arena *arena, const request *request, const variation *varied,
                       bool chooses_range)
{
    const study *study = study_new(arena, request, varied, varied ? 1 : 0);
    double present = study->dynamics->present[0];
    mapper m = {
        .study = study,
        .kept = request->kept,
        .chooses_range = chooses_range,
        .hull = {lesser(study->ranges[0].low, present), larger(study->ranges[0].high, present)}};
    map_from(&m, present_equilibria(study), true);
    if (equilibria_move(study->steady) && !study->near)
        map_across(&m);
    sort_surveys(study->steady->n, m.surveys);
    return (atlas){study, m.surveys};
}

bool *delay_parameters(arena *arena, const model *model, bool follows_aliases)
{
    bool *is_delay = NEW(arena, bool, model->parameters.count);
    expr_list rates = {0}, delays = {0};
    FOR_EACH (state, model->states)
        PUSH(arena, rates, state->rate);
    expr_list reached = graph_reach(arena, model->graph, rates.items, rates.count);
    FOR_EACH (e, reached)
        if (graph_node(model->graph, *e).op == OP_STATE)
            PUSH(arena, delays, model->lags.items[graph_node(model->graph, *e).b].delay);
    reached = graph_reach(arena, model->graph, delays.items, delays.count);
    FOR_EACH (e, reached) {
        node name = graph_node(model->graph, *e);
        if (name.op != OP_PARAMETER)
            continue;
        while (follows_aliases &&
               graph_node(model->graph, model->parameters.items[name.a].definition).op ==
                   OP_PARAMETER)
            name = graph_node(model->graph, model->parameters.items[name.a].definition);
        is_delay[name.a] = true;
    }
    return is_delay;
}

variation with_valid_delays(arena *arena, const model *model, variation varied)
{
    double present = model->parameters.items[varied.parameter].value;
    dynamics *d = dynamics_new(arena, model, &varied, 1);
    for (double *end = &varied.range.low; end;
         end = end == &varied.range.low ? &varied.range.high : NULL) {
        double invalid = *end;
        if (!invalid_lag(d, (const double[MOST_FREE]){invalid}))
            continue;
        *end =
            !invalid_lag(d, (const double[MOST_FREE]){0}) && invalid * present <= 0 ? 0 : present;
        for (int i = 0; i < 40; i++) {
            double middle = (*end + invalid) / 2;
            *(invalid_lag(d, (const double[MOST_FREE]){middle}) ? &invalid : end) = middle;
        }
    }
    return varied;
}

/* From 0 to a round number past the present value. */
static variation range_for_delay(arena *arena, const request *request, size_t index, double stretch)
{
    const parameter *delay = &request->model->parameters.items[index];
    double present = delay->value;
    hk_interval range = {lesser(0, 2 * present),
                         round_up_nicely(stretch * (present > 0 ? 2 * present : 1))};
    return with_valid_delays(arena, request->model, (variation){index, range, delay->label.place});
}

/* Whether a wider range might yet show a crossing that this one does not. */
static bool may_show_more(atlas mapped)
{
    bool is_open = false;
    FOR_EACH (survey, mapped.surveys) {
        const hk_branch *branch = &(*survey)->public;
        if (branch->hopf_count || branch->steady_count)
            return false;
        is_open |= !(*survey)->has_families && branch->stretch_count &&
                   branch->stretches[0]->stability != HK_UNSTABLE;
    }
    return is_open;
}

static atlas map_delay(arena *arena, const request *request, size_t index)
{
    atlas mapped = {0};
    for (int widening = 0; widening < 4 && (widening == 0 || may_show_more(mapped)); widening++) {
        variation varied = range_for_delay(arena, request, index, pow(5, widening));
        mapped =
            map_range(arena, request, varied.range.low < varied.range.high ? &varied : NULL, true);
    }
    return mapped;
}

atlas_list map_branches(arena *arena, const request *request)
{
    atlas_list atlases = {0};
    variation_list variations = request_variations(request);
    FOR_EACH (varied, variations) {
        atlas mapped = map_range(arena, request, varied, false);
        PUSH(arena, atlases, mapped);
    }
    const bool *is_delay = delay_parameters(arena, request->model, true);
    for (size_t i = 0; i < request->model->parameters.count && variations.count == 0; i++)
        if (is_delay[i]) {
            atlas mapped = map_delay(arena, request, i);
            PUSH(arena, atlases, mapped);
        }
    if (atlases.count == 0) {
        atlas mapped = map_range(arena, request, NULL, false);
        PUSH(arena, atlases, mapped);
    }
    return atlases;
}
