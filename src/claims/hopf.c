/* Claims about a Hopf point and its normal form. */
#include "certify/pencil.h"

#include "claims/slips.h"

enum { ROUNDS = 6 }; /* of widening the search */

static double claimed_value(const hearing *h, quantity quantity)
{
    FOR_EACH (claimed, h->statement->assertions)
        if (claimed->quantity == quantity && !claimed->sign)
            return creal(claimed->number.rough);
    return NAN;
}

static double unit_of_value(const hearing *h)
{
    return creal(h->statement->assertions.items[0].number.rough_unit);
}

/* Among points that the printed value does not tell apart, the frequency decides. */
static const hk_hopf *nearest_point(const hearing *h, const hk_branch *branch)
{
    double value = claimed_value(h, QUANTITY_VALUE), omega = claimed_value(h, QUANTITY_OMEGA),
           least[2] = {INFINITY, INFINITY};
    const hk_hopf *nearest = NULL;
    for (size_t k = 0; k < branch->hopf_count; k++) {
        const hk_hopf *point = branch->hopf[k];
        double distance = fabs(point->value - value),
               beyond = larger(distance - unit_of_value(h), 0),
               tie = isnan(omega) ? distance : fabs(point->omega - omega) + 1e-9 * distance;
        if ((h->statement->mode < 0 || point->mode == h->statement->mode) &&
            (beyond < least[0] || (beyond == least[0] && tie < least[1]))) {
            nearest = point;
            least[0] = beyond;
            least[1] = tie;
        }
    }
    return nearest;
}

/* It starts close to the claim, as roots may be far costlier to follow beyond. A delay is searched
 * from zero. Another parameter keeps its sign at first, as zero is often singular. */
static hk_interval search_range(const hearing *h, int round)
{
    double value = claimed_value(h, QUANTITY_VALUE), present = varied_parameter(h)->value,
           unit = 2 * unit_of_value(h), growth = 1 + 0.01 * pow(6, round),
           size = value != 0     ? fabs(value)
                  : present != 0 ? fabs(present)
                                 : 1;
    hk_interval range = {value - (growth - 1) * size, value + (growth - 1) * size};
    if (h->varies_a_delay)
        range = (hk_interval){lesser(0, 2 * lesser(value, present)), growth * size};
    else if (value > 0 && round + 1 < ROUNDS)
        range.low = value / growth;
    return valid_range(
        h, (hk_interval){lesser(range.low, value - unit), larger(range.high, value + unit)});
}

typedef struct {
    const survey *survey;
    const hk_hopf *point; /* or NULL */
    const char *doubt;    /* why a Hopf point at the claimed value may have been missed, or NULL */
} search;

/* The range grows until no point outside it can be nearer than the nearest inside. */
static search find_point(hearing *h)
{
    double value = claimed_value(h, QUANTITY_VALUE);
    search best = {0};
    for (int round = 0; round < ROUNDS; round++) {
        const char *why_not = NULL;
        const survey *survey =
            survey_line(h, search_range(h, round), value, h->varies_a_delay, &why_not);
        if (!survey)
            return (search){.doubt = why_not};
        hk_interval range = survey->public.range;
        best = (search){survey, nearest_point(h, &survey->public),
                        round == 0 || best.doubt ? survey->public.undecided : NULL};
        double distance = best.point ? fabs(best.point->value - value) : INFINITY;
        if ((survey->has_families && survey->delays.families.count == 0) ||
            (value + distance <= range.high &&
             (value - distance >= range.low || h->varies_a_delay || round > 2)) ||
            (best.point && survey->public.undecided))
            break;
    }
    return best;
}

static bool is_as_claimed(const hearing *h, const search *found)
{
    double value = claimed_value(h, QUANTITY_VALUE);
    return found->point &&
           fabs(found->point->value - value) <= unit_of_value(h) + 1e-9 * fabs(value);
}

/* With no word on which equilibrium is meant, one that has the claimed point is. */
static void try_other_equilibria(hearing *h, search *found)
{
    enum { MOST_TRIED = 8 };
    equilibrium_list others =
        find_equilibria(h->b.arena, h->study->searcher, h->study->dynamics->present);
    for (size_t k = 1; k < others.count && k < MOST_TRIED && !is_as_claimed(h, found); k++) {
        hearing other = *h;
        other.near = others.items[k].u;
        search there = find_point(&other);
        if (is_as_claimed(&other, &there) &&
            kind_of_state(h->study->steady->n, there.point->state) != HK_OTHER) {
            *h = other;
            *found = there;
        }
    }
}

