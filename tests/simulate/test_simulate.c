#include "support/support.h"

static const hk_trajectory *trajectory_of(const char *model, const char *options)
{
    return hk_result_trajectory(succeed(hk_simulate, model, options));
}

/* The first state at the last time, in the middle of the domain. */
static double final_value(const char *model, size_t states, const char *options)
{
    const hk_trajectory *t = trajectory_of(model, options);
    return t->values[(t->row_count - 1) * states * t->point_count + t->point_count / 2];
}

TEST(the_error_follows_the_tolerance)
{
    const char *const MODELS[] = {
        "x' = -x(t - pi/2) + (1 - x^2 - x(t - pi/2)^2)x\nhistory x = sin(t)",
        "x' = cos(t) - 1e7(x^3 + x - sin^3(t) - sin(t)) + x(t - 1) - sin(t - 1)\nhistory x = "
        "sin(t)",
        "x' = cos(t) - x(t - 1e-6) + sin(t - 1e-6)\nhistory x = sin(t)"};
    for (size_t i = 0; i < LENGTH(MODELS); i++)
        for (int digits = 4; digits <= 12; digits += 2) {
            const hk_trajectory *t =
                trajectory_of(MODELS[i], format("--until 20 --tol 1e-%d", digits));
            double error = 0;
            for (size_t row = 0; row < t->row_count; row++)
                error = larger(error, fabs(t->values[row] - sin(t->times[row])));
            assert_true(error < 3 * pow(10, -digits));
            assert_true(t->step_count < 1000);
        }
}

TEST(jumps_and_switches_are_tracked)
{
    const struct {
        const char *model, *end;
        double value;
    } CASES[] = {{"x' = -x(t - 1)\nhistory x = 0\nstart x = 1", "4", -1.0 / 6},
                 {"x' = x(t - 1)\nhistory x = heav(t + 0.3)", "1", 1.3},
                 {"x' = heav(t - 50)heav(50.001 - t)\nhistory x = 0", "1000", 0.001},
                 {"x' = heav(sin(2pi t) - 0.9999)\nhistory x = 0", "100", 100 * acos(0.9999) / PI},
                 {"x' = |t - 1/3|\nhistory x = 0", "1", 5.0 / 18},
                 {"x' = -x(t - tau)\ntau = 0\nhistory x = 1", "2", exp(-2)}};
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_close(final_value(CASES[i].model, 1, format("--until %s --tol 1e-10", CASES[i].end)),
                     CASES[i].value, 1e-10);
}

/* Values from Hairer and Wanner's problems VDPOL and ROBER. */
TEST(stiffness_is_detected)
{
    const char *model = "x' = y\ny' = 1e6((1 - x^2)y - x)\nhistory x = 2, y = 0";
    assert_close(final_value(model, 2, "--until 2"), 1.706167732170483, 1e-8);
    assert_true(trajectory_of(model, "--until 2")->step_count < 500);
    assert_close(final_value("a' = -0.04a + 1e4b c\nb' = 0.04a - 1e4b c - 3e7b^2\nc' = "
                             "3e7b^2\nhistory a = 1, b = 0, c = 0",
                             3, "--until 1e11 --tol 1e-13"),
                 2.083340149701255e-8, 1e-5);
    assert_int_equal(trajectory_of("@mackey-glass", "--until 100")->stiff_step_count, 0);
}

TEST(the_resolution_follows_the_solution)
{
    /* Ablowitz and Zeppetella's front of Fisher's equation. */
    const char *front = "domain x in [-100, 100] neumann\nu' = laplace(u) + u(1 - u)\nhistory u = "
                        "1/(1 + exp(x/sqrt(6)))^2";
    assert_close(final_value(front, 1, "--until 2 --points 3"), 1 / square(1 + exp(-5.0 / 3)),
                 1e-8);
    assert_close(
        final_value("domain x in [0, pi] neumann\nu' = 1e-4laplace(u)\nhistory u = cos(128x)", 1,
                    "--until 1 --points 3"),
        exp(-1.6384), 1e-8);
    const hk_trajectory *t = trajectory_of("@diffusive-epidemic", "--until 100 --every 100");
    assert_close(t->values[2 * t->point_count], 17.12942336, 2e-8);
}

