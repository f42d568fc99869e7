/* The surface of equilibria over the window, explored along lines in both directions. */
#ifndef HOPFKIT_LATTICE_H
#define HOPFKIT_LATTICE_H

#include "analyze/survey.h"

/* Along axis k that parameter varies, and comes first in a point u. */
typedef struct {
    size_t axis;
    double level; /* the other parameter */
    const branch *branch;
    /* Its part on the start's own sheet, which no fold parts from the start; empty if it has none.
     */
    hk_interval sheet, sheet_values;
} line;
typedef LIST(line) scan_lines;

typedef struct {
    const study *studies[2]; /* by axis */
    hk_interval hulls[2];    /* the window and the start */
    double_list levels[2];   /* where lines cross that axis */
    scan_lines lines;
    vector_list nodes; /* where lines meet inside the window, as points of axis 0 */
    bool is_cut_short;
} lattice;

lattice lattice_from(const study *const studies[2], const equilibrium *start,
                     size_t lines_each_way);

/* Writes a point of one axis as one of the other. */
double *turned_point(arena *arena, size_t n, const double *u);

/* Makes a rough point exact. False if that leads far off, as where the surface escapes to infinity.
 */
bool equilibrium_beside(arena *arena, steady *steady, const double *u, equilibrium *found);

/* The line through a point of the study's axis, with the sheet that the point is on. */
bool line_through(arena *arena, const study *study, size_t axis, hk_interval hull, const double *u,
                  line *made);

/* The point of a line's sheet at this value, roughly, as a point of the other axis; NULL if there
 * is none. It only reads the line, so any thread may call it. */
double *sheet_point(arena *arena, const line *line, double value);

#endif
