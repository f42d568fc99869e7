/* The points of codimension two on and between the curves. */
#ifndef HOPFKIT_POINTS_H
#define HOPFKIT_POINTS_H

#include "chart/curves.h"

typedef LIST(const hk_special_point *) special_list;

/* By kind, then by x. */
special_list find_special_points(const curve_set *set);

#endif
