/* XPPAUT's formulas. They have no implicit products, and ^ and the comparisons share the tightest
 * level and group leftwards; & binds like *, and | like +. */
#ifndef HOPFKIT_XPP_FORMULA_H
#define HOPFKIT_XPP_FORMULA_H

#include "model/scope.h"

body_reader xpp_formula;

/* A formula outside any function. */
expr xpp_expression(scope *scope, const token *body);

/* Whether the tokens are one number, perhaps with a sign. */
bool xpp_is_number(const token *body);

/* Notes where that differs from `value`, which is what the formula for `name` gives. */
void xpp_note_formula(model *model, const char *name, const token *body, double value);

#endif
