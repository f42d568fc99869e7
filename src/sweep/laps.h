/* A run's returns to a Poincaré section, and whether they repeat. */
#ifndef HOPFKIT_LAPS_H
#define HOPFKIT_LAPS_H

#include "base/numbers.h"

#include <hopfkit/sweep.h>
#include <stddef.h>

enum { MOST_LAPS = 512 };

/* A lap's row: when it ends, then what is compared. The state on the section would not tell two
 * laps of a scalar equation apart, so the length and extremes of the lap stand in for its past. */
enum { LAP_END, LAP_LENGTH, LAP_LOW, LAP_HIGH, LAP_SIGNALS };

typedef struct {
    size_t width, count; /* only the last MOST_LAPS are kept */
    double *rows;
    double *weights; /* by column, to compare them */
} laps;

static inline double *lap_row(const laps *laps, size_t number)
{
    return laps->rows + number % MOST_LAPS * laps->width;
}

typedef struct {
    hk_regime regime; /* periodic or irregular */
    hk_doubt doubt;
    double period, drift;
    bool repeats; /* it has become periodic beyond doubt */
} rhythm;

/* `swing` is the size of the oscillation, and `noise` what integration may add to it, both as the
 * weights measure them. It needs a lap or more. */
rhythm rhythm_of(const laps *laps, double swing, double noise);

#endif
