#include "expr/batch.h"

static void fill(const batch *batch, size_t slot, double value)
{
    for (size_t k = 0; k < batch->width; k++)
        batch->slots[slot * batch->width + k] = ALL_LANES(value);
}

batch batch_new(arena *arena, const tape *tape, size_t width)
{
    batch made = {tape, width,
                  lanes_new(arena, (tape_first_result(tape) + tape->code.count) * width), 0};
    for (size_t i = 0; i < tape->constant_count; i++)
        fill(&made, tape->input_count + i, tape->constants[i].value);
    return made;
}

static void apply_function(const batch *batch, operation op, const lanes *a, const lanes *b,
                           lanes *result)
{
    for (size_t lane = 0; lane < LANES; lane++)
        for (size_t k = 0; k < batch->width && !(batch->idle >> lane & 1); k++)
            result[k][lane] = operation_value(op, a[k][lane], b[k][lane]);
}

#define ACROSS_WIDTH(value)                                    \
    _Pragma("GCC unroll 8") for (size_t k = 0; k < width; k++) \
    {                                                          \
        result[k] = (value);                                   \
    }

static ALWAYS_INLINE void run_at_width(const batch *batch, size_t width, size_t first, size_t end)
{
    const instruction *code = batch->tape->code.items;
    lanes *slots = batch->slots, *result = slots + (tape_first_result(batch->tape) + first) * width;
    for (size_t i = first; i < end; i++, result += width) {
        const lanes *a = slots + code[i].a * width, *b = slots + code[i].b * width;
        operation op = code[i].op;
        if (op == OP_MULTIPLY)
            ACROSS_WIDTH(a[k] * b[k])
        else if (op == OP_ADD)
            ACROSS_WIDTH(a[k] + b[k])
        else if (op == OP_SUBTRACT)
            ACROSS_WIDTH(a[k] - b[k])
        else if (op == OP_DIVIDE)
            ACROSS_WIDTH(a[k] / b[k])
        else if (op == OP_NEGATE)
            ACROSS_WIDTH(-a[k])
        else
            apply_function(batch, op, a, b, result);
    }
}

/* The widths of one run and of a pack of runs get code without inner loops. */
VECTORISED static void run(const batch *batch, size_t first, size_t end)
{
    if (batch->width == 1)
        run_at_width(batch, 1, first, end);
    else if (batch->width == LANES)
        run_at_width(batch, LANES, first, end);
    else
        run_at_width(batch, batch->width, first, end);
}

void batch_set_parameters(batch *batch, const double *parameters)
{
    for (size_t i = 0; i < batch->tape->parameter_count; i++)
        fill(batch, i, parameters[i]);
    run(batch, 0, batch->tape->starts[ON_THE_PAST]);
}

void batch_copy_parameters(batch *batch, size_t lane, const struct batch *from)
{
    const tape *tape = batch->tape;
    size_t end = tape_first_result(tape) + tape->starts[ON_THE_PAST];
    for (size_t slot = 0; slot < end; slot++)
        for (size_t k = 0; k < batch->width; k++)
            batch->slots[slot * batch->width + k][lane] = from->slots[slot * from->width][0];
}

void batch_run(batch *batch, section first)
{
    run(batch, batch->tape->starts[first], batch->tape->code.count);
}