/* What is there instead: |det Delta(i omega)| and the rightmost root, at the claimed value. */
static void show_residual(const hearing *h, hk_claim *claim, const search *found)
{
    bench b = h->b;
    const branch *branch = found->survey->branch;
    size_t n = branch->steady->n;
    double value = claimed_value(h, QUANTITY_VALUE), omega = claimed_value(h, QUANTITY_OMEGA);
    branch_point point;
    if (!point_at_value(h, branch, value, found->point ? found->point->state : h->seed.u, &point))
        return;
    claim->witness = rightmost_witness(h, point);
    acb_srcptr at = balls_of(b, point.u, n + 1);
    pencil uniform = pencil_at(b, (resting_point){branch->steady, at, at + n}),
           critical = pencil_of_mode(b, &uniform,
                                     (size_t)(found->point             ? found->point->mode
                                              : h->statement->mode > 0 ? h->statement->mode
                                                                       : 0));
    omega = isnan(omega) && found->point ? found->point->omega : omega;
    claim->residual = cabs(ball_middle(
        delta_determinant(b, delta_at(b, &critical, ball_of(b, cplx_of(0, omega)), NULL))));
}

/* Whether some positive multiple of `computed` can be within the printed digits. The multiples that
 * fit each part form an interval. */
static bool has_right_direction(const hearing *h, const printed *claimed, acb_srcptr computed)
{
    bench b = h->b;
    double least = 0, most = INFINITY;
    for (size_t part = 0; part <= claimed->has_imaginary_part; part++) {
        acb_srcptr value = enclose_value(b, h->request.model, claimed->value[part]),
                   unit = enclose_value(b, h->request.model, claimed->unit[part]),
                   actual = (part ? ball_imaginary : ball_real)(b, computed);
        hk_interval ends[2] = {
            ball_interval(ball_quotient(b, ball_difference(b, value, unit), actual)),
            ball_interval(ball_quotient(b, ball_sum(b, value, unit), actual))};
        least = larger(least, lesser(ends[0].low, ends[1].low));
        most = lesser(most, larger(ends[0].high, ends[1].high));
    }
    return least <= most && most > 0;
}

/* For a claim that matches no reading. */
static hk_verdict judge_by_sign(const hearing *h, hk_claim *claim, const assertion *claimed,
                                reading_list readings)
{
    const printed *number = &claimed->number;
    int sign = claimed->sign ? claimed->sign : sign_of(creal(number->rough));
    if (claimed->quantity >= QUANTITY_G20 && claimed->quantity <= QUANTITY_G02 &&
        !acb_contains_zero(readings.items[0].value)) {
        add_remark(h, claim, "this depends on the phase of q too, so only a match can be judged");
        return HK_SIGN_ONLY;
    }
    bool is_uncertain = false;
    FOR_EACH (r, readings) {
        bool may_be_zero = acb_contains_zero(r->value);
        is_uncertain |= may_be_zero;
        if (!may_be_zero && (number->has_imaginary_part ? has_right_direction(h, number, r->value)
                                                        : sign * ball_sign(r->value) >= 0))
            return claimed->sign ? HK_HOLDS : HK_SIGN_ONLY;
    }
    if (is_uncertain)
        add_remark(h, claim, "it is zero within its error, so it has no sign");
    else if (number->has_imaginary_part)
        add_remark(h, claim, "no scaling changes its argument, which is %.4g, not %.4g",
                   carg(ball_middle(readings.items[0].value)), carg(number->rough));
    else if (!claimed->sign)
        add_remark(h, claim, "its sign is wrong in every scaling");
    return is_uncertain ? HK_NO_VERDICT : HK_FAILS;
}

