/* Expressions typeset in the user's symbols. */
#ifndef HOPFKIT_FORMULA_H
#define HOPFKIT_FORMULA_H

#include "present/document/markup.h"
#include "system/dynamics.h"

/* An expression of the model's graph. At rest, its states are starred rather than given times. */
const char *formula_of(const document *doc, expr e, bool is_at_rest);

/* An expression of the free parameters, bracketed if it is a sum. */
const char *factor_of(const document *doc, const dynamics *dynamics, expr e);

/* x(t), or x(t - tau). */
const char *state_at_lag(const document *doc, size_t state, size_t lag);

#endif
