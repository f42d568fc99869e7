/* Critical delays by a search over frequency. It applies when the varied parameter p enters only
 * through delays, each a constant plus a whole multiple of one unit of p. With
 * z = exp(-i omega unit (p - origin)), det Delta(i omega) is then a polynomial in z, and each
 * frequency at which it has a root with |z| = 1 gives a whole family of critical values. */
#ifndef HOPFKIT_FREQUENCY_H
#define HOPFKIT_FREQUENCY_H

#include "spectrum/characteristic.h"
#include "system/dynamics.h"

typedef struct {
    double origin; /* the least value of p at which no delay is negative */
    double unit;
    size_t *multiples; /* by lag */
    bool *is_varied;   /* by lag */
} delay_pattern;

/* False if the first free parameter does not enter in that way. */
bool find_delay_pattern(arena *arena, dynamics *dynamics, const double *parameters,
                        delay_pattern *pattern);

/* Roots +-i omega at p = first + k spacing, for k = 0, 1, ... */
typedef struct {
    double omega, first, spacing;
    long multiplicity, rightwards;
    bool is_grazing;
} family;

typedef struct {
    LIST(family) families;
    bool is_complete;
    double certain_up_to; /* beyond this p, frequencies too low to resolve may cross */
} family_search;

/* `c` must be the matrix at p = origin. */
family_search find_families(arena *arena, const characteristic *c, const delay_pattern *pattern);

#endif