TEST(a_reaction_that_does_not_vanish_at_dirichlet_ends_meets_the_tolerance)
{
    assert_close(final_value("domain x in [0, 1] dirichlet\nu' = laplace(u) + 1 + x\nhistory u = 0",
                             1, "--until 5 --every 5 --points 3") -
                     0.1875,
                 0, 1e-8);
}

TEST(failures_name_the_time_and_state_and_keep_the_rows)
{
    const struct {
        const char *model, *cause;
    } CASES[] = {
        {"y' = -y\nx' = x^2\nhistory x = 1, y = 1", "blows up or overflows at t = 1, where x"},
        {"y' = -y\nx' = -1 + 1e-99sqrt(x)\nhistory x = 1, y = 1", "equation of x is undefined"},
        {"x' = 1 - 2heav(x)\nhistory x = 1", "collapses at t = 1"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        outcome done = attempt(hk_simulate, CASES[i].model, "--until 3 --every 0.3");
        assert_int_equal(done.status, HK_UNDECIDED);
        assert_contains(done.message, CASES[i].cause);
        assert_int_equal(hk_result_trajectory(done.result)->row_count, 4);
    }
    assert_contains(
        attempt(hk_simulate,
                "domain x in [0, 1] neumann\nu' = laplace(u)\nhistory u = heav(x - 0.3)",
                "--until 1e-9 --every 1e-9")
            .message,
        "tolerance is not met");
}

TEST(without_a_history_it_starts_near_the_equilibrium)
{
    assert_close(trajectory_of("x' = x(5 - x(t - 0.1))", "--until 1")->values[0], 5.05, 1e-14);
    assert_contains(refusal(hk_simulate, "x' = sin(t)", "--until 1"), "history x");
}

TEST(bad_options_are_refused)
{
    const char *const CASES[][2] = {{"", "--until"},
                                    {"--until 0", "above 0"},
                                    {"--until 1 --every 2", "at most"},
                                    {"--until 1 --tol 0", "1e-14"},
                                    {"--until 1 --points 5", "no domain"},
                                    {"--until 1e9 --every 1", "too many"},
                                    {"--until 1 --near x=1", "own history"},
                                    {"--until 1 --figure map", "domain"},
                                    {"--until 1 --figure phase", "2 to 3 states"},
                                    {"--until 1 --figure series:y", "not a state"}};
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_contains(refusal(hk_simulate, "@mackey-glass", CASES[i][0]), CASES[i][1]);
}

TEST(csv_streams_and_an_interrupt_keeps_whole_rows)
{
    assert_string_equal(
        shell("hopfkit simulate $E/mackey-glass.dde --until 0.35 --every 0.1 --csv | cut -d, -f1")
            .out,
        "t\n0\n0.1\n0.2\n0.3\n0.35\n");
    write_file(
        "run",
        "echo $$ >pid; exec hopfkit simulate $1/mackey-glass.dde --until 1e9 --every 1 --csv");
    shell_result run = shell("{ sh run $E; echo $? >status; } | { head -c 1000; kill -INT $(cat "
                             "pid); cat; } | tail -n 1 | grep -c '^[0-9]*,[0-9.]*$'; cat status");
    assert_string_equal(run.out, "1\n3\n");
    assert_contains(run.err, "interrupted at t =");
    assert_contains(
        shell("hopfkit simulate $E/mackey-glass.dde --until 1e9 --every 1 --csv | head -n 1").err,
        "Broken pipe");
}

RUN_TESTS(CASE(the_error_follows_the_tolerance), CASE(jumps_and_switches_are_tracked),
          CASE(stiffness_is_detected), CASE(the_resolution_follows_the_solution),
          CASE(a_reaction_that_does_not_vanish_at_dirichlet_ends_meets_the_tolerance),
          CASE(failures_name_the_time_and_state_and_keep_the_rows),
          CASE(without_a_history_it_starts_near_the_equilibrium), CASE(bad_options_are_refused),
          CASE(csv_streams_and_an_interrupt_keeps_whole_rows))
