#include "support/support.h"

TEST(hutchinsons_equation)
{
    const char *model = "N' = r N(1 - N(t - tau))\nr = 1, tau = 1";
    const hk_hopf *hopf = first_branch(model, "--vary r=0.1:2")->hopf[0];
    assert_close(hopf->value, PI / 2, 1e-13);
    assert_close(hopf->omega, PI / 2, 1e-13);
    assert_close(hopf->amplitude_slope[0], 40 / (3 * PI - 2), 1e-11);
    hopf = first_branch(model, "")->hopf[0];
    assert_close(hopf->value, PI / 2, 1e-13);
    assert_close(private_complex(hopf->dlambda), 1 / (1 + PI / 2 * I), 1e-12);
}

TEST(a_planar_normal_form_gives_back_its_coefficient)
{
    const char *model =
        "x' = a x - 3y + (-2x - 5y)(x^2 + y^2)\ny' = 3x + a y + (5x - 2y)(x^2 + y^2)\na = -1";
    const hk_hopf *hopf = first_branch(model, "--vary a=-1:1")->hopf[0];
    assert_close(private_complex(hopf->c1), 2 * cplx_of(-2, 5), 1e-12);
    assert_close(hopf->amplitude_slope[0], 0.5, 1e-12);
    assert_close(hopf->period_slope, -TWO_PI / 9 * 2.5, 1e-12);
}

TEST(a_narrow_window_of_instability_is_not_stepped_over)
{
    const hk_branch *branch = first_branch(
        "x' = g x - y - x^3\ny' = x + g y\ng = 1e-10 - (a - 0.3)^2\na = 0", "--vary a=-10:10");
    assert_int_equal(branch->hopf_count, 2);
    assert_close(branch->hopf[0]->value, 0.3 - 1e-5, 1e-10);
    assert_close(branch->hopf[1]->value, 0.3 + 1e-5, 1e-10);
}

TEST(a_branch_goes_round_folds)
{
    const hk_analysis *analysis = analysis_for("x' = a + x - x^3\na = 0", "--vary a=-2:2");
    assert_int_equal(analysis->branch_count, 1);
    const hk_branch *branch = analysis->branches[0];
    assert_int_equal(branch->other_state_count, 2);
    assert_int_equal(branch->steady_count, 2);
    assert_int_equal(branch->steady[1]->kind, HK_FOLD);
    assert_close(branch->steady[1]->value, 2 / sqrt(27), 1e-13);
    assert_int_equal(branch->stable_count, 1);
    assert_int_equal(branch->stretch_count, 3);
}

TEST(a_closed_branch_that_exists_in_part_of_the_range_is_found)
{
    const hk_analysis *analysis =
        analysis_for("x' = 1 - (x - 3)^2 - (a - 5)^2\na = 0", "--vary a=0:8");
    assert_int_equal(analysis->branch_count, 1);
    assert_false(analysis->branches[0]->is_present);
    assert_int_equal(analysis->branches[0]->steady_count, 2);
    assert_close(analysis->branches[0]->stable_intervals[0].low, 4, 1e-13);
    assert_close(analysis->branches[0]->stable_intervals[0].high, 6, 1e-13);
}

TEST(branches_go_straight_through_branch_points)
{
    const char *const MODELS[] = {"x' = a x - x^2\na = 0", "x' = a x - x^3\na = 0",
                                  "x' = a x - x^3\na = 0.3", "x' = a(x - 2) - (x - 2)^3\na = -0.4"};
    for (size_t i = 0; i < LENGTH(MODELS); i++) {
        const hk_analysis *analysis = analysis_for(MODELS[i], "--vary a=-1:1");
        assert_int_equal(analysis->branch_count, 2);
        for (size_t k = 0; k < 2; k++) {
            assert_int_equal(analysis->branches[k]->steady_count, 1);
            assert_int_equal(analysis->branches[k]->steady[0]->kind, HK_BRANCH_POINT);
            assert_close(analysis->branches[k]->steady[0]->value, 0, 1e-11);
        }
    }
}

