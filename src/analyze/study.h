/* A model set up for the study of its equilibria in up to two parameters. */
#ifndef HOPFKIT_STUDY_H
#define HOPFKIT_STUDY_H

#include "command/request.h"
#include "equilibria/branch.h"
#include "equilibria/search.h"

typedef struct {
    const request *request;
    arena *arena; /* lives as long as the study */
    dynamics *dynamics;
    steady *steady;
    searcher *searcher;
    const double *near; /* or NULL */
    hk_interval ranges[MOST_FREE];
} study;

/* A range in which a delay is negative is bad input. */
study *study_new(arena *arena, const request *request, const variation *varied, size_t count);

/* The same, with a state in place of that of --near. */
study *study_near(arena *arena, const request *request, const variation *varied, size_t count,
                  const double *near);

/* The first lag whose delay is negative or undefined at these parameter values, or 0. */
size_t invalid_lag(dynamics *dynamics, const double *parameters);

/* The equilibria at the present parameter values; with --near, the nearest alone. */
equilibrium_list present_equilibria(const study *study);

/* Within each kind, moves the stable ones to the front, as the first is what gets shown. */
void put_stable_first(const study *study, equilibrium_list seeds);

/* What to say of an equilibrium that stands for a continuum. */
extern const char NOT_ISOLATED[];

#endif
