#include "support/support.h"

/* At tau = pi/(2 r): omega = r, lambda' = r^2/(1 + i pi/2), and c1 = r (1 - 3i)/(5 (1 + i pi/2)).
 */
static const char HUTCHINSON[] = "x' = r x (1 - x(t - tau)); r = 1, tau = 1";

static outcome check_with(const char *model, const char *claims, const char *options)
{
    return attempt(hk_check, model,
                   format("--claims %s %s", write_file("m.claims", claims), options));
}

static const hk_claim *last_claim(const char *model, const char *claims)
{
    const hk_verdicts *verdicts = hk_result_verdicts(check_with(model, claims, "").result);
    assert_non_null(verdicts);
    return verdicts->claims[verdicts->claim_count - 1];
}

/* A letter for each claim: holds, fails, sign-only, undecided. */
static const char *letters_of(outcome checked)
{
    if (!checked.result)
        fail_msg("%s", checked.message);
    const hk_verdicts *verdicts = hk_result_verdicts(checked.result);
    char *letters = scratch(verdicts->claim_count + 1);
    for (size_t k = 0; k < verdicts->claim_count; k++)
        letters[k] = "hfsu"[verdicts->claims[k]->verdict];
    assert_int_equal(checked.status, strchr(letters, 'f')   ? HK_REFUTED
                                     : strchr(letters, 'u') ? HK_UNDECIDED
                                                            : HK_OK);
    return letters;
}

#define assert_verdicts(model, claims, letters) \
    assert_string_equal(letters_of(check_with(model, claims, "")), letters)

TEST(the_papers_get_their_verdicts_with_proof_or_without)
{
    const char *CASES[][2] = {{"migration-predator-prey", "hhhhhffhhffhh"},
                              {"ratio-dependent", "hhfhffsfhf"},
                              {"diffusive-epidemic", "hhhhhhhfhffshhh"},
                              {"diseased-predator", "hhhffffhfh"},
                              {"habitat-complexity", "hhfffsfhf"}};
    for (size_t i = 0; i < 2 * LENGTH(CASES); i++) {
        const char *name = CASES[i / 2][0];
        outcome checked =
            attempt(hk_check, format("@%s", name),
                    format("--claims %s/%s.claims %s", EXAMPLES, name, i % 2 ? "--certify" : ""));
        assert_string_equal(letters_of(checked), CASES[i / 2][1]);
        assert_int_equal(hk_result_verdicts(checked.result)->claims[0]->is_proved, i % 2);
    }
}

TEST(a_decimal_holds_within_a_unit_and_a_fraction_exactly)
{
    assert_verdicts(HUTCHINSON,
                    "hopf tau = 1.570\nhopf tau = 1.571\nhopf tau = 1.572\nhopf tau = 1.5700",
                    "hhff");
    assert_verdicts(HUTCHINSON, "hopf tau = 15.7e-1\nhopf tau = 157×10^-2\nhopf tau = 159×10^-2",
                    "hhf");
    assert_verdicts(HUTCHINSON, "hopf tau = pi/2\nhopf tau = 11/7\nhopf tau = 0.50 pi", "hfh");
    assert_verdicts(HUTCHINSON,
                    "hopf tau = 1.570796326794896619231321691639751442098584699\nhopf tau = "
                    "1.570796326794896619231321691639751442098584697",
                    "hf");
    assert_verdicts("x' = 1 - 3x",
                    "equilibrium x = 1/3\nequilibrium x = 333333333333333/1000000000000000", "hf");
    assert_verdicts("x' = 0.3 - x",
                    "equilibrium x = 0.2\nequilibrium x = 0.4\nequilibrium x = 0.20", "hhf");
    assert_contains(last_claim(HUTCHINSON, "hopf tau = 2")->remark,
                    "a whole number holds within 1");
}

