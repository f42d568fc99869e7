/* The roots of one characteristic matrix. Every list is checked against a count by the argument
 * principle, so none is missing from it. */
#ifndef HOPFKIT_ROOTS_H
#define HOPFKIT_ROOTS_H

#include "spectrum/polish.h"

#include <hopfkit/analysis.h>

/* Appends all roots right of sigma, and perhaps some just left of it. `guesses` only save time.
 * False if there are more than `most`, or they could not all be found. */
bool roots_right_of(arena *arena, const characteristic *c, double sigma, root_list guesses,
                    long most, root_list *roots);

/* The root that a good guess leads to. It balances the matrix in place. */
bool root_near(job *job, characteristic *c, cplx guess, root *found);

/* Appends at least the `wanted` rightmost roots, unless fewer lie right of `floor`. False if some
 * are out of reach; what was appended is then still complete as far left as it goes. */
bool rightmost_roots(arena *arena, const characteristic *c, long wanted, double floor,
                     root_list *roots);

typedef struct {
    long unstable; /* or HK_COUNT_UNKNOWN, or HK_COUNT_INFINITE */
    long on_axis;  /* as nearly as rounding can tell */
} census;

census count_unstable(job *job, const characteristic *c);

census census_sum(census a, census b);
hk_stability stability_of(census count);

/* A line this far left of the axis has the roots that can soon reach the axis on its right: there
 * the delayed terms are only 65% larger. */
double guard_line(job *job, const characteristic *c);

#endif
