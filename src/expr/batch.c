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

VECTORISED void batch_run(batch *batch, section first)
{
    if (batch->width == 1)
        batch_run_at_width(batch, 1, first);
    else
        batch_run_at_width(batch, batch->width, first);
}

/* By the C library, as a tape does it: floor(2^p) must not depend on who asks. */
void batch_set_parameters(batch *batch, const double *parameters)
{
    const tape *tape = batch->tape;
    for (size_t i = 0; i < tape->parameter_count; i++)
        fill(batch, i, parameters[i]);
    for (size_t i = 0; i < tape->starts[ON_THE_PAST]; i++) {
        instruction next = tape->code.items[i];
        fill(batch, tape_first_result(tape) + i,
             operation_value(next.op, batch->slots[next.a * batch->width][0],
                             batch->slots[next.b * batch->width][0]));
    }
}

void batch_copy_parameters(batch *batch, size_t lane, const struct batch *from)
{
    const tape *tape = batch->tape;
    size_t end = tape_first_result(tape) + tape->starts[ON_THE_PAST];
    for (size_t slot = 0; slot < end; slot++)
        for (size_t k = 0; k < batch->width; k++)
            batch->slots[slot * batch->width + k][lane] = from->slots[slot * from->width][0];
}