static void judge_quantity(const hearing *h, hk_claim *claim, const hopf_facts *facts,
                           const assertion *claimed)
{
    reading_list readings = readings_of(h, facts, claimed);
    const char *unproved = unproved_quantity(facts, claimed->quantity);
    const reading *shown = readings.items;
    agreement best = DIFFERS;
    for (size_t k = 0;
         k < readings.count && !claimed->sign && (best == DIFFERS || best == TOO_FINE); k++) {
        agreement found = compare(h, &claimed->number, readings.items[k].value);
        best = found == DIFFERS ? best : found;
        shown = found == DIFFERS || found == TOO_FINE ? shown : &readings.items[k];
    }
    set_computed(h, claim, &claimed->number, shown->value);
    claim->scaling = shown->scaling ? formatted(h->request.kept, "%s", shown->scaling) : NULL;
    if (!acb_is_finite(shown->value))
        add_remark(h, claim, "it is undefined, as the Hopf point is degenerate");
    else if (best == DIFFERS && (claimed->sign || depends_on_size_of_q(claimed->quantity)))
        pronounce(h, claim, judge_by_sign(h, claim, claimed, readings), unproved);
    else
        pronounce_agreement(h, claim, &claimed->number, best, unproved);
}

static void judge_criticality(const hearing *h, hk_claim *claim, const hopf_facts *facts,
                              const assertion *claimed)
{
    hk_degeneracy degeneracy = facts->point->degeneracy;
    int sign = degeneracy == HK_NONDEGENERATE || degeneracy == HK_VANISHING_L1
                   ? ball_sign(facts->balls.c1)
                   : 0;
    claim->computed = sign > 0 ? "subcritical" : sign < 0 ? "supercritical" : "degenerate";
    if (sign == 0)
        add_remark(h, claim,
                   "the Hopf point is degenerate, so l1 does not decide; see `hopfkit analyze`");
    pronounce(h, claim,
              sign == 0               ? HK_NO_VERDICT
              : sign == claimed->sign ? HK_HOLDS
                                      : HK_FAILS,
              unproved_quantity(facts, QUANTITY_CRITICALITY));
}

static void judge_absent_point(hearing *h, const search *found)
{
    const assertion *value = h->statement->assertions.items;
    const hk_branch *branch = &found->survey->public;
    hk_claim *claim = add_claim(h, value->name, value->number.written);
    claim->computed = "none";
    add_remark(h, claim, "this equilibrium has no Hopf point%s for %s from %.6g to %.6g",
               h->statement->mode < 0 || !h->request.model->domain ? "" : " in that mode",
               branch->parameter, branch->range.low, branch->range.high);
    show_residual(h, claim, found);
    pronounce(h, claim, HK_FAILS, prove_list(h, found->survey, false));
    leave_line_undecided(h, 1, "there is no Hopf point to compare it with");
}

static void remark_on_value(const hearing *h, hk_claim *claim, const search *found)
{
    const hk_branch *branch = &found->survey->public;
    const hk_hopf *first = NULL;
    for (size_t k = 0; k < branch->hopf_count && !first; k++)
        first = h->statement->mode < 0 || branch->hopf[k]->mode == h->statement->mode
                    ? branch->hopf[k]
                    : NULL;
    if (first && first != found->point && h->varies_a_delay)
        add_remark(h, claim, "this is a later crossing; the first is at %s = %.6g",
                   branch->parameter, first->value);
    if (claim->verdict == HK_FAILS && h->wants_proof && prove_list(h, found->survey, false))
        add_remark(h, claim, "the computed point is proved, but not that no other is nearer");
}

void judge_hopf(hearing *h)
{
    search found = find_point(h);
    if (!h->near && found.survey && !is_as_claimed(h, &found))
        try_other_equilibria(h, &found);
    if (found.doubt && !is_as_claimed(h, &found)) {
        leave_line_undecided(
            h, 0, formatted(h->request.kept, "a Hopf point may have been missed: %s", found.doubt));
        return;
    }
    if (!found.point) {
        judge_absent_point(h, &found);
        return;
    }
    hopf_facts facts = facts_of(h, found.point, true);
    bool has_residual = false;
    h->seed.u = (double *)found.point->state;
    FOR_EACH (claimed, h->statement->assertions) {
        hk_claim *claim = add_claim(h, claimed->name, claimed->number.written);
        (claimed->quantity == QUANTITY_CRITICALITY ? judge_criticality
                                                   : judge_quantity)(h, claim, &facts, claimed);
        if (claim->verdict == HK_FAILS || claim->verdict == HK_SIGN_ONLY)
            claim->slip = likely_slip(h, found.survey, &facts, claimed);
        if (claimed->quantity == QUANTITY_VALUE)
            remark_on_value(h, claim, &found);
        if (claim->verdict == HK_FAILS && !has_residual &&
            (claimed->quantity == QUANTITY_VALUE || claimed->quantity == QUANTITY_OMEGA)) {
            show_residual(h, claim, &found);
            has_residual = true;
        }
    }
}
