#include "base/parallel.h"

#include "base/rescue.h"

#include <omp.h>

size_t thread_count(size_t threads)
{
    return threads ? threads : (size_t)omp_get_max_threads();
}

void run_on_threads(job *job, size_t threads, job_fn *work, void *data, atomic_bool *stop)
{
    hk_status first_status = HK_OK;
    hk_error first_error = {""};
#pragma omp parallel num_threads((int)thread_count(threads))
    {
        hk_error error;
        hk_status status = omp_get_thread_num() == 0 ? job_rescue(job, work, data, &error)
                                                     : job_run(work, data, &error);
#pragma omp critical
        if (status != HK_OK && first_status == HK_OK) {
            *stop = true;
            first_status = status;
            first_error = error;
        }
    }
    if (first_status != HK_OK)
        job_fail(job, first_status, "%s", first_error.message);
}

typedef struct {
    parallel_task task;
    atomic_size_t next;
    atomic_bool stop;
} queue;

static void work_through(job *job, void *data)
{
    queue *q = data;
    arena *arena = arena_open(job);
    void *own = q->task.prepare(arena, q->task.shared);
    double share_before = job->share_done;
    for (size_t index = q->next++; index < q->task.count && !q->stop; index = q->next++) {
        job->share_done = (double)index / (double)q->task.count;
        q->task.work(own, index);
    }
    job->share_done = share_before;
    arena_close(arena);
}

void run_in_parallel(job *job, parallel_task task)
{
    queue q = {task, 0, false};
    run_on_threads(job, task.threads, work_through, &q, &q.stop);
}
