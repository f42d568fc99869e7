/* The order, streaming and storing of members. */
#include "support/support.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#define LINE "--vary tau=0.2:2 --grid 37 --until 150"

static const char *csv_of(const char *options)
{
    return written(succeed(hk_sweep, "@mackey-glass", options), HK_CSV);
}

static const char *with_file(const char *options, const char *name)
{
    return format("%s --output %s", options, scratch_path(name));
}

TEST(members_come_in_grid_order_whatever_the_threads)
{
    const char *plane = "--vary tau=1:2 --vary beta=1.5:2.5 --grid 3x5 --until 100";
    const hk_ensemble *e = hk_result_ensemble(succeed(hk_sweep, "@mackey-glass", plane));
    assert_int_equal(e->member_count, 15);
    assert_true(e->members[6]->values[0] == 1.5 && e->members[6]->values[1] == 1.75);
    assert_true(e->members[14]->values[0] == 2 && e->members[14]->values[1] == 2.5);
    const char *alone = csv_of(LINE " --threads 1");
    assert_string_equal(csv_of(LINE " --threads 2"), alone);
    assert_string_equal(csv_of(LINE " --threads 5"), alone);
    assert_string_equal(csv_of(LINE " --threads 40"), alone);
}

/* The first member is far slower than the rest, which then fill the ring of results and must wait.
 */
TEST(a_slow_member_holds_no_row_out_of_order)
{
    const char *model = "x' = -x + cos(t) + heav(-p) cos(300t)\np = 1\nstart x = 0",
               *options = "--vary p=0:1 --grid 1500 --until 20 --tol 1e-4 --threads";
    assert_string_equal(written(succeed(hk_sweep, model, format("%s 2", options)), HK_CSV),
                        written(succeed(hk_sweep, model, format("%s 1", options)), HK_CSV));
}

TEST(a_chaotic_member_is_the_very_run_of_simulate)
{
    const hk_member *m =
        hk_result_ensemble(succeed(hk_sweep, "@mackey-glass",
                                   "--vary tau=1.75:2 --grid 9 --until 600 --threads 1"))
            ->members[8];
    const hk_trajectory *t = hk_result_trajectory(
        succeed(hk_simulate, "@mackey-glass", "--set tau=2 --until 600 --every 0.01"));
    double low = INFINITY;
    for (size_t row = t->row_count / 2; row < t->row_count; row++)
        low = fmin(low, t->values[row]);
    assert_true(m->min[0] <= low);
    assert_close(m->min[0], low, 1e-4);
}

static bool append_to(void *data, const char *bytes, size_t size)
{
    strncat(data, bytes, size);
    return true;
}

TEST(streamed_rows_are_not_kept)
{
    char *streamed = scratch(1 << 16);
    hk_options *options = options_from(LINE);
    hk_options_stream(options, append_to, streamed);
    outcome run = attempt_with(hk_sweep, "@mackey-glass", options);
    assert_int_equal(hk_result_ensemble(run.result)->member_count, 0);
    assert_int_equal(hk_result_ensemble(run.result)->done_count, 37);
    assert_string_equal(written(run.result, HK_CSV), "");
    assert_string_equal(streamed, csv_of(LINE));
}

static bool until_a_third(void *data, double share)
{
    double *last = data;
    assert_false(share < *last || share > 1);
    *last = isnan(share) ? *last : share;
    return !(share > 0.33);
}

TEST(a_cancelled_sweep_resumes_through_the_library)
{
    const char *sweep = "--vary tau=0.2:2 --grid 300 --until 400 --threads 1";
    double share = 0;
    hk_options *options = options_from(with_file(sweep, "cut.csv"));
    hk_options_on_progress(options, until_a_third, &share);
    outcome cut = attempt_with(hk_sweep, "@mackey-glass", options);
    assert_int_equal(cut.status, HK_CANCELLED);
    assert_contains(cut.message, "again to resume");
    size_t done = hk_result_ensemble(cut.result)->member_count;
    assert_in_range(done, 50, 200);
    const hk_result *resumed = succeed(hk_sweep, "@mackey-glass", with_file(sweep, "cut.csv"));
    assert_int_equal(hk_result_ensemble(resumed)->resumed_count, done);
    assert_string_equal(written(resumed, HK_CSV), csv_of(with_file(sweep, "whole.csv")));
    assert_string_equal(read_file(scratch_path("cut.csv")), read_file(scratch_path("whole.csv")));
}

