#include "support/support.h"

static const hk_stability_chart *chart_for(const char *model, const char *options)
{
    return hk_result_chart(succeed(hk_chart, model, options));
}

static const hk_special_point *only_point(const hk_stability_chart *chart, hk_special_kind kind)
{
    const hk_special_point *found = NULL;
    for (size_t k = 0; k < chart->point_count; k++)
        if (chart->points[k]->kind == kind) {
            assert_null(found);
            found = chart->points[k];
        }
    assert_non_null(found);
    return found;
}

static const hk_spectrum *spectrum_at(const char *model, const hk_stability_chart *chart, double x,
                                      double y)
{
    return first_spectrum(model, format("--count 30 --set %s=%.17g,%s=%.17g", chart->parameters[0],
                                        x, chart->parameters[1], y));
}

static void check_curves_against_roots(const char *model, const hk_stability_chart *chart)
{
    for (size_t k = 0; k < chart->curve_count; k++)
        for (size_t j = 3; j + 3 < chart->curves[k]->point_count; j += 17) {
            const hk_curve_point *p = chart->curves[k]->points[j],
                                 *next = chart->curves[k]->points[j + 1];
            const hk_spectrum *spectrum = spectrum_at(model, chart, p->x, p->y);
            double least = INFINITY;
            for (size_t r = 0; r < spectrum->root_count; r++)
                if (spectrum->roots[r]->mode == chart->curves[k]->mode)
                    least = lesser(
                        least, cabs(private_complex(spectrum->roots[r]->lambda) - I * p->omega));
            assert_close(least, 0, 1e-10);
            double dx = 1e-4 * (p->y - next->y), dy = 1e-4 * (next->x - p->x);
            long jump = spectrum_at(model, chart, p->x + dx, p->y + dy)->unstable -
                        spectrum_at(model, chart, p->x - dx, p->y - dy)->unstable;
            assert_int_equal(jump, 2 * p->unstable_side);
        }
}

TEST(curves_and_cells_agree_with_roots_on_any_number_of_threads)
{
    const char *const CASES[][2] = {{"@migration-predator-prey", "tau1=0:20,tau2=0:20"},
                                    {"@diffusive-epidemic", "tau1=0:3,tau2=0:3"},
                                    {"@habitat-complexity", "tau=0:8,c=0.1:0.95"}};
    uint64_t seed = 1;
    for (size_t c = 0; c < LENGTH(CASES); c++) {
        const hk_stability_chart *chart =
            chart_for(CASES[c][0], format("--vary %s --grid 40x50 --threads 3", CASES[c][1]));
        assert_true(chart->curve_count >= 2);
        check_curves_against_roots(CASES[c][0], chart);
        for (int trial = 0; trial < 25; trial++) {
            size_t i = (size_t)(40 * random_uniform(&seed)),
                   j = (size_t)(50 * random_uniform(&seed));
            assert_int_equal(chart->grid[i * 50 + j],
                             spectrum_at(CASES[c][0], chart, grid_value(chart->window[0], i, 40),
                                         grid_value(chart->window[1], j, 50))
                                 ->unstable);
        }
        assert_memory_equal(
            chart->grid,
            chart_for(CASES[c][0], format("--vary %s --grid 40x50 --threads 1", CASES[c][1]))->grid,
            sizeof(int[40][50]));
    }
}

TEST(a_planted_island_is_found_however_small)
{
    for (int digits = 1; digits <= 4; digits++) {
        double radius = pow(10, -digits);
        const hk_stability_chart *chart = chart_for(
            format("x' = -(pi/2 + %g^2 - (a - 0.313)^2 - (b - 0.77)^2) x(t - 1)\na = 0, b = 0",
                   radius),
            "--vary a=0:1,b=0:1");
        assert_int_equal(chart->curve_count, 1);
        assert_true(chart->curves[0]->is_closed);
        for (size_t j = 0; j < chart->curves[0]->point_count; j++)
            assert_close(hypot(chart->curves[0]->points[j]->x - 0.313,
                               chart->curves[0]->points[j]->y - 0.77),
                         radius, 1e-6);
    }
}

/* w = (X + iy)/sqrt 2 obeys w' = w (a + 2i + (2b + 2i)|w|^2 - 12|w|^4). It is written in
 * x = X + X^2/3, so that terms of every order must cancel. */
TEST(l2_is_that_of_a_planted_normal_form)
{
    const char *model = "x' = (1 + 2X/3)(g X - h y)\ny' = h X + g y\nX = 1.5(sqrt(1 + 4x/3) - 1)\n"
                        "r = X^2 + y^2, g = a + b r - 3r^2, h = 2 + r\na = -1, b = 0";
    const hk_special_point *point =
        only_point(chart_for(model, "--vary a=-1:1,b=-1:1.3 --near x=0,y=0"), HK_GENERALIZED_HOPF);
    assert_close(hypot(point->x, point->y), 0, 1e-12);
    assert_close(point->l2, -12.0 / 2, 1e-8);
}

