/* Notation with two plausible readings. Each function ends the job, showing both, if it finds it.
 */
#ifndef HOPFKIT_AMBIGUITY_H
#define HOPFKIT_AMBIGUITY_H

#include "model/lexer.h"

/* `factor` starts an implicit right-hand factor. `divisor` starts the divisor before it, if any;
 * `after_number` says that the factor before it is a bare number. */
void refuse_doubtful_factor(arena *arena, const token *divisor, const token *factor,
                            bool after_number);

/* e^-d tau: `base`, then ^, then the exponent from `sign` on, then `factor`. */
_Noreturn void refuse_factor_after_exponent(arena *arena, const token *base, const token *sign,
                                            const token *factor);

/* \sin a x: the argument starts at `first`, and may or may not take in what starts at `next`. */
_Noreturn void refuse_open_argument(arena *arena, const token *function, const token *first,
                                    const token *next);

/* a(t) and a(t - tau), where a has no time argument. */
void refuse_time_after_parameter(arena *arena, const token *name);

/* 2.4 x 10-5 and 2.4 x 105, as a power of ten comes out of a PDF. */
void refuse_flattened_powers(arena *arena, const token *line);

#endif
