#include "support/support.h"

static const hk_cycle_branches *cycles_for(const char *model, const char *options)
{
    return hk_result_cycles(succeed(hk_cycles, model, options));
}

static const hk_orbit *orbit_at(const char *model, const char *options)
{
    const hk_cycle_branch *branch = cycles_for(model, options)->branches[0];
    assert_int_equal(branch->at_count, 1);
    return branch->at[0];
}

/* Its cycles are circles of squared radius r, where a + r - r^2 = 0, that turn at 1 + r. */
static const char CIRCLES[] =
    "x' = g x - (1 + r)y\ny' = g y + (1 + r)x\nr = x^2 + y^2, g = a + r - r^2\na = -1";

TEST(a_branch_turns_at_its_fold_with_the_right_multipliers)
{
    const hk_cycle_branch *branch = cycles_for(CIRCLES, "--vary a=-1:1 --at -0.16")->branches[0];
    assert_true(branch->point_count == 1 && branch->points[0]->kind == HK_CYCLE_FOLD &&
                branch->end == HK_END_OF_RANGE);
    assert_close(branch->points[0]->orbit->value, -0.25, 1e-10);
    assert_close(branch->points[0]->orbit->period, TWO_PI / 1.5, 1e-9);
    assert_int_equal(branch->at_count, 2);
    for (size_t k = 0; k < 2; k++) {
        double r = k ? 0.8 : 0.2, period = TWO_PI / (1 + r);
        assert_close(branch->at[k]->period, period, 1e-10);
        assert_close(branch->at[k]->max[0], sqrt(r), 1e-10);
        assert_close(branch->at[k]->multipliers[k]->lambda.re, exp(2 * r * (1 - 2 * r) * period),
                     1e-9);
        assert_int_equal(branch->at[k]->stability, k ? HK_STABLE : HK_UNSTABLE);
    }
    assert_true(branch->coexistence_count == 1 &&
                branch->coexistence[0].low == branch->points[0]->orbit->value);
}

TEST(the_profile_converges_with_order_degree_plus_one)
{
    for (int degree = 2; degree <= 4; degree++) {
        double errors[2] = {0, 0};
        for (int k = 0; k < 2; k++) {
            const hk_orbit *orbit =
                orbit_at("x' = -a x(t - 1) + (1 - x^2 - x(t - 1)^2)x(t - 1)\na = 2",
                         format("--vary a=1:3 --near x=0 --at pi/2 --mesh %dx%d", 16 << k, degree));
            /* The orbit is a sine of amplitude 1 and period 4; the mesh fixes no phase. */
            cplx first = 0;
            for (size_t j = 0; j + 1 < orbit->node_count; j += (size_t)degree)
                first += orbit->profile[j] * turn(-TWO_PI * orbit->phases[j]);
            for (size_t j = 0; j < orbit->node_count; j++)
                errors[k] = larger(errors[k], fabs(orbit->profile[j] -
                                                   cos(TWO_PI * orbit->phases[j] + carg(first))));
        }
        assert_true(log2(errors[0] / errors[1]) > degree + 0.6);
    }
}

TEST(normal_form_collocation_and_simulation_agree)
{
    const hk_hopf *hopf = first_branch("@mackey-glass", "")->hopf[0];
    const hk_orbit *near =
        orbit_at("@mackey-glass", format("--vary tau=0:0.5 --at %.17g", hopf->value + 1e-5));
    assert_close(square((near->max[0] - near->min[0]) / 2) / 1e-5, hopf->amplitude_slope[0], 1e-3);
    assert_close((near->period - TWO_PI / hopf->omega) / 1e-5, hopf->period_slope, 1e-3);
    const hk_orbit *far = orbit_at("@mackey-glass", "--vary tau=0:1 --at 1");
    const hk_trajectory *run = hk_result_trajectory(succeed(
        hk_simulate, "@mackey-glass",
        format("--until %.17g --every %.17g --tol 1e-11", 40 * far->period, far->period / 4000)));
    const double *last = run->values + run->row_count - 4001;
    double highest = 0;
    for (size_t k = 0; k < 4000; k++) {
        highest = larger(highest, last[k]);
        assert_close(last[k], last[(ptrdiff_t)k - 4000], 1e-8);
    }
    assert_close(highest, far->max[0], 1e-6);
}

