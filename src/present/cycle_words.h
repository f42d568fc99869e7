/* How cycles are put into words. */
#ifndef HOPFKIT_CYCLE_WORDS_H
#define HOPFKIT_CYCLE_WORDS_H

#include <hopfkit/cycles.h>

static inline const char *cycle_point_word(hk_cycle_point_kind kind)
{
    return (const char *[]){"fold", "period-doubling", "torus", "branch"}[kind];
}

static inline const char *cycle_end_word(hk_cycle_end end)
{
    return (const char *[]){
        "range",     "hopf",        "period-doubling", "infinite-period", "infinite-amplitude",
        "undefined", "unsupported", "failure"}[end];
}

#endif
