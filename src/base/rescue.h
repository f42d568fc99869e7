/* Work whose failure must not end the job at once. */
#ifndef HOPFKIT_RESCUE_H
#define HOPFKIT_RESCUE_H

#include "base/job.h"

/* Like job_run, but within this job, so `work` may use its arenas and reports its progress. The
 * job's own status and message stay as they were. */
hk_status job_rescue(job *job, job_fn *work, void *data, hk_error *error);

#endif
