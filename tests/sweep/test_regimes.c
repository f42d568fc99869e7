/* What members are judged to be, against closed forms and collocation. */
#include "support/support.h"

static const hk_ensemble *swept(const char *model, const char *options)
{
    return hk_result_ensemble(succeed(hk_sweep, model, options));
}

/* The member at p, which is the first of two. */
static const hk_member *member_at(const char *model, double p, const char *options)
{
    return swept(model, format("--vary p=%.17g:%.17g --grid 2 %s", p, p + 1e-9, options))
        ->members[0];
}

#define assert_judged(member, expected_regime, expected_doubt) \
    do {                                                       \
        const hk_member *judged = member;                      \
        assert_int_equal(judged->regime, expected_regime);     \
        assert_int_equal(judged->doubt, expected_doubt);       \
    } while (0)

/* r' = r (p - r^2), turning at rate 2. */
static const char HOPF[] = "x' = x (p - x^2 - y^2) - 2y; y' = y (p - x^2 - y^2) + 2x\n"
                           "p = 1\nstart x = 0.3, y = 0";

TEST(a_cycle_has_its_period_and_extremes_to_the_tolerance)
{
    const hk_ensemble *e = swept(HOPF, "--vary p=0.5:4 --grid 15 --until 100");
    for (size_t k = 0; k < e->member_count; k++) {
        const hk_member *m = e->members[k];
        assert_judged(m, HK_PERIODIC, HK_SETTLED);
        assert_close(m->period, PI, 1e-8);
        assert_close(m->max[1], sqrt(m->values[0]), 1e-8);
        assert_close(m->min[0], -sqrt(m->values[0]), 1e-8);
        assert_int_equal(m->maxima_counts[0], 1);
        assert_close(m->maxima[0][0], sqrt(m->values[0]), 1e-8);
    }
}

TEST(near_a_hopf_point_no_member_is_confidently_wrong)
{
    size_t doubts = 0;
    for (int until = 30; until < 1000; until *= 3) {
        const hk_ensemble *e =
            swept(HOPF, format("--vary p=-0.05:0.05 --grid 41 --until %d", until));
        for (size_t k = 0; k < e->member_count; k++) {
            const hk_member *m = e->members[k];
            doubts += m->doubt != HK_SETTLED;
            if (k == 20) /* the approach is algebraic */
                assert_int_not_equal(m->doubt, HK_SETTLED);
            else if (m->doubt == HK_SETTLED || until > 200)
                assert_int_equal(m->regime, k < 20 ? HK_EQUILIBRIUM : HK_PERIODIC);
            if (m->doubt == HK_SETTLED)
                assert_close(m->max[0], sqrt(fmax(m->values[0], 0)), 2e-3);
        }
    }
    assert_in_range(doubts, 60, 150);
}

TEST(a_linear_oscillation_is_periodic_only_if_it_is_neutral)
{
    const char *model = "x' = p x - y; y' = x + p y\np = 0\nstart x = 0.01, y = 0";
    assert_judged(member_at(model, 0, "--until 300"), HK_PERIODIC, HK_SETTLED);
    assert_judged(member_at(model, -1e-5, "--until 300"), HK_EQUILIBRIUM, HK_DECAYING);
    assert_judged(member_at(model, 1e-5, "--until 300"), HK_PERIODIC, HK_GROWING);
    assert_judged(member_at(model, 0.1, "--until 300"), HK_DIVERGED, HK_GROWING);
    assert_judged(member_at(model, 1, "--until 300"), HK_DIVERGED, HK_SETTLED);
}

