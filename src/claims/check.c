/* The command `check`. */
#include "command/request.h"

#include <hopfkit/check.h>

static const void *check(request *request)
{
    job_fail(request->job, HK_BAD_INPUT, "claims cannot be read yet");
}

hk_status hk_check(const hk_model *model, const hk_options *options, hk_result **result,
                   hk_error *error)
{
    return run_command(COMMAND_CHECK, check, model, options, result, error);
}

const hk_verdicts *hk_result_verdicts(const hk_result *result)
{
    return view_of(result, COMMAND_CHECK);
}
