/* LaTeX as it is copied from a manuscript. */
#include "support/ode.h"

static const char DEFINITIONS[] =
    "a = 2, b = 3, tau1 = 7, eps = 11, k_on = 17, r_max = 19, a_1_2 = 23, phi = 29, l = 31\n"
    "a_bar = 37, tau1_star = 41, tau1_bar = 43, R0_cal = 47, k_alpha = 53, k_minus1 = 59";

TEST(formulas_have_the_value_that_they_print)
{
    const struct {
        const char *formula;
        double value;
    } CASES[] = {{"\\frac{a}{b}", 2.0 / 3},
                 {"\\dfrac{a + 1}{a b}b", 1.5},
                 {"\\tfrac12a", 1},
                 {"\\frac ab", 2.0 / 3},
                 {"\\frac\\phi\\ell", 29.0 / 31},
                 {"1/\\frac{a}{b}", 1.5},
                 {"b\\frac{1}{2}", 1.5},
                 {"a^2\\frac{1}{2}", 2},
                 {"\\frac{1}{1 + \\frac{1}{a}}", 2.0 / 3},
                 {"\\frac{a}\n  % remark\n{b}", 2.0 / 3},
                 {"{a + 1 \\over b + 1}", 0.75},
                 {"\\tau_1 + \\tau_{1} + \\tau _1 + {\\tau}_1 + {\\tau _{1}}", 35},
                 {"\\tau_1a", 14},
                 {"\\tau_{1}a^2", 28},
                 {"\\tau^2_1 - \\tau^{a}_{1} + \\tau_1^2", 49},
                 {"\\varepsilon + \\epsilon + \\varphi", 51},
                 {"k_{\\mathrm{on}} + k_\\text{on} + k_{\\rm on}", 51},
                 {"r_{\\max} + r_\\max", 38},
                 {"a_{1,2}", 23},
                 {"k_{-1}", 59},
                 {"k_\\alpha", 53},
                 {"\\bar a + \\overline{a}", 74},
                 {"\\tau_1^* + \\tau^{\\ast}_1", 82},
                 {"\\bar\\tau_1 + \\bar{\\tau_1}", 86},
                 {"\\mathcal{R}_0", 47},
                 {"a \\cdot b \\times a \\div 4", 3},
                 {"2 \\times 105", 210},
                 {"2.5\\times10^{-2}", 0.025},
                 {"a\\left(1 + \\left[b - \\left\\{a\\right\\}\\right]\\right)", 4},
                 {"a\\bigl(1 + \\Big[b\\Big]\\bigr)", 8},
                 {"\\left|a - b\\right| + \\lvert -a \\rvert", 3},
                 {"a\\,b\\;a\\!\\ b~a", 72},
                 {"e^{-a\\tau_1}", exp(-14)},
                 {"b\\mathrm{e}^{-a}", 3 * exp(-2)},
                 {"{\\rm e}^{-ab}b", 3 * exp(-6)},
                 {"e^{-\\frac{a}{b}}", exp(-2.0 / 3)},
                 {"a^\\frac12", sqrt(2)},
                 {"a^{ab}", 64},
                 {"{a^2}{b^2}", 36},
                 {"{\\left( {a + b} \\right)^2}", 25},
                 {"{{\\left( a+b \\right)}^{2}}", 25},
                 {"b/{a^2}", 0.75},
                 {"a + {b - 1} - a", 2},
                 {"\\sqrt{a + 2}b + \\sqrt4", 8},
                 {"\\sqrt[3]{a + 6}b", 6},
                 {"\\exp\\{-a\\} + \\exp{(-a)} + \\exp{-a}", 3 * exp(-2)},
                 {"\\sin a + \\ln b", sin(2) + log(3)},
                 {"\\sin a \\cos b", sin(2) * cos(3)},
                 {"\\sin^2{a}b", 3 * square(sin(2))},
                 {"\\cos\\frac{\\pi}{b}", 0.5},
                 {"\\max\\{a, b\\} + \\min{(a, b)}", 5},
                 {"\\log_{10}(100)", 2},
                 {"\\operatorname{sech}(a)", 1 / cosh(2)},
                 {"\\arctan(a)", atan(2)}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const char *model = format("z' = (%s) - z\n%s", CASES[i].formula, DEFINITIONS);
        assert_close(first_spectrum(model, "")->state[0], CASES[i].value, 1e-14);
    }
}

static void assert_first_hopf(const char *model, const char *near)
{
    const hk_branch *branch =
        first_branch(model, format("--vary \\tau=0:\\frac{\\pi}{3} --near %s=0", near));
    assert_int_equal(branch->hopf_count, 1);
    assert_close(branch->hopf[0]->value, PI / 4, 1e-12);
}

