/* True statements are certified, with the right enclosures; false ones are not. */
#include "analyze/atlas.h"
#include "certify/certify.h"
#include "certify/evaluate.h"
#include "certify/identity.h"

#include "model/parser.h"
#include "support/papers.h"

static const char HUTCHINSON[] = "x' = r x (1 - x(t - tau)); r = 1, tau = 1";

/* `value` is the true one rounded to 16 digits or so. */
static void assert_encloses(hk_interval ends, double value)
{
    double rounding = 4 * EPSILON * fabs(value);
    assert_true(ends.low < ends.high && ends.high - ends.low < 1e-14 * fabs(value));
    assert_true(ends.low <= value + rounding && value - rounding <= ends.high);
}

TEST(the_papers_are_certified)
{
    for (size_t i = 0; i < LENGTH(PAPERS); i++) {
        const hk_branch *branch = first_branch(PAPERS[i].model, "--certify");
        assert_true(branch->is_certified);
        const hk_enclosure *first = branch->hopf[0]->enclosure;
        assert_encloses(first->value, PAPERS[i].value);
        assert_encloses(first->omega, PAPERS[i].omega);
        assert_encloses(first->l1, creal(PAPERS[i].c1) / PAPERS[i].omega);
        assert_true(branch->stable_intervals[0].high == branch->hopf[0]->value);
        for (size_t k = 0; k < branch->hopf_count; k++) {
            const hk_hopf *hopf = branch->hopf[k];
            assert_true(hopf->enclosure->value.low < hopf->value &&
                        hopf->value < hopf->enclosure->value.high);
            assert_close(hopf->l1, hopf->c1.re / hopf->omega, 1e-10);
        }
    }
}

TEST(enclosures_hold_the_closed_form_in_the_chosen_scaling)
{
    const hk_enclosure *e = first_branch(HUTCHINSON, "--certify")->hopf[0]->enclosure;
    assert_encloses(e->value, PI / 2);
    assert_encloses(e->omega, 1);
    assert_encloses(e->state[0], 1);
    assert_encloses(e->l1, (2 - 3 * PI) / (10 * (1 + PI * PI / 4)));
    const hk_hopf *scaled = first_branch("@diseased-predator", "--unit I")->hopf[0];
    assert_close(
        first_branch("@diseased-predator", "--unit I --certify")->hopf[0]->enclosure->l1.low,
        scaled->l1, 1e-10);
}

TEST(precision_is_raised_for_a_tiny_l1)
{
    const char *model =
        "x' = -x(t - tau) + (1 + e1) x(t - tau)^3 - x(t - tau)^3; tau = 1, e1 = 1e-50";
    const hk_hopf *hopf = first_branch(model, "--near x=0 --certify")->hopf[0];
    assert_encloses(hopf->enclosure->l1, -3e-50 * (PI / 2) / (1 + PI * PI / 4));
}

TEST(a_vanishing_l1_is_not_certified)
{
    const char *MODELS[] = {"x' = -x(t - tau); tau = 1", "x' = -x(t - tau) + x^5; tau = 1",
                            "x' = -x(t - tau) + 0.3 x^3 - (0.1 + 0.2) x^3; tau = 1"};
    for (size_t i = 0; i < LENGTH(MODELS); i++) {
        const hk_branch *branch = first_branch(MODELS[i], "--near x=0 --certify");
        assert_true(branch->is_certified);
        assert_null(branch->hopf[0]->enclosure);
        assert_contains(branch->hopf[0]->unproved, "l1 could not be told from zero");
    }
    assert_contains(written(succeed(hk_analyze, MODELS[0], "--certify"), HK_JSON),
                    "\"enclosure\": null");
}

TEST(what_is_out_of_reach_is_said_to_be)
{
    const hk_branch *moving =
        first_branch("@habitat-complexity", "--vary c=0.1:0.99 --set tau=1.2 --certify");
    assert_false(moving->is_certified);
    assert_contains(moving->unproved, "completeness is proved only");
    assert_non_null(moving->hopf[0]->enclosure);
    const hk_branch *twins =
        first_branch("x' = -x(t - tau) - x^3; y' = -y(t - tau) - y^3; tau = 1", "--certify");
    assert_false(twins->is_certified);
    assert_null(twins->hopf[0]->enclosure);
    assert_null(first_branch("x' = -x(t - tau) - x^2 abs(x); tau = 1", "--near x=0 --certify")
                    ->hopf[0]
                    ->enclosure);
}

