/* Which of a command's figures is asked for, and of which states. */
#ifndef HOPFKIT_PORTRAIT_H
#define HOPFKIT_PORTRAIT_H

#include "command/request.h"

typedef struct {
    const char *name;
    size_t least, most, usual; /* numbers of states */
} figure_kind;

typedef struct portrait {
    size_t kind;
    LIST(size_t) states;
} portrait;

/* Of the first states. */
portrait usual_portrait(arena *arena, const model *model, const figure_kind *kinds, size_t kind);

/* From --figure: a kind, then perhaps a colon and states. */
portrait portrait_asked(const request *request, const figure_kind *kinds, size_t count,
                        size_t usual_kind);

#endif
