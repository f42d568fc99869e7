#ifndef HOPFKIT_GAUSS_H
#define HOPFKIT_GAUSS_H

#include <stddef.h>

/* The Gauss-Legendre rule with `count` points on [0, 1], nodes ascending. */
void gauss_rule(size_t count, double *nodes, double *weights);

/* The points of Radau's rule on (0, 1], ascending; the last is 1. */
void radau_points(size_t count, double *nodes);

#endif
