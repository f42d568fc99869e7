/* The numbers by which steps are steered, in the integrator and in a pack alike. */
#ifndef HOPFKIT_CONTROL_H
#define HOPFKIT_CONTROL_H

#include "integrate/floors.h"

enum { STEPS_PER_CHECKPOINT = 20000, SLOW_ITERATIONS = 14 };

/* From one step to the next. */
#define LEAST_FACTOR 0.15
#define MOST_FACTOR 4.0

/* The estimate of the error passes through zero now and then, while the error does not. So a step
 * may be only this much longer than those that the two estimates before it allowed. */
#define NEXT_CEILING 1.1
#define LATER_CEILING 1.25

#define SHORTEST_STEP_AT(time) (4 * EPSILON * (time) + 1e-250)

/* Bounds on a state's weight times the tolerance, which is about one over its size. */
#define LARGEST_STATE 1e290
#define LOST_SMALLNESS (0.1 / SMALLEST_FOLLOWED)

#endif
