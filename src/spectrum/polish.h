/* From a guess to a root of det Delta, with its multiplicity, error and velocity. */
#ifndef HOPFKIT_POLISH_H
#define HOPFKIT_POLISH_H

#include "spectrum/resolvent.h"

/* A real root, or the upper one of a pair. */
typedef struct {
    cplx value, velocity;
    double error;
    long multiplicity;
} root;
typedef LIST(root) root_list;

/* What it adds to a count of roots. */
static inline long weight_of(root r)
{
    return cimag(r.value) == 0 ? r.multiplicity : 2 * r.multiplicity;
}

/* Finds a root that is not among `known`, giving up left of `floor` or beyond `radius`. */
bool polish_root(resolvent *r, cplx guess, root_list known, double floor, double radius,
                 root *found);

#endif
