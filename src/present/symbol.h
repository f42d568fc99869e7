/* How a name is typeset: tau1 as a Greek letter with a subscript. */
#ifndef HOPFKIT_SYMBOL_H
#define HOPFKIT_SYMBOL_H

#include "base/text.h"

/* Both parts are UTF-8, and hold only what a name may: letters, digits and underscores. */
typedef struct {
    const char *stem, *index;
} typeset_name;

typeset_name typeset(arena *arena, const char *name);

#endif
