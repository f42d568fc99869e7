#include "chart/chart.h"

#include "analyze/analyze.h"
#include "chart/points.h"
#include "chart/regions.h"

enum { MOST_GRID_SIDE = 20000, MOST_GRID_CELLS = 25000000 };

static void add_grid(const request *request, curve_set *set, const size_t size[2],
                     hk_stability_chart *made)
{
    raster grid = count_on_grid(request->kept, set, size, request_threads(request));
    for (size_t k = 0; k < size[0] * size[1]; k++) {
        grid.counts[k] = grid.counts[k] == COUNT_MARGINAL ? 0 : grid.counts[k];
        if (grid.counts[k] == HK_COUNT_UNKNOWN && !set->undecided)
            set->undecided = "the roots could not be counted in some cells of the grid; examine "
                             "them with `roots`";
    }
    made->grid = grid.counts;
    made->grid_size[0] = size[0];
    made->grid_size[1] = size[1];
}

const chart *chart_of(const request *request, const variation varied[2], const double *near,
                      bool is_for_figure)
{
    size_t grid_size[2] = {0, 0};
    if (has_option(request, OPTION_GRID))
        size_option(request, OPTION_GRID, (size_t[]){2, 2},
                    (size_t[]){MOST_GRID_SIDE, MOST_GRID_SIDE}, grid_size);
    if (grid_size[0] * grid_size[1] > MOST_GRID_CELLS)
        refuse_option(request, OPTION_GRID, "that is more than the limit of 25 million cells");
    arena *arena = arena_open(request->job), *kept = request->kept;
    study *along_x = study_new(arena, request, varied, 2);
    const study *studies[2] = {
        along_x, study_new(arena, request, (const variation[]){varied[1], varied[0]}, 2)};
    along_x->near = near;
    equilibrium_list found = present_equilibria(along_x);
    if (found.count == 0 || found.items[0].is_in_continuum)
        job_fail(request->job, HK_UNDECIDED, "%s",
                 found.count ? NOT_ISOLATED
                             : "no equilibrium was found at the present parameter values; choose "
                               "others to start from, with --set");
    put_stable_first(along_x, found);
    if (found.count > 1 && kind_of_state(along_x->steady->n, found.items[1].u) ==
                               kind_of_state(along_x->steady->n, found.items[0].u))
        add_note(request, "the model has several equilibria; choose another to chart with --near");

    size_t n = along_x->steady->n, side = n > 10          ? (is_for_figure ? 60 : 16)
                                          : is_for_figure ? 480
                                                          : 48;
    lattice lattice = lattice_from(studies, found.items, n > 10 ? 5 : 13);
    curve_set set = find_curves(kept, &lattice);
    chart *made = NEW(kept, chart, 1);
    hk_stability_chart *public = &made->public;
    made->raster = count_on_grid(kept, &set, (size_t[]){side, side}, request_threads(request));
    if (grid_size[0])
        add_grid(request, &set, grid_size, public);
    for (size_t axis = 0; axis < 2; axis++) {
        public->parameters[axis] =
            request->model->parameters.items[varied[axis].parameter].label.name;
        public->window[axis] = varied[axis].range;
    }
    public->state = COPY(kept, double, found.items[0].u, n);
    const hk_curve **curves = NEW(kept, const hk_curve *, set.curves.count);
    for (size_t k = 0; k < set.curves.count; k++)
        curves[k] = set.curves.items[k].public;
    public->curves = curves;
    public->curve_count = set.curves.count;
    special_list points = find_special_points(&set);
    public->points = points.items;
    public->point_count = points.count;
    region_list regions = find_regions(kept, made->raster, public->window);
    public->regions = regions.items;
    public->region_count = regions.count;
    public->undecided = set.undecided;
    flag_undecided(request, public->state, set.undecided);
    return made;
}

static const void *run_chart(request *request)
{
    variation_list varied = request_variations(request);
    if (varied.count != 2)
        job_fail(request->job, HK_BAD_INPUT,
                 "a chart needs two ranges, not %zu: --vary P=LO:HI --vary Q=LO:HI", varied.count);
    return chart_of(request, varied.items, request_near(request), wants_figure(request));
}

hk_status hk_chart(const hk_model *model, const hk_options *options, hk_result **result,
                   hk_error *error)
{
    return run_command(COMMAND_CHART, run_chart, model, options, result, error);
}

const hk_stability_chart *hk_result_chart(const hk_result *result)
{
    return view_of(result, COMMAND_CHART);
}
