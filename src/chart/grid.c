#include "chart/grid.h"

#include "base/parallel.h"
#include "spectrum/modes.h"

typedef struct {
    const lattice *lattice;
    raster raster;
    scan_lines rows;   /* lines along x that are on the start's sheet */
    size_t *crossings; /* by column */
} grid_plan;

typedef struct {
    const grid_plan *plan;
    study study; /* along y, with tapes of its own */
} worker;

static void *prepare(arena *arena, void *shared)
{
    worker *own = NEW(arena, worker, 1);
    own->plan = shared;
    const study *pattern = own->plan->lattice->studies[1];
    const variation varied[2] = {{.parameter = pattern->dynamics->free[0]},
                                 {.parameter = pattern->dynamics->free[1]}};
    own->study = (study){.arena = arena,
                         .dynamics = dynamics_new(arena, pattern->dynamics->model, varied, 2),
                         .ranges = {pattern->ranges[0], pattern->ranges[1]}};
    own->study.steady = steady_new(own->study.dynamics, own->study.ranges);
    return own;
}

static int cell_value(hk_stability stability, long unstable)
{
    return stability == HK_MARGINAL ? COUNT_MARGINAL : (int)unstable;
}

static int counted_directly(arena *scratch, const study *study, const line *column, double y)
{
    const double *guess = sheet_point(scratch, column, y);
    equilibrium there;
    if (!guess || !equilibrium_beside(scratch, study->steady,
                                      turned_point(scratch, study->steady->n, guess), &there))
        return HK_COUNT_ABSENT;
    verdict found = stability_at(study->steady, there);
    return cell_value(found.stability, found.count.unstable);
}

static size_t fill_from(arena *scratch, const study *study, const line *column, size_t rows,
                        int *counts)
{
    const survey *found = survey_branch(scratch, study, column->branch, false);
    hk_interval range = study->ranges[0];
    double spacing = (range.high - range.low) / (double)(rows - 1),
           blur = 1e-10 * (range.high - range.low);
    for (size_t k = 0; k < found->public.stretch_count; k++) {
        const hk_stretch *stretch = found->public.stretches[k];
        double middle = found->stretch_middles.items[k];
        if (middle < column->sheet.low || middle > column->sheet.high ||
            stretch->stability == HK_UNKNOWN)
            continue;
        double low = larger(stretch->range.low, column->sheet_values.low),
               high = lesser(stretch->range.high, column->sheet_values.high);
        for (size_t j = (size_t)larger(ceil((low + blur - range.low) / spacing), 0);
             j < rows && grid_value(range, j, rows) < high - blur; j++)
            counts[j] = counts[j] == HK_COUNT_ABSENT
                            ? cell_value(stretch->stability, stretch->unstable)
                            : counts[j];
    }
    /* What is left lies on an edge, on a curve, or where the roots could not be followed. */
    for (size_t j = 0; j < rows; j++) {
        double y = grid_value(range, j, rows);
        if (counts[j] == HK_COUNT_ABSENT && y >= column->sheet_values.low &&
            y <= column->sheet_values.high)
            counts[j] = counted_directly(scratch, study, column, y);
    }
    return found->public.hopf_count;
}

static void fill_column(void *data, size_t i)
{
    const worker *own = data;
    const grid_plan *plan = own->plan;
    size_t rows = plan->raster.size[1];
    int *counts = plan->raster.counts + i * rows;
    for (size_t j = 0; j < rows; j++)
        counts[j] = HK_COUNT_ABSENT;
    arena *scratch = arena_open(own->study.arena->job);
    interval_list covered = {0};
    FOR_EACH (row, plan->rows) {
        bool is_covered = false;
        FOR_EACH (values, covered)
            is_covered |= row->level >= values->low && row->level <= values->high;
        const double *u =
            is_covered ? NULL
                       : sheet_point(scratch, row,
                                     grid_value(own->study.ranges[1], i, plan->raster.size[0]));
        line column;
        if (!u || !line_through(scratch, &own->study, 1, plan->lattice->hulls[1], u, &column))
            continue;
        PUSH(scratch, covered, column.sheet_values);
        size_t crossings = fill_from(scratch, &own->study, &column, rows, counts);
        plan->crossings[i] = crossings > plan->crossings[i] ? crossings : plan->crossings[i];
    }
    arena_close(scratch);
}

/* Where the sheet ends inside the window, a column may meet it only between the lattice's rows, so
 * each row of the grid gets a line too. */
static scan_lines rows_on_sheet(const lattice *lattice, size_t count)
{
    const study *study = lattice->studies[0];
    scan_lines rows = {0};
    bool ends_inside = false;
    FOR_EACH (next, lattice->lines) {
        hk_interval range = study->ranges[next->axis], values = next->sheet_values;
        ends_inside |= values.low > range.low || values.high < range.high;
        if (next->axis == 0 && values.low <= values.high)
            PUSH(study->arena, rows, *next);
    }
    for (size_t j = 0; j < count && ends_inside; j++) {
        hk_interval covered = {INFINITY, -INFINITY};
        FOR_EACH (column, lattice->lines) {
            bool is_new = column->axis == 1 &&
                          !(column->level >= covered.low && column->level <= covered.high);
            const double *u =
                is_new ? sheet_point(study->arena, column, grid_value(study->ranges[1], j, count))
                       : NULL;
            line row;
            if (u && line_through(study->arena, study, 0, lattice->hulls[0], u, &row)) {
                PUSH(study->arena, rows, row);
                covered = row.sheet_values;
            }
        }
    }
    return rows;
}

static void mend_column(curve_set *set, scan_lines rows, double x)
{
    const study *study = set->lattice->studies[1];
    FOR_EACH (row, rows) {
        const double *u = sheet_point(study->arena, row, x);
        line column;
        if (u && line_through(study->arena, study, 1, set->lattice->hulls[1], u, &column)) {
            add_curves_across(set, &column);
            return;
        }
    }
}

raster count_on_grid(arena *arena, curve_set *set, const size_t size[2], size_t threads)
{
    const study *study = set->lattice->studies[0];
    grid_plan plan = {set->lattice,
                      {{size[0], size[1]}, NEW(arena, int, size[0] * size[1])},
                      rows_on_sheet(set->lattice, size[1]),
                      NEW(study->arena, size_t, size[0])};
    run_in_parallel(arena->job, (parallel_task){prepare, fill_column, &plan, size[0], threads});
    for (size_t i = 0; i < size[0]; i++) {
        double x = grid_value(study->ranges[0], i, size[0]);
        if (plan.crossings[i] > crossings_at(set, x))
            mend_column(set, plan.rows, x);
    }
    return plan.raster;
}