TEST(every_derivative_gives_the_same_equation)
{
    const char *const SIDES[] = {"\\dot{x}_1",
                                 "\\dot x_1(t)",
                                 "\\dot{x_1}(t)",
                                 "{{\\dot x}_1}\\left( t \\right)",
                                 "x'_1(t)",
                                 "x_1^{\\prime}(t)",
                                 "\\frac{dx_1}{dt}",
                                 "\\frac{d x_1(t)}{d t}",
                                 "\\dfrac{\\mathrm{d}x_{1}}{\\mathrm{d}t}",
                                 "\\frac{{\\rm d}{x_1}}{{\\rm d}t}",
                                 "\\frac{{d{x_1}\\left( t \\right)}}{{dt}}",
                                 "\\frac{\\text{d}}{\\text{d}t}x_1(t)",
                                 "{dx_1 \\over dt}",
                                 "\\dv{x_1}{t}",
                                 "\\displaystyle\\frac{\\partial x_1}{\\partial t}",
                                 "\\partial_t x_1",
                                 "\\mathrm{d}x_1/\\mathrm{d}t"};
    for (size_t i = 0; i < LENGTH(SIDES); i++)
        assert_first_hopf(format("%s &= -2{x_1}\\left( {t - \\tau } \\right)\n\\tau = 1", SIDES[i]),
                          "x_1");
}

TEST(every_wrapper_gives_the_same_system)
{
    const char *const FORMS[] = {
        "$\\dot x = -ax(t-\\tau)$, $\\dot y = x - y$, where $a = 2$ and $\\tau = 1$.",
        "\\[ \\dot x = -a\n x(t-\\tau), \\quad \\dot y = x - y \\]\n\\(a = 2\\) \\(\\tau \\approx "
        "1\\)",
        "$$\\dot x = -ax(t-\\tau) \\qquad \\dot y = x - y \\eqno(1.1)$$\na := 2 \\text{ and } "
        "\\tau = 1",
        "\\begin{equation}\\label{eq:sys_1}\n\\begin{cases}\n\\dot x = -ax(t-\\tau), & t > 0, "
        "\\\\[2mm]\n\\dot y = x - y, & t \\geq 0.\n"
        "\\end{cases}\n\\tag{2.1}\\end{equation}\na = 2\n\\tau = 1",
        "\\begin{align*}\n\\dot x &= -x(t-\\tau) \\nonumber\\\\\n &\\quad - x(t-\\tau), & \\dot y "
        "&= x - y \\\\\n\\tau &= 1\n\\end{align*}",
        "\\begin{eqnarray}\n\\dot x &=& -\\left(x(t-\\tau) \\right. \\\\ && \\left. {}+ "
        "x(t-\\tau)\\right)\\\\\n\\dot y\n &=& x - y\n\\end{eqnarray}\n\\tau=1",
        "\\begin{equation}\n\\left\\{\n\\begin{array}{ll}\n\\dot x = -2x(t-\\tau) & \\text{for } "
        "t>0\\\\\n\\dot y = x - y\n\\end{array}\n\\right.\n\\end{equation}\n\\tau=1",
        "\\[\\left\\{ {\\begin{array}{*{20}{l}}\n{\\dot x =  - 2x(t - \\tau ),}\\\\\n{\\dot y = x "
        "- y.}\n\\end{array}} \\right.\\]\n\\tau=1",
        "\\dot x = -2\\tanh {x}(t - \\tau)\n\\tau = 1\nhistory \\quad x = 1",
        "\\dot x = -a\\;x(t - \\tau) \\quad (t > 0)\n\\text{with } a = b = 2\\;\\; \\tau = 1",
        "\\left.\\begin{aligned}[t] \\dot x &= -2x(t-\\tau)\\\\ \\dot y &= x - y "
        "\\end{aligned}\\right\\}\n\\tau=1\n"
        "history x(t) = 1, y(t) = 1, \\quad t \\in [-\\tau, 0]\nvary \\tau \\in [0, 1)"};
    for (size_t i = 0; i < LENGTH(FORMS); i++)
        assert_first_hopf(FORMS[i], "x");
}

