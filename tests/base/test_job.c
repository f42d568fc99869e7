#include "support/support.h"

#include "base/arena.h"

static void ask_for_too_much(job *job, __attribute__((unused)) void *data)
{
    arena *arena = arena_open(job);
    NEW(arena, double, 100)[99] = 1;
    NEW(arena, double, SIZE_MAX / 2)[0] = 1;
}

TEST(running_out_of_memory_is_a_status)
{
    hk_error error;
    assert_int_equal(job_run(ask_for_too_much, NULL, &error), HK_NO_MEMORY);
    assert_contains(error.message, "memory");
}

static bool refuse_to_go_on(void *calls, __attribute__((unused)) double share)
{
    ++*(int *)calls;
    return false;
}

TEST(long_work_can_be_cancelled)
{
    int calls = 0;
    hk_options *options = options_from("--vary k=0:9");
    hk_options_on_progress(options, refuse_to_go_on, &calls);
    outcome done = attempt_with(hk_analyze, "x' = -k x(t - 100)\nk = 1", options);
    assert_int_equal(done.status, HK_CANCELLED);
    assert_null(done.result);
    assert_int_equal(calls, 1);
}

RUN_TESTS(CASE(running_out_of_memory_is_a_status), CASE(long_work_can_be_cancelled))
