#include "support/support.h"

/* The value of an expression, as the equilibrium of z' = expression - z. */
static double value_of(const char *expression, const char *definitions)
{
    return first_spectrum(format("z' = (%s) - z\n%s", expression, definitions), "")->state[0];
}

TEST(expressions_read_as_a_paper_means_them)
{
    const char *definitions =
        "a = 2, b = 3; δ = 5, τ₁ = 7, eps = 11, mu = 13, k_on = 17\ng(u, v) = u/v";
    const struct {
        const char *expression;
        double value;
    } CASES[] = {{"2^3^2", 512},
                 {"-a^2", -4},
                 {"a^-1", 0.5},
                 {"2a^2b", 24},
                 {"ab^2", 18},
                 {"a b(1 + a)", 18},
                 {"δa", 10},
                 {"delta tau1", 35},
                 {"tau_1 + tau_{1}", 14},
                 {"ε + epsilon", 22},
                 {"μa", 26},
                 {"k_on", 17},
                 {"a² + b⁻¹", 4 + 1.0 / 3},
                 {"b − a – a", -1},
                 {"a·b×a", 12},
                 {"a**b", 8},
                 {"a.*b./a.^2", 1.5},
                 {"[a + {b}]", 5},
                 {"4E2 + 1e-3", 400.001},
                 {"5×10⁻²", 0.05},
                 {"1/2*a", 1},
                 {"e^a", exp(2)},
                 {"be^(-a)", 3 * exp(-2)},
                 {"sin^2(a) + COS(a)^2", 1},
                 {"ln(a) - log(b)", log(2.0 / 3)},
                 {"log10(1000)", 3},
                 {"Pi", PI},
                 {"min(b, a, 4) + max(a,b)", 5},
                 {"heav(0) + heav(-1)", 1},
                 {"|a - b|b", 3},
                 {"√(a)", sqrt(2)},
                 {"arctan(a)", atan(2)},
                 {"sech(a)", 1 / cosh(2)},
                 {"acoth(a)", atanh(0.5)},
                 {"btanh(a)", 3 * tanh(2)},
                 {"g(b, a)", 1.5},
                 {"𝑎 + 𝛿", 7}};
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_close(value_of(CASES[i].expression, definitions), CASES[i].value, 1e-14);
}

TEST(a_chain_of_equal_signs_gives_each_name_the_value)
{
    assert_close(first_spectrum("z' = a + b + c - z\nwhere a = b = c = 2", "--set c=10")->state[0],
                 14, 1e-15);
    assert_contains(refusal(hk_roots, "z' = a - z\na =\nb = 2", ""), "m.dde:3:");
}

TEST(users_names_shadow_built_in_ones)
{
    assert_close(value_of("pi + e + sin + exp(1)", "pi = 3, e = 4, sin = 5, exp(w) = 6w"), 18,
                 1e-15);
}

TEST(every_way_to_write_an_equation_gives_the_same_model)
{
    const char *const FORMS[] = {"x' = -2x(t - tau)",
                                 "x'(t) = -2x(t-τ).",
                                 "dx/dt = -2 x(t - tau),",
                                 "dx(t)/dt = -2*x(t - tau);",
                                 "d/dt x = -2x(-tau + t)",
                                 "ẋ = -2x[t - tau]",
                                 "x′ = -x(t - tau)\n  - x(t - tau)",
                                 "x' = -(2 *\n# remark\nx(t - tau)) % remark",
                                 "x' = -2N(t - tau/2)\nN = x(t - tau/2)",
                                 "x' = -f(x)\nf(w) = 2w(t - tau)",
                                 "x' = -2N(t - tau)\nN(t) = x(t)",
                                 "x' = 1 - 2x(t - tau) - cos^2(x) - sin^2(x(t))",
                                 "x' = -2x(t - lag)\nlag = tau",
                                 "domain s in [0, 1] Neumann\n∂x(s,t)/∂t = 9∂²x/∂s² - 2x(s, t - τ)",
                                 "domain s in [0, 1] neumann\nx' = 9Δx - 2x(t - τ)"};
    for (size_t i = 0; i < LENGTH(FORMS); i++) {
        const hk_branch *branch =
            first_branch(format("tau = 1\n%s", FORMS[i]), "--vary tau=0:1 --near x=0");
        assert_int_equal(branch->hopf_count, 1);
        assert_close(branch->hopf[0]->value, PI / 4, 1e-12);
    }
}

