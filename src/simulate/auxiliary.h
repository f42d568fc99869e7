/* The model's auxiliary quantities along a solution. */
#ifndef HOPFKIT_AUXILIARY_H
#define HOPFKIT_AUXILIARY_H

#include "integrate/integrator.h"

typedef struct {
    tape *tape;
    LIST(tap) taps; /* by lag; the tape takes the free parameters, t, and then these */
    double *inputs, *states;
} auxiliaries;

/* NULL if the model has none. */
auxiliaries *auxiliaries_new(arena *arena, dynamics *dynamics);

/* At a time within the integrator's last step. */
void auxiliaries_read(auxiliaries *auxiliaries, integrator *run, double time, double *values);

#endif
