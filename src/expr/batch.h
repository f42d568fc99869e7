/* Evaluating a tape at many points at once: `width` groups of LANES. */
#ifndef HOPFKIT_BATCH_H
#define HOPFKIT_BATCH_H

#include "expr/functions.h"
#include "expr/tape.h"

typedef struct batch {
    const tape *tape;
    size_t width;
    lanes *slots;
    unsigned idle; /* a bit for each lane whose results are not needed */
} batch;

batch batch_new(arena *arena, const tape *tape, size_t width);

/* Each is `width` groups long. The caller writes the inputs in place. */
static inline lanes *batch_input(const batch *batch, size_t index)
{
    return batch->slots + index * batch->width;
}

static inline const lanes *batch_output(const batch *batch, size_t index)
{
    return batch->slots + batch->tape->outputs[index] * batch->width;
}

void batch_set_parameters(batch *batch, const double *parameters);

/* Gives one lane the parameters of another batch of the same code, and what follows from them. */
void batch_copy_parameters(batch *batch, size_t lane, const struct batch *from);

/* Runs this section and those after it. */
void batch_run(batch *batch, section first);

#define ACROSS_WIDTH(value)                                    \
    _Pragma("GCC unroll 8") for (size_t k = 0; k < width; k++) \
    {                                                          \
        result[k] = (value);                                   \
    }

/* The same, for a caller that knows the width. */
static ALWAYS_INLINE void batch_run_at_width(const batch *batch, size_t width, section part)
{
    size_t first = batch->tape->starts[part], end = batch->tape->code.count;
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
            apply_to_lanes(op, a, b, width, batch->idle, result);
    }
}

#endif
