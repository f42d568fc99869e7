#include "base/file.h"
#include "present/figure/drawings.h"
#include "present/figure/gnuplot.h"

static drawing *const DRAWINGS[COMMAND_COUNT] = {
    [COMMAND_ANALYZE] = draw_analysis,    [COMMAND_CHART] = draw_chart,
    [COMMAND_CYCLES] = draw_cycles,       [COMMAND_ROOTS] = draw_spectra,
    [COMMAND_SIMULATE] = draw_simulation, [COMMAND_SWEEP] = draw_ensemble};

typedef struct {
    const hk_result *result;
    const char *path, *script_path;
} order;

static image_format format_of(job *job, const char *path)
{
    static const char *const EXTENSIONS[] = {
        [IMAGE_PNG] = ".png", [IMAGE_SVG] = ".svg", [IMAGE_PDF] = ".pdf"};
    for (image_format format = 0; format < COUNT_OF(EXTENSIONS) && path; format++)
        if (has_extension(path, EXTENSIONS[format]))
            return format;
    job_fail(job, HK_BAD_INPUT, "the name of a figure must end in .png, .svg or .pdf");
}

static void plot(job *job, void *data)
{
    const order *order = data;
    arena *arena = arena_open(job);
    image_format format = format_of(job, order->path);
    check_writable(arena, order->path);
    if (order->script_path)
        check_writable(arena, order->script_path);
    require_gnuplot(arena);
    const hk_result *result = order->result;
    if (!result)
        return;
    if (!result->has_figure)
        job_fail(job, HK_BAD_INPUT,
                 "this result holds no figure; run its command with the option \"figure\" set to "
                 "\"usual\"");
    figure figure = figure_new(arena, result->model);
    DRAWINGS[result->command](&figure, result->view);
    text script = figure_script(&figure, format);
    if (order->script_path)
        save_file(arena, order->script_path, script.bytes, script.size);
    text image = run_gnuplot(arena, &script);
    save_file(arena, order->path, image.bytes, image.size);
}

hk_status hk_result_plot(const hk_result *result, const char *path, const char *script_path,
                         hk_error *error)
{
    return job_run(plot, &(order){result, path, script_path}, error);
}
