#include "support/ode.h"

outcome ode_attempt(hk_command_fn *command, const char *text, const char *options)
{
    static hk_result *result;
    hk_result_free(result);
    result = NULL;
    hk_model *model = NULL;
    hk_error error;
    hk_status status = hk_model_parse(text, strlen(text), "m.ode", &model, &error);
    if (status == HK_OK)
        status = command(model, options_from(options), &result, &error);
    hk_model_free(model);
    return (outcome){status, result, format("%s", error.message)};
}

const hk_result *ode_succeed(hk_command_fn *command, const char *text, const char *options)
{
    outcome done = ode_attempt(command, text, options);
    if (done.status != HK_OK)
        fail_msg("%.400s %s\n%s", text, options, done.message);
    return done.result;
}

const hk_trajectory *ode_trajectory(const char *text, const char *options)
{
    return hk_result_trajectory(ode_succeed(hk_simulate, text, options));
}

const char *ode_refusal(hk_command_fn *command, const char *text, const char *options)
{
    outcome done = ode_attempt(command, text, options);
    if (done.status != HK_BAD_INPUT)
        fail_msg("%.400s %s\nwas not refused", text, options);
    return done.message;
}

const char *notes_of(const hk_result *result)
{
    const char *notes = "";
    for (size_t i = 0; hk_result_note(result, i); i++)
        notes = format("%s%s\n", notes, hk_result_note(result, i));
    return notes;
}
