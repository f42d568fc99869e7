/* Claims of stability: at a point, on an interval, and for every value. */
#include "certify/stability.h"
#include "claims/hearing.h"
#include "spectrum/modes.h"

#include <stdio.h>
#include <stdlib.h>

static const char ON_THE_AXIS[] = "a root lies on the axis, so the linearisation cannot decide";

static const char *word_for(hk_stability stability)
{
    return stability == HK_STABLE ? "stable" : stability == HK_UNSTABLE ? "unstable" : "";
}

static const char *prove_at(const hearing *h, const double *u, hk_stability stability)
{
    if (!h->wants_proof || h->obstacle)
        return h->obstacle;
    const steady *steady = h->study->steady;
    resting_point point = enclose_equilibrium(h->b, steady, u, ball_of(h->b, u[steady->n]));
    return point.state ? prove_stability(h->request.job, point, stability) : NO_ENCLOSURE;
}

static void judge_at_point(hearing *h)
{
    const statement *s = h->statement;
    const char *why_not = choose_equilibrium(h, NULL, 0);
    verdict found = why_not ? (verdict){.stability = HK_UNKNOWN, .undecided = why_not}
                            : stability_at(h->study->steady, h->seed);
    if (found.stability != HK_STABLE && found.stability != HK_UNSTABLE) {
        leave_line_undecided(h, 0, found.undecided ? found.undecided : ON_THE_AXIS);
        return;
    }
    hk_claim *claim = add_claim(h, s->word, s->word);
    claim->computed = word_for(found.stability);
    if (found.stability != s->stability)
        claim->witness = rightmost_witness(h, (branch_point){h->seed.u, NULL, h->seed.errors});
    pronounce(h, claim, found.stability == s->stability ? HK_HOLDS : HK_FAILS,
              prove_at(h, h->seed.u, found.stability));
}

/* Whether the branch reaches this point from its seed without turning round a fold. */
static bool is_on_seed_sheet(const branch *branch, double at)
{
    size_t n = branch->steady->n;
    bool rises = false, falls = false;
    FOR_EACH (knot, branch->curve.knots)
        if (knot->at >= lesser(at, 0) && knot->at <= larger(at, 0)) {
            rises |= knot->tangent[n] > 0;
            falls |= knot->tangent[n] < 0;
        }
    arena *scratch = arena_open(branch->steady->dynamics->arena->job);
    branch_point point;
    if (branch->problem && branch_point_at(scratch, branch, at, &point)) {
        rises |= point.rate[n] > 0;
        falls |= point.rate[n] < 0;
    }
    arena_close(scratch);
    return !(rises && falls);
}

/* The number with the fewest digits well inside an interval. */
static double simplest_within(hk_interval range)
{
    double middle = (range.low + range.high) / 2;
    for (int digits = 1; digits < 17; digits++) {
        char written[32];
        snprintf(written, sizeof written, "%.*g", digits, middle);
        double value = strtod(written, NULL);
        if (fabs(value - middle) < 0.4 * (range.high - range.low))
            return value;
    }
    return middle;
}

/* How a survey bears on the claim. */
typedef struct {
    const survey *survey;
    hk_interval
        claimed;    /* within the survey, and with its ends moved to the values they stand for */
    size_t against; /* the first stretch that contradicts it, or NOT_FOUND */
    double covered; /* the length over which it is right */
    bool is_marginal;
} finding;

static hk_interval common_part(hk_interval a, hk_interval b)
{
    return (hk_interval){larger(a.low, b.low), lesser(a.high, b.high)};
}

static hk_interval interval_meant(const statement *s, const hk_branch *branch)
{
    hk_interval meant =
                    common_part((hk_interval){s->ends[0].value, s->ends[1].value}, branch->range),
                whole = meant;
    for (size_t k = 0; k < branch->stretch_count; k++) {
        hk_interval range = branch->stretches[k]->range;
        if (branch->stretches[k]->stability != s->stability)
            continue;
        if (range.low > whole.low && range.low <= s->ends[0].value + s->ends[0].slack &&
            meant.low == whole.low)
            meant.low = range.low;
        if (range.high < whole.high && range.high >= s->ends[1].value - s->ends[1].slack)
            meant.high = range.high;
    }
    return meant.low < meant.high ? meant : whole;
}