/* Cycles are circles: a + b r + 0.4 r cos(omega) = 0, with omega = 1 + 2r - 0.4 r sin(omega). */
TEST(l2_accounts_for_the_delay)
{
    const char *model = "x' = (a + b r)x - (1 + 2r)y + 0.4r x(t - 1)\ny' = (a + b r)y + (1 + 2r)x "
                        "+ 0.4r y(t - 1)\nr = x^2 + y^2\na = -1, b = 0";
    const hk_special_point *point =
        only_point(chart_for(model, "--vary a=-1:1,b=-1:1 --near x=0,y=0"), HK_GENERALIZED_HOPF);
    assert_close(point->y, -0.4 * cos(1), 1e-12);
    assert_close(point->l2, 4 * -0.4 * sin(1) * (2 - 0.4 * sin(1)), 1e-8);
}

TEST(theta_and_delta_are_those_of_a_planted_normal_form)
{
    const char *model =
        "x' = g x - y\ny' = x + g y\nu' = h u - w v\nv' = w u + h v\n"
        "r = x^2 + y^2, s = u^2 + v^2, g = a - 2r + 3s, h = b - 5r - 4s\na = -1, b = -1, w = 2.7";
    const hk_special_point *point =
        only_point(chart_for(model, "--vary a=-1:1,b=-1:1 --near x=0,u=0"), HK_DOUBLE_HOPF);
    assert_close(hypot(point->x, point->y), 0, 1e-12);
    assert_close(point->omega[1], 2.7, 1e-12);
    assert_close(point->theta, -0.75, 1e-11);
    assert_close(point->delta, 2.5, 1e-11);
    assert_int_equal(only_point(chart_for(model, "--vary a=-1:1,b=-1:1 --near x=0,u=0 --set w=2"),
                                HK_DOUBLE_HOPF)
                         ->resonance,
                     2);
}

TEST(points_on_steady_curves_are_located)
{
    const hk_special_point *point = only_point(
        chart_for("x' = a + b x - x^3\na = 1, b = 1", "--vary a=-1:1,b=-1:1.5"), HK_CUSP);
    assert_close(hypot(point->x, point->y), 0, 1e-12);
    point = only_point(
        chart_for("x' = y\ny' = a + x^2 + (b + x)y\na = -1, b = 0", "--vary a=-1:1,b=-0.7:0.9"),
        HK_BOGDANOV_TAKENS);
    assert_close(hypot(point->x, point->y), 0, 1e-12);
    point = only_point(
        chart_for("z' = a - z^2 - x^2\nx' = (b + z)x - y\ny' = x + (b + z)y\na = 1, b = 0",
                  "--vary a=-1:1,b=-0.7:0.9 --near z=1,x=0"),
        HK_ZERO_HOPF);
    assert_close(hypot(point->x, point->y), 0, 1e-12);
    /* The Brusselator: Hopf at b = 5, and mode 1 with k = 1 at b = (1 + d)(1 + 4/10). */
    point = only_point(chart_for("domain x in [0, pi] neumann\nu' = d laplace(u) + 2 - (b + 1)u + "
                                 "u^2 v\nv' = 10laplace(v) + b u - u^2 v\nb = 1, d = 2",
                                 "--vary d=2:4,b=1:7"),
                       HK_TURING_HOPF);
    assert_close(point->x, 5 / 1.4 - 1, 1e-12);
    assert_int_equal(point->modes[1], 1);
}

TEST(a_vanished_equilibrium_leaves_an_empty_region_and_a_threshold_one_curve)
{
    const hk_stability_chart *chart = chart_for("x' = 1 - a^2 - b^2 - (x - 5)^2\na = 0, b = 0",
                                                "--vary a=-1.3:1.3,b=-1.2:1.2 --grid 31x33");
    for (size_t k = 0; k < 31 * (size_t)33; k++) {
        bool exists = hypot(grid_value(chart->window[0], k / 33, 31),
                            grid_value(chart->window[1], k % 33, 33)) < 1;
        assert_int_equal(chart->grid[k], exists ? 0 : HK_COUNT_ABSENT);
    }
    assert_true(chart->curve_count == 1 && chart->curves[0]->kind == HK_FOLD_CURVE &&
                chart->curves[0]->is_closed);
    chart = chart_for("S' = 1 - b S I - 0.1S\nI' = b S(t - tau)I(t - tau) - I\nb = 1, tau = 1",
                      "--vary b=0:2,tau=0:5");
    assert_true(chart->curve_count == 1 && chart->curves[0]->kind == HK_BRANCH_CURVE);
    assert_close(chart->curves[0]->points[5]->x, 0.1, 1e-12);
}

TEST(bad_windows_are_refused)
{
    const char *const CASES[][2] = {{"", "two ranges"},
                                    {"--vary tau1=0:1,tau1=0:2", "twice"},
                                    {"--vary tau1=1:1,tau2=0:1", "empty"},
                                    {"--vary tau1=0:1,tau2=0:1 --grid 9", "NxM"},
                                    {"--vary tau1=0:1,tau2=0:1 --grid 9000x9000", "limit"}};
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_contains(refusal(hk_chart, "@ratio-dependent", CASES[i][0]), CASES[i][1]);
}

RUN_TESTS(CASE(curves_and_cells_agree_with_roots_on_any_number_of_threads),
          CASE(a_planted_island_is_found_however_small), CASE(l2_is_that_of_a_planted_normal_form),
          CASE(l2_accounts_for_the_delay), CASE(theta_and_delta_are_those_of_a_planted_normal_form),
          CASE(points_on_steady_curves_are_located),
          CASE(a_vanished_equilibrium_leaves_an_empty_region_and_a_threshold_one_curve),
          CASE(bad_windows_are_refused))
