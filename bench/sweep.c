/* Times the standard sweep against `simulate` in a loop, as the best of several rounds. It fails
 * unless the two agree. */
#include "../cli/clock.h"

#include <cblas.h>
#include <hopfkit/hopfkit.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MEMBERS = 4096, RUNS = 5 };

static hk_result *run(hk_command_fn *command, const hk_model *model, const char *const *pairs)
{
    hk_error error = {""};
    hk_result *result = NULL;
    hk_options *options = hk_options_new();
    bool is_fine = true;
    for (; *pairs && is_fine; pairs += 2)
        is_fine = hk_options_add(options, pairs[0], pairs[1], &error) == HK_OK;
    if (!is_fine || command(model, options, &result, &error) != HK_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
    hk_options_free(options);
    return result;
}

static hk_result *sweep(const hk_model *model, const char *threads)
{
    return run(hk_sweep, model,
               (const char *[]){"vary", "tau=0.2:2", "grid", "4096", "until", "200", "threads",
                                threads, NULL});
}

static double time_sweep(const hk_model *model, const char *threads)
{
    double start = now();
    hk_result_free(sweep(model, threads));
    return now() - start;
}

/* Each run must end within the extremes that the sweep found for it; NaN if one does not. */
static double time_loop(const hk_model *model, const hk_ensemble *swept, const char *every)
{
    double start = now();
    bool agrees = swept->member_count == MEMBERS;
    for (size_t k = 0; k < swept->member_count; k++) {
        const hk_member *member = swept->members[k];
        char setting[64];
        snprintf(setting, sizeof setting, "tau=%.17g", member->values[0]);
        hk_result *result =
            run(hk_simulate, model,
                (const char *[]){"set", setting, "until", "200", "every", every, NULL});
        const hk_trajectory *t = hk_result_trajectory(result);
        double last = t->values[t->row_count - 1];
        agrees &= last >= member->min[0] - 1e-12 && last <= member->max[0] + 1e-12;
        hk_result_free(result);
    }
    return agrees ? now() - start : NAN;
}

int main(void)
{
    static const char *const JOBS[] = {"sweep, one thread", "sweep, two threads",
                                       "simulate, with its usual 1001 rows",
                                       "simulate, with the last row alone"};
    openblas_set_num_threads(1);
    hk_model *model = NULL;
    if (hk_model_load(EXAMPLES "/mackey-glass.dde", &model, NULL) != HK_OK)
        return 1;
    hk_result *swept = sweep(model, "1");
    const hk_ensemble *members = hk_result_ensemble(swept);
    double best[] = {INFINITY, INFINITY, INFINITY, INFINITY};
    /* The period at tau = 1, which this member all but has, is known from collocation. */
    bool is_right = fabs(members->members[1820]->period - 3.1165444129) < 1e-7;
    for (int round = 0; round < RUNS && is_right; round++) {
        const double seconds[] = {time_sweep(model, "1"), time_sweep(model, "2"),
                                  time_loop(model, members, "0.2"),
                                  time_loop(model, members, "200")};
        for (size_t k = 0; k < sizeof best / sizeof *best; k++) {
            is_right &= !isnan(seconds[k]);
            best[k] = fmin(best[k], seconds[k]);
        }
    }
    for (size_t k = 0; k < sizeof best / sizeof *best && is_right; k++)
        printf("%-36s %7.1f ms %6.2f times as %s\n", JOBS[k], 1e3 * best[k],
               k < 2 ? best[0] / best[k] : best[k] / best[0], k < 2 ? "fast" : "slow");
    if (!is_right)
        fputs("the sweep is wrong\n", stderr);
    hk_result_free(swept);
    hk_model_free(model);
    return !is_right;
}
