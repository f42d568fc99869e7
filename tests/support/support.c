#include "support/support.h"

#include <stdlib.h>
#include <sys/wait.h>

typedef struct owned {
    struct owned *next;
    hk_result *result;
    hk_options *options;
    max_align_t bytes[];
} owned;

static owned *belongings;
static const char *folder;

void *scratch(size_t size)
{
    owned *block = calloc(1, sizeof *block + size);
    if (!block)
        abort();
    block->next = belongings;
    belongings = block;
    return block->bytes;
}

static int run_shell(const char *command)
{
    return system(command); // NOLINT(cert-env33-c): the tests' own commands
}

int release_all(void **cmocka_state)
{
    (void)cmocka_state;
    int failure = folder ? run_shell(format("rm -rf '%s'", folder)) : 0;
    folder = NULL;
    while (belongings) {
        owned *next = belongings->next;
        hk_result_free(belongings->result);
        hk_options_free(belongings->options);
        free(belongings);
        belongings = next;
    }
    return failure;
}

char *format(const char *pattern, ...)
{
    va_list arguments, again;
    va_start(arguments, pattern);
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, pattern, arguments) + 1;
    char *string = scratch(size);
    vsnprintf(string, size, pattern, again);
    va_end(again);
    va_end(arguments);
    return string;
}

void check_close(cplx value, cplx expected, double tolerance, const char *name, const char *file,
                 int line)
{
    if (cabs(value - expected) <= tolerance * (expected == 0 ? 1 : cabs(expected)))
        return;
    print_error("%s is %.15g%+.15gi, not %.15g%+.15gi\n", name, creal(value), cimag(value),
                creal(expected), cimag(expected));
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (text && strstr(text, part))
        return;
    print_error("\"%s\" is not in: %.700s\n", part, text ? text : "(null)");
    _fail(file, line);
}

hk_options *options_from(const char *options)
{
    scratch(0);
    hk_options *made = belongings->options = hk_options_new();
    char *rest = NULL;
    for (char *word = strtok_r(format("%s", options), " ", &rest); word;) {
        char *next = strtok_r(NULL, " ", &rest);
        bool has_value = next && strncmp(next, "--", 2) != 0;
        hk_error error;
        if (hk_options_add(made, word + 2, has_value ? next : NULL, &error) != HK_OK)
            fail_msg("%s", error.message);
        word = has_value ? strtok_r(NULL, " ", &rest) : next;
    }
    return made;
}

outcome attempt_with(hk_command_fn *command, const char *model, const hk_options *options)
{
    hk_model *loaded = NULL;
    hk_result *result = NULL;
    hk_error error;
    hk_status status =
        *model == '@' ? hk_model_load(format("%s/%s.dde", EXAMPLES, model + 1), &loaded, &error)
                      : hk_model_parse(model, strlen(model), "m.dde", &loaded, &error);
    if (status == HK_OK)
        status = command(loaded, options, &result, &error);
    hk_model_free(loaded);
    const char *message = format("%s", error.message);
    belongings->result = result;
    return (outcome){status, result, message};
}

outcome attempt(hk_command_fn *command, const char *model, const char *options)
{
    return attempt_with(command, model, options_from(options));
}

const hk_result *succeed(hk_command_fn *command, const char *model, const char *options)
{
    outcome done = attempt(command, model, options);
    if (done.status != HK_OK)
        fail_msg("%.400s %s\n%s", model, options, done.message);
    return done.result;
}

const hk_analysis *analysis_for(const char *model, const char *options)
{
    return hk_result_analysis(succeed(hk_analyze, model, options));
}

const hk_branch *first_branch(const char *model, const char *options)
{
    const hk_analysis *analysis = analysis_for(model, options);
    assert_true(analysis->branch_count > 0);
    return analysis->branches[0];
}

const hk_spectrum *first_spectrum(const char *model, const char *options)
{
    const hk_spectra *spectra = hk_result_spectra(succeed(hk_roots, model, options));
    assert_true(spectra->equilibrium_count > 0);
    return spectra->equilibria[0];
}

const char *refusal(hk_command_fn *command, const char *model, const char *options)
{
    outcome done = attempt(command, model, options);
    if (done.status != HK_BAD_INPUT)
        fail_msg("not refused: %.300s %s", model, options);
    assert_null(done.result);
    return done.message;
}

static bool write_to_stream(void *stream, const char *bytes, size_t size)
{
    return fwrite(bytes, 1, size, stream) == size;
}

const char *written(const hk_result *result, hk_format kind)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    hk_status status = hk_result_write(result, kind, write_to_stream, stream, NULL);
    fclose(stream);
    const char *copy = format("%s", bytes);
    free(bytes);
    assert_int_equal(status, HK_OK);
    return copy;
}

const char *scratch_path(const char *name)
{
    if (!folder)
        folder =
            mkdtemp(format("%s/hopfkit-test-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp"));
    assert_non_null(folder);
    return format("%s/%s", folder, name);
}

const char *write_file(const char *name, const char *content)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    assert_true(file && fputs(content, file) >= 0 && fclose(file) == 0);
    return path;
}

const char *read_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    char *content = scratch(size + 1);
    rewind(file);
    assert_int_equal(fread(content, 1, size, file), size);
    fclose(file);
    return content;
}

shell_result shell(const char *command)
{
    int status = run_shell(
        format("cd '%s' && E='%s' && PATH=\"$(dirname '%s'):$PATH\" && { %s\n} >.out 2>.err",
               scratch_path(""), EXAMPLES, HOPFKIT_COMMAND, command));
    return (shell_result){WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                          read_file(scratch_path(".out")), read_file(scratch_path(".err"))};
}
