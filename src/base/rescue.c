#include "base/rescue.h"

#include <string.h>

static void guarded(job *job, job_fn *work, void *data)
{
    if (setjmp(job->escape) == 0)
        work(job, data);
}

hk_status job_rescue(job *job, job_fn *work, void *data, hk_error *error)
{
    struct job outer = *job;
    job->status = HK_OK;
    job->error = error;
    error->message[0] = '\0';
    guarded(job, work, data);
    hk_status status = job->status;
    memcpy(job->escape, outer.escape, sizeof job->escape);
    job->status = outer.status;
    job->error = outer.error;
    return status;
}
