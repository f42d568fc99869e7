/* Evaluating a tape with a running error bound: Higham, Accuracy and Stability of Numerical
 * Algorithms, section 3.3. */
#include "expr/tape.h"

#include <string.h>

/* An exact zero absorbs even an infinite error. */
static double times(double size, double error)
{
    return size == 0 || error == 0 ? 0 : size * error;
}

static estimate product(estimate a, estimate b)
{
    return (estimate){a.value * b.value, times(norm1(a.value), b.error) +
                                             times(norm1(b.value), a.error) +
                                             times(a.error, b.error)};
}

static estimate quotient(estimate a, estimate b)
{
    double divisor = creal(b.value), least = fabs(divisor) - b.error;
    cplx value = a.value / divisor;
    return (estimate){value,
                      least > 0 ? (a.error + times(norm1(value), b.error)) / least : INFINITY};
}

/* How far the value moves when one operand moves by its error, to whichever side is defined. */
static double spread(operation op, double a, double b, double move_a, double move_b, double value)
{
    if (move_a == 0 && move_b == 0)
        return 0;
    double up = fabs(operation_value(op, a + move_a, b + move_b) - value);
    double down = fabs(operation_value(op, a - move_a, b - move_b) - value);
    return isnan(up) && isnan(down) ? INFINITY : fmax(up, down);
}

static estimate function_of(operation op, estimate first, estimate second)
{
    double a = creal(first.value), b = creal(second.value), value = operation_value(op, a, b);
    bool at_kink = fabs(a) <= first.error;
    if (op == OP_HEAVISIDE || op == OP_IMPULSE)
        return (estimate){value, at_kink ? INFINITY : 0};
    double error = spread(op, a, b, first.error, 0, value);
    /* An exponent that a negative base accepts is whole, and so exact. */
    if (operand_count(op) == 2 && !(op == OP_POWER && a < 0))
        error += spread(op, a, b, 0, second.error, value);
    return (estimate){value, error};
}

static estimate apply(operation op, estimate a, estimate b)
{
    switch (op) {
    case OP_ADD:
        return (estimate){a.value + b.value, a.error + b.error};
    case OP_SUBTRACT:
        return (estimate){a.value - b.value, a.error + b.error};
    case OP_NEGATE:
        return (estimate){-a.value, a.error};
    case OP_SCALE:
        if ((a.value == 0 && (a.error == 0 || !isfinite(norm1(b.value)))) ||
            (b.value == 0 && !isfinite(norm1(a.value))))
            return (estimate){0, 0};
        return product(a, b);
    case OP_MULTIPLY:
        return product(a, b);
    case OP_DIVIDE:
        return quotient(a, b);
    default:
        return function_of(op, a, b);
    }
}

void tape_estimate(tape *tape, const estimate *inputs, estimate *outputs)
{
    if (!tape->estimates) {
        tape->estimates = NEW(tape->arena, estimate, tape_first_result(tape) + tape->code.count);
        for (size_t i = 0; i < tape->constant_count; i++) {
            node constant = tape->constants[i];
            tape->estimates[tape->input_count + i] =
                constant.digits ? rounded(constant.value, 0) : (estimate){constant.value, 0};
        }
    }
    estimate *slots = tape->estimates, *results = slots + tape_first_result(tape);
    if (tape->input_count)
        memcpy(slots, inputs, tape->input_count * sizeof *slots);
    for (size_t i = 0; i < tape->code.count; i++) {
        instruction step = tape->code.items[i];
        results[i] = apply(step.op, slots[step.a], slots[step.b]);
        results[i].error += EPSILON * norm1(results[i].value);
    }
    for (size_t i = 0; i < tape->output_count; i++)
        outputs[i] = slots[tape->outputs[i]];
}
