/* Running another program from its standard input to its standard output. */
#ifndef HOPFKIT_FILTER_H
#define HOPFKIT_FILTER_H

#include "base/text.h"

typedef struct {
    text output;
    const char *failure; /* NULL if it ended well; else why not, in its own words if it has any */
} filtered;

/* The program is looked for on the PATH and run without a shell. Nothing passes through a disk,
 * where a program that does not check its writes could leave half of its output. */
filtered run_filter(arena *arena, char *const *arguments, const text *input);

#endif
