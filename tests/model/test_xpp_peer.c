/* The same files through hopfkit and through Debian's xppaut, which prints eight digits. */
#include "support/ode.h"

#include <stdlib.h>

static const char SHIPPED[] = "/usr/share/doc/xppaut";

static void need_xppaut(void)
{
    if (shell("command -v xppaut").exit_status != 0)
        skip();
}

/* The largest difference over all rows and columns, relative to 1 + |value|. */
static double distance_from_xppaut(const char *text, const char *options)
{
    const char *both = format("%s\n@ %s\ndone\n", text, options);
    write_file("m.ode", both);
    const char *numbers =
        shell("rm -f output.dat; xppaut -silent m.ode >log 2>&1; cat output.dat").out;
    const hk_result *result = ode_succeed(hk_simulate, both, "--tol 1e-11");
    const hk_trajectory *t = hk_result_trajectory(result);
    size_t n = 0;
    while (hk_result_state_name(result, n))
        n++;
    double distance = 0;
    for (size_t row = 0; row < t->row_count; row++)
        for (size_t k = 0; k < 1 + n + t->aux_count; k++) {
            char *end = NULL;
            double theirs = strtod(numbers, &end);
            double ours = k == 0   ? t->times[row]
                          : k <= n ? t->values[row * n + k - 1]
                                   : t->aux_values[row * t->aux_count + k - 1 - n];
            if (end == numbers || !isfinite(theirs - ours))
                fail_msg("row %zu, column %zu is missing or undefined:\n%s", row, k, both);
            distance = larger(distance, fabs(theirs - ours) / (1 + fabs(ours)));
            numbers = end;
        }
    return distance;
}

TEST(formulas_have_the_values_that_xppaut_gives)
{
    need_xppaut();
    const char *const FORMULAS[] = {"2^3^2",
                                    "2**3**2",
                                    "-a^2",
                                    "a/b/2",
                                    "heav(0)+2*heav(-a)",
                                    "sign(0)+sign(-a)",
                                    "1+a>b",
                                    "a*b>a",
                                    "b>a+1",
                                    "b>a^2",
                                    "-a<0",
                                    "(a>=2)+2*(a<=1)+4*(a==2)+8*(a!=b)",
                                    "1|0&0",
                                    "a&b",
                                    "a|0+1",
                                    "not(a)+not(0)*3",
                                    "not(0)>2",
                                    "mod(-1,b)",
                                    "mod(7.5,a)",
                                    "flr(-1.5)",
                                    "atan2(0,0)",
                                    "atan2(0,-1)",
                                    "atan2(-a,-b)",
                                    "atan2(a,0)",
                                    "erf(.3)+2*erfc(a)",
                                    "log(a)+ln(b)+log10(5)",
                                    "2*if(a-2)then(3)else(4)^2",
                                    "if(a>b)then(sqrt(-1))else(if(b>a&t<1)then(5)else(6))",
                                    "sum(1.7,3.7)of(i'^2)",
                                    "sum(3,1)of(1)",
                                    "shift(a,1)",
                                    "F(A)+Pi",
                                    "max(a,b)-min(a,b)+abs(-1.e1)",
                                    "c"};
    for (size_t i = 0; i < LENGTH(FORMULAS); i++) {
        const char *text = format("x'=0\npar a=2 b=3\n!c=a*b\nf(b)=a*b+1\naux y=%s", FORMULAS[i]);
        if (distance_from_xppaut(text, "total=1,dt=1,bound=1000") > 1e-7)
            fail_msg("%s differs", FORMULAS[i]);
    }
}

TEST(the_run_is_the_one_that_xppaut_makes)
{
    need_xppaut();
    const char *text = "u[1..3]'=-u[j]+[j]*cos(t)*w\nw=sum(0,2)of(shift(u1,i'))/6\ninit "
                       "u[1..2]=1\nu3(0)=-2\naux s=w*t";
    assert_true(distance_from_xppaut(text, "t0=3,total=4,trans=5,dt=.015625,nout=16") < 1e-6);
}

/* A shipped file up to the line that ends it. */
static const char *shipped(const char *name)
{
    shell_result lines =
        shell(format("zcat -f %s/%s* | sed '/^d\\(one\\)* *$/,$d'", SHIPPED, name));
    if (!*lines.out)
        skip(); /* a system that leaves out /usr/share/doc */
    return lines.out;
}

/* XPPAUT steps over the jump at t = 0, so it is only of first order here. */
TEST(xppaut_converges_to_our_solution_on_its_delay_examples)
{
    need_xppaut();
    const char *const NAMES[] = {"examples/ode/delay.ode", "examples/ode/dde.ode",
                                 "examples/ode/myret.ode", "html/odes/mg.ode"};
    for (size_t i = 0; i < LENGTH(NAMES); i++) {
        double coarse = distance_from_xppaut(shipped(NAMES[i]), "dt=0.00390625,nout=64");
        double fine = distance_from_xppaut(shipped(NAMES[i]), "dt=0.000244140625,nout=1024");
        print_message("%s: %.2g, and %.2g with a sixteenth of the step\n", NAMES[i], coarse, fine);
        assert_true(fine < coarse / 12 && fine < 2e-3);
    }
}

TEST(its_other_delay_examples_are_refused_by_name)
{
    need_xppaut();
    assert_contains(ode_refusal(hk_simulate, shipped("examples/ode/junk.ode"), ""), ":2: a table");
    assert_contains(ode_refusal(hk_simulate, shipped("examples/ode/junk2.ode"), ""), ":2: a table");
    assert_contains(ode_refusal(hk_simulate, shipped("examples/ode/fr.ode"), ""), ":4: Volterra");
    assert_contains(ode_refusal(hk_simulate, shipped("examples/ode/vtst.ode"), ""), ":5: Volterra");
}

RUN_TESTS(CASE(formulas_have_the_values_that_xppaut_gives),
          CASE(the_run_is_the_one_that_xppaut_makes),
          CASE(xppaut_converges_to_our_solution_on_its_delay_examples),
          CASE(its_other_delay_examples_are_refused_by_name))