TEST(every_common_scaling_holds_and_is_named)
{
    const char *SCALINGS[][2] = {
        {"", "|q| = 1"},
        {"--unit S", "q's S component 1"},
        {"--unit I --rescale-time", "q's I component 1, time divided by tau"}};
    for (size_t i = 0; i < LENGTH(SCALINGS); i++) {
        const hk_hopf *h = first_branch("@diseased-predator", SCALINGS[i][0])->hopf[0];
        const char *line =
            format("hopf tau = 1.1066, l1 = %.6f, t2 = %.6f, mu2 = %.6f, beta2 = %.6f", h->l1,
                   h->t2, h->mu2, h->beta2);
        const hk_complex values[] = {h->g20, h->g11, h->g02, h->g21, h->c1};
        for (size_t k = 0; k < LENGTH(values); k++)
            line = format("%s, %s = %.6f%+.6fi", line,
                          (const char *[]){"g20", "g11", "g02", "g21", "c1"}[k], values[k].re,
                          values[k].im);
        assert_verdicts("@diseased-predator", line, "hhhhhhhhhh");
        assert_string_equal(last_claim("@diseased-predator", line)->scaling, SCALINGS[i][1]);
    }
    const hk_hopf *h = first_branch(HUTCHINSON, "")->hopf[0];
    cplx rescaled = I + PI / 2 / (1 + I * PI / 2);
    assert_verdicts(HUTCHINSON,
                    format("hopf tau = 1.571, dlambda = %.5f + %.5fi, t2 = %.5f", creal(rescaled),
                           cimag(rescaled), h->t2 - h->mu2 / h->value),
                    "hhh");
}

TEST(only_a_wrong_sign_or_argument_fails)
{
    assert_verdicts(HUTCHINSON, "hopf tau = 1.571, mu2 = 9.99, beta2 = 9.99, c1 = -2.141 - 2.636i",
                    "hsfs");
    assert_verdicts(HUTCHINSON, "hopf tau = 1.571, c1 = 2.141 + 2.636i, dlambda = 2.884 - 4.530i",
                    "hff");
    assert_verdicts(HUTCHINSON,
                    "hopf tau = 1.571, Re c1 < 0, mu2 < 0, Re(λ′(τ0)) = 0.2884, subcritical",
                    "hhfhf");
    assert_verdicts("x' = -x(t - tau); tau = 1", "hopf tau = 1.571, l1 = -0.123, supercritical",
                    "huu");
}

TEST(slips_are_named)
{
    const char *CASES[][2] = {
        {"hopf tau = 2.356 with r = 2", "the other branch of arccos"},
        {"hopf tau = 0.3927 with r = 2", "omega^2 for omega"},
        {"hopf tau = 0.7854, omega = 4.000 with r = 2", "omega^2 for omega"},
        {"hopf tau = 0.7854, omega = 1.571 with r = 2", "a factor of the delay"},
        {"hopf tau = 1.571, c1 = -0.2141 + 0.2636i", "conjugate"},
        {"hopf tau = 1.571, dlambda = 0.01595 - 0.12529i", "a later crossing"}};
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_contains(last_claim(HUTCHINSON, CASES[i][0])->slip, CASES[i][1]);
    assert_null(last_claim(HUTCHINSON, "hopf tau = 1.234")->slip);
    assert_contains(last_claim(HUTCHINSON, "hopf tau = 7.854")->remark, "a later crossing");
    assert_close(last_claim(HUTCHINSON, "hopf tau = 1.234")->residual, cabs(I + cexp(-1.234 * I)),
                 1e-12);
}

TEST(a_witness_is_a_root_that_contradicts_the_claim)
{
    const char *CLAIMS[] = {"stable for all tau", "stable for tau in [1, 2]",
                            "unstable for tau > 1", "stable for r in [1, 3]"};
    for (size_t i = 0; i < LENGTH(CLAIMS); i++) {
        const hk_witness *w = last_claim(HUTCHINSON, CLAIMS[i])->witness;
        cplx root = private_complex(w->lambda);
        bool is_rate = strcmp(w->parameter, "r") == 0;
        assert_close(root + (is_rate ? w->value : 1) * cexp(-root * (is_rate ? 1 : w->value)), 0,
                     1e-12);
        assert_int_equal(creal(root) > 0, *CLAIMS[i] == 's');
    }
}

TEST(ranges_are_judged_to_their_ends)
{
    assert_verdicts(HUTCHINSON,
                    "stable for tau in [0, 1.571]\nstable for tau in [0, 1.572]\nstable for tau in "
                    "[0, 1.6]\nstable for tau in [0, 1.6)\n"
                    "stable for 0 <= tau < pi/2\nunstable for tau > 1.5708\nunstable for τ ∈ [1.5, "
                    "∞)\nstable for tau < 2",
                    "hffhhhff");
    assert_verdicts("@migration-predator-prey", "unstable for tau2 > 15\nunstable for tau2 > 5",
                    "hf");
    assert_verdicts("x' = p - x^2; p = 1",
                    "stable for p in [0.1, 2]\nstable for p in [-1, 2]\nstable for all p\n"
                    "equilibrium x = -1\nunstable for p in [0.1, 9]\nunstable for p in [-1, 2]",
                    "hfuhhu");
}

