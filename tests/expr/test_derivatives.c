#include "support/support.h"

#include "expr/derive.h"
#include "expr/tape.h"

static double value_at(arena *arena, const graph *g, const expr leaves[2], expr e, double x,
                       double y)
{
    double value = 0;
    tape_run(tape_compile(arena, g, leaves, 2, &e, 1), (const double[]){x, y}, &value);
    return value;
}

/* Each derivative, up to the fourth, against Richardson's extrapolation of the one before. */
static void check_every_operation(job *job, __attribute__((unused)) void *data)
{
    arena *arena = arena_open(job);
    graph *g = graph_new(arena);
    const expr leaves[2] = {expr_leaf(g, OP_STATE, 0, 0), expr_leaf(g, OP_STATE, 1, 0)};
    expr inner = expr_multiply(g, leaves[0], leaves[1]), other = expr_add(g, leaves[0], leaves[1]);
    for (operation op = OP_ADD; op <= OP_ATANH; op++) {
        double x = op == OP_ACOSH ? 2.3 : 0.6, y = 0.7, h = 2e-4;
        expr e = expr_multiply(g, inner,
                               expr_apply(g, op, inner, operand_count(op) == 2 ? other : ZERO));
        for (int order = 1; order <= 4; order++) {
            double dx = order % 2 ? h : 0, dy = h - dx, near = 0, far = 0;
            for (int sign = -1; sign <= 1; sign += 2) {
                near += sign * value_at(arena, g, leaves, e, x + sign * dx, y + sign * dy);
                far += sign * value_at(arena, g, leaves, e, x + 2 * sign * dx, y + 2 * sign * dy);
            }
            e = expr_derivative(g, e, leaves[order % 2 == 0]);
            double exact = value_at(arena, g, leaves, e, x, y);
            assert_close((exact - (8 * near - far) / (12 * h)) / (1 + fabs(exact)), 0, 1e-9);
        }
    }
}

TEST(derivatives_agree_with_differences)
{
    assert_int_equal(job_run(check_every_operation, NULL, NULL), HK_OK);
}

static void check_error_bound(job *job, __attribute__((unused)) void *data)
{
    arena *arena = arena_open(job);
    graph *g = graph_new(arena);
    expr x = expr_leaf(g, OP_STATE, 0, 0), shifted = expr_add(g, x, ONE);
    /* (x + 1)^2 - 1 - 2x is x^2, but cancels badly. */
    expr e = expr_subtract(g, expr_subtract(g, expr_multiply(g, shifted, shifted), ONE),
                           expr_multiply(g, TWO, x));
    assert_int_equal(expr_add(g, x, ONE), shifted);
    tape *compiled = tape_compile(arena, g, &x, 1, &e, 1);
    for (int digits = 1; digits < 14; digits++) {
        estimate input = rounded(pow(10, -digits), 0), output;
        tape_estimate(compiled, &input, &output);
        assert_true(cabs(output.value - input.value * input.value) <= output.error &&
                    output.error < 1e-14);
    }
}

TEST(the_running_error_bounds_the_true_one)
{
    assert_int_equal(job_run(check_error_bound, NULL, NULL), HK_OK);
}

RUN_TESTS(CASE(derivatives_agree_with_differences), CASE(the_running_error_bounds_the_true_one))