TEST(doubled_branches_are_followed)
{
    const hk_cycle_branches *all = cycles_for("@mackey-glass", "--vary tau=0:1.6 --doublings 1");
    assert_int_equal(all->branch_count, 2);
    assert_int_equal(all->branches[0]->points[0]->kind, HK_PERIOD_DOUBLING);
    assert_close(all->branches[0]->points[0]->orbit->value, 1.3249215, 1e-7);
    assert_close(all->branches[1]->points[0]->orbit->value, 1.5792962, 1e-7);
    assert_close(all->branches[1]->points[0]->orbit->period, 9.486346, 1e-7);
}

TEST(a_torus_point_is_located)
{
    const hk_cycle_branch *branch =
        cycles_for("x' = (a - r)x - y\ny' = (a - r)y + x\nr = x^2 + y^2\nu' = (r - 0.3)u - "
                   "2.2v\nv' = (r - 0.3)v + 2.2u\na = -1",
                   "--vary a=-1:1 --near x=0,u=0")
            ->branches[0];
    assert_true(branch->point_count == 1 && branch->points[0]->kind == HK_TORUS);
    assert_close(branch->points[0]->orbit->value, 0.3, 1e-9);
}

TEST(the_unstable_cycle_of_the_ratio_dependent_model)
{
    const hk_orbit *orbit = orbit_at("@ratio-dependent", "--vary tau=1.7:3 --at 1.7631");
    assert_close(orbit->period, 33.656620388693334, 1e-8);
    assert_close(orbit->max[0], 106.83785704754023, 1e-8);
    assert_true(orbit->stability == HK_UNSTABLE && orbit->trivial_error < 1e-8);
}

TEST(hard_orbits_work_at_the_defaults)
{
    /* Through a canard explosion; then over twenty decades; then with a period below the delay. */
    assert_int_equal(
        orbit_at("x' = y - x^3/3 + x\ny' = 0.05(a - x)\na = 1.2", "--vary a=0.4:1.5 --at 0.5")
            ->stability,
        HK_STABLE);
    const hk_orbit *spike = orbit_at("x' = r x(1 - x(t - 1))\nr = 1", "--vary r=1:4 --at 4");
    assert_true(spike->min[0] > 0 && spike->min[0] < 1e-19 && spike->trivial_error < 1e-8);
    /* An orbit of period T at delay tau is one at delay tau + T too. */
    const char *model = "x' = -x - 2tanh(x(t - tau))\ntau = 1";
    double period = orbit_at(model, "--vary tau=0:1.4 --at 1.3")->period;
    assert_close(orbit_at(model, format("--vary tau=4:5.5 --at %.17g", 1.3 + period))->period,
                 period, 1e-9);
}

TEST(each_branch_says_why_it_ended)
{
    const struct {
        const char *model, *range;
        hk_cycle_end end;
        double value;
    } CASES[] = {{"x' = (a(1 - a) - r)x - y\ny' = (a(1 - a) - r)y + x\nr = x^2 + y^2", "-1:2",
                  HK_END_AT_HOPF, 1},
                 {"x' = (a - r)x - (1 - x)y\ny' = (a - r)y + (1 - x)x\nr = x^2 + y^2", "-1:2",
                  HK_END_INFINITE_PERIOD, 1},
                 {"x' = (a - r)x - y + 1e-30sqrt(0.5 - r)\ny' = (a - r)y + x\nr = x^2 + y^2",
                  "-1:2", HK_END_UNDEFINED, 0.5},
                 {"x' = -x(t - a - 1)", "0:1", HK_END_INFINITE_AMPLITUDE, PI / 2 - 1}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const hk_cycle_branches *all = cycles_for(format("%s\na = -1", CASES[i].model),
                                                  format("--vary a=%s --near x=0", CASES[i].range));
        assert_int_equal(all->branch_count, 1);
        assert_int_equal(all->branches[0]->end, CASES[i].end);
        assert_close(all->branches[0]->ended_at, CASES[i].value, 1e-4);
    }
}

TEST(a_cycle_on_an_invariant_face_stays_on_it)
{
    const char *prey = "x' = x(1 - x(t - tau)/2)", *rest = "\ntau = 0.5";
    const hk_orbit *alone =
                       orbit_at(format("%s%s", prey, rest), "--vary tau=0:2 --near x=2 --at 2"),
                   *on_face =
                       orbit_at(format("%s - x y/(1 + x)\ny' = y(x/(1 + x) - 0.4)%s", prey, rest),
                                "--vary tau=0:2 --near x=2,y=0 --at 2");
    assert_true(on_face->min[1] == 0 && on_face->max[1] == 0);
    assert_close(on_face->period, alone->period, 1e-9);
    assert_true(alone->stability == HK_STABLE && on_face->stability == HK_UNSTABLE);
}

