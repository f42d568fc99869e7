#include "arguments.h"

#include <stdarg.h>
#include <string.h>

__attribute__((format(printf, 2, 3))) static bool refuse(hk_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

static bool is(const char *word, const char *expected)
{
    return strcmp(word, expected) == 0;
}

static bool is_option(const char *word)
{
    return strncmp(word, "--", 2) == 0;
}

static bool set_format(invocation *call, hk_format format, hk_error *error)
{
    if (call->format != HK_TEXT && call->format != format)
        return refuse(error, "give only one of --json and --csv");
    call->format = format;
    return true;
}

/* Where an option that names a file goes, or NULL if it is not one. */
static const char **path_option(invocation *call, const char *name)
{
    return is(name, "output")   ? &call->output_path
           : is(name, "plot")   ? &call->plot_path
           : is(name, "script") ? &call->script_path
                                : NULL;
}

/* Reads --name, --name=value, --name value or -o value, moving *next past it. */
static bool read_option(char ***next, invocation *call, hk_error *error)
{
    char *word = *(*next)++, *value = strchr(word, '=');
    if (value)
        *value++ = '\0';
    const char *name = is(word, "-o") ? "output" : word + 2, **path = path_option(call, name);
    if (is(name, "json") || is(name, "csv"))
        return value ? refuse(error, "--%s takes no value", name)
                     : set_format(call, is(name, "json") ? HK_JSON : HK_CSV, error);
    const hk_option_info *known = option_named(name);
    if (!value && (path || (known && known->value)) && **next && !is_option(**next))
        value = *(*next)++;
    call->has_figure |= is(name, "figure");
    if (!path)
        return hk_options_add(call->options, name, value, error) == HK_OK;
    if (!value || *path)
        return refuse(error, "give %s once, with the name of a file", word);
    *path = value;
    return true;
}

/* Done before the work, so that none is wasted. */
static bool check_outputs(invocation *call, hk_error *error)
{
    bool is_report = call->command->run == hk_report;
    if (is_report && (call->format != HK_TEXT || call->plot_path))
        return refuse(
            error,
            "a report is a document with its own figures; leave out --json, --csv and --plot");
    if (call->command->run == hk_check && call->plot_path)
        return refuse(error, "check has no figure; leave out --plot");
    if (is_report && !call->output_path)
        return refuse(error, "name the document, as in -o report.html or -o report.tex");
    if (call->output_path && !is_report && call->command->run != hk_sweep)
        return refuse(error, "only report and sweep take -o; redirect this output with > FILE, or "
                             "draw it with --plot FILE");
    if (call->output_path && call->plot_path &&
        (is(call->output_path, call->plot_path) ||
         (call->script_path && is(call->output_path, call->script_path))))
        return refuse(error, "the figure would overwrite %s; give it a name of its own",
                      call->output_path);
    if (!call->plot_path && (call->has_figure || call->script_path))
        return refuse(error, "--figure and --script need a figure to draw; add --plot FILE.png");
    if (call->script_path &&
        (is(call->script_path, call->model_path) || is(call->script_path, call->plot_path)))
        return refuse(error, "the script would overwrite %s; give it a name of its own",
                      call->script_path);
    if (is_report)
        return hk_report_save(NULL, call->output_path, error) == HK_OK;
    if (call->output_path &&
        hk_options_add(call->options, "output", call->output_path, error) != HK_OK)
        return false;
    return !call->plot_path ||
           (hk_result_plot(NULL, call->plot_path, call->script_path, error) == HK_OK &&
            (call->has_figure || hk_options_add(call->options, "figure", "usual", error) == HK_OK));
}

static bool read_operand(const char *word, invocation *call, hk_error *error)
{
    if (call->model_path && call->command->run == hk_check)
        return hk_options_add(call->options, "claims", word, error) == HK_OK;
    if (call->model_path)
        return refuse(
            error,
            "what is `%s`? The model is %s already; put quotes round a value that has spaces", word,
            call->model_path);
    call->model_path = word;
    return true;
}

bool read_arguments(int argc, char **argv, invocation *call, hk_error *error)
{
    for (int i = 1; i < argc && !is(argv[i], "--"); i++) {
        call->wants_help |=
            is(argv[i], "--help") || is(argv[i], "-h") || (i == 1 && is(argv[i], "help"));
        call->wants_version |= is(argv[i], "--version");
        if (i <= 2 && !call->command && (i == 1 || call->wants_help))
            call->command = command_named(argv[i]);
    }
    if (call->wants_help || call->wants_version)
        return true;
    if (!call->command)
        return refuse(error,
                      "`%s` is not a command; try `hopfkit analyze MODEL`, or `hopfkit --help`",
                      argv[1]);
    bool has_more_options = true;
    for (char **next = argv + 2; *next;) {
        bool is_fine = true;
        if (has_more_options && is(*next, "--")) {
            has_more_options = false;
            next++;
        } else if (has_more_options && (is_option(*next) || is(*next, "-o"))) {
            is_fine = read_option(&next, call, error);
        } else if (has_more_options && **next == '-') {
            is_fine = refuse(error, "options start with two dashes; did you mean -%s?", *next);
        } else {
            is_fine = read_operand(*next++, call, error);
        }
        if (!is_fine)
            return false;
    }
    return call->model_path ? check_outputs(call, error)
                            : refuse(error, "the model is missing: hopfkit %s %s",
                                     call->command->name, call->command->arguments);
}
