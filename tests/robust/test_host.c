/* Nothing that a host program does changes a result: its locale, its rounding, or its threads. */
#include "support/support.h"

#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct {
    hk_command_fn *command;
    const char *model, *options;
} task;

/* In Turkish the small letter of I is not i, and keywords take any case. */
static const char SHOUTED[] = "x' = -1.5 SIN(x(t - tau))\ntau = 0.5\nHISTORY x = 0.25 PI\n"
                              "VARY tau IN [0.5, 2.5]";

static const task TASKS[] = {
    {hk_analyze, SHOUTED, "--figure usual"},
    {hk_analyze, "@habitat-complexity", "--vary c=0.1:0.99 --set tau=1.2"},
    {hk_roots, "@diffusive-epidemic", "--count 12"},
    {hk_simulate, SHOUTED, "--until 2.5 --every 0.25 --figure lag"},
    {hk_simulate, "@diffusive-epidemic", "--until 0.5 --every 0.25 --points 300"},
    {hk_chart, "@ratio-dependent", "--vary tau1=0:4.5 --vary tau2=0:4.5 --grid 9x9 --threads 2"},
    {hk_cycles, SHOUTED, "--vary tau=1:1.2 --at 1.125"},
    {hk_analyze, SHOUTED, "--certify"},
    {hk_check, SHOUTED, "--certify --near x=0"},
    {hk_sweep, SHOUTED, "--vary tau=0.5:1.5 --grid 20 --until 40.5 --threads 2"},
    {hk_report, SHOUTED, "--vary tau=0.5:0.75"},
};

enum { TASK_COUNT = LENGTH(TASKS), THREADS = 3 };

/* Models and options, which threads share. */
typedef struct {
    hk_model *models[TASK_COUNT];
    const hk_options *options[TASK_COUNT];
} inputs;

typedef struct {
    const inputs *inputs;
    const char *figure_path, *report_path;
    size_t first_task;
    uint64_t digests[TASK_COUNT]; /* of all that a task writes; 0 if it fails */
} batch;

static inputs inputs_new(void)
{
    inputs made;
    for (size_t k = 0; k < TASK_COUNT; k++) {
        const char *text = TASKS[k].model;
        text = *text == '@' ? read_file(format("%s/%s.dde", EXAMPLES, text + 1)) : text;
        assert_int_equal(hk_model_parse(text, strlen(text), "m", &made.models[k], NULL), HK_OK);
        hk_options *options = options_from(TASKS[k].options);
        if (TASKS[k].command == hk_check)
            hk_options_add(options, "claim", "hopf tau = 1.047, SUPERCRITICAL", NULL);
        made.options[k] = options;
    }
    return made;
}

static void inputs_free(inputs *inputs)
{
    for (size_t k = 0; k < TASK_COUNT; k++)
        hk_model_free(inputs->models[k]);
}

/* FNV-1a. */
static bool digest_bytes(void *data, const char *bytes, size_t size)
{
    uint64_t *digest = data;
    for (size_t i = 0; i < size; i++)
        *digest = (*digest ^ (unsigned char)bytes[i]) * 0x100000001b3;
    return true;
}

static bool digest_file(uint64_t *digest, const char *path)
{
    FILE *file = fopen(path, "rb");
    char bytes[4096];
    for (size_t size = 1; file && size > 0; digest_bytes(digest, bytes, size))
        size = fread(bytes, 1, sizeof bytes, file);
    return file && fclose(file) == 0;
}

/* Threads run this, so it uses nothing of cmocka's. */
static uint64_t digest_of_task(const batch *batch, size_t k)
{
    uint64_t digest = 0xcbf29ce484222325;
    hk_result *result = NULL;
    bool is_done = TASKS[k].command(batch->inputs->models[k], batch->inputs->options[k], &result,
                                    NULL) == HK_OK;
    if (TASKS[k].command == hk_report)
        is_done = is_done && hk_report_save(result, batch->report_path, NULL) == HK_OK &&
                  digest_file(&digest, batch->report_path);
    for (hk_format form = HK_TEXT; form <= HK_CSV && TASKS[k].command != hk_report; form++)
        is_done = is_done && hk_result_write(result, form, digest_bytes, &digest, NULL) == HK_OK;
    if (strstr(TASKS[k].options, "--figure"))
        is_done = is_done && hk_result_plot(result, batch->figure_path, NULL, NULL) == HK_OK &&
                  digest_file(&digest, batch->figure_path);
    hk_result_free(result);
    return is_done ? digest : 0;
}

static void *run_batch(void *data)
{
    batch *batch = data;
    for (size_t done = 0; done < TASK_COUNT; done++) {
        size_t k = (batch->first_task + done) % TASK_COUNT;
        batch->digests[k] = digest_of_task(batch, k);
    }
    return NULL;
}

static batch batch_new(const inputs *inputs, size_t number)
{
    return (batch){inputs, scratch_path(format("%zu.svg", number)),
                   scratch_path(format("%zu.html", number)), .first_task = number / 2};
}

static batch batch_from_text(void)
{
    inputs inputs = inputs_new();
    batch done = batch_new(&inputs, 0);
    run_batch(&done);
    inputs_free(&inputs);
    done.inputs = NULL;
    return done;
}

static batch usual;

static void assert_as_usual(const batch *batch)
{
    if (!usual.figure_path)
        usual = batch_from_text();
    for (size_t k = 0; k < TASK_COUNT; k++)
        if (!batch->digests[k] || batch->digests[k] != usual.digests[k])
            fail_msg("this %s: %s", batch->digests[k] ? "differs" : "fails", TASKS[k].options);
}

TEST(the_locale_changes_nothing_and_is_kept)
{
    assert_int_equal(shell("localedef -i tr_TR -f ISO-8859-9 ./comma").exit_status, 0);
    setenv("LOCPATH", scratch_path(""), 1);
    setenv("LC_ALL", "comma", 1); /* for gnuplot too */
    assert_non_null(setlocale(LC_ALL, ""));
    batch abroad = batch_from_text();
    const char *message = refusal(hk_roots, "x' = -x(t - tau)\ntau = -0.5", "");
    const char *half = format("%.1f", 0.5);
    unsetenv("LC_ALL");
    unsetenv("LOCPATH");
    setlocale(LC_ALL, "C");
    assert_string_equal(half, "0,5");
    assert_string_equal(message, refusal(hk_roots, "x' = -x(t - tau)\ntau = -0.5", ""));
    assert_as_usual(&abroad);
}

TEST(the_rounding_mode_changes_nothing_and_is_kept)
{
    fesetround(FE_UPWARD);
    batch rounded = batch_from_text();
    int mode = fegetround();
    fesetround(FE_TONEAREST);
    assert_int_equal(mode, FE_UPWARD);
    assert_as_usual(&rounded);
}

/* Two of the threads do the same task at the same time, and the third another. */
TEST(threads_share_models_and_options)
{
    inputs shared = inputs_new();
    batch batches[THREADS];
    pthread_t threads[THREADS];
    for (size_t k = 0; k < THREADS; k++) {
        batches[k] = batch_new(&shared, k);
        assert_int_equal(pthread_create(&threads[k], NULL, run_batch, &batches[k]), 0);
    }
    for (size_t k = 0; k < THREADS; k++)
        pthread_join(threads[k], NULL);
    inputs_free(&shared);
    for (size_t k = 0; k < THREADS; k++)
        assert_as_usual(&batches[k]);
}

RUN_TESTS(CASE(threads_share_models_and_options), CASE(the_locale_changes_nothing_and_is_kept),
          CASE(the_rounding_mode_changes_nothing_and_is_kept))
