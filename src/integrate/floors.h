/* How small a state may get before its error is judged absolutely.
 *
 * A state that is a factor of its own rate, as a population is, can never reach zero, and it comes
 * back from 1e-30 at a time that depends on all its digits. With an absolute tolerance it would
 * stray below zero instead, and seem to blow up. So its error stays relative, down to
 * SMALLEST_FOLLOWED. */
#ifndef HOPFKIT_FLOORS_H
#define HOPFKIT_FLOORS_H

#include "system/dynamics.h"

#define SMALLEST_FOLLOWED 1e-200

/* The error allowed is the tolerance times |x| + min(1, FLOOR_SLOPE |x| + floor). */
#define FLOOR_SLOPE 10

/* By state: SMALLEST_FOLLOWED for such a one, else 1. */
double *state_floors(arena *arena, const dynamics *dynamics);

#endif
