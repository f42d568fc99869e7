#include "integrate/space.h"

#include "base/numbers.h"

#include <fftw3.h>
#include <string.h>

/* Up to this size a product with a matrix, eight lanes at a time, is faster than FFTW. */
enum { LARGEST_DENSE = 65 };

typedef struct transform {
    fftw_plan plan;
} transform;

static void destroy_plan(void *data)
{
    fftw_destroy_plan(((transform *)data)->plan);
}

/* In place on `work`; the sine transform leaves out both ends. */
static transform *plan_for(arena *arena, const space *space, bool is_sine)
{
    transform *made = NEW(arena, transform, 1);
    int length = (int)space->size - (is_sine ? 2 : 0);
    double *start = (double *)(space->work + is_sine);
    fftw_r2r_kind kind = is_sine ? FFTW_RODFT00 : FFTW_REDFT00;
    arena_on_clear(arena, destroy_plan, made);
    fftw_make_planner_thread_safe();
    made->plan = fftw_plan_many_r2r(1, &length, LANES, start, NULL, LANES, 1, start, NULL, LANES, 1,
                                    &kind, FFTW_ESTIMATE);
    return made;
}

space *space_new(arena *arena, size_t size, bool has_sines)
{
    space *made = NEW(arena, space, 1);
    *made = (space){
        .size = size, .work = lanes_new(arena, size), .ramp_alias = NEW(arena, double, size)};
    size_t cells = size - 1;
    for (size_t sine = 0; sine <= has_sines && size > 1; sine++) {
        if (size > LARGEST_DENSE) {
            made->fast[sine] = plan_for(arena, made, sine);
            continue;
        }
        double period[2 * LARGEST_DENSE] = {0};
        for (size_t k = 0; k < 2 * cells; k++)
            period[k] = sine ? (k % cells ? sin(PI * (double)k / (double)cells) : 0)
                             : cos(PI * (double)k / (double)cells);
        made->waves[sine] = NEW(arena, double, size *size);
        for (size_t k = 0; k < size; k++)
            for (size_t j = 0; j < size; j++)
                made->waves[sine][j + k * size] = period[k * j & (2 * cells - 1)];
    }
    for (size_t k = 1; k < cells && has_sines; k++)
        made->ramp_alias[k] =
            2 / (PI * (double)k) - 1 / ((double)cells * tan(PI * (double)k / (2 * (double)cells)));
    return made;
}

/* out_j = sum of in_k wave(k j pi / cells). Mirror-image points share their even and odd sums. */
VECTORISED static void dense_sum(const space *space, bool is_sine, const lanes *in, lanes *out)
{
    size_t cells = space->size - 1;
    for (size_t j = 0; j <= cells / 2; j++) {
        const double *wave = space->waves[is_sine] + j * space->size;
        lanes even = in[cells] * wave[cells], odd = {0};
        for (size_t k = 0; k < cells; k += 2) {
            even += in[k] * wave[k];
            odd += in[k + 1] * wave[k + 1];
        }
        out[j] = even + odd;
        out[cells - j] = is_sine ? odd - even : even - odd;
    }
}

static void wave_sum(const space *space, bool is_sine, const lanes *in, lanes *out)
{
    size_t cells = space->size - 1;
    if (space->waves[is_sine]) {
        dense_sum(space, is_sine, in, out);
        return;
    }
    /* FFTW doubles the inner terms. */
    for (size_t k = 0; k <= cells; k++)
        space->work[k] = in[k] * (k > 0 && k < cells ? 0.5 : !is_sine);
    fftw_execute(space->fast[is_sine]->plan);
    memmove(out, space->work, space->size * sizeof(lanes));
}

void space_to_grid(const space *space, bool is_sine, const lanes *modes, lanes *values)
{
    wave_sum(space, is_sine, modes, values);
}

/* The trapezoidal rule. A function that does not vanish at the ends has sine coefficients that fall
 * only like 1/k; that part is a straight line, whose coefficients are put in exactly. */
VECTORISED double space_to_modes(const space *space, bool is_sine, const lanes *values,
                                 lanes *modes)
{
    size_t cells = space->size - 1;
    for (size_t j = 0; j <= cells; j++)
        space->work[j] = values[j] * ((j == 0 || j == cells ? 1 : 2) / (double)cells);
    wave_sum(space, is_sine, space->work, modes);
    modes[0] /= 2;
    modes[cells] /= 2;
    for (size_t k = 1; k < cells && is_sine; k++)
        modes[k] +=
            (k % 2 ? values[0] + values[cells] : values[0] - values[cells]) * space->ramp_alias[k];
    double aliasing = 0;
    for (size_t k = cells - 2; k <= cells - is_sine; k++) {
        double ends = values[0][LANES - 1] + (k % 2 ? 1 : -1) * values[cells][LANES - 1];
        aliasing = larger(aliasing,
                          fabs(modes[k][LANES - 1] - (is_sine ? 2 * ends / (PI * (double)k) : 0)));
    }
    return aliasing;
}

double series_at(const double *coefficients, size_t size, bool is_sine, double share)
{
    if (is_sine && (share == 0 || share == 1))
        return 0;
    cplx step = turn(PI * share), wave = 1;
    double sum = 0;
    for (size_t k = 0; k < size; k++, wave *= step)
        sum += coefficients[k] * (is_sine ? cimag(wave) : creal(wave));
    return sum;
}
