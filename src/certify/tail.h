/* All the spatial modes from some one on, at once. */
#ifndef HOPFKIT_TAIL_H
#define HOPFKIT_TAIL_H

#include "certify/exclusion.h"

/* For Re lambda >= 0 and every mode from `first` on, whatever the delays, the states that diffuse
 * have a regular block. What is left is `limit`: the matrix of the other states, with slack for the
 * Schur complement. False if that is not shown for this mode. */
bool bound_tail(bench b, const pencil *uniform, size_t first, pencil *limit);

#endif
