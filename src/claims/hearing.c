#include "claims/hearing.h"

#include "certify/stability.h"
#include "spectrum/modes.h"

const parameter *varied_parameter(const hearing *h)
{
    return &h->request.model->parameters.items[h->statement->parameter];
}

hk_interval valid_range(const hearing *h, hk_interval range)
{
    return with_valid_delays(h->b.arena, h->request.model,
                             (variation){h->statement->parameter, range, h->statement->place})
        .range;
}

const char *choose_equilibrium(hearing *h, const hk_interval *range, double otherwise)
{
    const statement *s = h->statement;
    variation varied = {s->parameter, range ? *range : (hk_interval){0}, s->place};
    const study *study = h->study =
        study_near(h->b.arena, &h->request, &varied, range != NULL, h->near);
    size_t n = study->steady->n;
    equilibrium_list found = find_equilibria(h->b.arena, study->searcher, study->dynamics->present);
    bool has_positive = found.count && kind_of_state(n, found.items[0].u) == HK_POSITIVE;
    if (range && equilibria_move(study->steady) && (h->near || !has_positive)) {
        equilibrium_list others = find_equilibria(
            h->b.arena, study->searcher,
            (const double[MOST_FREE]){lesser(larger(otherwise, range->low), range->high)});
        if (!h->near && others.count)
            found = others;
        for (size_t k = 0; k < others.count && h->near; k++)
            PUSH(h->b.arena, found, others.items[k]);
    }
    if (found.count == 0)
        return "no equilibrium was found at these parameter values";
    h->seed = found.items[h->near ? nearest_equilibrium(n, found, h->near) : 0];
    h->is_ambiguous = !h->near && found.count > 1 &&
                      kind_of_state(n, found.items[1].u) == kind_of_state(n, h->seed.u);
    h->obstacle = obstacle_to_proof(study->steady);
    return h->seed.is_in_continuum ? NOT_ISOLATED : NULL;
}

const survey *survey_line(hearing *h, hk_interval range, double otherwise, bool chooses_range,
                          const char **why_not)
{
    *why_not = range.low < range.high ? choose_equilibrium(h, &range, otherwise)
                                      : "a delay would be negative there";
    if (*why_not)
        return NULL;
    steady *steady = h->study->steady;
    double start = h->seed.u[steady->n];
    hk_interval hull = {lesser(range.low, start), larger(range.high, start)};
    return survey_branch(h->b.arena, h->study,
                         equilibria_move(steady) ? branch_through(h->b.arena, steady, h->seed, hull)
                                                 : branch_standing(h->b.arena, steady, h->seed),
                         chooses_range);
}

static agreement compare_part(bench b, acb_srcptr claimed, acb_srcptr unit, acb_srcptr computed)
{
    acb_ptr gap = ball_difference(b, computed, claimed);
    arb_abs(acb_realref(gap), acb_realref(gap));
    if (!acb_is_finite(gap))
        return TOO_FINE;
    if (arb_le(acb_realref(gap), acb_realref(unit)))
        return AGREES;
    if (arb_gt(acb_realref(gap), acb_realref(unit)))
        return DIFFERS;
    double error = mag_get_d(arb_radref(acb_realref(gap)));
    return error <= (acb_is_zero(unit) ? 1e-8 * cabs(ball_middle(claimed)) + 1e-30
                                       : 1e-3 * creal(ball_middle(unit)))
               ? AS_GOOD_AS_AGREES
               : TOO_FINE;
}

agreement compare(const hearing *h, const printed *claimed, acb_srcptr computed)
{
    agreement worst = AGREES;
    for (size_t part = 0; part <= claimed->has_imaginary_part && worst != DIFFERS; part++) {
        agreement found =
            compare_part(h->b, enclose_value(h->b, h->request.model, claimed->value[part]),
                         enclose_value(h->b, h->request.model, claimed->unit[part]),
                         (part ? ball_imaginary : ball_real)(h->b, computed));
        worst = found == DIFFERS || found > worst ? found : worst;
    }
    return worst;
}

hk_claim *add_claim(hearing *h, const char *quantity, const char *claimed)
{
    arena *kept = h->request.kept;
    hk_claim *claim = NEW(kept, hk_claim, 1);
    *claim = (hk_claim){.line = line_of(h->statement->place),
                        .statement = h->statement->written,
                        .quantity = quantity,
                        .claimed = claimed,
                        .computed = "",
                        .value = {NAN, NAN},
                        .verdict = HK_NO_VERDICT,
                        .residual = NAN};
    if (h->seed.u)
        claim->state = COPY(kept, double, h->seed.u, h->request.model->states.count);
    PUSH(kept, *h->claims, claim);
    return claim;
}

