/* Commands on the text of an XPPAUT file, named m.ode. A result lasts until the next call. */
#ifndef HOPFKIT_TEST_ODE_H
#define HOPFKIT_TEST_ODE_H

#include "support/support.h"

outcome ode_attempt(hk_command_fn *command, const char *text, const char *options);

/* These fail the test unless the status is HK_OK; the last, unless it is HK_BAD_INPUT. */
const hk_result *ode_succeed(hk_command_fn *command, const char *text, const char *options);
const hk_trajectory *ode_trajectory(const char *text, const char *options);
const char *ode_refusal(hk_command_fn *command, const char *text, const char *options);

/* All of a result's notes, one to a line. */
const char *notes_of(const hk_result *result);

#endif