TEST(every_laplacian_gives_the_same_roots)
{
    const char *const FORMS[] = {"\\frac{\\partial u(x,t)}{\\partial t} = d\\Delta u(x,t) - u, "
                                 "\\quad x \\in (0, \\pi),\\ t > 0",
                                 "\\partial_t u = d\\nabla^{2}u - u \\quad \\text{in } \\Omega",
                                 "u_t = du_{xx} - u, & 0 < x < \\pi",
                                 "u_{t}(x,t) = d u_{xx}(x,t) - u(x,t)",
                                 "\\dot u = d\\frac{\\partial^2 u}{\\partial x^2} - u",
                                 "\\dot u = d\\frac{\\partial^{2}}{\\partial x^{2}}u(x, t) - u",
                                 "\\dot u = d\\partial_{xx}u - u",
                                 "\\dot u = d\\partial_x^2 u - u",
                                 "u_t = d u_xx - u",
                                 "∂_t u = d∂_{xx}u - u"};
    for (size_t i = 0; i < LENGTH(FORMS); i++) {
        const hk_spectrum *spectrum =
            first_spectrum(format("%s\nd = 3\ndomain x in [0, pi] neumann", FORMS[i]), "");
        assert_close(spectrum->roots[1]->lambda.re, -4, 1e-14);
    }
    /* A parameter whose name ends so stays one. */
    assert_close(
        first_spectrum("u' = K_t - u\nK_t = K_1 + 1, K_1 = 1\ndomain x in [0, 1] neumann", "")
            ->state[0],
        2, 1e-14);
}

TEST(names_are_given_without_their_markup)
{
    const hk_result *result = succeed(hk_roots, "\\dot{\\theta}_{1} = \\mu - \\theta_1\n\\mu = 1",
                                      "--set $\\mu=\\frac{1}{2}$ --near \\theta_1^*=1");
    assert_string_equal(hk_result_state_name(result, 0), "theta_1");
    assert_contains(written(result, HK_TEXT), "theta_1 = 0.5");
    assert_string_equal(notes_of(result), "");
}

TEST(doubtful_latex_is_refused_with_line_and_cause)
{
    const struct {
        const char *line, *cause;
    } CASES[] = {{"\\dot x = \\sin a x", "sin(a x) or sin(a) x"},
                 {"\\dot x = \\ln x^2", "ln(x^2) or ln(x)^2"},
                 {"\\dot x = \\sin\\frac{\\pi}{2}x", "where does the argument"},
                 {"\\dot x = a{1 - x}", "do these braces group"},
                 {"\\dot x = 1/{a + x}", "braces group"},
                 {"\\dot x = {a x}^2", "braces group"},
                 {"\\dot x = -{a + x}", "braces group"},
                 {"\\dot x = a{{1 - x}}", "braces group"},
                 {"\\dot x = 1/{a x}", "divisor"},
                 {"\\dot x = 2\\frac{1}{2}", "2 + 1/2 or 2*1/2"},
                 {"\\dot x = x^a_1", "x^{n_1} or x_1^n"},
                 {"\\dot x = e^-a\\pi", "exponent"},
                 {"\\dot x = \\pm x", "+ or -"},
                 {"\\dot x = 0{,}5", "decimal point"},
                 {"\\dot x = 10\\,000", "remove the space"},
                 {"\\dot x = 5\\%", "5/100"},
                 {"\\dot x = \\int_{-\\infty}^t x", "distributed"},
                 {"\\dot x = \\sum_{j=1}^n x", "every term"},
                 {"\\dot x = \\dot x(t - 1)", "neutral"},
                 {"\\dot x = \\frac{dx}{dt}", "neutral"},
                 {"\\ddot x = -x", "first order"},
                 {"\\frac{d^2x}{dt^2} = -x", "first order"},
                 {"a\\frac{dx}{dt} = -x", "stand alone"},
                 {"\\dot x = \\bx", "\\bx is not known"},
                 {"\\dot x = \\begin{cases} 1 & x > 0 \\end{cases}", "by cases"},
                 {"\\dot x = 1, & t > 5", "heav(t - 5)"},
                 {"\\begin{pmatrix} x \\end{pmatrix}", "environment"},
                 {"\\dot x = \\frac{1}", "lacks an argument"},
                 {"\\dot x = \\frac{1}{x", "never closed"},
                 {"\\dot x = \\frac{(1}{x)}", "never closed"},
                 {"\\dot x = 1 \\over x", "\\frac"},
                 {"\\dot x = x_{i+1}", "subscript"},
                 {"$\\dot x = 1", "$ is never closed"},
                 {"\\dot x = \\Delta x", "domain"},
                 {"\\dot x = \\nabla x", "nabla^2"},
                 {"\\dot x = \\bar{a + x}", "one name"},
                 {"\\dot x = \\mathcal{A}", "A_cal is not defined"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const char *message = refusal(hk_analyze, format("a = 1\n%s", CASES[i].line), "");
        assert_contains(message, CASES[i].cause);
        assert_contains(format("%.8s", message), "m.dde:2:");
    }
}

RUN_TESTS(CASE(formulas_have_the_value_that_they_print),
          CASE(every_derivative_gives_the_same_equation), CASE(every_wrapper_gives_the_same_system),
          CASE(every_laplacian_gives_the_same_roots), CASE(names_are_given_without_their_markup),
          CASE(doubtful_latex_is_refused_with_line_and_cause))
