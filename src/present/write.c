#include "present/writers.h"

static writer *const WRITERS[COMMAND_COUNT][HK_CSV + 1] = {
    [COMMAND_ANALYZE] = {analysis_text, analysis_json, analysis_csv},
    [COMMAND_SIMULATE] = {trajectory_text, trajectory_json, trajectory_csv},
    [COMMAND_CHART] = {chart_text, chart_json, chart_csv},
    [COMMAND_CYCLES] = {cycles_text, cycles_json, cycles_csv},
    [COMMAND_CHECK] = {verdicts_text, verdicts_json, verdicts_csv},
    [COMMAND_SWEEP] = {ensemble_text, ensemble_json, ensemble_csv},
    [COMMAND_ROOTS] = {spectra_text, spectra_json, spectra_csv},
};

typedef struct {
    const hk_result *result;
    hk_format format;
    hk_write_fn *write;
    void *data;
} order;

static void write_result(job *job, void *data)
{
    const order *order = data;
    const hk_result *result = order->result;
    if (!result || !order->write)
        job_fail(job, HK_BAD_INPUT, "the result and the function to write with must not be NULL");
    writer *write = (size_t)order->format < COUNT_OF(WRITERS[0])
                        ? WRITERS[result->command][order->format]
                        : NULL;
    if (!write)
        job_fail(job, HK_BAD_INPUT, "the result of %s cannot be written in that format",
                 command_name(result->command));
    arena *arena = arena_open(job);
    page page = page_new(arena, result->model, order->write, order->data);
    write(&page, result->view);
    page_flush(&page, true);
}

hk_status hk_result_write(const hk_result *result, hk_format format, hk_write_fn *write, void *data,
                          hk_error *error)
{
    return job_run(write_result, &(order){result, format, write, data}, error);
}
