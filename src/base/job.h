/* A job is one call into the library. It owns all memory used meanwhile, so a failure anywhere
 * can jump straight back to job_run and leak nothing. A job belongs to one thread. */
#ifndef HOPFKIT_JOB_H
#define HOPFKIT_JOB_H

#include <hopfkit/core.h>
#include <setjmp.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

typedef struct job {
    jmp_buf escape;
    hk_status status;
    hk_error *error;
    struct arena *arenas, *idle_arenas;
    hk_progress_fn *progress;
    void *progress_data;
    double share_done;
    double work_since_report;
} job;

typedef void job_fn(job *job, void *data);

/* Runs `work` in the C locale and with the default rounding and no traps, whatever the host program
 * has chosen, and returns the status that it left. */
hk_status job_run(job_fn *work, void *data, hk_error *error);

/* Ends the job. */
_Noreturn void job_fail(job *job, hk_status status, const char *format, ...) PRINTF_LIKE(3);

/* Sets the status, unless one is set already, and carries on. */
void job_flag(job *job, hk_status status, const char *format, ...) PRINTF_LIKE(3);

/* Accounts for roughly `operations` of arithmetic. Every few milliseconds' worth it reports
 * progress; it returns false if the user has cancelled. */
bool job_may_continue(job *job, double operations);

/* The same, but cancelling ends the job. */
void job_tick(job *job, double operations);

#endif
