/* The statements of an XPPAUT file. docs/xppaut.md says what is read, and how. */
#ifndef HOPFKIT_XPP_STATEMENTS_H
#define HOPFKIT_XPP_STATEMENTS_H

#include "model/model.h"

/* Fills an empty model from its source. */
void read_xpp(model *model, source_list settings);

#endif