TEST(periods_double_where_collocation_says)
{
    const hk_cycle_branch *branch =
        hk_result_cycles(succeed(hk_cycles, "@mackey-glass", "--vary tau=0:1.4 --hopf 1"))
            ->branches[0];
    double doubling = branch->points[0]->orbit->value, period = branch->points[0]->orbit->period;
    const hk_ensemble *e =
        swept("@mackey-glass", format("--vary tau=%.9g:%.9g --grid 61 --until 800", doubling - 0.06,
                                      doubling + 0.06));
    for (size_t k = 0; k < e->member_count; k++) {
        const hk_member *m = e->members[k];
        assert_int_equal(m->regime, HK_PERIODIC);
        if (k == 30)
            assert_int_not_equal(m->doubt, HK_SETTLED);
        if (k < 15 || k > 45)
            assert_int_equal(m->doubt, HK_SETTLED);
        if (m->doubt != HK_SETTLED)
            continue;
        assert_close(m->period, k < 30 ? period : 2 * period, 0.06);
        assert_int_equal(m->maxima_counts[0], k < 30 ? 1 : 2);
    }
}

static const char TWO_WAVES[] = "x' = -x + cos(t) + a exp(-d t) cos(p t)\n"
                                "p = 1, a = 1, d = 0\nstart x = 0";

TEST(two_frequencies_lock_or_make_a_torus)
{
    const hk_member *locked = member_at(TWO_WAVES, 1.4, "--until 400");
    assert_judged(locked, HK_PERIODIC, HK_SETTLED);
    assert_close(locked->period, 5 * TWO_PI, 1e-8);
    /* A subharmonic of a thousandth still doubles the period. */
    assert_close(member_at(TWO_WAVES, 0.5, "--until 400 --set a=1e-3")->period, 2 * TWO_PI, 1e-8);
    double golden = (sqrt(5) - 1) / 2;
    assert_judged(member_at(TWO_WAVES, golden, "--until 1500 --set a=0.5"), HK_IRREGULAR,
                  HK_SETTLED);
    assert_judged(member_at(TWO_WAVES, golden, "--until 200 --set a=0.5"), HK_IRREGULAR,
                  HK_TOO_SHORT);
    assert_int_not_equal(member_at(TWO_WAVES, golden, "--until 1500 --set a=0.5,d=1e-4")->doubt,
                         HK_SETTLED);
}

TEST(a_modulation_that_fades_is_not_taken_for_a_torus)
{
    /* Both end on a cycle of two laps, after t = 5000. */
    const hk_ensemble *e =
        swept("@migration-predator-prey", "--vary tau2=17.9661:18.305 --grid 2 --until 2000");
    assert_int_equal(e->unsettled_count, 2);
}

TEST(a_symmetric_orbit_has_the_period_of_its_slowest_state)
{
    const hk_member *m = member_at("z' = -z + 9 x^2; x' = -p y; y' = p x\np = 1\n"
                                   "start x = 1, y = 0, z = 0",
                                   1, "--until 100");
    assert_judged(m, HK_PERIODIC, HK_SETTLED);
    assert_close(m->period, TWO_PI, 1e-8);
}

TEST(rest_is_doubted_where_it_will_not_last)
{
    assert_judged(member_at("x' = p x (1 - x)\np = 1\nstart x = 1e-30", 1, "--until 20"),
                  HK_EQUILIBRIUM, HK_UNSTABLE_REST);
    assert_judged(member_at("x' = p x (1 - x)\np = 1\nstart x = 1e-30", 1, "--until 200"),
                  HK_EQUILIBRIUM, HK_SETTLED);
    assert_judged(member_at("x' = p (5 - x)\np = 1\nstart x = 1", 1e-10, "--until 100"),
                  HK_EQUILIBRIUM, HK_DRIFTING);
    assert_judged(member_at("x' = p heav(t - 60) - x\np = 1\nstart x = 0", 1, "--until 110"),
                  HK_EQUILIBRIUM, HK_TRANSIENT);
    /* A pulse in the history has yet to arrive. */
    assert_judged(
        member_at("x' = -x + p x(t - 100)\np = 1\nhistory x = heav(t + 10)", 0.5, "--until 80"),
        HK_EQUILIBRIUM, HK_TOO_SHORT);
    /* A third species invades a cycle from almost nothing. */
    assert_judged(member_at("x' = -y; y' = x; z' = p z\np = 1\nstart x = 1, y = 0, z = 1e-60", 0.5,
                            "--until 100"),
                  HK_PERIODIC, HK_GROWING);
}

