/* Work shared among threads, each with a job of its own. */
#ifndef HOPFKIT_PARALLEL_H
#define HOPFKIT_PARALLEL_H

#include "base/arena.h"

typedef struct {
    void *(*prepare)(arena *arena, void *shared); /* once in each thread */
    void (*work)(void *own, size_t index);
    void *shared;
    size_t count;
    size_t threads; /* 0 for as many as there are cores */
} parallel_task;

/* A failure in any thread stops them all, and ends this job. Only the calling thread reports
 * progress. */
void run_in_parallel(job *job, parallel_task task);

#endif