TEST(a_file_cut_at_any_byte_resumes_to_the_same_file)
{
    const char *options = with_file("--vary tau=0.4:2 --grid 4 --until 30 --threads 1", "s.csv");
    const char *rows = csv_of(options), *whole = read_file(scratch_path("s.csv"));
    assert_contains(whole, rows);
    for (size_t size = 0; size <= strlen(whole); size += size + 12 < strlen(whole) ? 7 : 1) {
        write_file("s.csv", format("%.*s", (int)size, whole));
        if (size % 2 && size > 250 && size < strlen(whole)) /* zeros, as a crash may leave */
            assert_int_equal(truncate(scratch_path("s.csv"), (off_t)size + 5000), 0);
        assert_string_equal(csv_of(options), rows);
        assert_string_equal(read_file(scratch_path("s.csv")), whole);
    }
}

/* As the first release wrote it, but for a first member that no run would give. */
static const char FORMAT_1[] = "# hopfkit sweep format 1\n"
                               "# model: 82f6f036b86a7887\n"
                               "# set: b=1 c=2\n"
                               "# near:\n"
                               "# vary: a from 1 to 2 in 2\n"
                               "# until: 50\n"
                               "# tol: 1e-08\n"
                               "# points: 1\n"
                               "a,regime,doubt,period,drift,reached,min_x,max_x,maxima_x\n"
                               "1,periodic,transient,7.5,0.01,50,-3,4,-1e-05 2 4\n";
static const char DECAY[] = "x' = a - b c x\na = 1, b = 1, c = 1\nstart x = 0\n";
#define DECAY_SWEEP "--vary a=1:2 --grid 2 --until 50 --set b=1,c=2"

TEST(the_first_format_stays_readable)
{
    write_file("old.csv", FORMAT_1);
    const hk_ensemble *e =
        hk_result_ensemble(succeed(hk_sweep, DECAY, with_file(DECAY_SWEEP, "old.csv")));
    assert_int_equal(e->resumed_count, 1);
    const hk_member *m = e->members[0];
    assert_true(m->regime == HK_PERIODIC && m->doubt == HK_TRANSIENT && m->period == 7.5);
    assert_true(m->min[0] == -3 && m->maxima_counts[0] == 3 && m->maxima[0][0] == -1e-5);
    assert_close(e->members[1]->max[0], 1, 1e-8);
}

