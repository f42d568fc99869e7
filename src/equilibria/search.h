/* Finding the equilibria at fixed parameter values. The search is thorough, but no proof. */
#ifndef HOPFKIT_SEARCH_H
#define HOPFKIT_SEARCH_H

#include "equilibria/equilibrium.h"
#include "equilibria/terms.h"

typedef struct {
    steady *steady;
    terms *terms;
    const double *hint; /* a state to start from as well, NaN where unknown; or NULL */
    bool *is_angle;
    string_list *notes; /* gets what the search had to leave out */
    arena *note_arena;
} searcher;

searcher *searcher_new(steady *steady, const double *hint, arena *note_arena, string_list *notes);

/* In the order of state_order. */
equilibrium_list find_equilibria(arena *arena, searcher *searcher, const double *parameters);

#endif
