/* Times the standard jobs in the library. Prints "job seconds" for each, the best of many runs,
 * then the error if it is a simulation. It fails if a result is wrong. */
#include "../cli/clock.h"

#include <cblas.h>
#include <hopfkit/hopfkit.h>
#include <math.h>
#include <stdio.h>

/* Each check returns how many units of work the result stands for, or 0 if it is wrong. */
static double check_hopf(const hk_result *result)
{
    const hk_hopf *hopf = hk_result_analysis(result)->branches[0]->hopf[0];
    return fabs(hopf->value - 2.061629324) < 1e-9 && fabs(hopf->l1 - 0.000437034666) < 1e-12;
}

static double check_roots(const hk_result *result)
{
    const hk_spectrum *spectrum = hk_result_spectra(result)->equilibria[0];
    return spectrum->unstable == 0 && spectrum->root_count >= 2 &&
           fabs(spectrum->roots[0]->lambda.re + 0.01009932) < 1e-8;
}

static double last_value(const hk_result *result, size_t states)
{
    const hk_trajectory *t = hk_result_trajectory(result);
    return t->values[(t->row_count - 1) * states * t->point_count];
}

static double error_of(const hk_result *result)
{
    return hk_result_trajectory(result)->positions ? fabs(last_value(result, 2) - 17.12942336)
                                                   : fabs(last_value(result, 1) - 1.152948);
}

static double check_blood_cells(const hk_result *result)
{
    return error_of(result) <= 5e-5;
}

static double check_epidemic(const hk_result *result)
{
    return error_of(result) <= 3e-4;
}

/* The first column of the grid has two unstable roots from tau2 = 3.82289 on. */
static double check_cells(const hk_result *result)
{
    const hk_stability_chart *chart = hk_result_chart(result);
    return chart->grid[238] == 0 && chart->grid[239] == 2
               ? (double)(chart->grid_size[0] * chart->grid_size[1])
               : 0;
}

static double check_curve(const hk_result *result)
{
    const hk_stability_chart *chart = hk_result_chart(result);
    const hk_curve *curve = chart->curves[0];
    double edge = fmin(curve->points[0]->y, curve->points[curve->point_count - 1]->y);
    return chart->curve_count == 1 && fabs(edge - 3.822890989) < 1e-8 ? (double)curve->point_count
                                                                      : 0;
}

static double check_orbits(const hk_result *result)
{
    const hk_cycle_branch *branch = hk_result_cycles(result)->branches[0];
    const hk_orbit *last = branch->orbits[branch->orbit_count - 1];
    return fabs(last->period - 3.1165444129) < 1e-6 && last->stability == HK_STABLE
               ? (double)branch->orbit_count
               : 0;
}

static const struct {
    const char *name, *model;
    hk_command_fn *command;
    const char *options[11];
    double (*check)(const hk_result *result);
} JOBS[] = {
    {"analyze",
     "ratio-dependent",
     hk_analyze,
     {"vary", "tau=0.1:3", "near", "N=7.5,P=15"},
     check_hopf},
    {"roots", "ratio-dependent", hk_roots, {"near", "N=7.5,P=15"}, check_roots},
    {"chart-cell",
     "migration-predator-prey",
     hk_chart,
     {"vary", "tau1=0:8,tau2=0:8", "grid", "500x500"},
     check_cells},
    {"chart-curve-point",
     "migration-predator-prey",
     hk_chart,
     {"vary", "tau1=0:8,tau2=0:8"},
     check_curve},
    {"orbit",
     "mackey-glass",
     hk_cycles,
     {"vary", "tau=0:1", "hopf", "1", "mesh", "40x4"},
     check_orbits},
    {"simulate",
     "mackey-glass",
     hk_simulate,
     {"until", "10000", "every", "100", "tol", "1e-6"},
     check_blood_cells},
    {"simulate-diffusion",
     "diffusive-epidemic",
     hk_simulate,
     {"until", "100", "every", "10", "tol", "1e-6", "points", "201"},
     check_epidemic},
};

static bool time_job(size_t job)
{
    char path[1024];
    snprintf(path, sizeof path, "%s/%s.dde", EXAMPLES, JOBS[job].model);
    hk_error error = {"the result is wrong"};
    hk_model *model = NULL;
    hk_options *options = hk_options_new();
    bool is_right = hk_model_load(path, &model, &error) == HK_OK;
    for (const char *const *option = JOBS[job].options; *option && is_right; option += 2)
        is_right = hk_options_add(options, option[0], option[1], &error) == HK_OK;
    double best = INFINITY, miss = NAN, begun = now();
    while (is_right && (best == INFINITY || now() - begun < 1)) {
        hk_result *result = NULL;
        double start = now();
        hk_status status = JOBS[job].command(model, options, &result, &error);
        double seconds = now() - start, units = status == HK_OK ? JOBS[job].check(result) : 0;
        is_right = units > 0;
        best = fmin(best, seconds / units);
        miss = is_right && hk_result_trajectory(result) ? error_of(result) : NAN;
        hk_result_free(result);
    }
    if (is_right)
        printf(isnan(miss) ? "%s %.6g\n" : "%s %.6g %.3g\n", JOBS[job].name, best, miss);
    else
        fprintf(stderr, "%s is wrong. %s\n", JOBS[job].name, error.message);
    hk_options_free(options);
    hk_model_free(model);
    return is_right;
}

int main(void)
{
    openblas_set_num_threads(1);
    bool are_right = true;
    for (size_t job = 0; job < sizeof JOBS / sizeof *JOBS; job++)
        are_right &= time_job(job);
    return !are_right;
}