TEST(any_other_file_is_refused_and_left_alone)
{
    const struct {
        const char *content, *model, *options, *message;
    } CASES[] = {
        {FORMAT_1, "x' = a - b c x^3\na = 1, b = 1, c = 1\nstart x = 0\n", DECAY_SWEEP,
         "model's text"},
        {FORMAT_1, DECAY, "--vary a=1:2 --grid 2 --until 50 --set b=1,c=3", "# set: b=1 c=2"},
        {FORMAT_1, DECAY, "--vary a=1:3 --grid 2 --until 50 --set b=1,c=2", "from 1 to 3"},
        {FORMAT_1, DECAY, "--vary a=1:2 --grid 3 --until 50 --set b=1,c=2", "in 3"},
        {FORMAT_1, DECAY, "--vary a=1:2 --grid 2 --until 500 --set b=1,c=2", "# until: 500"},
        {FORMAT_1, DECAY, DECAY_SWEEP " --tol 1e-6", "# tol: 1e-06"},
        {"my thesis\n", DECAY, DECAY_SWEEP, "not the file of a sweep"},
        {"# hopfkit sweep format 12\n", DECAY, DECAY_SWEEP, "update hopfkit"},
        {format("%s2,periodic,,1\n", FORMAT_1), DECAY, DECAY_SWEEP, "damaged in row 2"},
        {format("%s1,diverged,,,,3,,,\n", FORMAT_1), DECAY, DECAY_SWEEP, "damaged in row 2"},
        {format("%s2,diverged,,,,3,,,\nnotes", FORMAT_1), DECAY, DECAY_SWEEP, "damaged in row 3"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const char *path = write_file("other.csv", CASES[i].content);
        assert_contains(refusal(hk_sweep, CASES[i].model, with_file(CASES[i].options, "other.csv")),
                        CASES[i].message);
        assert_string_equal(read_file(path), CASES[i].content);
    }
    int file = open(write_file("busy.csv", FORMAT_1), O_RDONLY | O_CLOEXEC);
    assert_int_equal(flock(file, LOCK_EX), 0);
    assert_contains(refusal(hk_sweep, DECAY, with_file(DECAY_SWEEP, "busy.csv")), "another sweep");
    close(file);
}

TEST(a_full_disk_or_a_kill_loses_no_row)
{
    shell_result run = shell(
        "s='sweep m.dde --vary tau=0.2:2 --grid 1000 --until 150'; cp \"$E/mackey-glass.dde\" "
        "m.dde\n"
        "hopfkit $s -o whole.csv >/dev/null\n"
        "(ulimit -f 8; hopfkit $s -o cut.csv); echo full $?; tail -c 1 cut.csv | wc -l\n"
        "for signal in TERM KILL; do size=$(wc -c <cut.csv); hopfkit $s -o cut.csv >/dev/null &\n"
        "  while [ $(wc -c <cut.csv) = $size ] && ! cmp -s cut.csv whole.csv; do sleep 0.01; done\n"
        "  kill -$signal $!; wait; done\n"
        "hopfkit $s -o cut.csv >/dev/null && cmp cut.csv whole.csv");
    assert_string_equal(run.out, "full 2\n1\n");
    assert_contains(run.err, "rows are kept");
    assert_int_equal(run.exit_status, 0);
}

TEST(bad_requests_are_refused_before_any_file_is_made)
{
    const char *const CASES[][2] = {
        {"--grid 5", "end time"},
        {"--until 9", "--grid 200"},
        {"--until 9 --grid 1", "from 2 to"},
        {"--until 9 --grid 4x4", "second --vary"},
        {"--until 9 --grid 10000001", "from 2 to 10000000"},
        {"--until 9 --grid 2000000", "use --csv"},
        {"--until 9 --grid 4000x4000 --vary tau=0:1,n=2:9", "10 million"},
        {"--until 9 --grid 4 --vary tau=0:1,n=2:9", "NxM"},
        {"--until 9 --grid 4x4 --vary tau=0:1,n=2:9,beta=1:2", "not 3"},
        {"--until 9 --grid 4 --vary tau=-1:1", "negative at tau = -1"},
        {"--until 9 --grid 4 --points 9", "no domain"},
        {"--until 9 --grid 4 --near x=1", "own history"},
        {"--until 9 --grid 4 --figure regime", "two parameters"},
        {"--until 9 --grid 4 --every 1", "no use for --every"}};
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_contains(refusal(hk_sweep, "@mackey-glass", with_file(CASES[i][0], "none.csv")),
                        CASES[i][1]);
    assert_int_not_equal(access(scratch_path("none.csv"), F_OK), 0);
    assert_contains(
        refusal(hk_sweep, "x' = -x(t - p^2 + 1)\np = 2", "--vary p=-2:2 --grid 5 --until 9"),
        "negative at p = 0");
    assert_contains(refusal(hk_sweep, "@diffusive-epidemic", "--vary d1=-1:1 --grid 2 --until 9"),
                    "diffusion coefficient of u is negative");
}

TEST(every_figure_is_drawn_and_a_map_has_its_hopf_curve)
{
    shell_result run = shell(
        "s=\"hopfkit sweep $E/mackey-glass.dde --until 100 --vary tau=0.2:2 --plot f.svg\"\n"
        "$s --grid 30 --csv >/dev/null && grep -c 'maxima of' f.svg\n"
        "for f in regime amplitude:x period; do\n"
        "  $s --vary beta=1.5:3 --grid 5x4 --figure $f >/dev/null && grep -c 'critical Hopf<' "
        "f.svg\n"
        "done\n"
        "echo \"x' = -a x + cos(b t); a = 1; b = 1; start x = 0\" | tr ';' '\\n' >forced.dde\n"
        "hopfkit sweep forced.dde --vary a=1:2,b=1:2 --grid 2x2 --until 90 --plot g.svg "
        ">/dev/null");
    assert_string_equal(run.out, "1\n2\n2\n2\n"); /* in the key, and as the curve's title */
    assert_contains(run.err, "has no Hopf curves");
    assert_int_equal(run.exit_status, 0);
}

RUN_TESTS(CASE(members_come_in_grid_order_whatever_the_threads),
          CASE(a_slow_member_holds_no_row_out_of_order),
          CASE(a_chaotic_member_is_the_very_run_of_simulate), CASE(streamed_rows_are_not_kept),
          CASE(a_cancelled_sweep_resumes_through_the_library),
          CASE(a_file_cut_at_any_byte_resumes_to_the_same_file),
          CASE(the_first_format_stays_readable), CASE(any_other_file_is_refused_and_left_alone),
          CASE(a_full_disk_or_a_kill_loses_no_row),
          CASE(bad_requests_are_refused_before_any_file_is_made),
          CASE(every_figure_is_drawn_and_a_map_has_its_hopf_curve))
