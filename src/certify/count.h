/* Proved counts of unstable roots, by the argument principle. */
#ifndef HOPFKIT_COUNT_H
#define HOPFKIT_COUNT_H

#include "certify/exclusion.h"

#include <hopfkit/analysis.h>

/* The roots with Re lambda > 0, none being on the axis; else HK_COUNT_UNKNOWN. */
long prove_count(job *job, const pencil *p, double *budget);

#endif
