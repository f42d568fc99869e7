#include "support/support.h"

TEST(every_figure_is_drawn_with_the_users_names)
{
    const char *const CASES[][2] = {
        {"analyze $E/migration-predator-prey.dde", "τ"},
        {"chart $E/ratio-dependent.dde --vary tau1=0:9,tau2=0:9", "subcritical"},
        {"cycles $E/mackey-glass.dde --vary tau=0:1.4", "period-doubling"},
        {"cycles $E/mackey-glass.dde --vary tau=0:1 --figure period", "stable cycle"},
        {"cycles $E/mackey-glass.dde --vary tau=0:1 --figure profiles", "time / period"},
        {"roots $E/diffusive-epidemic.dde", "unstable"},
        {"simulate $E/diseased-predator.dde --until 9", ">S<"},
        {"simulate $E/diseased-predator.dde --until 9 --figure phase", ">I<"},
        {"simulate $E/diseased-predator.dde --until 9 --figure phase:I,X --csv", ">X<"},
        {"simulate $E/mackey-glass.dde --until 9 --figure lag", "− 1)"},
        {"simulate $E/diffusive-epidemic.dde --until 2", "<image"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        assert_int_equal(shell(format("hopfkit %s --plot f.svg", CASES[i][0])).exit_status, 0);
        assert_contains(read_file(scratch_path("f.svg")), CASES[i][1]);
    }
}

TEST(formats_follow_the_name_and_the_script_redraws)
{
    shell_result run = shell("for f in \"a'\\`b.png\" c.PDF d.svg; do hopfkit roots "
                             "$E/mackey-glass.dde --plot \"$f\" --script s.gp >/dev/null; done\n"
                             "gnuplot s.gp | cmp - d.svg && head -c 4 a*b.png | tail -c 3 && head "
                             "-c 4 c.PDF && ls | wc -l");
    assert_string_equal(run.out, "PNG%PDF4\n");
}

TEST(what_cannot_be_drawn_is_refused_before_the_work)
{
    const char *const CASES[][2] = {
        {"hopfkit roots $E/mackey-glass.dde --plot f.gif", ".png"},
        {"hopfkit roots $E/mackey-glass.dde --plot absent/f.png", "cannot write"},
        {"hopfkit roots $E/mackey-glass.dde --figure lag", "--plot"},
        {"hopfkit roots $E/mackey-glass.dde --figure lag --plot f.png", "usual"},
        {"h=$(command -v hopfkit); PATH=/none $h roots $E/mackey-glass.dde --plot f.png",
         "gnuplot-nox"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        shell_result run = shell(CASES[i][0]);
        assert_int_equal(run.exit_status, 2);
        assert_contains(run.err, CASES[i][1]);
        assert_string_equal(run.out, "");
    }
}

RUN_TESTS(CASE(every_figure_is_drawn_with_the_users_names),
          CASE(formats_follow_the_name_and_the_script_redraws),
          CASE(what_cannot_be_drawn_is_refused_before_the_work))
