/* Tables end on a whole row, and output that cannot be written is reported. */
#include "support/support.h"

#define TABLE "hopfkit simulate $E/mackey-glass.dde --every 0.01 --csv --until "

/* The output is a proper part of the whole table, cut between rows. */
static void assert_whole_rows(const char *part)
{
    const char *whole = shell(TABLE "1000").out;
    size_t size = strlen(part);
    assert_in_range(size, 1000, strlen(whole) - 1);
    assert_memory_equal(part, whole, size);
    assert_int_equal(part[size - 1], '\n');
}

TEST(a_table_that_fills_the_disk_ends_on_a_whole_row)
{
    const char *const REDIRECTIONS[] = {">t.csv", ">>t.csv"};
    for (size_t k = 0; k < LENGTH(REDIRECTIONS); k++) {
        shell_result run = shell(
            format("rm -f t.csv; ulimit -f %zu; " TABLE "1000 %s", 9 + 90 * k, REDIRECTIONS[k]));
        assert_contains(run.err, "cannot write the output: File too large");
        assert_int_equal(run.exit_status, 2);
        assert_whole_rows(read_file(scratch_path("t.csv")));
    }
}

/* The signal comes once rows have arrived, and while the pipe holds the command back. */
TEST(an_interrupted_table_ends_on_a_whole_row)
{
    shell_result run = shell("sh -c 'echo $$ >pid; exec \"$@\"' - " TABLE "1e6 | "
                             "{ dd bs=1 count=100 status=none; kill -INT $(cat pid); cat; }");
    assert_contains(run.err, "interrupted at t =");
    assert_whole_rows(run.out);
}

TEST(a_closed_pipe_is_reported_and_stops_the_work)
{
    shell_result run = shell("{ " TABLE "1e7; echo status $? >&2; } | head -n 1");
    assert_string_equal(run.out, "t,x\n");
    assert_contains(run.err, "cannot write the output: Broken pipe\nstatus 2");
}

TEST(every_command_reports_a_full_disk_in_every_format)
{
    const char *const COMMANDS[] = {"analyze",
                                    "roots",
                                    "check --claim unstable",
                                    "sweep --vary tau=0.1:0.2 --grid 2 --until 50",
                                    "simulate --until 1",
                                    "chart --vary tau=0:1 --vary n=8:10",
                                    "cycles --vary tau=0:0.5"};
    const char *const FORMATS[] = {"", "--json", "--csv", "--help"};
    for (size_t c = 0; c < LENGTH(COMMANDS); c++)
        for (size_t f = 0; f < LENGTH(FORMATS); f++) {
            shell_result run = shell(
                format("hopfkit %s $E/mackey-glass.dde %s >/dev/full", COMMANDS[c], FORMATS[f]));
            assert_contains(run.err, "No space left on device");
            assert_int_equal(run.exit_status, 2);
        }
}

TEST(a_closed_output_is_reported)
{
    shell_result run = shell(TABLE "1 >&-");
    assert_contains(run.err, "cannot write the output");
    assert_int_equal(run.exit_status, 2);
}

RUN_TESTS(CASE(a_table_that_fills_the_disk_ends_on_a_whole_row),
          CASE(an_interrupted_table_ends_on_a_whole_row),
          CASE(a_closed_pipe_is_reported_and_stops_the_work),
          CASE(every_command_reports_a_full_disk_in_every_format),
          CASE(a_closed_output_is_reported))