TEST(branches_that_nearly_meet_are_kept_apart)
{
    const hk_branch *branch = first_branch("x' = 1e-9 + a x - x^2\na = 1", "--vary a=-1:1");
    assert_int_equal(branch->steady_count, 0);
    assert_true(branch->stable_intervals[0].low == -1 && branch->stable_intervals[0].high == 1);
}

TEST(a_delay_in_a_coefficient_moves_the_equilibrium)
{
    const hk_branch *branch = first_branch(
        "N' = 80exp(-tau)N(t - tau)exp(-N(t - tau)) - N\ntau = 0.5", "--vary tau=0:4.5");
    assert_int_equal(branch->hopf_count, 2);
    assert_close(branch->hopf[0]->value, 0.8496250212246599, 1e-12);
    assert_close(branch->hopf[1]->value, 1.7686250135471948, 1e-12);
    assert_close(branch->steady[0]->value, log(80), 1e-11);
}

/* det(J - k^2 D) = 0 for J = [0.8 1; -1.8 -1] and D = diag(d, 10). */
TEST(turing_points_are_found_in_every_mode)
{
    const char *model = "domain x in [0, 30] neumann\nu' = d laplace(u) + 0.1 - u + u^2 v\nv' = "
                        "10laplace(v) + 0.9 - u^2 v\nd = 1.5";
    const hk_branch *branch = first_branch(model, "--vary d=0.5:2");
    size_t expected = 0;
    for (int mode = 1; mode < 100; mode++) {
        double k2 = square(mode * PI / 30), d = (8 * k2 - 1) / (k2 * (10 * k2 + 1));
        expected += d > 0.5;
        for (size_t j = 0; j < branch->steady_count; j++)
            if (branch->steady[j]->mode == mode && branch->steady[j]->kind == HK_TURING)
                assert_close(branch->steady[j]->value, d, 1e-12);
    }
    assert_int_equal(branch->steady_count, expected);
    assert_true(branch->stable_intervals[0].low == branch->steady[expected - 1]->value);
}

TEST(cross_diffusion_is_bounded_too)
{
    const char *model = "domain x in [0, pi] neumann\nu' = laplace(u) + c laplace(v) - u\nv' = "
                        "laplace(v) - u - v\nc = 0";
    const hk_branch *branch = first_branch(model, "--vary c=0:7");
    assert_int_equal(branch->steady_count, 2);
    assert_close(branch->steady[0]->value, 4, 1e-12);
    assert_close(branch->steady[1]->value, 6.25, 1e-12);
}

TEST(degenerate_points_get_no_sign)
{
    const struct {
        const char *model, *range;
        hk_degeneracy degeneracy;
    } CASES[] = {{"x' = -x(t - a)", "1:2", HK_VANISHING_L1},
                 {"x' = x ln(1e9/x(t - a))", "1:2", HK_VANISHING_L1},
                 {"x' = -x(t - a) - x^5", "1:2", HK_VANISHING_L1},
                 {"x' = -x(t - a) - x abs(x)", "1:2", HK_NOT_SMOOTH},
                 {"x' = -x(t - a) + y^2\ny' = -2y(t - a/2) + x^2", "1:2", HK_RESONANCE},
                 {"x' = -tanh(x(t - a)) + s\ny' = -tanh(y(t - a)) + s\nz' = -tanh(z(t - a)) + s\ns "
                  "= -x - y - z",
                  "1:2", HK_MULTIPLE_ROOT},
                 {"x' = g x - y - x^3\ny' = x + g y\ng = -(a - 1.3)^2", "1:2", HK_TANGENCY}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const hk_branch *branch =
            first_branch(format("%s\na = 1", CASES[i].model),
                         format("--vary a=%s --near x=%g", CASES[i].range, i == 1 ? 1e9 : 0));
        bool is_found = false;
        for (size_t k = 0; k < branch->hopf_count; k++)
            is_found |= branch->hopf[k]->degeneracy == CASES[i].degeneracy &&
                        branch->hopf[k]->criticality == HK_DEGENERATE &&
                        branch->hopf[k]->cycle == HK_UNKNOWN;
        assert_true(is_found);
    }
}

