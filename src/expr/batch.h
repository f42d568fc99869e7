/* Evaluating a tape at many points at once: `width` groups of LANES. */
#ifndef HOPFKIT_BATCH_H
#define HOPFKIT_BATCH_H

#include "base/lanes.h"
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

#endif
