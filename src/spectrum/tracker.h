/* Finding where any of a set of moving complex numbers meets the imaginary axis. It serves the
 * roots along a branch, and the logarithms of exp(-i omega tau) along the frequency. */
#ifndef HOPFKIT_TRACKER_H
#define HOPFKIT_TRACKER_H

#include "spectrum/polish.h"

typedef struct {
    double at;
    bool is_partial; /* only the root nearest the one guess is asked for */
    root_list roots; /* all those right of `guard` */
    double guard;
    double reach; /* how far ahead the next sample may be */
} sample;

typedef struct {
    /* Fills a sample whose first two fields are set. `guesses` predict its roots. False if it
     * cannot. */
    bool (*take)(void *data, arena *arena, root_list guesses, sample *sample);
    void *data;
    bool is_logarithm; /* imaginary parts are angles, and no root stands for a pair */
} sampler;

typedef enum {
    PASSAGE_CROSSING,
    PASSAGE_GRAZING, /* a root is on the axis with zero speed, briefly or for the whole extent */
    PASSAGE_GAP      /* the roots could not be followed over the extent */
} passage_kind;

typedef struct {
    passage_kind kind;
    double at, imaginary;
    double imaginary_drift; /* from the start of the extent to its end */
    long multiplicity;
    long rightwards; /* how many more of them are right of the axis afterwards */
    hk_interval extent;
    hk_interval bracket; /* of a crossing: samples between which a cubic is exact */
} passage;
typedef LIST(passage) passage_list;

/* By rising `at`. A root on the axis at an end of the range counts as crossing there. */
passage_list find_passages(arena *arena, sampler sampler, hk_interval range);

#endif
