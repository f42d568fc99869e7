/* Running gnuplot, without a shell. */
#ifndef HOPFKIT_GNUPLOT_H
#define HOPFKIT_GNUPLOT_H

#include "base/text.h"

/* What the script writes to standard output. A failure ends the job. */
text run_gnuplot(arena *arena, const text *script);

/* Ends the job, saying how to install it, unless gnuplot is on the PATH. */
void require_gnuplot(arena *arena);

#endif
