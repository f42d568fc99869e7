/* What the fuzzers share. Beyond what the sanitizers see, a reader must either succeed or refuse
 * with a place, and all that it says must be UTF-8. */
#ifndef HOPFKIT_FUZZ_HARNESS_H
#define HOPFKIT_FUZZ_HARNESS_H

#include "model/model.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

typedef struct {
    const char *name, *bytes;
    size_t size;
} fuzz_input;

/* Runs `read` on a fuzz_input, and aborts if it breaks those rules. */
int fuzz(job_fn *read, const char *name, const uint8_t *bytes, size_t size);

void check_utf8(const char *string);

/* The input is a model; then, each after a `, the values of --set, --vary and --near. */
job_fn read_model_and_options;

#endif
