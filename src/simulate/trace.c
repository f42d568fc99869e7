#include "simulate/trace.h"

#include <string.h>

enum { MAP_ROWS = 800, CURVE_ROWS = 32000, FIRST_ROWS = 1000, MOST_VALUES = 2000000 };

trace *trace_new(arena *arena, const integrator *run, double delay, size_t points)
{
    bool is_map = points == MAP_POINTS;
    trace *made = NEW(arena, trace, 1);
    size_t width = 1 + run->solver->n * points * (delay > 0 ? 2 : 1);
    size_t rows = is_map ? MAP_ROWS : CURVE_ROWS;
    while (rows > FIRST_ROWS && rows * width > MOST_VALUES)
        rows /= 2;
    /* It starts finer than the whole run allows, so that a run that stops early is still drawn
     * well. */
    *made = (trace){points,
                    width,
                    0,
                    rows + 1,
                    delay,
                    run->end / (double)rows / (is_map ? 4 : 16),
                    {run->setting.left_end, run->setting.left_end + run->setting.length},
                    NEW(arena, double, (rows + 1) * width)};
    return made;
}

static void drop_every_other(trace *t)
{
    t->count = (t->count + 1) / 2;
    t->spacing *= 2;
    for (size_t k = 1; k < t->count; k++)
        memcpy(t->rows + k * t->width, t->rows + 2 * k * t->width, t->width * sizeof(double));
}

void trace_follow(trace *t, integrator *run)
{
    while ((double)t->count * t->spacing <= run->time * (1 + 4 * EPSILON)) {
        if (t->count == t->capacity) {
            drop_every_other(t);
            continue;
        }
        double *row = t->rows + t->count * t->width;
        row[0] = (double)t->count++ * t->spacing;
        integrator_read(run, row[0], t->points, row + 1);
        if (t->delay > 0)
            integrator_read(run, row[0] - t->delay, t->points, row + 1 + (t->width - 1) / 2);
    }
}