TEST(a_bracket_after_a_state_is_a_factor_unless_it_holds_t)
{
    const hk_branch *branch = first_branch("x' = x(1 - x^2(t - tau))\ntau = 1", "");
    assert_close(branch->state[0], 1, 1e-15);
    assert_close(branch->hopf[0]->value, PI / 4, 1e-12);
}

TEST(a_split_name_is_noted)
{
    const hk_result *result = succeed(hk_roots, "h = 2\nx' = 8 - hx^2", "");
    assert_string_equal(hk_result_note(result, 0), "m.dde:2: read hx as h x");
    assert_null(hk_result_note(result, 1));
}

TEST(bad_models_are_refused_with_line_and_cause)
{
    const struct {
        const char *model, *line, *cause;
    } CASES[] = {{"x' = 1/2x", ":1:", "/(2*x)"},
                 {"K = 1\nx' = x/K(1 + x)", ":2:", "/K*(1 + x)"},
                 {"d = 1, τ = 1\nx' = e^-dτ x", ":2:", "e^(-d*tau)"},
                 {"x' = -x (2.1)", ":1:", "equation's number"},
                 {"x' = -x\nk = 10 000", ":2:", "remove the space"},
                 {"x' = x(0)", ":1:", "fixed time"},
                 {"x' = -x\nk = 2.4 × 10−5", ":2:", "10^(-5)"},
                 {"x' = -x\nk = 2 × 105", ":2:", "10^5"},
                 {"x' = -x\nk = 5%", ":2:", "5/100"},
                 {"a = 1\nx' = a(t)x", ":2:", "no state"},
                 {"x' = -x\nk = 0,45", ":2:", "0.45"},
                 {"x' = -(0,5x)", ":1:", "decimal"},
                 {"x' = -x(t - tau)\ntau = -1", ":1:", "negative"},
                 {"x' = x(t + 1)", ":1:", "negative"},
                 {"x' = a\na = b\nb = a", ":2:", "a -> b -> a"},
                 {"x' = f(x)\nf(w) = f(w)", ":2:", "circular"},
                 {"x' = 1\nτ = 1\ntau = 2", ":3:", "first on line 2"},
                 {"x' = 1\nx = 2", ":2:", "history"},
                 {"x' = -Beta x\nbeta = 1", ":1:", "did you mean beta"},
                 {"x' = x2", ":1:", "x^2"},
                 {"m = 1, u = 2\nx' = mu", ":2:", "not defined"},
                 {"a = 1, ab = 1, bc = 1, c = 1\nx' = abc", ":2:", "`a bc` or `ab c`"},
                 {"x' = (1 +\n x\ny' = 1", ":1:", "never closed"},
                 {"x' = (x]", ":1:", "another shape"},
                 {"x' = x)", ":1:", "closes nothing"},
                 {"# nothing", ":1:", "no equation"},
                 {"x' = x(t - x)", ":1:", "state-dependent"},
                 {"x' = x'(t - 1)", ":1:", "neutral"},
                 {"x' = ∫x", ":1:", "distributed"},
                 {"x' = x(2t)", ":1:", "t minus"},
                 {"x' = sin x", ":1:", "brackets"},
                 {"x' = sin^-1(x)", ":1:", "asin"},
                 {"e = 1\nx' = e^x", ":2:", "exp("},
                 {"x' = e x", ":1:", "exp(1)"},
                 {"x' = 1\nt = 1", ":2:", "time"},
                 {"x'' = -x", ":1:", "first order"},
                 {"2x' = -x", ":1:", "alone"},
                 {"x' = 1\nx(0) = 1", ":2:", "history x"},
                 {"x' = 1\nhistory y = 1", ":2:", "not a state"},
                 {"x' = laplace(x)", ":1:", "domain"},
                 {"domain s in [0, 1]\nx' = 1", ":1:", "neumann"},
                 {"domain s in [0, 1] neumann\nx' = x laplace(x)", ":2:", "parameters only"},
                 {"domain s in [0, 1] neumann\nx' = -laplace(x)", ":2:", "negative"},
                 {"x' = -x\nk = 1/0", ":2:", "finite"},
                 {"x' = -x\nk = 1e999", ":2:", "range"},
                 {"x' = -x\na = 1\nvary a in [2, 1]", ":3:", "reversed"},
                 {"x' = -x + sin(t)", ":1:", "simulate"},
                 {"x' = x +", ":1:", "missing"},
                 {"x' = x ?", ":1:", "U+003F"},
                 {"x' = x > 1", ":1:", "heav"},
                 {"x' = y - x\ny' = x - y", ":1:", "history x"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const char *message = refusal(hk_analyze, CASES[i].model, "");
        assert_contains(message, CASES[i].cause);
        assert_contains(format("%.8s", message), format("m.dde%s", CASES[i].line));
    }
}

TEST(the_caret_counts_characters_not_bytes)
{
    assert_contains(refusal(hk_analyze, "α = 1\nx' = α + q", ""),
                    "\n    x' = α + q\n             ^");
}

TEST(encodings_and_line_ends_change_nothing)
{
    const char *const SAVED[] = {"cat",
                                 "iconv -t UTF-16",
                                 "iconv -t UTF-16BE",
                                 "iconv -t UTF-16LE",
                                 "iconv -t UTF-32",
                                 "iconv -t CP1252",
                                 "sed 's/$/\\r/'",
                                 "tr '\\n' '\\r'",
                                 "sed '1s/^/\\xef\\xbb\\xbf/'"};
    write_file("plain", "# modèle\nx’ = µ – x·x\nµ = 9\n");
    for (size_t i = 0; i < LENGTH(SAVED); i++)
        assert_contains(
            shell(
                format("export LC_ALL=C.UTF-8; %s <plain >m.dde && hopfkit roots m.dde", SAVED[i]))
                .out,
            "x = 3\n");
    assert_contains(shell("printf 'x\\n\\201' >m.dde; hopfkit roots m.dde").err,
                    "m.dde:2: this is not plain text");
}

TEST(remarks_may_be_in_any_code_page)
{
    /* GBK, Shift JIS ending in the byte of a backslash, a lone Latin letter, and colour codes. */
    const char *const REMARKS[] = {"# \xCA\xB1\x81\x8D", "# \x95\x5C", "# caf\xE9",
                                   "\x1B[1;32m# green\x1B[0m"};
    for (size_t i = 0; i < 2 * LENGTH(REMARKS); i++) {
        const char *name = i % 2 ? "m.ode" : "m.dde";
        write_file(name, format("%s\nx' = α − x\nα = 3\n", REMARKS[i / 2]));
        shell_result done = shell(format("hopfkit roots %s", name));
        assert_contains(done.out, "x = 3\n");
        assert_string_equal(done.err, "");
    }
    assert_contains(refusal(hk_roots, "x' = -x(t - \xA6\xD3)", ""), "save the file as UTF-8");
    assert_contains(refusal(hk_roots, "{\\rtf1\\ansi x' = -x}", ""), "rich text");
}

RUN_TESTS(CASE(remarks_may_be_in_any_code_page), CASE(expressions_read_as_a_paper_means_them),
          CASE(a_chain_of_equal_signs_gives_each_name_the_value),
          CASE(users_names_shadow_built_in_ones),
          CASE(every_way_to_write_an_equation_gives_the_same_model),
          CASE(a_bracket_after_a_state_is_a_factor_unless_it_holds_t), CASE(a_split_name_is_noted),
          CASE(bad_models_are_refused_with_line_and_cause),
          CASE(the_caret_counts_characters_not_bytes), CASE(encodings_and_line_ends_change_nothing))