/* Two digits more than the author gives, and at least six. */
void set_computed(const hearing *h, hk_claim *claim, const printed *claimed, acb_srcptr computed)
{
    if (!acb_is_finite(computed))
        return;
    cplx value = acb_contains_zero(computed) ? 0 : ball_middle(computed);
    double unit = creal(claimed->rough_unit);
    int digits = unit > 0 ? (int)lesser(larger(6, log10(cabs(value) / unit) + 3), 17) : 10;
    text shown = text_new(h->request.kept);
    text_printf(&shown, "%.*g", claimed->is_whole || claimed->value[0] == ZERO ? 6 : digits,
                creal(value) + 0.0);
    if (claimed->has_imaginary_part)
        text_printf(&shown, " %c %.*gi", cimag(value) < 0 ? '-' : '+', digits, fabs(cimag(value)));
    claim->computed = shown.bytes;
    claim->value = public_complex(value);
}

void add_remark(const hearing *h, hk_claim *claim, const char *format, ...)
{
    text remark = text_new(h->request.kept);
    text_printf(&remark, "%s%s", claim->remark ? claim->remark : "", claim->remark ? "; " : "");
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&remark, format, arguments);
    va_end(arguments);
    claim->remark = remark.bytes;
}

void pronounce(const hearing *h, hk_claim *claim, hk_verdict verdict, const char *unproved)
{
    static const char *const OUTCOMES[] = {
        [HK_HOLDS] = "it holds", [HK_FAILS] = "it fails", [HK_SIGN_ONLY] = "its sign holds"};
    if (verdict == HK_FAILS && h->is_ambiguous)
        add_remark(h, claim,
                   "it fails for the first of several equilibria; say which is meant, with an "
                   "equilibrium line before this one");
    else if (verdict != HK_NO_VERDICT && h->wants_proof && unproved)
        add_remark(h, claim, "not proved: %s; in floating point %s", unproved, OUTCOMES[verdict]);
    else
        claim->verdict = verdict;
    claim->is_proved = h->wants_proof && claim->verdict != HK_NO_VERDICT;
}

void pronounce_agreement(const hearing *h, hk_claim *claim, const printed *claimed, agreement found,
                         const char *unproved)
{
    double value = creal(claimed->rough);
    if (found == AS_GOOD_AS_AGREES && !unproved)
        unproved = "the two agree within the enclosure, which cannot show an equality";
    if (found == TOO_FINE)
        add_remark(h, claim, "it could not be computed to as many digits as are claimed");
    else if (found != DIFFERS && claimed->is_whole &&
             fabs(value - claim->value.re) > 1e-3 * fabs(value))
        add_remark(h, claim, "a whole number holds within 1; write %s.000 or %s/1 to claim more",
                   claimed->written, claimed->written);
    pronounce(h, claim,
              found == TOO_FINE  ? HK_NO_VERDICT
              : found == DIFFERS ? HK_FAILS
                                 : HK_HOLDS,
              unproved);
}

void leave_line_undecided(hearing *h, size_t first_assertion, const char *why)
{
    const statement *s = h->statement;
    if (s->kind == SAYS_STABILITY)
        add_remark(h, add_claim(h, s->word, s->word), "%s", why);
    for (size_t k = first_assertion; k < s->assertions.count; k++)
        add_remark(h,
                   add_claim(h, s->assertions.items[k].name, s->assertions.items[k].number.written),
                   "%s", why);
}

bool point_at_value(const hearing *h, const branch *branch, double value, const double *near,
                    branch_point *point)
{
    if (!branch->problem)
        return branch_point_at(h->b.arena, branch, value, point);
    vector_list sheets = branch_states_at(h->b.arena, branch, value);
    equilibrium_list states = {0};
    FOR_EACH (sheet, sheets)
        PUSH(h->b.arena, states, (equilibrium){.u = *sheet});
    if (states.count)
        *point =
            (branch_point){.u = sheets.items[nearest_equilibrium(branch->steady->n, states, near)]};
    return states.count > 0;
}

const char *prove_list(const hearing *h, const survey *survey, bool is_forever)
{
    return !h->wants_proof || h->obstacle
               ? h->obstacle
               : prove_crossings(h->request.job, h->study->steady, &survey->public, is_forever);
}

const hk_witness *rightmost_witness(const hearing *h, branch_point point)
{
    point.rate = NULL;
    linearisation linear = linearise(h->b.arena, h->study->steady, point);
    const char *shortfall = NULL;
    modal_root_list roots = linear.flaw
                                ? (modal_root_list){0}
                                : rightmost_of_all_modes(h->b.arena, &linear, 1, &shortfall);
    if (roots.count == 0)
        return NULL;
    bool is_varied = h->statement->parameter != NOT_FOUND;
    hk_witness witness = {is_varied ? varied_parameter(h)->label.name : NULL,
                          is_varied ? point.u[h->study->steady->n] : NAN,
                          public_complex(roots.items[0].root.value), (int)roots.items[0].mode};
    return COPY(h->request.kept, hk_witness, &witness, 1);
}
