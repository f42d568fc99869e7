/* Getting from a far start to near an equilibrium, by the method of Levenberg and Marquardt. */
#ifndef HOPFKIT_DESCENT_H
#define HOPFKIT_DESCENT_H

#include "equilibria/terms.h"

typedef enum {
    DESCENT_FAILED,
    DESCENT_NEAR,  /* worth polishing */
    DESCENT_EXACT, /* short steps reached a solution, whether or not it is isolated */
} descent_outcome;

/* Solves ln(gains / losses) = 0 in the logarithms of the states, so each keeps its sign, and zeros
 * stay. That is close to linear over many decades, and the same in any units. */
descent_outcome descend_in_logarithms(terms *terms, double *u);

/* Solves gains - losses = 0, letting states change sign. `scale` gives their sizes. */
descent_outcome descend_plainly(terms *terms, double *u, const double *scale);

#endif