TEST(what_cannot_be_decided_is_said)
{
    outcome done =
        attempt(hk_analyze, "x' = 1 - 3x + 2max(0, a - 4x(t - 1))\na = 1", "--vary a=0:5");
    assert_int_equal(done.status, HK_UNDECIDED);
    assert_close(hk_result_analysis(done.result)->branches[0]->stable_intervals[0].high, 4.0 / 3,
                 1e-8);
    done = attempt(
        hk_analyze,
        "domain x in [0, 5] neumann\nu' = laplace(u) + u(1 - u - v)\nv' = v(2u(t - 0.1) - 1)",
        "--near u=0.5,v=0.5");
    assert_int_equal(done.status, HK_UNDECIDED);
    assert_int_equal(hk_result_analysis(done.result)->branches[0]->stable_count, 0);
    const hk_branch *centre = first_branch("x' = x(a - y)\ny' = y(x - 1)\na = 1", "--vary a=0.5:2");
    assert_int_equal(centre->stable_count + centre->hopf_count, 0);
    assert_int_equal(centre->stretches[0]->stability, HK_MARGINAL);
}

TEST(without_a_range_each_delay_is_varied)
{
    const hk_analysis *analysis =
        analysis_for("x' = -x(t - p)/100\ny' = -y(t - 1)\np = q\nq = 1", "");
    assert_int_equal(analysis->branch_count, 2);
    assert_string_equal(analysis->branches[0]->parameter, "q");
    assert_close(analysis->branches[0]->hopf[0]->value, 50 * PI, 1e-12);
    assert_string_equal(analysis->branches[1]->parameter, "delay");
    assert_null(first_branch("x' = -x", "")->parameter);
}

TEST(varying_or_setting_a_derived_name_frees_it)
{
    const char *model =
        "x' = -x(t - p) + 0.1(1 - x/N)\ny' = -2y(t - q)\np = q, q = 0.1\nN = 1 + x^2";
    assert_int_equal(first_branch(model, "--vary p=0:1 --near x=0")->hopf_count, 0);
    assert_int_equal(first_branch(model, "--vary q=0:1 --near x=0")->hopf_count, 1);
    assert_close(first_branch(model, "--set N=1/9")->state[0], 0.1 / 1.9, 1e-14);
}

TEST(a_branch_is_left_undecided_where_it_runs_into_a_pole)
{
    outcome mapped = attempt(
        hk_analyze,
        "S' = A - d S - b S I(t-tau)/(1 + a I(t-tau))\n"
        "I' = b exp(-d tau) S(t-tau) I(t-tau)/(1 + a I(t-tau)) - (d + g) I - r I/(1 + K I)\n"
        "A = 4.875, d = 0.1, b = 0.024, a = 0.279, g = 0.311, r = 0.21, K = 0.897, tau = 3.866",
        "--vary r=0.1:4");
    assert_int_equal(mapped.status, HK_UNDECIDED);
    const hk_analysis *analysis = hk_result_analysis(mapped.result);
    for (size_t k = 0; k < analysis->branch_count; k++) {
        assert_int_equal(analysis->branches[k]->undecided != NULL,
                         analysis->branches[k]->kind == HK_OTHER);
        assert_true(analysis->branches[k]->hopf_count < 200);
    }
    /* The infection dies out once the basic reproduction number is below 1. */
    assert_close(analysis->branches[1]->stable_intervals[0].low,
                 0.024 * exp(-0.3866) * 48.75 - 0.411, 1e-10);
}

RUN_TESTS(CASE(a_branch_is_left_undecided_where_it_runs_into_a_pole), CASE(hutchinsons_equation),
          CASE(a_planar_normal_form_gives_back_its_coefficient),
          CASE(a_narrow_window_of_instability_is_not_stepped_over), CASE(a_branch_goes_round_folds),
          CASE(a_closed_branch_that_exists_in_part_of_the_range_is_found),
          CASE(branches_go_straight_through_branch_points),
          CASE(branches_that_nearly_meet_are_kept_apart),
          CASE(a_delay_in_a_coefficient_moves_the_equilibrium),
          CASE(turing_points_are_found_in_every_mode), CASE(cross_diffusion_is_bounded_too),
          CASE(degenerate_points_get_no_sign), CASE(what_cannot_be_decided_is_said),
          CASE(without_a_range_each_delay_is_varied),
          CASE(varying_or_setting_a_derived_name_frees_it))
