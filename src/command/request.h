/* The frame of every command: its model with the options applied, and its result. */
#ifndef HOPFKIT_REQUEST_H
#define HOPFKIT_REQUEST_H

#include "command/options.h"
#include "command/page.h"

struct hk_model {
    arena *arena;
    const source *source;
};

struct hk_result {
    arena *arena;
    command command;
    const model *model;
    bool has_figure;
    const void *view; /* the command's public struct, which may start a larger private one */
};

typedef struct {
    job *job;
    arena *kept; /* becomes the result's */
    model *model;
    const hk_options *options;
    source_list given[OPTION_KINDS];
    page *stream; /* for the rows of a table, as they come; or NULL */
} request;

/* Returns the view, having flagged the job if something is undecided. */
typedef const void *command_body(request *request);

hk_status run_command(command command, command_body *body, const hk_model *model,
                      const hk_options *options, hk_result **result, hk_error *error);

/* The view, if the result is of this command. */
const void *view_of(const hk_result *result, command command);

bool has_option(const request *request, option option);

/* An option's value byte for byte, as the name of a file needs; NULL if it is not given. */
const char *path_option(const request *request, option option);

/* Ends the job with a complaint about an option's value. */
_Noreturn void refuse_option(const request *request, option option, const char *why);

double number_option(const request *request, option option, double otherwise);
size_t whole_option(const request *request, option option, size_t least, size_t most,
                    size_t otherwise);

/* Two whole numbers, written NxM. */
void size_option(const request *request, option option, const size_t least[2], const size_t most[2],
                 size_t size[2]);

/* 0 if the choice is left open. */
size_t request_threads(const request *request);

/* From the model's t = 0 to --until, or else as long as its file asks. */
double request_run_length(const request *request);

double request_tolerance(const request *request);

/* Whether --figure is given, for a command that has only the usual one. */
bool wants_figure(const request *request);

/* The ranges of --vary, or else those of the model's file. */
variation_list request_variations(const request *request);

/* The state of --near, NaN where it names nothing; NULL without it. */
const double *request_near(const request *request);

void add_note(const request *request, const char *format, ...) PRINTF_LIKE(2);

#endif