TEST(totals_and_every_kind_of_diffusion_are_covered)
{
    const char *MODELS[] = {
        "u' = u (v(t - tau) - 1); v' = u - u v(t - tau); tau = 1\nhistory u = 1, v = 2",
        "domain x in [0, 9] neumann\nu' = laplace(u) + u (1 - u(t - tau)) - u v/10; v' = u - v; "
        "tau = 1",
        "domain x in [0, 9] neumann\nu' = laplace(u) + 5 laplace(v) + u (1 - u(t - tau)); v' = "
        "laplace(v) + u/9 - v; tau = 1",
        "x' = -x(t - tau/3) - 0.4 x(t - tau - 0.1) - x^3; tau = 1"};
    for (size_t i = 0; i < LENGTH(MODELS); i++) {
        const hk_branch *branch = first_branch(MODELS[i], "--vary tau=0:9 --certify");
        assert_true(branch->is_certified && branch->hopf_count > 0);
        for (size_t k = 0; k < branch->hopf_count; k++)
            assert_close(branch->hopf[k]->enclosure->l1.low,
                         branch->hopf[k]->c1.re / branch->hopf[k]->omega, 1e-9);
    }
}

typedef void tampering(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches);

typedef struct {
    const char *model;
    tampering *tamper;
    bool is_certified, is_first_enclosed;
} forgery;

static void certify_forgery(job *job, void *data)
{
    forgery *f = data;
    request request = {.job = job, .kept = arena_open(job)};
    request.model =
        model_read(request.kept, source_load(request.kept, format("%s/%s.dde", EXAMPLES, f->model)),
                   (source_list){0});
    atlas mapped = map_branches(request.kept, &request).items[0];
    hk_branch *branch = &mapped.surveys.items[0]->public;
    if (f->tamper)
        f->tamper(branch, (hk_hopf **)branch->hopf, (hk_stretch **)branch->stretches);
    certify_branch(request.kept, mapped.study->steady, branch, NOT_FOUND);
    f->is_certified = branch->is_certified;
    f->is_first_enclosed = branch->hopf_count && branch->hopf[0]->enclosure;
}

static forgery forged(const char *model, tampering *tamper)
{
    forgery f = {model, tamper, false, false};
    assert_int_equal(job_run(certify_forgery, &f, NULL), HK_OK);
    return f;
}

static void shift_value(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches)
{
    (void)branch;
    stretches[0]->range.high = stretches[1]->range.low = hopf[0]->value *= 1 + 1e-6;
}

static void shift_omega(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches)
{
    (void)branch;
    (void)stretches;
    hopf[0]->omega *= 1 + 1e-6;
}

/* Removes the crossings that `is_dropped` marks, and leaves a list that is consistent in itself. */
static void drop(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches, unsigned is_dropped)
{
    size_t kept = 0;
    for (size_t k = 0; k < branch->hopf_count; k++) {
        if (is_dropped >> k & 1) {
            stretches[kept]->range.high = stretches[k + 1]->range.high;
            continue;
        }
        hopf[kept] = hopf[k];
        stretches[kept + 1] = stretches[k + 1];
        stretches[kept + 1]->unstable = stretches[kept]->unstable + 2L * hopf[kept]->direction;
        kept++;
        stretches[kept]->stability = stretches[kept]->unstable ? HK_UNSTABLE : HK_STABLE;
    }
    branch->hopf_count = kept;
    branch->stretch_count = kept + 1;
}

static void drop_close_pair(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches)
{
    drop(branch, hopf, stretches, 1 << 3 | 1 << 4);
}

static void drop_leftward_family(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches)
{
    unsigned marks = 0;
    for (size_t k = 0; k < branch->hopf_count; k++)
        marks |= (unsigned)(hopf[k]->direction < 0) << k;
    drop(branch, hopf, stretches, marks);
}

static void drop_highest_mode(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches)
{
    drop(branch, hopf, stretches, 1 << 2);
}

static void claim_always_stable(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches)
{
    drop(branch, hopf, stretches, ~0U);
    branch->range.high = stretches[0]->range.high = 1;
    branch->always_stable = true;
}

static void miscount(hk_branch *branch, hk_hopf **hopf, hk_stretch **stretches)
{
    (void)hopf;
    for (size_t k = 0; k < branch->stretch_count; k++)
        *stretches[k] = (hk_stretch){stretches[k]->range, HK_UNSTABLE, stretches[k]->unstable + 2};
}

