/* What the tests share. A `model` is its text, or "@name" for a file in examples/. `options` are
 * as on the command line, without spaces inside values. Results are freed when the test ends. */
#ifndef HOPFKIT_TEST_SUPPORT_H
#define HOPFKIT_TEST_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/numbers.h"

#include <hopfkit/hopfkit.h>
#include <stdio.h>
#include <string.h>

#define TEST(name) static void name(__attribute__((unused)) void **cmocka_state)
#define CASE(name) cmocka_unit_test_teardown(name, release_all)
#define RUN_TESTS(...)                                    \
    int main(void)                                        \
    {                                                     \
        const struct CMUnitTest tests[] = {__VA_ARGS__};  \
        return cmocka_run_group_tests(tests, NULL, NULL); \
    }
#define LENGTH(array) (sizeof(array) / sizeof(array)[0])

int release_all(void **cmocka_state);

/* Zeroed memory, and a formatted string, that last until the test ends. */
void *scratch(size_t size);
char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* Within `tolerance` relative to the expected value, or absolutely if that is 0. */
#define assert_close(value, expected, tolerance) \
    check_close(value, expected, tolerance, #value, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_close(cplx value, cplx expected, double tolerance, const char *name, const char *file,
                 int line);
void check_contains(const char *text, const char *part, const char *file, int line);

typedef struct {
    hk_status status;
    const hk_result *result;
    const char *message;
} outcome;

hk_options *options_from(const char *options);
outcome attempt_with(hk_command_fn *command, const char *model, const hk_options *options);
outcome attempt(hk_command_fn *command, const char *model, const char *options);

/* These fail the test unless the status is HK_OK; the last, unless it is HK_BAD_INPUT. */
const hk_result *succeed(hk_command_fn *command, const char *model, const char *options);
const hk_analysis *analysis_for(const char *model, const char *options);
const hk_branch *first_branch(const char *model, const char *options);
const hk_spectrum *first_spectrum(const char *model, const char *options);
const char *refusal(hk_command_fn *command, const char *model, const char *options);

const char *written(const hk_result *result, hk_format format);

/* A path in a folder that is removed when the test ends. */
const char *scratch_path(const char *name);
const char *write_file(const char *name, const char *content);
const char *read_file(const char *path);

/* Runs a shell command in that folder, where `hopfkit` is the program and $E is examples/. */
typedef struct {
    int exit_status;
    const char *out, *err;
} shell_result;
shell_result shell(const char *command);

#endif
