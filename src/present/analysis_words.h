/* How an analysis is put into words, in text, data and reports alike. */
#ifndef HOPFKIT_ANALYSIS_WORDS_H
#define HOPFKIT_ANALYSIS_WORDS_H

#include "analyze/analyze.h"

const char *criticality_word(hk_criticality criticality);
const char *degeneracy_word(hk_degeneracy degeneracy); /* NULL if there is none */
const char *direction_word(int direction);
const char *side_word(int side); /* NULL if unknown */
const char *steady_word(hk_steady_kind kind);
const char *steady_title(hk_steady_kind kind);

/* "stable cycle above", or why nothing can be said. */
const char *cycle_phrase(arena *arena, const hk_hopf *hopf);

/* Enough digits, at least six, to tell the branch's special values apart. */
int digits_for(const hk_branch *branch);

/* The sentence that sums up a branch's stability, with `name` for its parameter. */
const char *conclusion_of(arena *arena, const hk_branch *branch, const char *name);

#endif