TEST(a_member_that_fails_does_not_stop_the_rest)
{
    const hk_ensemble *e =
        swept("x' = p + x^2\np = 0\nstart x = 0", "--vary p=-4:4 --grid 2 --until 50");
    assert_judged(e->members[0], HK_EQUILIBRIUM, HK_SETTLED);
    assert_close(e->members[0]->min[0], -2, 1e-8);
    assert_judged(e->members[1], HK_DIVERGED, HK_SETTLED);
    assert_close(e->members[1]->reached, PI / 4, 1e-7);
    assert_true(isnan(e->members[1]->max[0]));
    e = swept("x' = -x(t - 1)\np = 1\nhistory x = sqrt(p)", "--vary p=-1:1 --grid 2 --until 200");
    assert_judged(e->members[0], HK_DIVERGED, HK_UNDEFINED);
    assert_judged(e->members[1], HK_EQUILIBRIUM, HK_SETTLED);
}

TEST(stiff_members_are_solved)
{
    /* Dorodnitsyn's expansion of van der Pol's period, whose next term is about 1.3/p. */
    const hk_member *m = member_at("x' = y; y' = p (1 - x^2) y - x\np = 1\nstart x = 2, y = 0",
                                   1000, "--until 16000");
    assert_judged(m, HK_PERIODIC, HK_SETTLED);
    assert_close(m->period, (3 - 2 * log(2)) * 1000 + 3 * 2.338107 / 10 - 2 * log(1000) / 3000,
                 2e-6);
}

TEST(with_diffusion_the_extremes_are_over_space_too)
{
    const hk_member *m =
        member_at("domain x in [0, pi] dirichlet\nu' = p laplace(u) + sin(x) cos(t)\n"
                  "p = 1\nhistory u = 0",
                  2, "--until 100");
    assert_judged(m, HK_PERIODIC, HK_SETTLED);
    assert_close(m->period, TWO_PI, 1e-8);
    assert_close(m->max[0], 1 / sqrt(5), 1e-8);
    m = member_at(
        "domain x in [0, pi] neumann\nu' = p laplace(u) - u + cos(x)\np = 1\nhistory u = 0", 3,
        "--until 60");
    assert_judged(m, HK_EQUILIBRIUM, HK_SETTLED);
    assert_close(m->min[0], -0.25, 1e-8);
}

TEST(without_a_history_each_member_starts_near_its_own_equilibrium)
{
    const char *model = "x' = -(x - p)(x - p - 1)(x - p - 2)\np = 1";
    const hk_ensemble *e = swept(model, "--vary p=1:9 --grid 9 --until 60");
    const hk_ensemble *upper = swept(model, "--vary p=1:9 --grid 9 --until 60 --near x=100");
    for (size_t k = 0; k < 9; k++) {
        assert_close(e->members[k]->max[0], 1 + (double)k, 1e-8);
        assert_close(upper->members[k]->max[0], 3 + (double)k, 1e-8);
    }
}

RUN_TESTS(CASE(a_cycle_has_its_period_and_extremes_to_the_tolerance),
          CASE(near_a_hopf_point_no_member_is_confidently_wrong),
          CASE(a_linear_oscillation_is_periodic_only_if_it_is_neutral),
          CASE(periods_double_where_collocation_says), CASE(two_frequencies_lock_or_make_a_torus),
          CASE(a_modulation_that_fades_is_not_taken_for_a_torus),
          CASE(a_symmetric_orbit_has_the_period_of_its_slowest_state),
          CASE(rest_is_doubted_where_it_will_not_last),
          CASE(a_member_that_fails_does_not_stop_the_rest), CASE(stiff_members_are_solved),
          CASE(with_diffusion_the_extremes_are_over_space_too),
          CASE(without_a_history_each_member_starts_near_its_own_equilibrium))
