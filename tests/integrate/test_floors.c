#include "support/support.h"

static const double *last_row(const char *model, const char *options, size_t states)
{
    const hk_trajectory *t = hk_result_trajectory(succeed(hk_simulate, model, options));
    return t->values + (t->row_count - 1) * states;
}

/* Hutchinson's equation dips to 1e-20 at this rate; for its logarithm that is nothing special. */
TEST(a_population_comes_back_from_far_below_the_tolerance)
{
    double logarithm =
        *last_row("y' = 4 (1 - exp(y(t - 1)))\nhistory y = 0.1", "--until 100 --tol 1e-13", 1);
    assert_close(*last_row("N' = 4 N (1 - N(t - 1))\nhistory N = exp(0.1)", "--until 100", 1),
                 exp(logarithm), 1e-6);
}

TEST(a_tiny_state_keeps_its_digits_in_newtons_method)
{
    const double *state =
        last_row("x' = x (y - 3); y' = 1e6 (1 - y + 1000 z); z' = 1e5 (50 x - z)\n"
                 "start x = 1e-30, y = 1, z = 0",
                 "--until 100", 3);
    assert_close(state[0], 1e-30 * exp(-200), 1e-7);
}

TEST(a_state_may_still_reach_zero)
{
    assert_close(*last_row("x' = -x/(1e-15 + abs(x))\nstart x = 1", "--until 3", 1), 0, 1e-8);
    assert_close(*last_row("x' = -1000 x\nstart x = 1", "--until 1000", 1), 0, 1e-190);
    assert_true(*last_row("x' = x (1 - x)\nstart x = 0", "--until 100", 1) == 0);
}

/* It sinks to exp(-1250), and should be back at t = 100. */
TEST(a_state_that_returns_from_beyond_reach_is_undecided)
{
    outcome run = attempt(hk_simulate, "x' = (t - 50 - x)*x\nstart x = 1", "--until 90");
    assert_int_equal(run.status, HK_UNDECIDED);
    assert_contains(run.message, "x fell below 1e-200");
}

RUN_TESTS(CASE(a_state_that_returns_from_beyond_reach_is_undecided),
          CASE(a_population_comes_back_from_far_below_the_tolerance),
          CASE(a_tiny_state_keeps_its_digits_in_newtons_method), CASE(a_state_may_still_reach_zero))
