/* The Hopf points that branches of cycles start from. */
#ifndef HOPFKIT_ORIGINS_H
#define HOPFKIT_ORIGINS_H

#include "analyze/atlas.h"

typedef struct {
    const survey *survey;
    const hopf_point *point;
    const char *left_out; /* why it is followed only on request, or NULL */
    bool is_done;         /* a branch has started or ended there */
} origin;
typedef LIST(origin) origin_list;

/* In the order of `analyze`. */
origin_list origins_of(arena *arena, survey_list surveys);

/* Whether a state takes part in the critical oscillation. */
static inline bool oscillates(const hopf_point *point, size_t state)
{
    return cabs(point->q[state]) > 1e-12;
}

#endif
