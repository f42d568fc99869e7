#include "base/parallel.h"

#include <omp.h>
#include <stdatomic.h>

typedef struct {
    job *parent;
    parallel_task task;
    atomic_size_t next;
} queue;

static void work_through(job *job, void *data)
{
    queue *q = data;
    if (omp_get_thread_num() == 0) {
        job->progress = q->parent->progress;
        job->progress_data = q->parent->progress_data;
    }
    void *own = q->task.prepare(arena_open(job), q->task.shared);
    for (size_t index = q->next++; index < q->task.count; index = q->next++) {
        job->share_done = (double)index / (double)q->task.count;
        q->task.work(own, index);
    }
}

void run_in_parallel(job *job, parallel_task task)
{
    queue q = {job, task, 0};
    hk_status first_status = HK_OK;
    hk_error first_error = {""};
#pragma omp parallel num_threads(task.threads ? (int)task.threads : omp_get_max_threads())
    {
        hk_error error;
        hk_status status = job_run(work_through, &q, &error);
#pragma omp critical
        if (status != HK_OK && first_status == HK_OK) {
            q.next = task.count;
            first_status = status;
            first_error = error;
        }
    }
    if (first_status != HK_OK)
        job_fail(job, first_status, "%s", first_error.message);
}
