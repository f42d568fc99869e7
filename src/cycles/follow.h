/* Following a branch of periodic orbits from its birth to its end. */
#ifndef HOPFKIT_FOLLOW_H
#define HOPFKIT_FOLLOW_H

#include "cycles/family.h"

typedef struct {
    hk_cycle_end end;
    double value, period; /* there */
    const char *cause;    /* of a failure */
} ending;

ending follow_family(cycle_family *family, birth born);

#endif
