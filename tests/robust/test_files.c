/* Figures and reports are written whole or not at all. A limit on the size of files stands in for
 * a full disk: writes stop part of the way in the same manner. */
#include "support/support.h"

#define ROOTS "hopfkit roots $E/mackey-glass.dde "
#define REPORT "hopfkit report $E/mackey-glass.dde --vary tau=0:0.3 "

static void assert_refused(const char *command, const char *cause)
{
    shell_result run = shell(command);
    assert_contains(run.err, cause);
    assert_int_equal(run.exit_status, 2);
}

static void assert_prints(const char *command, const char *expected)
{
    shell_result run = shell(command);
    assert_string_equal(run.out, expected);
    assert_int_equal(run.exit_status, 0);
}

TEST(a_full_disk_leaves_what_was_there)
{
    const char *const CASES[][2] = {{ROOTS "--plot", "f.png"},
                                    {ROOTS "--plot", "f.svg"},
                                    {ROOTS "--plot", "f.pdf"},
                                    {REPORT "-o", "r.html"},
                                    {REPORT "-o", "r.tex"}};
    for (size_t k = 0; k < LENGTH(CASES); k++) {
        assert_refused(format("rm -rf d; mkdir d; echo old >d/%s; ulimit -f 8; %s d/%s >/dev/null",
                              CASES[k][1], CASES[k][0], CASES[k][1]),
                       "File too large");
        assert_prints("ls -A d; cat d/*", format("%s\nold\n", CASES[k][1]));
    }
}

TEST(a_latex_report_and_its_figures_change_together)
{
    assert_refused("mkdir d; echo old >d/r-figure1.pdf; ln -s /dev/full d/r.tex; " REPORT
                   "-o d/r.tex",
                   "No space left");
    assert_prints("ls -A d; cat d/*.pdf", "r-figure1.pdf\nr.tex\nold\n");
}

TEST(a_gnuplot_that_fails_leaves_no_figure)
{
    const char *const CASES[][2] = {{"echo half; echo no such font >&2; exit 1", "no such font"},
                                    {"echo half; kill -9 $$", "signal 9"},
                                    {"cat >/dev/null", "no reason"}};
    for (size_t k = 0; k < LENGTH(CASES); k++) {
        write_file("gnuplot", format("#!/bin/sh\n%s\n", CASES[k][0]));
        /* This script is far longer than a pipe holds, and two of these never read it. */
        assert_refused("chmod +x gnuplot; PATH=$PWD:$PATH hopfkit simulate $E/mackey-glass.dde "
                       "--until 500 --plot f.png",
                       CASES[k][1]);
        assert_null(read_file(scratch_path("f.png")));
    }
}

TEST(a_path_that_will_not_do_is_refused_before_the_work)
{
    const char *const CASES[][2] = {{"folder.png", "Is a directory"},
                                    {"absent/f.png", "No such file"},
                                    {"file/f.png", "Not a directory"},
                                    {"loop.png", "symbolic links"},
                                    {"$(printf %0300d 0).png", "too long"}};
    shell("mkdir folder.png; touch file; ln -s loop.png loop.png");
    for (size_t k = 0; k < LENGTH(CASES); k++) {
        shell_result run = shell(format(ROOTS "--plot %s", CASES[k][0]));
        assert_contains(run.err, CASES[k][1]);
        assert_string_equal(run.out, "");
        assert_int_equal(run.exit_status, 2);
    }
}

TEST(links_permissions_and_pipes_survive)
{
    assert_prints("mkdir d; echo old >d/kept; chmod 640 d/kept; ln -s kept d/f.svg; "
                  "ln -s new d/f.gp; " ROOTS "--plot d/f.svg --script d/f.gp >/dev/null; "
                  "stat -c %F d/f.svg d/f.gp; stat -c %a d/kept; grep -c '</svg>' d/kept",
                  "symbolic link\nsymbolic link\n640\n1\n");
    assert_prints("mkfifo p; timeout 60 cat p >got & " ROOTS "--plot f.svg --script p >/dev/null; "
                  "wait; stat -c %F p; cmp got d/new",
                  "fifo\n");
    assert_prints("name=$(printf %0251d 0).svg; " ROOTS "--plot $name >/dev/null; cmp $name f.svg",
                  "");
}

RUN_TESTS(CASE(a_full_disk_leaves_what_was_there),
          CASE(a_latex_report_and_its_figures_change_together),
          CASE(a_gnuplot_that_fails_leaves_no_figure),
          CASE(a_path_that_will_not_do_is_refused_before_the_work),
          CASE(links_permissions_and_pipes_survive))