static finding examine(const hearing *h, const survey *survey)
{
    const hk_branch *branch = &survey->public;
    finding f = {survey, interval_meant(h->statement, branch), .against = NOT_FOUND};
    for (size_t k = 0; k < branch->stretch_count; k++) {
        hk_interval part = common_part(branch->stretches[k]->range, f.claimed);
        hk_stability stability = branch->stretches[k]->stability;
        if (!(part.low < part.high) ||
            !is_on_seed_sheet(survey->branch, survey->stretch_middles.items[k]))
            continue;
        f.is_marginal |= stability == HK_MARGINAL;
        if (stability == h->statement->stability)
            f.covered += part.high - part.low;
        else if (*word_for(stability) && f.against == NOT_FOUND)
            f.against = k;
    }
    for (size_t k = 0; k < branch->hopf_count && h->statement->stability == HK_STABLE; k++)
        f.is_marginal |= branch->hopf[k]->direction == 0 &&
                         branch->hopf[k]->value > f.claimed.low &&
                         branch->hopf[k]->value < f.claimed.high;
    return f;
}

/* The verdict rests on the witness alone, whose stability is found afresh. */
static void refute(hearing *h, hk_claim *claim, const finding *f)
{
    const branch *branch = f->survey->branch;
    const hk_stretch *stretch = f->survey->public.stretches[f->against];
    hk_interval part = common_part(stretch->range, f->claimed);
    double value = simplest_within(part);
    branch_point middle, point;
    bool is_found = branch_point_at(h->b.arena, branch,
                                    f->survey->stretch_middles.items[f->against], &middle) &&
                    point_at_value(h, branch, value, middle.u, &point);
    claim->computed =
        formatted(h->request.kept, "%s for %s in (%.6g, %.6g)", word_for(stretch->stability),
                  varied_parameter(h)->label.name, part.low, part.high);
    if (!is_found ||
        stability_at(branch->steady, (equilibrium){point.u, point.errors, false, false})
                .stability != stretch->stability) {
        add_remark(h, claim, "no point there could be confirmed as a witness; claim single points");
        return;
    }
    claim->witness = rightmost_witness(h, point);
    pronounce(h, claim, HK_FAILS, prove_at(h, point.u, stretch->stability));
}

/* A fold is where the equilibrium ends, with a root at zero. */
static bool refute_by_fold(hearing *h, hk_claim *claim, const finding *f)
{
    const hk_branch *branch = &f->survey->public;
    const char *name = varied_parameter(h)->label.name;
    for (size_t k = 0; k < branch->steady_count && h->statement->stability == HK_STABLE; k++) {
        double value = branch->steady[k]->value;
        bool ends_sheet = false;
        for (size_t j = 0; j < branch->stretch_count; j++)
            ends_sheet |= (branch->stretches[j]->range.low == value ||
                           branch->stretches[j]->range.high == value) &&
                          is_on_seed_sheet(f->survey->branch, f->survey->stretch_middles.items[j]);
        if (branch->steady[k]->kind != HK_FOLD || !ends_sheet || value <= f->claimed.low ||
            value >= f->claimed.high)
            continue;
        claim->computed = formatted(h->request.kept, "it ends in a fold at %s = %.6g", name, value);
        claim->witness =
            COPY(h->request.kept, hk_witness, (&(hk_witness){name, value, {0, 0}, 0}), 1);
        pronounce(h, claim, HK_FAILS, "proofs do not cover folds");
        return true;
    }
    return false;
}

/* The delay beyond which the count can no longer return to zero; infinite if there is none in
 * reach. Each family has crossed (value - first)/spacing times, give or take one. */
