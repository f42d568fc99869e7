#include "support/support.h"

TEST(exit_status_and_streams)
{
    write_file("m.dde", "x' = -kx(t - tau)\nk = 1, tau = 1\n");
    write_file("kink.dde", "x' = -abs(x) - 2x(t - 1)\n");
    const struct {
        const char *arguments;
        int exit_status;
        const char *out, *err;
    } CASES[] = {{"analyze m.dde --vary=tau=0:2", 0, "1.5708", "note: m.dde:1: read kx as k x"},
                 {"roots --json m.dde --set 'τ = pi'", 0, "\"unstable\": 2", ""},
                 {"analyze kink.dde", 3, "Undecided", "not differentiable"},
                 {"--version", 0, "hopfkit 0.", ""},
                 {"", 2, "", "usage"},
                 {"analyse", 2, "", "model is missing"},
                 {"solve m.dde", 2, "", "not a command"},
                 {"analyze absent.dde", 2, "", "absent.dde: cannot read"},
                 {"analyze m.dde --vari tau=0:1", 2, "", "did you mean --vary"},
                 {"analyze m.dde --count 3", 2, "", "no use for --count"},
                 {"analyze m.dde --json --csv", 2, "", "only one"},
                 {"analyze m.dde --vary", 2, "", "needs a value"},
                 {"analyze m.dde --vary tau=2:1", 2, "", "reversed"},
                 {"analyze m.dde --vary tau=-1:1", 2, "", "negative"},
                 {"analyze m.dde --vary q=0:1", 2, "", "which has k, tau"},
                 {"analyze m.dde --vary k=0:1 --rescale-time", 2, "", "no delay is varied"},
                 {"analyze m.dde --set k=0,5", 2, "", "decimal point"},
                 {"analyze m.dde --set x=1", 2, "", "not a parameter"},
                 {"analyze m.dde --near y=1", 2, "", "not a state"},
                 {"roots m.dde --count 2.5", 2, "", "whole number"},
                 {"roots m.dde >/dev/full", 2, "", "No space left"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        shell_result run = shell(format("hopfkit %s", CASES[i].arguments));
        assert_contains(run.err, CASES[i].err);
        assert_contains(run.out, CASES[i].out);
        assert_int_equal(run.exit_status, CASES[i].exit_status);
        assert_true(run.exit_status != 2 || !*run.out);
    }
}

TEST(the_examples_in_the_help_run)
{
    shell_result run = shell("ln -s \"$E\" examples; for c in $(hopfkit --help | sed -n 's/^  "
                             "\\([a-z]*\\)  *[A-Z].*/\\1/p'); do\n"
                             "hopfkit $c --help | grep '^  hopfkit' || exit 1; done | sed '/ check "
                             "/s/$/ || test $? = 1/' >script; wc -l "
                             "<script; sh -e script >/dev/null");
    assert_int_equal(run.exit_status, 0);
    assert_true(strcmp(run.out, "0\n") != 0);
}

RUN_TESTS(CASE(exit_status_and_streams), CASE(the_examples_in_the_help_run))
