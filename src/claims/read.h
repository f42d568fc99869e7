/* Claims files. docs/claims.md has the grammar. */
#ifndef HOPFKIT_CLAIMS_READ_H
#define HOPFKIT_CLAIMS_READ_H

#include "claims/printed.h"

#include <hopfkit/analysis.h>

enum { MOST_STATEMENTS = 1000 };

typedef enum {
    QUANTITY_OMEGA,
    QUANTITY_PERIOD,
    QUANTITY_PERIOD_SLOPE,
    QUANTITY_DLAMBDA,
    QUANTITY_C1,
    QUANTITY_G21,
    QUANTITY_G20,
    QUANTITY_G11,
    QUANTITY_G02,
    QUANTITY_L1,
    QUANTITY_MU2,
    QUANTITY_BETA2,
    QUANTITY_T2,
    QUANTITY_VALUE, /* of the parameter */
    QUANTITY_STATE,
    QUANTITY_CRITICALITY
} quantity;

static inline bool depends_on_size_of_q(quantity quantity)
{
    return quantity >= QUANTITY_C1 && quantity <= QUANTITY_T2;
}

typedef enum { WHOLE_NUMBER, REAL_PART, IMAGINARY_PART } part;

/* `name = number`, `name < 0` or a word. */
typedef struct {
    const char *name; /* as written */
    quantity quantity;
    size_t state;
    part part;
    printed number;
    int sign; /* claimed in place of a number; for a criticality, that of Re c1 */
} assertion;

typedef struct {
    double value; /* infinite if there is no end */
    double slack; /* how far the critical value that it stands for may be from it */
} range_end;

typedef enum { SAYS_EQUILIBRIUM, SAYS_HOPF, SAYS_STABILITY } statement_kind;

typedef struct {
    statement_kind kind;
    place place;
    const char *word, *written; /* the first, and all */
    model *model;               /* with the line's own settings */
    LIST(assertion) assertions; /* of a Hopf point, the first is its parameter's value */
    size_t parameter;           /* or NOT_FOUND */
    long mode;                  /* or -1 */
    hk_stability stability;
    range_end ends[2];
} statement;
typedef LIST(statement) statement_list;

/* `base` must have been read with `settings`. A line that is not understood is bad input, and so is
 * a source without a claim. */
statement_list claims_read(model *base, source_list settings, const source *source);

#endif
