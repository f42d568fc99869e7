#include "support/support.h"

static const hk_spectra *equilibria_of(const char *model)
{
    return hk_result_spectra(succeed(hk_roots, model, "--count 1"));
}

static bool has_state(const hk_spectra *found, size_t n, const double *state)
{
    for (size_t k = 0; k < found->equilibrium_count; k++) {
        size_t i = 0;
        while (i < n && fabs(found->equilibria[k]->state[i] - state[i]) <= 1e-8 * fabs(state[i]))
            i++;
        if (i == n)
            return true;
    }
    return false;
}

TEST(planted_equilibria_are_found_over_many_decades)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        double planted[5], level = pow(10, random_between(&seed, -7, 7)),
                           spread = trial % 2 ? 0.3 : 2;
        double ratio = pow(10, random_between(&seed, -6, 6));
        const char *product = format("%.17g", level);
        for (size_t k = 0; k < 5; k++) {
            planted[k] =
                level * pow(10, random_between(&seed, -spread, spread)) * (k == 4 ? -1 : 1);
            product = format("%s(1 - %s/(%.17g))", product, k % 2 ? "x" : "y",
                             planted[k] * (k % 2 ? 1 : ratio));
        }
        const hk_spectra *found =
            equilibria_of(format("x' = %s\ny' = %.17g x - y", product, ratio));
        assert_int_equal(found->equilibrium_count, 5);
        for (size_t k = 0; k < 5; k++)
            assert_true(has_state(found, 2, (const double[]){planted[k], ratio * planted[k]}));
    }
}

TEST(every_face_is_searched_and_kinds_come_in_order)
{
    const hk_spectra *found = equilibria_of(
        "a' = a(1 - a - b/9)\nb' = b(2 - b - c/9)\nc' = c(3 - c - d/9)\nd' = d(4 - d - a/9)");
    assert_int_equal(found->equilibrium_count, 16);
    assert_int_equal(found->equilibria[0]->kind, HK_POSITIVE);
    assert_int_equal(found->equilibria[15]->kind, HK_BOUNDARY);
    found = equilibria_of("x' = x - x^3");
    for (size_t k = 0; k < 3; k++)
        assert_int_equal(found->equilibria[k]->kind, k);
}

TEST(states_of_very_different_sizes_are_ordinary)
{
    const hk_spectra *found = equilibria_of("T' = 1e4 - 0.01T - 2.4e-8 T V\nI' = 2.4e-8 T V - "
                                            "I\nV' = 3000I - 23V - 0.002V Z\nZ' = 1e-4 I Z - 0.3Z");
    assert_true(has_state(found, 4, (const double[]){7e5, 3000, 3000 / (2.4e-8 * 7e5), 13700}));
    assert_true(has_state(found, 4, (const double[]){1e6, 0, 0, 0}));
}

TEST(undefined_points_and_asymptotes_are_no_equilibria)
{
    assert_int_equal(equilibria_of("@ratio-dependent")->equilibrium_count, 1);
    assert_int_equal(equilibria_of("x' = 1 - tanh(x)")->equilibrium_count, 0);
    assert_int_equal(equilibria_of("x' = 1 - x/(1 + x)")->equilibrium_count, 0);
    assert_int_equal(equilibria_of("x' = x exp(-x)")->equilibrium_count, 1);
    assert_int_equal(equilibria_of("x' = x(1 - x) - x")->equilibrium_count, 1);
}

TEST(an_angle_is_listed_for_one_turn)
{
    const hk_spectra *found = equilibria_of("x' = y\ny' = -sin(x) - y");
    assert_int_equal(found->equilibrium_count, 2);
    assert_true(has_state(found, 2, (const double[]){PI, 0}));
}

TEST(a_conserved_total_comes_from_the_history_and_has_no_root)
{
    const char *model = "S' = -b S I(t - 1)/N + R\nI' = b S I(t - 1)/N - I\nR' = I - R\nN = S + I "
                        "+ R\nb = 4\nhistory S = 7e6, I = 1, R = 0\nstart I = 1e6";
    const hk_spectrum *endemic = first_spectrum(model, "");
    assert_close(endemic->state[0], 2e6, 1e-13);
    assert_close(endemic->state[1], 3e6, 1e-13);
    assert_int_equal(endemic->stability, HK_STABLE);
    const char *spread = "domain x in [0, 2] neumann\nu' = laplace(u) + v - 3u\nv' = 6u - "
                         "2v\nhistory u = x^2, v = 0";
    assert_close(first_spectrum(spread, "")->state[0], 8.0 / 15, 1e-13);
}

TEST(a_continuum_without_a_total_is_undecided)
{
    outcome done = attempt(hk_analyze, "x' = 1 - x y\ny' = x - x^2 y", "");
    assert_int_equal(done.status, HK_UNDECIDED);
    assert_contains(done.message, "continuum");
}

RUN_TESTS(CASE(planted_equilibria_are_found_over_many_decades),
          CASE(every_face_is_searched_and_kinds_come_in_order),
          CASE(states_of_very_different_sizes_are_ordinary),
          CASE(undefined_points_and_asymptotes_are_no_equilibria),
          CASE(an_angle_is_listed_for_one_turn),
          CASE(a_conserved_total_comes_from_the_history_and_has_no_root),
          CASE(a_continuum_without_a_total_is_undecided))
