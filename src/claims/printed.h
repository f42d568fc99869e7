/* A number as an author prints it, with the precision that its digits give. */
#ifndef HOPFKIT_PRINTED_H
#define HOPFKIT_PRINTED_H

#include "base/numbers.h"
#include "model/model.h"

/* Each pair is the real and the imaginary part. */
typedef struct {
    const char *written;
    expr value[2];
    expr unit[2];           /* one unit of the last digit; ZERO for an exact value such as 1/24 */
    cplx rough, rough_unit; /* the same in floating point */
    bool is_whole;          /* a bare whole number */
    bool has_imaginary_part;
} printed;

/* From `first` up to `end`. With `may_be_complex`, i or j is the imaginary unit. */
printed parse_printed(model *model, const token *first, const token *end, bool may_be_complex);

#endif
