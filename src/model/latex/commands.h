/* LaTeX's commands and environments, as tokens. */
#ifndef HOPFKIT_LATEX_COMMANDS_H
#define HOPFKIT_LATEX_COMMANDS_H

#include "model/scanner.h"

/* Reads what is at the cursor, if LaTeX gives it a meaning of its own. */
bool latex_item(scanner *scanner);

/* Checks that nothing is left open. */
void latex_finish(const scanner *scanner);

#endif