TEST(what_cannot_be_decided_never_fails)
{
    assert_verdicts(HUTCHINSON, "stable with tau = pi/2\nunstable with tau = pi/2", "uu");
    assert_verdicts("x' = p - x^2; p = 1", "stable with p = -1\nhopf p = 1.00, omega = 1", "ufu");
    assert_verdicts("x' = -1.5 sin(x(t - tau)); tau = 1", "hopf tau = 1.047", "h");
    const char *bistable = "x' = (1 - x)(x - 2)(x - 3)";
    assert_true(strchr(letters_of(check_with(bistable, "stable\nunstable", "")), 'f') == NULL);
    assert_verdicts(bistable, "equilibrium x = 2\nstable\nunstable", "hfh");
    assert_string_equal(
        letters_of(check_with(HUTCHINSON,
                              "stable for r in [0.1, 1]\nhopf tau = pi/2\nstable for r in [1, 2]",
                              "--certify")),
        "uuf");
}

TEST(a_line_overrides_the_options_for_itself_alone)
{
    assert_string_equal(letters_of(check_with(
                            HUTCHINSON, "stable\nstable with r = 1\nstable with tau = 0.1\nstable",
                            "--set r=2,tau=1")),
                        "fhhf");
}

TEST(rough_files_read_like_clean_ones)
{
    assert_verdicts(HUTCHINSON,
                    "\xEF\xBB\xBF% claims\r\nHopf τ = 1.571; ω₀ ≈ 1.000, C₁(0) = −0.2141 − 0.2636 "
                    "i, Supercritical.\r\n\r\nSTABLE, with τ = 1\r\n",
                    "hhhhh");
    assert_verdicts(HUTCHINSON, "hopf $\\tau^* = \\frac{\\pi}{2}$, $\\mu_2 = 0.7425$", "hh");
}

TEST(a_line_that_is_not_understood_is_bad_input)
{
    const char *CASES[][2] = {{"# nothing", "there is no claim"},
                              {"stable\nperiodic", ":2: a claim starts with"},
                              {"hopf tau = 1, omga = 2", "omga is no quantity"},
                              {"hopf x = 1", "not a parameter"},
                              {"hopf tau = 1,5", "decimal point"},
                              {"hopf tau = 1, omega = 1, omega = 2", "claimed twice"},
                              {"hopf tau = 1, mode = 1", "no domain"},
                              {"hopf tau = 1, c1 = -0.2", "Re c1"},
                              {"hopf tau = 1 with tau = 2", "cannot set it too"},
                              {"stable for tau", "for all tau"},
                              {"stable for tau in [2, 1]", "reversed"},
                              {"stable for tau in [-1, 1]", "negative"},
                              {"\nstable with tau = -1", "m.claims:2:"},
                              {"stable with q = 1", "q is not defined"},
                              {"equilibrium y = 1", "not a state"},
                              {"equilibrium x = 1/0", "finite"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        outcome checked = check_with(HUTCHINSON, CASES[i][0], "");
        assert_int_equal(checked.status, HK_BAD_INPUT);
        assert_contains(checked.message, CASES[i][1]);
    }
    assert_contains(refusal(hk_check, HUTCHINSON, ""), "MODEL CLAIMS");
}

TEST(the_command_exits_as_the_verdicts_say)
{
    const char *CLAIMS[] = {"stable with tau = 0.1", "stable with tau = 1", "steady"};
    for (int status = 0; status < 3; status++)
        assert_int_equal(
            shell(format("hopfkit check $E/mackey-glass.dde --claim '%s'", CLAIMS[status]))
                .exit_status,
            status);
    shell_result table =
        shell("hopfkit check $E/ratio-dependent.dde $E/ratio-dependent.claims --csv");
    assert_contains(table.out, "\n3,beta2,fails,");
    assert_contains(
        shell("hopfkit check $E/ratio-dependent.dde $E/ratio-dependent.claims --json").out,
        "\"quantity\": \"t2\", \"verdict\": \"sign-only\"");
}

RUN_TESTS(CASE(the_papers_get_their_verdicts_with_proof_or_without),
          CASE(a_decimal_holds_within_a_unit_and_a_fraction_exactly),
          CASE(every_common_scaling_holds_and_is_named), CASE(only_a_wrong_sign_or_argument_fails),
          CASE(slips_are_named), CASE(a_witness_is_a_root_that_contradicts_the_claim),
          CASE(ranges_are_judged_to_their_ends), CASE(what_cannot_be_decided_never_fails),
          CASE(a_line_overrides_the_options_for_itself_alone),
          CASE(rough_files_read_like_clean_ones), CASE(a_line_that_is_not_understood_is_bad_input),
          CASE(the_command_exits_as_the_verdicts_say))
