#include "command/options.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static const char *const COMMAND_NAMES[COMMAND_COUNT] = {"analyze", "roots",  "simulate", "report",
                                                         "chart",   "cycles", "check",    "sweep"};

enum {
    ANALYZE = 1 << COMMAND_ANALYZE,
    ROOTS = 1 << COMMAND_ROOTS,
    SIMULATE = 1 << COMMAND_SIMULATE,
    REPORT = 1 << COMMAND_REPORT,
    CHART = 1 << COMMAND_CHART,
    CYCLES = 1 << COMMAND_CYCLES,
    CHECK = 1 << COMMAND_CHECK,
    SWEEP = 1 << COMMAND_SWEEP,
    ALL = (1 << COMMAND_COUNT) - 1
};

static const struct {
    hk_option_info info;
    unsigned commands;
    bool may_repeat;
} OPTIONS[OPTION_KINDS] = {
    [OPTION_VARY] = {{"vary", "P=LO:HI", "a parameter to vary, and its range"},
                     ALL & ~(ROOTS | SIMULATE | CHECK),
                     true},
    [OPTION_SET] = {{"set", "A=1,B=2", "replace the values of parameters"}, ALL, true},
    [OPTION_NEAR] = {{"near", "X=V,Y=W", "use the equilibrium nearest this state"}, ALL, true},
    [OPTION_UNIT] = {{"unit", "X", "scale the eigenvector so that its X component is 1"},
                     ANALYZE | REPORT,
                     false},
    [OPTION_RESCALE_TIME] = {{"rescale-time", NULL,
                              "give the normal form in time divided by the delay"},
                             ANALYZE | REPORT,
                             false},
    [OPTION_CLAIMS] = {{"claims", "FILE", "the claims file; it may simply follow the model"},
                       CHECK,
                       false},
    [OPTION_CLAIM] = {{"claim", "TEXT", "a line of a claims file, in place of the file"},
                      CHECK,
                      true},
    [OPTION_CERTIFY] = {{"certify", NULL, "prove the results in ball arithmetic"},
                        ANALYZE | CHECK,
                        false},
    [OPTION_COUNT] = {{"count", "N", "how many roots to list (default 10)"}, ROOTS, false},
    [OPTION_UNTIL] = {{"until", "T", "the end time (default for .ode: its `@ total`)"},
                      SIMULATE | SWEEP,
                      false},
    [OPTION_EVERY] = {{"every", "DT", "the time between rows (default T/1000)"}, SIMULATE, false},
    [OPTION_HOPF] = {{"hopf", "K", "start only at the K-th Hopf point that `analyze` lists"},
                     CYCLES,
                     false},
    [OPTION_AT] = {{"at", "V", "also give the orbits at exactly this parameter value"},
                   CYCLES,
                   true},
    [OPTION_DOUBLINGS] = {{"doublings", "N", "follow period-doubled branches N deep"},
                          CYCLES,
                          false},
    [OPTION_MESH] = {{"mesh", "NxD", "keep to N intervals of degree D, whatever the error"},
                     CYCLES,
                     false},
    [OPTION_TOLERANCE] = {{"tol", "E", "the relative and absolute tolerance (default 1e-8)"},
                          SIMULATE | CYCLES | SWEEP,
                          false},
    [OPTION_POINTS] = {{"points", "N", "even positions to look at, with a domain (default 51)"},
                       SIMULATE | SWEEP,
                       false},
    [OPTION_GRID] = {{"grid", "NxM", "even values of each varied parameter, ends included"},
                     CHART | SWEEP,
                     false},
    [OPTION_THREADS] = {{"threads", "N", "how many threads to use (default: one for each core)"},
                        CHART | REPORT | SWEEP,
                        false},
    [OPTION_FIGURE] = {{"figure", "KIND", "which figure to draw (default: usual)"},
                       ALL & ~(REPORT | CHECK),
                       false},
    [OPTION_OUTPUT] = {{"output", "FILE",
                        "keep the rows in this file, and resume from it; -o for short"},
                       SWEEP,
                       false},
};

const char *command_name(command command)
{
    return COMMAND_NAMES[command];
}

const char *option_name(option option)
{
    return OPTIONS[option].info.name;
}

bool command_takes(command command, option option)
{
    return OPTIONS[option].commands >> command & 1;
}

const hk_option_info *hk_option_of(const char *name, size_t index)
{
    for (command c = 0; c < COMMAND_COUNT; c++)
        for (option o = 0; o < OPTION_KINDS && strcmp(COMMAND_NAMES[c], name) == 0; o++)
            if (command_takes(c, o) && index-- == 0)
                return &OPTIONS[o].info;
    return NULL;
}

hk_options *hk_options_new(void)
{
    return calloc(1, sizeof(hk_options));
}

typedef struct {
    hk_options *options;
    const char *name, *value;
} addition;

static option option_named(job *job, const char *name)
{
    for (option o = 0; o < OPTION_KINDS; o++)
        if (strcmp(option_name(o), name) == 0)
            return o;
    for (option o = 0; o < OPTION_KINDS; o++)
        if (edit_distance(option_name(o), name) <= strlen(name) / 3)
            job_fail(job, HK_BAD_INPUT, "there is no option --%s; did you mean --%s?", name,
                     option_name(o));
    job_fail(job, HK_BAD_INPUT, "there is no option --%s; --help lists the options", name);
}

static void add_option(job *job, void *data)
{
    const addition *added = data;
    if (!added->options || !added->name)
        job_fail(job, HK_BAD_INPUT, "the options and the name must not be NULL");
    option option = option_named(job, added->name);
    hk_option_info info = OPTIONS[option].info;
    if (info.value && !added->value)
        job_fail(job, HK_BAD_INPUT, "--%s needs a value: --%s %s", info.name, info.name,
                 info.value);
    if (!info.value && added->value)
        job_fail(job, HK_BAD_INPUT, "--%s takes no value", info.name);
    given_option **end = &added->options->first;
    for (; *end; end = &(*end)->next)
        if ((*end)->option == option && !OPTIONS[option].may_repeat)
            job_fail(job, HK_BAD_INPUT, "--%s is given twice; remove one", info.name);
    size_t size = added->value ? strlen(added->value) : 0;
    *end = calloc(1, sizeof **end + size + 1);
    if (!*end)
        job_fail(job, HK_NO_MEMORY, "out of memory");
    (*end)->option = option;
    memcpy((*end)->value, added->value ? added->value : "", size);
}

hk_status hk_options_add(hk_options *options, const char *name, const char *value, hk_error *error)
{
    return job_run(add_option, &(addition){options, name, value}, error);
}

void hk_options_on_progress(hk_options *options, hk_progress_fn *progress, void *data)
{
    options->progress = progress;
    options->progress_data = data;
}

void hk_options_stream(hk_options *options, hk_write_fn *write, void *data)
{
    options->stream = write;
    options->stream_data = data;
}

void hk_options_free(hk_options *options)
{
    while (options && options->first) {
        given_option *next = options->first->next;
        free(options->first);
        options->first = next;
    }
    free(options);
}
