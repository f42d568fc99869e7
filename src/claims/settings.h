/* The `with` clause of a claim. */
#ifndef HOPFKIT_CLAIMS_SETTINGS_H
#define HOPFKIT_CLAIMS_SETTINGS_H

#include "model/model.h"

/* The model read again, with the clause's assignments taking precedence over `settings`. */
model *model_with(model *base, source_list settings, line_list clause);

/* The assignment to this parameter in the clause, or NULL. */
const token *assignment_to(const model *model, line_list clause, const char *key);

#endif
