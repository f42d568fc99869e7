#include "analyze/analyze.h"

#include "certify/ball.h"
#include "certify/certify.h"
#include "normalform/hopf.h"

void flag_undecided(const request *request, const double *state, const char *cause)
{
    enum { MOST_SHOWN = 6 };
    if (!cause)
        return;
    text where = text_new(request->kept);
    for (size_t i = 0; i < request->model->states.count && i < MOST_SHOWN; i++)
        text_printf(&where, "%s%s = %.6g", i ? ", " : "",
                    request->model->states.items[i].label.name, state[i]);
    job_flag(request->job, HK_UNDECIDED, "undecided for the equilibrium %s: %s", where.bytes,
             cause);
}

static size_t unit_state(const request *request)
{
    if (!has_option(request, OPTION_UNIT))
        return NOT_FOUND;
    const token *name = read_option_tokens(request->kept, request->given[OPTION_UNIT].items[0]);
    size_t state = model_state_named(request->model, name);
    if (name[1].kind != TOKEN_END)
        refuse_option(request, OPTION_UNIT, "give the name of one state");
    return state;
}

static void check_is_delay(const request *request, const dynamics *d)
{
    FOR_EACH (delay, d->delays)
        if (expr_uses(d->graph, *delay, USES_PARAMETER))
            return;
    job_fail(request->job, HK_BAD_INPUT,
             "--rescale-time divides time by the varied delay, but no delay is varied; vary one, "
             "or leave it out");
}

static void rescale(const request *request, hopf_point *point, size_t unit)
{
    hk_hopf *hopf = &point->public;
    cplx factor = unit != NOT_FOUND && point->q ? 1 / point->q[unit] : 1;
    if (!(norm1(factor) < 1e13)) {
        add_note(request,
                 "%s does not oscillate at the Hopf point %.6g, so what depends on --unit is "
                 "undefined there; choose another state",
                 request->model->states.items[unit].label.name, hopf->value);
        factor = cplx_of(NAN, NAN);
    }
    rescale_hopf(hopf, factor, has_option(request, OPTION_RESCALE_TIME) ? hopf->value : 1);
}

analysis *analysis_of(const request *request, atlas_list atlases)
{
    size_t unit = unit_state(request);
    analysis *made = NEW(request->kept, analysis, 1);
    made->unit = unit == NOT_FOUND ? NULL : request->model->states.items[unit].label.name;
    made->is_time_rescaled = has_option(request, OPTION_RESCALE_TIME);
    made->has_certificates = has_option(request, OPTION_CERTIFY);
    LIST(const hk_branch *) branches = {0};
    FOR_EACH (atlas, atlases) {
        if (made->is_time_rescaled)
            check_is_delay(request, atlas->study->dynamics);
        FOR_EACH (survey, atlas->surveys) {
            const hk_branch *branch = &(*survey)->public;
            for (size_t k = 0; k < branch->hopf_count; k++)
                rescale(request, (hopf_point *)branch->hopf[k], unit);
            if (made->has_certificates)
                certify_branch(request->kept, atlas->study->steady, &(*survey)->public, unit);
            flag_undecided(request, branch->state, branch->undecided);
            PUSH(request->kept, branches, branch);
        }
    }
    made->public = (hk_analysis){branches.count, branches.items};
    return made;
}

bool bounds_stability(const hk_branch *branch, const hk_hopf *hopf)
{
    for (size_t j = 0; j < branch->stable_count; j++)
        if (hopf->value == branch->stable_intervals[j].low ||
            hopf->value == branch->stable_intervals[j].high)
            return true;
    return false;
}

const hk_hopf *leading_hopf(const hk_branch *branch)
{
    for (size_t k = 0; k < branch->hopf_count; k++)
        if (bounds_stability(branch, branch->hopf[k]))
            return branch->hopf[k];
    return branch->hopf_count ? branch->hopf[0] : NULL;
}

void feature_branches(const request *request, analysis *analysis)
{
    enum { MOST_FEATURED = 3 };
    const hk_branch *const *branches = analysis->public.branches;
    for (size_t k = 0; k < analysis->public.branch_count; k++) {
        bool matters = branches[k]->kind == HK_POSITIVE ||
                       (branches[k]->kind == HK_BOUNDARY &&
                        (branches[k]->stable_count || branches[k]->stability == HK_STABLE));
        if (matters && analysis->featured.count == MOST_FEATURED)
            add_note(request,
                     "only the first %d equilibria are shown in full; choose another with --near",
                     MOST_FEATURED);
        else if (matters)
            PUSH(request->kept, analysis->featured, (survey *)branches[k]);
    }
    if (analysis->featured.count == 0 && analysis->public.branch_count)
        PUSH(request->kept, analysis->featured, (survey *)branches[0]);
    FOR_EACH (survey, analysis->featured)
        if ((*survey)->public.parameter)
            trace_leading_root(request->kept, *survey);
}

static const void *analyze(request *request)
{
    analysis *made = analysis_of(request, map_branches(arena_open(request->job), request));
    if (!wants_figure(request))
        return made;
    if (made->public.branch_count && !made->public.branches[0]->parameter)
        job_fail(request->job, HK_BAD_INPUT,
                 "the figure shows the leading root against a parameter; choose one with --vary, "
                 "or draw the roots with `roots --plot`");
    feature_branches(request, made);
    return made;
}

hk_status hk_analyze(const hk_model *model, const hk_options *options, hk_result **result,
                     hk_error *error)
{
    hk_status status = run_command(COMMAND_ANALYZE, analyze, model, options, result, error);
    release_ball_caches();
    return status;
}

const hk_analysis *hk_result_analysis(const hk_result *result)
{
    return view_of(result, COMMAND_ANALYZE);
}
