/* Linear conservation laws: weights w for which w . x' is zero whatever the states and their past.
 */
#ifndef HOPFKIT_CONSERVATION_H
#define HOPFKIT_CONSERVATION_H

#include "system/dynamics.h"

typedef struct {
    double *weights;
    size_t pivot; /* its weight is 1 in this law and 0 in the others */
} law;
typedef LIST(law) law_list;

/* The laws that hold over the whole ranges of the free parameters. */
law_list find_laws(dynamics *dynamics, const hk_interval *ranges);

/* w . x at t = 0, averaged over the domain. A missing history is bad input. */
expr conserved_total(dynamics *dynamics, law law);

#endif