TEST(a_shifted_point_is_not_certified)
{
    forgery honest = forged("ratio-dependent", NULL);
    assert_true(honest.is_certified && honest.is_first_enclosed);
    tampering *const SHIFTS[] = {shift_value, shift_omega};
    for (size_t i = 0; i < LENGTH(SHIFTS); i++) {
        forgery f = forged("ratio-dependent", SHIFTS[i]);
        assert_false(f.is_certified || f.is_first_enclosed);
    }
}

TEST(a_dropped_crossing_is_not_certified)
{
    assert_false(forged("migration-predator-prey", drop_close_pair).is_certified);
    assert_false(forged("migration-predator-prey", drop_leftward_family).is_certified);
    assert_false(forged("diffusive-epidemic", drop_highest_mode).is_certified);
    assert_false(forged("ratio-dependent", claim_always_stable).is_certified);
    assert_false(forged("ratio-dependent", miscount).is_certified);
}

/* x' = -a x - b x(t - tau) crosses only if b > |a|, and then at omega^2 = b^2 - a^2. */
TEST(random_scalar_equations_match_their_closed_form)
{
    uint64_t seed = 6;
    for (int trial = 0; trial < 30; trial++) {
        double a = rint(random_between(&seed, -64, 64)) / 32,
               b = rint(random_between(&seed, 0, 96)) / 32 + 1.0 / 64;
        const hk_branch *branch =
            first_branch(format("x' = -(%.6f) x - %.6f x(t - tau) - x^3; tau = 1", a, b),
                         "--near x=0 --vary tau=0:30 --certify");
        assert_true(branch->is_certified);
        assert_int_equal(branch->always_stable, a > b);
        assert_int_equal(branch->hopf_count > 0, b > fabs(a));
        if (branch->hopf_count)
            assert_encloses(branch->hopf[0]->enclosure->omega, sqrt(b * b - a * a));
    }
}

static void check_expressions(job *job, void *unused)
{
    (void)unused;
    const struct {
        const char *text;
        bool is_zero;
    } CASES[] = {{"0.1 + 0.2 - 0.3", true},
                 {"0.1 + 0.2 - 0.30000000000000004", false},
                 {"2.5e-3 - 1/400", true},
                 {"x/(1 + x) + 1/(1 + x) - 1", true},
                 {"(x + a)^2 - x^2 - 2 a x - a^2", true},
                 {"x^(-2) x^2 - 1", true},
                 {"exp(x) a - a exp(x)", true},
                 {"exp(x) - exp(a)", false},
                 {"pi - 3.141592653589793", false},
                 {"x/(a*x - x*a)", false}};
    arena *arena = arena_open(job);
    model *model =
        model_read(arena, source_of_option(arena, "model", "x' = a; a = 0.7"), (source_list){0});
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        expr e = parse_expression(
            model->scope, read_option_tokens(arena, source_of_option(arena, "case", CASES[i].text)),
            NULL);
        assert_int_equal(is_identically_zero(job, model->graph, e), CASES[i].is_zero);
    }
    bench b = {arena, LEAST_BITS};
    expr small = expr_decimal(model->graph, "0.7"), large = expr_decimal(model->graph, "1.3");
    for (operation op = OP_ADD; op <= OP_ERFC; op++) {
        expr e = expr_apply(model->graph, op, op == OP_ACOSH ? large : small,
                            operand_count(op) == 2 ? large : ZERO);
        assert_close(ball_middle(enclose_value(b, model, e)), model_value(model, e), 1e-15);
    }
}

TEST(identities_and_every_operation_are_right)
{
    assert_int_equal(job_run(check_expressions, NULL, NULL), HK_OK);
}

RUN_TESTS(CASE(the_papers_are_certified),
          CASE(enclosures_hold_the_closed_form_in_the_chosen_scaling),
          CASE(precision_is_raised_for_a_tiny_l1), CASE(a_vanishing_l1_is_not_certified),
          CASE(what_is_out_of_reach_is_said_to_be),
          CASE(totals_and_every_kind_of_diffusion_are_covered),
          CASE(a_shifted_point_is_not_certified), CASE(a_dropped_crossing_is_not_certified),
          CASE(random_scalar_equations_match_their_closed_form),
          CASE(identities_and_every_operation_are_right))