static double horizon_of(const survey *survey)
{
    enum { MOST_CROSSINGS = 5000 };
    const critical_delays *delays = &survey->delays;
    double gain = 0, density = 0, count = 0, latest = survey->public.range.low;
    bool has_leftward = false;
    FOR_EACH (next, delays->families) {
        gain += (double)next->family.rightwards / next->family.spacing;
        density += 1 / next->family.spacing;
        count += (double)next->family.multiplicity;
        has_leftward |= next->family.rightwards <= 0;
        latest = larger(latest, larger(next->family.first, survey->public.range.low) +
                                    1.1 * next->family.spacing);
    }
    double horizon = latest + (!has_leftward ? 0 : gain > 0 ? 2.1 * count / gain : INFINITY);
    return survey->has_families && delays->certain_up_to == INFINITY &&
                   (horizon - survey->public.range.low) * density < MOST_CROSSINGS
               ? horizon
               : INFINITY;
}

/* The part of the claimed range to look at: more with each round, where an end is missing. */
static hk_interval range_in_round(const hearing *h, int round)
{
    const range_end *ends = h->statement->ends;
    double present = varied_parameter(h)->value, growth = pow(5, round);
    hk_interval range = {ends[0].value, ends[1].value};
    double anchor = lesser(larger(present, range.low), range.high),
           reach = growth * (anchor != 0 ? fabs(anchor) : 1);
    if (range.high == INFINITY)
        range.high = valid_range(h, (hk_interval){present, anchor + reach}).high;
    if (range.low == -INFINITY && h->varies_a_delay)
        range.low =
            valid_range(h, (hk_interval){lesser(0, anchor - reach * (anchor < 0)), present}).low;
    else if (range.low == -INFINITY)
        range.low = anchor > 0 ? anchor / (2 * growth) : anchor - reach;
    return range;
}

static void conclude(hearing *h, const finding *f, bool is_exhaustive)
{
    const statement *s = h->statement;
    const hk_branch *branch = &f->survey->public;
    hk_claim *claim = add_claim(h, s->word, s->word);
    if (f->against != NOT_FOUND) {
        refute(h, claim, f);
    } else if (f->is_marginal || f->covered < (f->claimed.high - f->claimed.low) * (1 - 1e-12)) {
        if (!refute_by_fold(h, claim, f))
            add_remark(h, claim, "%s",
                       branch->undecided ? branch->undecided
                       : f->is_marginal  ? ON_THE_AXIS
                                         : "this equilibrium does not exist over all of the range; "
                                           "claim only the part where it does");
    } else if (!is_exhaustive) {
        add_remark(
            h, claim,
            "it holds from %.6g to %.6g, but could not be shown beyond; claim a bounded range",
            branch->range.low, branch->range.high);
    } else {
        claim->computed = s->word;
        for (size_t end = 0; end < 2; end++) {
            double meant = end ? f->claimed.high : f->claimed.low;
            if (meant != (end ? branch->range.high : branch->range.low))
                add_remark(h, claim, "its end %.10g is taken for the critical value %.10g",
                           s->ends[end].value, meant);
        }
        pronounce(h, claim, HK_HOLDS, prove_list(h, f->survey, s->ends[1].value == INFINITY));
    }
}

static void judge_on_range(hearing *h)
{
    enum { ROUNDS = 4 };
    const range_end *ends = h->statement->ends;
    bool has_low_end = ends[0].value > -INFINITY || h->varies_a_delay, is_exhaustive = false;
    finding f = {.against = NOT_FOUND};
    for (int round = 0; round < ROUNDS && f.against == NOT_FOUND && !is_exhaustive; round++) {
        hk_interval range = range_in_round(h, round);
        double middle = (range.low + range.high) / 2;
        const char *why_not = NULL;
        const survey *survey = survey_line(h, range, middle, false, &why_not);
        is_exhaustive = has_low_end && ends[1].value < INFINITY;
        if (survey && has_low_end && !is_exhaustive && horizon_of(survey) < INFINITY) {
            is_exhaustive = true;
            range.high = larger(range.high, horizon_of(survey));
            survey = survey_line(h, range, middle, false, &why_not);
        }
        if (!survey) {
            leave_line_undecided(h, 0, why_not);
            return;
        }
        f = examine(h, survey);
    }
    conclude(h, &f, is_exhaustive);
}

void judge_stability_claim(hearing *h)
{
    (h->statement->parameter == NOT_FOUND ? judge_at_point : judge_on_range)(h);
}
