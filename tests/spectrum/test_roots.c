#include "support/support.h"

/* Branch k of Lambert's W for large |z| or k != 0, by Newton's method on w + ln w = ln z + 2 pi i
 * k. */
static cplx lambert(cplx z, int k)
{
    cplx target = clog(z) + TWO_PI * I * k, w = target - clog(target);
    for (int i = 0; i < 50; i++)
        w -= (w + clog(w) - target) / (1 + 1 / w);
    return w;
}

static cplx root_number(const hk_spectrum *spectrum, size_t k)
{
    assert_true(k < spectrum->root_count);
    return private_complex(spectrum->roots[k]->lambda);
}

TEST(scalar_roots_are_values_of_lamberts_w)
{
    const double DELAYS[] = {1, 10, 100, 10000};
    for (size_t i = 0; i < LENGTH(DELAYS); i++) {
        double tau = DELAYS[i];
        const hk_spectrum *spectrum = first_spectrum(format("x' = -x(t - %g)", tau), "--count 59");
        assert_int_equal(spectrum->root_count, 60);
        assert_int_equal(spectrum->unstable, 2 * lrint(ceil((tau - PI / 2) / TWO_PI)));
        for (int k = 0; k < 30; k++) {
            assert_close(root_number(spectrum, 2 * (size_t)k), lambert(-tau, k) / tau, 1e-12);
            assert_close(root_number(spectrum, 2 * (size_t)k + 1), conj(lambert(-tau, k)) / tau,
                         1e-12);
        }
    }
}

TEST(unstable_roots_far_up_the_axis_are_found)
{
    cplx a = cplx_of(-0.1, 2000), z = 0.5 * 10 * cexp(-10 * a);
    long unstable = 0;
    for (int k = -9; k <= 9; k++)
        unstable += 2L * (creal(a + lambert(z, k) / 10) > 0);
    const hk_spectrum *spectrum =
        first_spectrum("x' = -0.1x - 2000y + 0.5x(t - 10)\ny' = 2000x - 0.1y + 0.5y(t - 10)", "");
    assert_int_equal(spectrum->unstable, unstable);
    assert_close(root_number(spectrum, 0), a + lambert(z, 0) / 10, 1e-13);
}

TEST(multiple_roots_count_as_often_as_they_occur)
{
    const hk_spectrum *spectrum = first_spectrum("x' = -x(t - 1)/exp(1)", "--count 2");
    assert_close(root_number(spectrum, 0), -1, 1e-7);
    assert_close(root_number(spectrum, 1), -1, 1e-7);
    spectrum = first_spectrum("x' = y\ny' = z\nz' = x - 3y + 3z", "");
    assert_int_equal(spectrum->unstable, 3);
    assert_int_equal(spectrum->root_count, 3);
    assert_true(cabs(root_number(spectrum, 2) - 1) <= spectrum->roots[2]->error);
}

TEST(a_root_on_the_axis_is_never_called_stable)
{
    const char *const MODELS[] = {"x' = -x(t - pi/2)",
                                  "x' = y\ny' = -x",
                                  "x' = -x^3",
                                  "x' = x - y\ny' = x - y + x^3",
                                  "x' = (0.3 - 0.1 - 0.2)x - x^2",
                                  "x' = -(x - 0.1)^2"};
    for (size_t i = 0; i < LENGTH(MODELS); i++)
        assert_int_equal(first_spectrum(MODELS[i], "--near x=0")->stability, HK_MARGINAL);
}

TEST(a_kink_at_the_equilibrium_is_undecided)
{
    assert_int_equal(attempt(hk_roots, "x' = -abs(x) - 2x(t - 1)", "").status, HK_UNDECIDED);
    assert_int_equal(first_spectrum("x' = -x abs(x) - x(t - 1)", "")->stability, HK_STABLE);
}

TEST(each_mode_adds_its_own_roots)
{
    const hk_spectrum *spectrum =
        first_spectrum("domain x in [0, 10pi] neumann\nu' = laplace(u) - 5u(t - 1)", "--count 40");
    long unstable = 0;
    for (int mode = 0; mode < 100; mode++) {
        double decay = square(mode / 10.0);
        for (int k = 0; k < 3; k++)
            unstable += 2L * (creal(lambert(-5 * exp(decay), k)) > decay);
    }
    assert_int_equal(spectrum->unstable, unstable);
    for (size_t k = 0; k < 40; k += 2) {
        double decay = square(spectrum->roots[k]->mode / 10.0);
        assert_close(root_number(spectrum, k), lambert(-5 * exp(decay), 0) - decay, 1e-12);
    }
}

TEST(an_unstable_state_that_does_not_diffuse_is_unstable_in_every_mode)
{
    const char *model = "domain x in [0, 1] neumann\nu' = u - 3v\nv' = laplace(v) + 2u - 2v";
    assert_int_equal(first_spectrum(model, "")->unstable, HK_COUNT_INFINITE);
}

TEST(weakly_coupled_cells_keep_their_own_counts)
{
    const char *model = "";
    for (int i = 0; i < 24; i++)
        model = format("%sx%d' = -%g x%d(t - 9) + 0.001(x%d + x%d)\n", model, i, 1 + i / 24.0, i,
                       i ? i - 1 : 0, i < 23 ? i + 1 : i);
    long unstable = 0;
    for (int i = 0; i < 24; i++)
        unstable += 2 * lrint(ceil((9 * (1 + i / 24.0) - PI / 2) / TWO_PI));
    assert_int_equal(first_spectrum(model, "--count 2")->unstable, unstable);
}

RUN_TESTS(CASE(scalar_roots_are_values_of_lamberts_w),
          CASE(unstable_roots_far_up_the_axis_are_found),
          CASE(multiple_roots_count_as_often_as_they_occur),
          CASE(a_root_on_the_axis_is_never_called_stable),
          CASE(a_kink_at_the_equilibrium_is_undecided), CASE(each_mode_adds_its_own_roots),
          CASE(an_unstable_state_that_does_not_diffuse_is_unstable_in_every_mode),
          CASE(weakly_coupled_cells_keep_their_own_counts))
