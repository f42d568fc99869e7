/* The command `check`. */
#include "claims/hearing.h"

#include <string.h>

static const source *claims_source(const request *request)
{
    if (has_option(request, OPTION_CLAIMS) == has_option(request, OPTION_CLAIM))
        job_fail(request->job, HK_BAD_INPUT,
                 "give either a claims file, as in `hopfkit check MODEL CLAIMS`, or lines of one, "
                 "as in --claim 'stable with tau = 1'");
    if (has_option(request, OPTION_CLAIMS))
        return source_load(request->kept, request->given[OPTION_CLAIMS].items[0]->text);
    text lines = text_new(request->kept);
    FOR_EACH (line, request->given[OPTION_CLAIM])
        text_printf(&lines, "%s\n", (*line)->text);
    return source_decode(request->kept, "--claim", lines.bytes, lines.size);
}

static const double *claimed_state(arena *arena, const statement *s)
{
    double *state = NEW(arena, double, s->model->states.count);
    for (size_t i = 0; i < s->model->states.count; i++)
        state[i] = NAN;
    FOR_EACH (claimed, s->assertions)
        state[claimed->state] = creal(claimed->number.rough);
    return state;
}

/* Enough to compare every digit that the line claims. */
static slong bits_for(const statement *s)
{
    double digits = 0;
    FOR_EACH (claimed, s->assertions)
        if (claimed->number.rough_unit != 0)
            digits = larger(digits,
                            log10(cabs(claimed->number.rough) / cabs(claimed->number.rough_unit)));
    return lrint(lesser(LEAST_BITS + 4 * larger(digits - 17, 0), MOST_BITS));
}

static bool varies_a_delay(job *job, const statement *s)
{
    arena *scratch = arena_open(job);
    bool is_delay =
        s->parameter != NOT_FOUND && (delay_parameters(scratch, s->model, true)[s->parameter] ||
                                      delay_parameters(scratch, s->model, false)[s->parameter]);
    arena_close(scratch);
    return is_delay;
}

static void flag_outcome(job *job, claim_list claims)
{
    size_t counts[HK_NO_VERDICT + 1] = {0};
    FOR_EACH (claim, claims)
        counts[(*claim)->verdict]++;
    if (counts[HK_FAILS])
        job_flag(job, HK_REFUTED, "failing claims: %zu of %zu", counts[HK_FAILS], claims.count);
    else if (counts[HK_NO_VERDICT])
        job_flag(job, HK_UNDECIDED, "undecided claims: %zu of %zu; their remarks say why",
                 counts[HK_NO_VERDICT], claims.count);
}

static const void *check(request *request)
{
    static void (*const JUDGES[])(hearing *) = {[SAYS_EQUILIBRIUM] = judge_equilibrium,
                                                [SAYS_HOPF] = judge_hopf,
                                                [SAYS_STABILITY] = judge_stability_claim};
    statement_list statements =
        claims_read(request->model, request->given[OPTION_SET], claims_source(request));
    const double *near = request_near(request);
    claim_list claims = {0};
    FOR_EACH (s, statements) {
        request->job->share_done = (double)(s - statements.items) / (double)statements.count;
        near = s->kind == SAYS_EQUILIBRIUM ? claimed_state(request->kept, s) : near;
        hearing h = {*request,
                     s,
                     near,
                     bench_open(request->job, bits_for(s)),
                     has_option(request, OPTION_CERTIFY),
                     varies_a_delay(request->job, s),
                     .claims = &claims};
        h.request.model = s->model;
        JUDGES[s->kind](&h);
        arena_close(h.b.arena);
        for (size_t k = 0; k < s->model->notes.count; k++)
            add_once(request->kept, &request->model->notes, s->model->notes.items[k]);
    }
    flag_outcome(request->job, claims);
    hk_verdicts view = {claims.count, (const hk_claim *const *)claims.items};
    return COPY(request->kept, hk_verdicts, &view, 1);
}

hk_status hk_check(const hk_model *model, const hk_options *options, hk_result **result,
                   hk_error *error)
{
    hk_status status = run_command(COMMAND_CHECK, check, model, options, result, error);
    release_ball_caches();
    return status;
}

const hk_verdicts *hk_result_verdicts(const hk_result *result)
{
    return view_of(result, COMMAND_CHECK);
}
