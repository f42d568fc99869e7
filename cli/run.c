#include "run.h"

#include "arguments.h"
#include "output.h"
#include "progress.h"

#include <cblas.h>
#include <errno.h>
#include <string.h>

enum { EXIT_DONE = 0, EXIT_REFUTED = 1, EXIT_BAD_INPUT = 2, EXIT_UNDECIDED = 3 };

/* OpenBLAS exports this in its threaded builds, but declares it in no header. */
int blas_thread_shutdown_(void) __attribute__((weak));

void stop_blas_threads(void)
{
    openblas_set_num_threads(1);
    if (blas_thread_shutdown_)
        blas_thread_shutdown_();
}

static int exit_status(hk_status status)
{
    return status == HK_OK                                   ? EXIT_DONE
           : status == HK_REFUTED                            ? EXIT_REFUTED
           : status == HK_BAD_INPUT || status == HK_IO_ERROR ? EXIT_BAD_INPUT
                                                             : EXIT_UNDECIDED;
}

static hk_status present(const invocation *call, const hk_result *result, int *write_failure,
                         hk_error *error)
{
    for (size_t i = 0; hk_result_note(result, i); i++)
        fprintf(stderr, "note: %s\n", hk_result_note(result, i));
    if (call->command->run == hk_report)
        return hk_report_save(result, call->output_path, error);
    hk_status status = hk_result_write(result, call->format, write_out, write_failure, error);
    return status == HK_OK && call->plot_path
               ? hk_result_plot(result, call->plot_path, call->script_path, error)
               : status;
}

static hk_status run(const invocation *call, hk_error *error)
{
    hk_model *model = NULL;
    hk_result *result = NULL;
    hk_status status = hk_model_load(call->model_path, &model, error);
    int write_failure = 0;
    if (call->format == HK_CSV)
        hk_options_stream(call->options, write_out, &write_failure);
    progress progress;
    progress_begin(&progress, call->options);
    if (status == HK_OK)
        status = call->command->run(model, call->options, &result, error);
    progress_end(&progress);
    hk_error writing;
    hk_status written = result ? present(call, result, &write_failure, &writing) : HK_OK;
    if (written != HK_OK) {
        status = written;
        *error = writing;
    }
    if (write_failure)
        snprintf(error->message, sizeof error->message, "cannot write the output: %s",
                 strerror(write_failure));
    hk_result_free(result);
    hk_model_free(model);
    return status;
}

int run_command_line(int argc, char **argv, hk_options *options)
{
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    output_begin();
    stop_blas_threads();
    invocation call = {.options = options};
    hk_error error;
    hk_status status = read_arguments(argc, argv, &call, &error) ? HK_OK : HK_BAD_INPUT;
    if (status == HK_OK && call.wants_version)
        printf("hopfkit %s\n", hk_version());
    else if (status == HK_OK && call.wants_help && call.command)
        print_help(stdout, call.command);
    else if (status == HK_OK && call.wants_help)
        print_overview(stdout);
    else if (status == HK_OK)
        status = run(&call, &error);
    if (status == HK_OK && (fflush(stdout) != 0 || ferror(stdout))) {
        snprintf(error.message, sizeof error.message, "cannot write the help: %s", strerror(errno));
        status = HK_IO_ERROR;
    }
    if (status != HK_OK)
        fprintf(stderr, "%s\n", error.message);
    return exit_status(status);
}
