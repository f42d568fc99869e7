/* The commonest functions across a group of lanes, within a few units of the last place. Unlike
 * those of vector libraries, their results do not depend on the instruction set. */
#ifndef HOPFKIT_FUNCTIONS_H
#define HOPFKIT_FUNCTIONS_H

#include "base/lanes.h"
#include "expr/graph.h"

/* Any operation, on `count` groups. What has no formula here goes to operation_value, lane by lane,
 * but for those whose bits are set in `idle`. */
void apply_to_lanes(operation op, const lanes *a, const lanes *b, size_t count, unsigned idle,
                    lanes *result);

#endif