TEST(cycles_round_extinction_are_followed_only_on_request)
{
    const char *blowflies = "N' = 8N(t - tau) exp(-N(t - tau)) - 0.175N\ntau = 1";
    const hk_cycle_branches *all = cycles_for(blowflies, "--vary tau=0:5");
    assert_true(all->branch_count == 1 && all->branches[0]->orbits[0]->min[0] > 0);
    all = cycles_for(blowflies, "--vary tau=0:0.6 --near N=0");
    assert_true(all->branch_count == 1 && all->branches[0]->orbits[0]->min[0] < 0);
}

TEST(a_conserved_total_adds_no_multiplier)
{
    const char *model = "x' = g x - y\ny' = g y + x\nz' = -(g x - y)\ng = a - x^2 - y^2 + (x + z - "
                        "3)\na = -1\nhistory x = 1, y = 0, z = 2";
    const hk_orbit *orbit = orbit_at(model, "--vary a=-1:1 --near x=0 --at 0.09");
    assert_close(orbit->max[2], 3.3, 1e-10);
    assert_true(orbit->multiplier_count == 2 && orbit->stability == HK_STABLE);
}

TEST(a_uniform_cycle_is_judged_in_every_mode)
{
    const char *model = "domain s in [0, 10pi] neumann\nx' = laplace(x) + (a - r)x - y\ny' = "
                        "laplace(y) + (a - r)y + x\nr = x^2 + y^2\na = -1";
    const hk_orbit *orbit = orbit_at(model, "--vary a=-1:0.1 --hopf 1 --at 0.1");
    assert_true(orbit->stability == HK_STABLE && orbit->multipliers[1]->mode == 1);
    assert_close(orbit->multipliers[1]->lambda.re, exp(-0.01 * TWO_PI), 1e-9);
    outcome higher = attempt(hk_cycles, model, "--vary a=-1:0.1 --hopf 2");
    assert_int_equal(higher.status, HK_UNDECIDED);
    assert_contains(higher.message, "not supported yet");
}

TEST(a_huge_multiplier_hides_the_others_and_that_is_said)
{
    const hk_result *result =
        succeed(hk_cycles, "x' = 2 x(t - tau)/(1 + x(t - tau)^10) - x; z' = 12 z; tau = 1",
                "--near x=1 --vary tau=0:1.2 --at 1.1");
    const hk_orbit *orbit = hk_result_cycles(result)->branches[0]->at[0];
    assert_int_equal(orbit->multiplier_count, 1);
    assert_close(orbit->multipliers[0]->lambda.re, exp(12 * orbit->period), 1e-5);
    assert_true(orbit->multiplier_floor > 1 && orbit->stability == HK_UNSTABLE);
    assert_contains(hk_result_note(result, 0), "only folds were sought");
}

TEST(bad_options_are_refused)
{
    const char *const CASES[][2] = {{"--hopf 9", "whole number"},
                                    {"--at 7", "outside the range"},
                                    {"--mesh 40", "NxM"},
                                    {"--vary tau=0:1,n=2:3", "one parameter"}};
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_contains(refusal(hk_cycles, "@mackey-glass", CASES[i][0]), CASES[i][1]);
}

RUN_TESTS(CASE(a_branch_turns_at_its_fold_with_the_right_multipliers),
          CASE(the_profile_converges_with_order_degree_plus_one),
          CASE(normal_form_collocation_and_simulation_agree), CASE(doubled_branches_are_followed),
          CASE(a_torus_point_is_located), CASE(the_unstable_cycle_of_the_ratio_dependent_model),
          CASE(hard_orbits_work_at_the_defaults), CASE(each_branch_says_why_it_ended),
          CASE(a_cycle_on_an_invariant_face_stays_on_it),
          CASE(cycles_round_extinction_are_followed_only_on_request),
          CASE(a_conserved_total_adds_no_multiplier), CASE(a_uniform_cycle_is_judged_in_every_mode),
          CASE(a_huge_multiplier_hides_the_others_and_that_is_said), CASE(bad_options_are_refused))
