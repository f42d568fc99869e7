/* Seeded random models with a planted crossing. */
#include "support/support.h"

#ifndef TRIALS
#define TRIALS 40
#endif

enum { LARGEST = 5 };

/* y' = g (A y + B y(t - tau) + C y(t - 2 tau - 0.3)) + products, about the state 1. */
typedef struct {
    size_t n;
    double a[LARGEST][LARGEST], b[LARGEST][LARGEST], c[LARGEST][LARGEST], product[LARGEST];
    double tau, omega;
} planted;

/* Two columns of A are chosen so that Delta(i omega) q = 0 for a q that starts with 1, i. */
static planted plant(uint64_t *seed)
{
    planted m = {.n = 2 + (size_t)(4 * random_uniform(seed)),
                 .tau = random_between(seed, 0.3, 3),
                 .omega = random_between(seed, 0.3, 2)};
    cplx q[LARGEST] = {1, I};
    for (size_t j = 2; j < m.n; j++)
        q[j] = random_uniform(seed) * turn(random_between(seed, 0, TWO_PI));
    double second = random_uniform(seed) < 0.5 ? 0.3 : 0;
    for (size_t i = 0; i < m.n; i++) {
        cplx rest = I * m.omega * q[i];
        for (size_t j = 0; j < m.n; j++) {
            m.a[i][j] = j < 2 ? 0 : random_between(seed, -0.5, 0.5) - 2 * (i == j);
            m.b[i][j] = random_uniform(seed) < 0.5 || i + j == 0 ? random_between(seed, -1, 1) : 0;
            m.c[i][j] = random_between(seed, -second, second);
            rest -= (m.a[i][j] + m.b[i][j] * turn(-m.omega * m.tau) +
                     m.c[i][j] * turn(-m.omega * (2 * m.tau + 0.3))) *
                    q[j];
        }
        m.a[i][0] = creal(rest);
        m.a[i][1] = cimag(rest);
        m.product[i] = random_between(seed, -1, 1);
    }
    return m;
}

typedef struct {
    double time, state; /* the units of time, and of state 0 */
    bool is_reversed;
    const char *delay; /* how tau is written in the delays */
} writing;

static const hk_branch *analysed(const planted *m, writing w, const char *range)
{
    const char *text = format("g = 1, tau = %.17g\n", m->tau * w.time), *near = "";
    for (size_t row = 0; row < m->n; row++) {
        size_t i = w.is_reversed ? m->n - 1 - row : row;
        double unit = i ? 1 : w.state;
        text = format("%sy%zu = x%zu/%g - 1\nx%zu' = %g(%.17g y%zu y0(t - %s) + g(0", text, i, i,
                      unit, i, unit / w.time, m->product[i], i, w.delay);
        for (size_t j = 0; j < m->n; j++)
            text =
                format("%s %+.17g y%zu %+.17g y%zu(t - %s) %+.17g y%zu(t - 2%s - %g)", text,
                       m->a[i][j], j, m->b[i][j], j, w.delay, m->c[i][j], j, w.delay, 0.3 * w.time);
        text = format("%s))\n", text);
        near = format("%sx%zu=%g,", near, i, unit);
    }
    return first_branch(text, format("--vary %s --near %s", range, near));
}

static void assert_has_crossing(const hk_branch *branch, double value, double omega)
{
    bool is_found = false;
    for (size_t k = 0; k < branch->hopf_count; k++)
        is_found |= fabs(branch->hopf[k]->value / value - 1) < 1e-9 &&
                    fabs(branch->hopf[k]->omega / omega - 1) < 1e-9;
    assert_true(is_found);
}

static void assert_same_verdicts(const hk_branch *a, const hk_branch *b, double time)
{
    assert_int_equal(a->hopf_count, b->hopf_count);
    assert_int_equal(a->stretch_count, b->stretch_count);
    for (size_t k = 0; k < a->hopf_count; k++) {
        assert_close(b->hopf[k]->value, a->hopf[k]->value * time, 1e-9);
        assert_int_equal(a->hopf[k]->direction, b->hopf[k]->direction);
        assert_int_equal(a->hopf[k]->criticality, b->hopf[k]->criticality);
        assert_int_equal(a->hopf[k]->cycle, b->hopf[k]->cycle);
        assert_close(b->hopf[k]->period_slope, a->hopf[k]->period_slope, 1e-6);
    }
    for (size_t k = 0; k < a->stretch_count; k++)
        assert_int_equal(a->stretches[k]->unstable, b->stretches[k]->unstable);
}

TEST(the_planted_crossing_is_found_in_a_delay_and_in_a_gain)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        planted m = plant(&seed);
        assert_has_crossing(analysed(&m, (writing){1, 1, false, "tau"}, "tau=0:8"), m.tau, m.omega);
        assert_has_crossing(analysed(&m, (writing){1, 1, false, "tau"}, "g=0.2:3"), 1, m.omega);
    }
}

/* A delay that is not plainly linear in tau makes the analysis follow the roots instead. */
TEST(the_search_over_frequency_agrees_with_following_the_roots)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < TRIALS; trial++) {
        planted m = plant(&seed);
        assert_same_verdicts(analysed(&m, (writing){1, 1, false, "tau"}, "tau=0.01:8"),
                             analysed(&m, (writing){1, 1, false, "sqrt(tau^2)"}, "tau=0.01:8"), 1);
    }
}

TEST(units_and_the_order_of_equations_change_no_verdict)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < TRIALS; trial++) {
        planted m = plant(&seed);
        const char *delay = trial % 2 ? "tau" : "sqrt(tau^2)";
        const hk_branch *plain = analysed(&m, (writing){1, 1, false, delay}, "tau=0.01:4");
        const writing OTHERS[] = {{1e6, 1, false, delay},
                                  {1e-6, 1, false, delay},
                                  {1, 1e6, false, delay},
                                  {1, 1e-6, false, delay},
                                  {1, 1, true, delay}};
        for (size_t k = 0; k < LENGTH(OTHERS); k++)
            assert_same_verdicts(
                plain,
                analysed(&m, OTHERS[k],
                         format("tau=%g:%g", 0.01 * OTHERS[k].time, 4 * OTHERS[k].time)),
                OTHERS[k].time);
    }
}

RUN_TESTS(CASE(the_planted_crossing_is_found_in_a_delay_and_in_a_gain),
          CASE(the_search_over_frequency_agrees_with_following_the_roots),
          CASE(units_and_the_order_of_equations_change_no_verdict))
