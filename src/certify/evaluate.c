#include "certify/evaluate.h"

#include <string.h>

static void set_constant(arb_t value, node constant, slong bits)
{
    if (!constant.digits)
        arb_set_d(value, constant.value);
    else if (strcmp(constant.digits, "pi") == 0)
        arb_const_pi(value, bits);
    else if (arb_set_str(value, constant.digits, bits) != 0)
        arb_indeterminate(value);
}

/* Each piece is smooth, so only the side of the switch matters; it must be certain. */
static void choose_piece(arb_t result, operation op, const arb_t a, const arb_t b)
{
    bool has_two = operand_count(op) == 2;
    int side = has_two ? arb_gt(a, b) - arb_lt(a, b) : arb_is_positive(a) - arb_is_negative(a);
    if (side == 0)
        arb_indeterminate(result);
    else if (has_two)
        arb_set(result, (side > 0) == (op == OP_MAX) ? a : b);
    else if (op == OP_ABS)
        arb_abs(result, a);
    else
        arb_set_si(result, op == OP_HEAVISIDE && side > 0);
}

static void apply_to_reals(arb_t result, operation op, const arb_t a, const arb_t b, slong bits)
{
    static void (*const FUNCTIONS[])(arb_t, const arb_t, slong) = {
        [OP_SQRT] = arb_sqrt,   [OP_EXP] = arb_exp,         [OP_LOG] = arb_log,
        [OP_SIN] = arb_sin,     [OP_COS] = arb_cos,         [OP_TAN] = arb_tan,
        [OP_ASIN] = arb_asin,   [OP_ACOS] = arb_acos,       [OP_ATAN] = arb_atan,
        [OP_SINH] = arb_sinh,   [OP_COSH] = arb_cosh,       [OP_TANH] = arb_tanh,
        [OP_ASINH] = arb_asinh, [OP_ACOSH] = arb_acosh,     [OP_ATANH] = arb_atanh,
        [OP_FLOOR] = arb_floor, [OP_ERF] = arb_hypgeom_erf, [OP_ERFC] = arb_hypgeom_erfc};
    if (op == OP_POWER)
        arb_pow(result, a, b, bits);
    else if (op == OP_LOG10)
        arb_log_base_ui(result, a, 10, bits);
    else if (op == OP_MIN || op == OP_MAX || op == OP_ABS || op == OP_HEAVISIDE || op == OP_IMPULSE)
        choose_piece(result, op, a, b);
    else if ((size_t)op < COUNT_OF(FUNCTIONS) && FUNCTIONS[op])
        FUNCTIONS[op](result, a, bits);
    else
        arb_indeterminate(result);
}

static void apply(acb_t result, operation op, const acb_t a, const acb_t b, slong bits)
{
    if (op == OP_SCALE && (acb_is_zero(a) || acb_is_zero(b)))
        return;
    bool is_defined = acb_is_finite(a) && acb_is_finite(b);
    if (is_defined && op == OP_ADD)
        acb_add(result, a, b, bits);
    else if (is_defined && op == OP_SUBTRACT)
        acb_sub(result, a, b, bits);
    else if (is_defined && (op == OP_MULTIPLY || op == OP_SCALE))
        acb_mul(result, a, b, bits);
    else if (is_defined && op == OP_DIVIDE)
        acb_div(result, a, b, bits);
    else if (is_defined && op == OP_NEGATE)
        acb_neg(result, a);
    else if (is_defined && acb_is_real(a) && acb_is_real(b))
        apply_to_reals(acb_realref(result), op, acb_realref(a), acb_realref(b), bits);
    else
        acb_indeterminate(result);
}

acb_ptr tape_enclose(bench b, const tape *tape, acb_srcptr inputs)
{
    job_tick(b.arena->job, 200 * (double)tape->code.count);
    acb_ptr outputs = new_balls(b, tape->output_count);
    bench scratch = bench_open(b.arena->job, b.bits);
    acb_ptr slots = new_balls(scratch, tape_first_result(tape) + tape->code.count);
    _acb_vec_set(slots, inputs, (slong)tape->input_count);
    for (size_t k = 0; k < tape->constant_count; k++)
        set_constant(acb_realref(slots + tape->input_count + k), tape->constants[k], b.bits);
    acb_ptr result = slots + tape_first_result(tape);
    FOR_EACH (step, tape->code)
        apply(result++, step->op, slots + step->a, slots + step->b, b.bits);
    for (size_t k = 0; k < tape->output_count; k++)
        acb_set(outputs + k, slots + tape->outputs[k]);
    arena_close(scratch.arena);
    return outputs;
}

static expr definition_of(void *data, node leaf)
{
    return ((const model *)data)->parameters.items[leaf.a].definition;
}

acb_ptr enclose_value(bench b, const model *model, expr e)
{
    while (expr_uses(model->graph, e, USES_PARAMETER))
        graph_substitute(model->graph, model->graph, &e, 1, definition_of, (void *)model, &e);
    return tape_enclose(b, tape_compile(b.arena, model->graph, NULL, 0, &e, 1), NULL);
}
