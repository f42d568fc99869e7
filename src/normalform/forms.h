/* What every normal form is made of: exponential functions of the past, the right-hand side's
 * multilinear forms on them, and solves with Delta in a spatial mode. */
#ifndef HOPFKIT_FORMS_H
#define HOPFKIT_FORMS_H

#include "spectrum/linearise.h"
#include "spectrum/resolvent.h"

/* The function  theta -> vector exp(exponent theta)  on [-delay, 0]. */
typedef struct {
    const cplx *vector;
    cplx exponent;
    double error;                            /* relative */
    const cplx *by_theta, *by_theta_squared; /* unless NULL, further terms of the vector */
} wave;

typedef struct {
    arena *arena;
    dynamics *dynamics;
    const linearisation *linear;
    estimate *inputs;
} expansion;

expansion expansion_at(arena *arena, const steady *steady, branch_point point,
                       const linearisation *linear);

wave conjugate_wave(const expansion *e, wave w);

/* Adds weight times the derivative of order `count` along these waves to `sum`. */
void add_form(const expansion *e, estimate *sum, double weight, size_t count, const wave *waves);

/* Delta(exponent)^-1 times a vector, as a wave. False if that is a root, or nearly. */
bool solve_in_mode(const expansion *e, size_t mode, cplx exponent, const estimate *vector,
                   wave *solution);

/* Whether lambda is a root of that mode, or nearly, compared with this frequency. */
bool is_resonant(const expansion *e, size_t mode, cplx lambda, double frequency);

/* The right and left null vectors of a mode's Delta at or near a root, over all states. */
typedef struct {
    cplx lambda;
    cplx *q, *p;
    cplx gap; /* p Delta q */
    double gap_error;
    cplx pairing;         /* p Delta' q */
    double mismatch;      /* small only at a simple root */
    int determinant_sign; /* for a real lambda */
} null_vectors;

bool null_vectors_at(arena *arena, const linearisation *linear, size_t mode, cplx lambda,
                     null_vectors *null);

/* p (the rate of Delta) q */
cplx null_change(arena *arena, const linearisation *linear, size_t mode, const null_vectors *null);

/* A simple root on the axis: Delta q = 0, p Delta = 0, |q| = 1, p Delta' q = 1. */
typedef struct {
    wave phi;
    const cplx *p; /* over all states */
    cplx velocity; /* of the root, along the branch */
} eigenpair;

/* q's largest component is real and positive. False if the root is not simple. */
bool eigenpair_at(const expansion *e, size_t mode, double omega, eigenpair *pair);

estimate project(const expansion *e, const eigenpair *pair, const estimate *vector);

#endif
