#include "base/job.h"

#include "base/arena.h"

#include <fenv.h>
#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static const double OPERATIONS_PER_REPORT = 2e7;

/* Kept apart from job_run so that nothing local to the setjmp is changed before a longjmp. */
static void guarded(job *job, job_fn *work, void *data)
{
    if (setjmp(job->escape) == 0)
        work(job, data);
}

hk_status job_run(job_fn *work, void *data, hk_error *error)
{
    hk_error unread;
    job job = {.status = HK_OK, .error = error ? error : &unread, .share_done = NAN};
    job.error->message[0] = '\0';
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) {
        job_flag(&job, HK_NO_MEMORY, "out of memory");
        return job.status;
    }
    locale_t callers = uselocale(plain);
    fenv_t arithmetic;
    fegetenv(&arithmetic);
    fesetenv(FE_DFL_ENV);
    guarded(&job, work, data);
    arena_free_all(&job);
    fesetenv(&arithmetic);
    uselocale(callers);
    freelocale(plain);
    return job.status;
}

void job_fail(job *job, hk_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(job->error->message, sizeof job->error->message, format, arguments);
    va_end(arguments);
    job->status = status;
    longjmp(job->escape, 1);
}

void job_flag(job *job, hk_status status, const char *format, ...)
{
    if (job->status != HK_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(job->error->message, sizeof job->error->message, format, arguments);
    va_end(arguments);
    job->status = status;
}

bool job_may_continue(job *job, double operations)
{
    job->work_since_report += operations;
    if (job->work_since_report < OPERATIONS_PER_REPORT || !job->progress)
        return true;
    job->work_since_report = 0;
    return job->progress(job->progress_data, job->share_done);
}

void job_tick(job *job, double operations)
{
    if (!job_may_continue(job, operations))
        job_fail(job, HK_CANCELLED, "cancelled");
}
