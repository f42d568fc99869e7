#include "expr/batch.h"

static void fill(const batch *batch, size_t slot, double value)
{
    for (size_t k = 0; k < batch->width; k++)
        batch->slots[slot * batch->width + k] = ALL_LANES(value);
}

batch batch_new(arena *arena, const tape *tape, size_t width)
{
    batch made = {tape, width,
                  lanes_new(arena, (tape_first_result(tape) + tape->code.count) * width)};
    for (size_t i = 0; i < tape->constant_count; i++)
        fill(&made, tape->input_count + i, tape->constants[i].value);
    return made;
}

VECTORISED static void run(const batch *batch, size_t first, size_t end)
{
    const instruction *code = batch->tape->code.items;
    size_t width = batch->width;
    lanes *result = batch->slots + (tape_first_result(batch->tape) + first) * width;
    for (size_t i = first; i < end; i++, result += width) {
        const lanes *a = batch->slots + code[i].a * width, *b = batch->slots + code[i].b * width;
        operation op = code[i].op;
        for (size_t k = 0; k < width; k++) {
            if (op == OP_MULTIPLY)
                result[k] = a[k] * b[k];
            else if (op == OP_ADD)
                result[k] = a[k] + b[k];
            else if (op == OP_SUBTRACT)
                result[k] = a[k] - b[k];
            else if (op == OP_DIVIDE)
                result[k] = a[k] / b[k];
            else if (op == OP_NEGATE)
                result[k] = -a[k];
            else
                for (size_t lane = 0; lane < LANES; lane++)
                    result[k][lane] = operation_value(op, a[k][lane], b[k][lane]);
        }
    }
}

void batch_set_parameters(batch *batch, const double *parameters)
{
    for (size_t i = 0; i < batch->tape->parameter_count; i++)
        fill(batch, i, parameters[i]);
    run(batch, 0, batch->tape->starts[ON_THE_PAST]);
}

void batch_run(batch *batch, section first)
{
    run(batch, batch->tape->starts[first], batch->tape->code.count);
}
