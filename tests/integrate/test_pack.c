#include "support/support.h"

#include "integrate/history.h"
#include "integrate/pack.h"

typedef struct {
    const char *model;
    hk_interval range; /* of the parameter p */
    double end;
    size_t stiff_runs, failed_runs;
} trial;

static void assert_same_run(const integrator *packed, const integrator *alone)
{
    assert_int_equal(packed->steps, alone->steps);
    assert_true(packed->time == alone->time);
    assert_memory_equal(packed->solver->state, alone->solver->state,
                        alone->solver->n * sizeof(double));
    assert_string_equal(packed->failure ? packed->failure : "",
                        alone->failure ? alone->failure : "");
}

static void compare_with_lone_runs(job *job, void *data)
{
    trial *t = data;
    arena *arena = arena_open(job);
    const model *model =
        model_read(arena, source_decode(arena, "m", t->model, strlen(t->model)), (source_list){0});
    dynamics *d = dynamics_new(arena, model, model->variations.items, 1);
    const expr *histories = histories_near(arena, d, NULL);
    pack *pack = pack_new(arena, radau_new(arena), d);
    integrator *runs[2][LANES];
    for (size_t k = 0; k < 2 * (size_t)LANES; k++)
        runs[k / LANES][k % LANES] =
            integrator_new(arena, d, (double[]){grid_value(t->range, k % LANES, LANES), 0},
                           histories, t->end, 1e-8);
    for (size_t lane = 0; lane < LANES; lane++)
        pack_seat(pack, lane, runs[0][lane]);
    for (unsigned busy = EVERY_LANE; busy;) {
        pack_advance(pack);
        FOR_BITS (lane, busy)
            if (runs[0][lane]->failure || runs[0][lane]->time >= t->end) {
                pack_seat(pack, lane, NULL);
                busy &= ~(1U << lane);
            }
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        integrator *alone = runs[1][lane];
        while (alone->time < t->end && integrator_advance(alone))
            continue;
        assert_same_run(runs[0][lane], alone);
        t->stiff_runs += alone->stiff_steps > 0;
        t->failed_runs += alone->failure != NULL;
    }
}

static trial compared(const char *model, hk_interval range, double end)
{
    trial t = {format("%s\np = 1\nvary p in [0, 1]", model), range, end, 0, 0};
    hk_error error;
    if (job_run(compare_with_lone_runs, &t, &error) != HK_OK)
        fail_msg("%s", error.message);
    return t;
}

/* In chaos, so that one differing bit would show. */
TEST(a_lane_does_the_arithmetic_of_a_lone_run)
{
    compared("x' = 2x(t - p)/(1 + x(t - p)^10) - x\nhistory x = 0.5", (hk_interval){1.6, 2.2}, 200);
    compared("x' = -y - z; y' = x + 0.2y; z' = 0.2 + z (x - p)\nstart x = 1, y = 1, z = 0.1",
             (hk_interval){4, 6}, 100);
}

TEST(also_with_steps_longer_than_the_delay_and_with_functions_and_forcing)
{
    compared("x' = y; y' = -sin(x(t - p)) - 0.1y(t - 1) + exp(-p) cos(t) + heav(t - 7)\n"
             "history x = cos(t), y = 0\nstart y = 1",
             (hk_interval){0, 0.3}, 40);
}

TEST(stiff_and_failing_runs_leave_the_others_alone)
{
    trial t =
        compared("x' = -10^p (x - cos(t)) - x(t - 1)\nhistory x = 0", (hk_interval){-1, 5}, 10);
    assert_in_range(t.stiff_runs, 1, LANES - 3);
    t = compared("x' = p + x^2\nstart x = 0", (hk_interval){-1, 1}, 20);
    assert_int_equal(t.failed_runs, LANES / 2);
    t = compared("x' = -1; y' = sqrt(x + p)\nstart x = 0, y = 0", (hk_interval){1, 8}, 4.5);
    assert_int_equal(t.failed_runs, LANES / 2);
}

RUN_TESTS(CASE(a_lane_does_the_arithmetic_of_a_lone_run),
          CASE(also_with_steps_longer_than_the_delay_and_with_functions_and_forcing),
          CASE(stiff_and_failing_runs_leave_the_others_alone))
