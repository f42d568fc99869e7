/* The table of options, which drives parsing, help and the refusal of those that do not apply. */
#ifndef HOPFKIT_OPTIONS_H
#define HOPFKIT_OPTIONS_H

#include <hopfkit/core.h>

typedef enum {
    COMMAND_ANALYZE,
    COMMAND_ROOTS,
    COMMAND_SIMULATE,
    COMMAND_REPORT,
    COMMAND_CHART,
    COMMAND_CYCLES,
    COMMAND_CHECK,
    COMMAND_SWEEP,
    COMMAND_COUNT
} command;

typedef enum {
    OPTION_VARY,
    OPTION_SET,
    OPTION_NEAR,
    OPTION_UNIT,
    OPTION_RESCALE_TIME,
    OPTION_CLAIMS,
    OPTION_CLAIM,
    OPTION_CERTIFY,
    OPTION_COUNT,
    OPTION_UNTIL,
    OPTION_EVERY,
    OPTION_HOPF,
    OPTION_AT,
    OPTION_DOUBLINGS,
    OPTION_MESH,
    OPTION_TOLERANCE,
    OPTION_POINTS,
    OPTION_GRID,
    OPTION_THREADS,
    OPTION_FIGURE,
    OPTION_OUTPUT,
    OPTION_KINDS
} option;

typedef struct given_option {
    struct given_option *next;
    option option;
    char value[];
} given_option;

struct hk_options {
    given_option *first;
    hk_progress_fn *progress;
    void *progress_data;
    hk_write_fn *stream;
    void *stream_data;
    struct team *team; /* the processes that share a sweep, or NULL */
};

const char *command_name(command command);
const char *option_name(option option);
bool command_takes(command command, option option);

#endif
