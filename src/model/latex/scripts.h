/* LaTeX's subscripts, raised marks and accents, which become part of a name. */
#ifndef HOPFKIT_LATEX_SCRIPTS_H
#define HOPFKIT_LATEX_SCRIPTS_H

#include "model/scanner.h"

/* Spells what follows a _: one character, one command, or a group in braces. */
void latex_index(scanner *scanner, text *spelled);

/* Reads a subscript that stands apart from its name, as in \dot{x}_1 and x^2_1. */
void latex_subscript(scanner *scanner);

/* Reads ^* or ^\prime, if that is what the ^ at the cursor starts. */
bool latex_mark(scanner *scanner);

/* Takes ^2 or ^{2}, if that is next. */
bool latex_take_square(scanner *scanner);

/* Appends an accent's suffix to the one name among the tokens from `first` on. */
void latex_accent(scanner *scanner, size_t first, const char *start, const char *suffix);

/* Reads what follows a partial sign; \partial_t becomes d/dt, and \partial_{xx} d^2/dx^2. */
void latex_partial(scanner *scanner, const char *start);

#endif
