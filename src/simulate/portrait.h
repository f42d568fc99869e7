/* Which figure of a simulation is asked for. */
#ifndef HOPFKIT_PORTRAIT_H
#define HOPFKIT_PORTRAIT_H

#include "command/request.h"

typedef struct {
    enum { PORTRAIT_SERIES, PORTRAIT_PHASE, PORTRAIT_LAG, PORTRAIT_MAP } kind;
    LIST(size_t) states;
} portrait;

/* From --figure: a kind, then perhaps a colon and states. */
portrait portrait_asked(const request *request);

/* Time series, or with a domain space-time maps. */
portrait usual_portrait(arena *arena, const model *model);

#endif
