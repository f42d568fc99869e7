/* The order of convergence, with fixed steps, on problems with a planted solution. */
#include "support/support.h"

#include "integrate/integrator.h"

typedef struct {
    const char *model;
    bool is_stiff;
    double step, error;
} experiment;

/* The largest distance from sin(t) at the left end, between the steps' ends too. */
static void measure(job *job, void *data)
{
    experiment *e = data;
    arena *arena = arena_open(job);
    const model *model =
        model_read(arena, source_decode(arena, "m", e->model, strlen(e->model)), (source_list){0});
    dynamics *d = dynamics_new(arena, model, NULL, 0);
    expr history = dynamics_import(d, model->states.items[0].history);
    integrator *run = integrator_new(arena, d, d->present, &history, 96, 1e-13);
    run->fixed_step = e->step;
    run->solver->is_stiff |= e->is_stiff;
    run->breaks.ahead.count = run->breaks.delays.count = 0; /* the planted solution is smooth */
    breaks_pass(&run->breaks, 0);
    while (run->time < run->end) {
        assert_true(integrator_advance(run));
        for (int k = 0; k < 10; k++) {
            double time = run->time - e->step * k / 10, value = 0;
            integrator_read(run, time, 1, &value);
            e->error = larger(e->error, fabs(value - sin(time)));
        }
    }
}

static void assert_ninth_order(const char *model, bool is_stiff)
{
    experiment coarse = {model, is_stiff, 3, 0}, fine = {model, is_stiff, 1.5, 0};
    assert_int_equal(job_run(measure, &coarse, NULL), HK_OK);
    assert_int_equal(job_run(measure, &fine, NULL), HK_OK);
    assert_close(log2(coarse.error / fine.error), 9, 0.04);
}

TEST(fixed_point_iteration_has_order_nine)
{
    assert_ninth_order("x' = cos(t) - 0.2(x(t - 3.7) - sin(t - 3.7))\nhistory x = sin(t)", false);
}

TEST(so_it_has_with_steps_longer_than_the_delay)
{
    assert_ninth_order("x' = cos(t) - 0.2(x(t - 0.3) - sin(t - 0.3))\nhistory x = sin(t)", false);
}

TEST(newtons_iteration_has_order_nine_when_stiff)
{
    assert_ninth_order(
        "x' = cos(t) - 1e6(x - sin(t)) + 0.5(x(t - 3.7) - sin(t - 3.7))\nhistory x = sin(t)", true);
}

TEST(reaction_diffusion_has_order_nine)
{
    assert_ninth_order("domain x in [0, pi] neumann\nu' = laplace(u) + (cos(t) + 4sin(t))cos(2x) - "
                       "0.2(u(t - 3.7) - sin(t - 3.7)cos(2x))\nhistory u = sin(t)cos(2x)",
                       true);
}

RUN_TESTS(CASE(fixed_point_iteration_has_order_nine),
          CASE(so_it_has_with_steps_longer_than_the_delay),
          CASE(newtons_iteration_has_order_nine_when_stiff),
          CASE(reaction_diffusion_has_order_nine))
