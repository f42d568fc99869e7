/* Counting roots by the argument principle. Steps along a contour are bounded through the
 * resolvent, so that no winding can be missed. The matrix should be one balanced block. */
#ifndef HOPFKIT_CONTOUR_H
#define HOPFKIT_CONTOUR_H

#include "spectrum/resolvent.h"

/* What a count is when there is none. */
enum { ROOT_ON_CONTOUR = -1, CONTOUR_TOO_LONG = -2 };

typedef LIST(cplx) complex_list;

typedef struct {
    arena *arena;
    resolvent resolvent;
    cplx *earlier_inverse;
    double steps_left;
    double largest_inverse;  /* bounds the norm of Delta^-1 on all that has been walked */
    complex_list near_roots; /* where the steps were shortest */
} contour;

/* `effort` is the most steps that all its walks together may take, for one state. */
contour contour_new(arena *arena, const characteristic *c, double effort);

/* The roots with Re lambda > sigma, both of each pair. */
long count_right_of(contour *contour, double sigma);

/* If `bottom` is 0 the box reaches as far below the real axis as above it. */
typedef struct {
    double left, right, bottom, top;
} box;

long count_in_box(contour *contour, box box);

#endif
