/* Models, options and results: what every command shares.
 *
 * Structs that the library hands out may gain fields at their end, and enums may gain values.
 * That is why lists of structs are arrays of pointers. Never allocate such a struct yourself. */
#ifndef HOPFKIT_CORE_H
#define HOPFKIT_CORE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
#define HK_API extern "C" __attribute__((visibility("default")))
#else
#define HK_API __attribute__((visibility("default")))
#endif

typedef enum {
    HK_OK = 0,
    HK_BAD_INPUT = 1,
    HK_UNDECIDED = 2, /* there may still be a result, which says what is missing */
    HK_NO_MEMORY = 3,
    HK_CANCELLED = 4,
    HK_IO_ERROR = 5,
    HK_REFUTED = 6 /* a claim fails; the result says which */
} hk_status;

/* Filled whenever a call does not return HK_OK; a call may be given NULL instead. */
typedef struct {
    char message[2048];
} hk_error;

typedef struct {
    double re, im;
} hk_complex;

typedef struct {
    double low, high;
} hk_interval;

typedef struct hk_model hk_model;
typedef struct hk_options hk_options;
typedef struct hk_result hk_result;

HK_API const char *hk_version(void);

/* Models. `name` stands for the file in messages. */
HK_API hk_status hk_model_load(const char *path, hk_model **model, hk_error *error);
HK_API hk_status hk_model_parse(const char *bytes, size_t size, const char *name, hk_model **model,
                                hk_error *error);
HK_API void hk_model_free(hk_model *model);

/* Options have the names and values of the command line, without the dashes:
 * ("vary", "tau=0:3"), ("set", "a=1,b=2"), ("rescale-time", NULL). A command refuses an option
 * that it cannot honour. It may be given NULL for no options. */
HK_API hk_options *hk_options_new(void);
HK_API hk_status hk_options_add(hk_options *options, const char *name, const char *value,
                                hk_error *error);
HK_API void hk_options_free(hk_options *options);

/* Called now and then during long work, with the share done, or NaN if that is unknown.
 * Returning false cancels the command. */
typedef bool hk_progress_fn(void *data, double share);
HK_API void hk_options_on_progress(hk_options *options, hk_progress_fn *progress, void *data);

typedef struct {
    const char *name;
    const char *value; /* what to type as its value; NULL for a flag */
    const char *help;
} hk_option_info;

/* The index-th option of a command such as "analyze", or NULL past the last. */
HK_API const hk_option_info *hk_option_of(const char *command, size_t index);

/* Every command has this form. It sets *result to NULL if there is none, and the caller frees it
 * otherwise, whatever the status. A result does not need its model or options to live on. */
typedef hk_status hk_command_fn(const hk_model *model, const hk_options *options,
                                hk_result **result, hk_error *error);

/* The name of the index-th state, or NULL past the last. All state vectors are in this order. */
HK_API const char *hk_result_state_name(const hk_result *result, size_t index);

/* The index-th remark on how the input was read or what was left out, or NULL past the last. */
HK_API const char *hk_result_note(const hk_result *result, size_t index);

typedef enum { HK_TEXT = 0, HK_JSON = 1, HK_CSV = 2 } hk_format;

/* Takes the next piece of output. Returning false stops the writing with HK_IO_ERROR. */
typedef bool hk_write_fn(void *data, const char *bytes, size_t size);
HK_API hk_status hk_result_write(const hk_result *result, hk_format format, hk_write_fn *write,
                                 void *data, hk_error *error);

/* Makes a command that produces a long table write it as CSV while it runs, and not keep its rows.
 * Writing its result as CSV afterwards adds nothing. Other commands are not affected. */
HK_API void hk_options_stream(hk_options *options, hk_write_fn *write, void *data);

/* Draws the result, which must have been made with the option "figure", as .png, .svg or .pdf. The
 * gnuplot script, with its data, also goes to `script_path` unless that is NULL. Files are written
 * whole or not at all. With a NULL result it only checks that the paths will do. */
HK_API hk_status hk_result_plot(const hk_result *result, const char *path, const char *script_path,
                                hk_error *error);

HK_API void hk_result_free(hk_result *result);

#endif
