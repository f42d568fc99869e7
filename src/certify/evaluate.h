/* The tape's evaluator in ball arithmetic. Decimals are taken exactly. */
#ifndef HOPFKIT_EVALUATE_H
#define HOPFKIT_EVALUATE_H

#include "certify/ball.h"
#include "model/model.h"

/* The outputs. Only directions may be complex. An output is finite only if every operation below
 * it is defined, and away from any kink or jump, all over the inputs' balls. */
acb_ptr tape_enclose(bench b, const tape *tape, acb_srcptr inputs);

/* An expression in the model's parameters. */
acb_ptr enclose_value(bench b, const model *model, expr e);

#endif
