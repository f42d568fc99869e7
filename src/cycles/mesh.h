/* Periodic functions on [0, 1] as continuous piecewise polynomials. A profile holds the states at
 * each node, by node; the node at 1 is the one at 0. */
#ifndef HOPFKIT_MESH_H
#define HOPFKIT_MESH_H

#include "base/arena.h"
#include "base/numbers.h"

enum { HIGHEST_DEGREE = 10, MOST_LOCAL_NODES = HIGHEST_DEGREE + 1 };

/* What depends on the degree alone. Places are shares of an interval. */
typedef struct {
    size_t degree;
    double nodes[MOST_LOCAL_NODES], barycentric[MOST_LOCAL_NODES];
    double differentiation[MOST_LOCAL_NODES]
                          [MOST_LOCAL_NODES]; /* from values to slopes, at the nodes */
    double gauss[HIGHEST_DEGREE], gauss_weights[HIGHEST_DEGREE], radau[HIGHEST_DEGREE];
    double error_constant;
} element;

const element *element_new(arena *arena, size_t degree);

/* Each node's weight in the value at a place. */
void element_weights(const element *element, double place, double *weights);

/* From those, each node's weight in the slope there. */
void element_slope_weights(const element *element, const double *weights, double *slope_weights);

typedef struct {
    const element *element;
    size_t n, intervals;
    double *edges;
} mesh;

mesh mesh_even(arena *arena, const element *element, size_t n, size_t intervals);

/* The mesh laid twice over [0, 1]. */
mesh mesh_doubled(arena *arena, const mesh *single);

static inline size_t node_count(const mesh *mesh)
{
    return mesh->intervals * mesh->element->degree;
}

static inline double interval_width(const mesh *mesh, size_t interval)
{
    return mesh->edges[interval + 1] - mesh->edges[interval];
}

double node_phase(const mesh *mesh, size_t node);

/* Where a phase, of any size, falls. */
typedef struct {
    long turns;
    size_t interval;
    double place;
} spot;
spot mesh_locate(const mesh *mesh, double phase);

/* The sum of weights times one state's values at an interval's nodes. */
double weighted_value(const mesh *mesh, const double *profile, size_t interval, size_t state,
                      const double *weights);

void profile_at(const mesh *mesh, const double *profile, double phase, double *values);
void profile_transfer(const mesh *from, const double *profile, const mesh *to, double *result);

/* Over the nodes only, and over the continuous curve. */
hk_interval node_range(const mesh *mesh, const double *profile, size_t state);
hk_interval profile_range(const mesh *mesh, const double *profile, size_t state);

/* Each interval's estimated error, relative to the state's range, or to its own size where a state
 * of one sign is smaller than that. Returns the largest. */
double interval_errors(arena *arena, const mesh *mesh, const double *profile, double *errors);

/* How many intervals of equal error would bring it to `target`. */
size_t intervals_needed(const mesh *mesh, const double *errors, double target);

/* A mesh on which those errors would be equal. */
mesh mesh_adapted(arena *arena, const mesh *old, const double *errors, size_t intervals);

#endif
