/* Work shared among threads. */
#ifndef HOPFKIT_PARALLEL_H
#define HOPFKIT_PARALLEL_H

#include "base/arena.h"

#include <stdatomic.h>

/* The number of threads for a choice of `threads`, where 0 means one for each core. */
size_t thread_count(size_t threads);

/* Runs `work` in each thread: with this job in the calling one, and with a job of its own in each
 * other. A failure in any sets *stop, which `work` must heed, and then ends this job. */
void run_on_threads(job *job, size_t threads, job_fn *work, void *data, atomic_bool *stop);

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
