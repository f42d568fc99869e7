/* XPPAUT files. test_xpp_peer.c has the comparisons with the program itself. */
#include "support/ode.h"

static double value_of(const char *formula, const char *definitions)
{
    const char *text = format("z'=0\naux out=%s\n%s", formula, definitions);
    return ode_trajectory(text, "--until 1 --every 1")->aux_values[0];
}

static const char *notes_on(const char *text)
{
    return notes_of(ode_succeed(hk_simulate, text, "--until 1"));
}

TEST(every_way_to_write_a_file_gives_the_same_model)
{
    const char *const FORMS[] = {
        "x'=-k*delay(x,tau)\npar k=2,tau=1",
        "dX/dT = -K * DELAY( x , Tau )\nPARAM k=2 tau=1\nDONE\nx'=(",
        "p k = 2 , tau = 1,\nnum unused=1\nx'(t)=-k*del\\\nay(x,\\ # remark\n tau);\nd\nprose",
        "\" a remark {k=3}\n% another\n  # a third\nparms\ttau=1\n!k=2*tau^0\nx'=-k*delay(x,tau) # "
        "remark",
        "f(x,y)=-x*y\nlate=delay(x,tau)\nx'=f(2,late)\np tau=1",
        "g(t)=2*t\nx'=-g(delay(x,tau))\np tau=1\ndone.",
        "y=2*x\nx'=-delay(y,tau)\np tau=1",
        "x'=-sum(1,2)of(del_shft(x,0,tau))\np tau=1",
        "x'=if(x>-1)then(-2*delay(x,tau))else(sqrt(-1-x))\np tau=1",
        "x'=if(x<-1|x>1)then(ln(x^2-1))else(-2*delay(x,tau))\np tau=1",
        "x’ = −2·delay(x, τ)\npar τ=1"};
    for (size_t i = 0; i < LENGTH(FORMS); i++) {
        const hk_result *result = ode_succeed(hk_analyze, FORMS[i], "--vary TAU=0:1 --near X=0");
        const hk_branch *branch = hk_result_analysis(result)->branches[0];
        assert_int_equal(branch->hopf_count, 1);
        assert_close(branch->hopf[0]->value, PI / 4, 1e-12);
    }
}

TEST(a_branch_that_is_not_taken_leaves_the_normal_form_alone)
{
    const char *wright = "-delay(x,tau)*(1+x)";
    const char *plain = format("x'=%s\np tau=1", wright);
    const char *chosen = format("x'=if(x>-.5)then(%s)else(sqrt(-.5-x)*ln(x)*x)\np tau=1", wright);
    double l1[2];
    for (size_t k = 0; k < 2; k++)
        l1[k] = hk_result_analysis(
                    ode_succeed(hk_analyze, k ? chosen : plain, "--vary tau=0:2 --near x=0"))
                    ->branches[0]
                    ->hopf[0]
                    ->l1;
    assert_true(l1[0] < 0);
    assert_close(l1[1], l1[0], 1e-12);
}

TEST(the_added_functions_have_the_right_derivatives)
{
    const struct {
        const char *formula;
        double value, slope; /* at x = 0.7 */
    } CASES[] = {{"erf(x)", erf(0.7), 2 / sqrt(PI) * exp(-0.49)},
                 {"erfc(x)", erfc(0.7), -2 / sqrt(PI) * exp(-0.49)},
                 {"mod(5*x,2)", 1.5, 5},
                 {"x*flr(4*x)+ceil(x)", 2.4, 2},
                 {"atan2(x,2)", atan2(0.7, 2), 2 / 4.49},
                 {"atan2(-1,-x)", atan2(-1, -0.7), -1 / 1.49}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const char *text = format("x'=%s-(%.17g)+100*(.7-x)", CASES[i].formula, CASES[i].value);
        const hk_spectrum *spectrum =
            hk_result_spectra(ode_succeed(hk_roots, text, "--near x=0.7"))->equilibria[0];
        assert_close(spectrum->state[0], 0.7, 1e-13);
        assert_close(spectrum->roots[0]->lambda.re + 100, CASES[i].slope, 1e-10);
    }
}

TEST(arrays_are_written_out)
{
    assert_close(value_of("u1+u2+u3", "u[3..1]=[j]^2"), 14, 0);
    assert_close(
        value_of("b2+c3", "%[2..3]\nb[j]=[j*2]+a[j-1]\n# remark\nc[j]=b[j]\n%\np a[1..2]=10"), 30,
        0);
    assert_close(value_of("w1_0", "w1_[0..0]=[j-3]^2"), 9, 0);
    assert_close(value_of("sum(0,2)of(shift(a,i')*i')", "p a=1,b=10\nn c=100"), 210, 0);
    assert_close(value_of("sum(0,1)of(if(i'>0)then(shift(a,i'-1))else(5))", "p a=1"), 6, 0);
    const hk_result *result =
        ode_succeed(hk_simulate, "dU[8..10]/dt=0\ninit u[8..9]=[j]\naux Y[1..2] (mM)=[j]", "");
    const hk_trajectory *t = hk_result_trajectory(result);
    assert_string_equal(hk_result_state_name(result, 2), "U10");
    assert_true(t->values[0] == 8 && t->values[1] == 9 && t->values[2] == 0);
    assert_string_equal(t->aux_names[1], "Y2 (mM)");
}

TEST(init_leaves_the_history_at_zero_and_a_value_at_zero_sets_it)
{
    const struct {
        const char *lines;
        double start, history; /* at t = 0 and -1 */
    } CASES[] = {{"", 0, 0},
                 {"init x1=2", 2, 0},
                 {"x1(0)=2", 2, 2},
                 {"x1(0)=2+t", 2, 1},
                 {"x1(0)=1\ni x1=2", 2, 1},
                 {"i x1=2\nx1(0)=1", 1, 1},
                 {"x[1..1](0)=3", 3, 0},
                 {"x[1..1](0)=3+t", 3, 2},
                 {"x1(0)=exp(t)", 1, exp(-1)},
                 {"x1(0)=t\n@ t0=-5", -5, -6}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const hk_trajectory *t =
            ode_trajectory(format("x1'=0\naux past=delay(x1,1)\n%s", CASES[i].lines), "");
        assert_close(t->values[0], CASES[i].start, 1e-15);
        assert_close(t->aux_values[0], CASES[i].history, 1e-15);
    }
    assert_contains(notes_on("x'=-delay(x,1)\ninit x=1"), "history of x is zero");
}

TEST(aux_quantities_follow_the_states_in_every_format)
{
    const char *text = "x'=cos(t)\nx(0)=sin(t)\naux P.E.=delay(x,7)^2+t\naux none=ln(-1-x^2)\n@ "
                       "total=30,dt=.5,delay=7";
    const hk_result *result = ode_succeed(hk_simulate, text, "--tol 1e-12");
    const hk_trajectory *t = hk_result_trajectory(result);
    assert_int_equal(t->row_count, 61);
    for (size_t row = 0; row < t->row_count; row++)
        assert_close(t->aux_values[2 * row], square(sin(t->times[row] - 7)) + t->times[row], 1e-10);
    assert_contains(written(result, HK_CSV), "t,x,P.E.,none\n0,0,0.43163139");
    assert_contains(written(result, HK_JSON), "\"aux\"");
    assert_contains(written(result, HK_TEXT), "none is undefined");
    write_file("m.ODE", text);
    assert_string_equal(shell("hopfkit simulate m.ODE --tol 1e-12 --csv").out,
                        written(result, HK_CSV));
}

TEST(no_pulse_of_a_train_is_stepped_over)
{
    const char *const PULSES[] = {"heav(.01-mod(t,10))", "if(mod(t,10)>9.99)then(1)else(0)",
                                  "flr(t/10+.001)-flr(t/10)", "(mod(t,10)>5)&(mod(t,10)<5.01)"};
    for (size_t i = 0; i < LENGTH(PULSES); i++)
        assert_close(
            ode_trajectory(format("x'=%s", PULSES[i]), "--until 1000 --every 1000")->values[1], 1,
            1e-7);
}

TEST(options_give_the_usual_run)
{
    const struct {
        const char *line, *options;
        size_t rows;
        double first, last;
    } CASES[] = {{"", "", 401, 0, 20},
                 {"", "--until 2", 1001, 0, 2},
                 {"@ TOTAL=3 dt=.1,njmp=5", "", 7, 0, 3},
                 {"@ total=3,dt=.5,dtmax=9", "--until 5", 11, 0, 5},
                 {"@ total=3,dt=.5", "--every 1", 4, 0, 3},
                 {"@ total=3,dt=.5,transient=2", "", 3, 2, 3},
                 {"@ total=3,dt=.5,trans=2", "--until 1", 3, 0, 1},
                 {"@ t0=10,total=2,dt=1", "", 3, 10, 12},
                 {"@ t0=10,dt=1", "--until 15", 6, 10, 15}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const hk_trajectory *t =
            ode_trajectory(format("x'=2*t\nx(0)=t^2\n%s", CASES[i].line), CASES[i].options);
        assert_int_equal(t->row_count, CASES[i].rows);
        assert_close(t->times[0], CASES[i].first, 0);
        assert_close(t->times[t->row_count - 1], CASES[i].last, 0);
        assert_close(t->values[t->row_count - 1], square(CASES[i].last), 1e-12);
    }
    assert_string_equal(notes_on("x'=1\n@ xhi=3,total=1\n@ meth=cvode,BUT=Fit:wf"),
                        "m.ode:2: these @ options have no effect here: xhi, meth, but\n");
    assert_contains(ode_refusal(hk_simulate, "x'=1\n@ total=1,trans=2", ""), "no row is left");
}

TEST(what_the_author_cannot_have_meant_is_done_as_meant_and_noted)
{
    const struct {
        const char *formula, *lines;
        double value;
        const char *note;
    } CASES[] = {{"delay(y,3)", "y'=0\ny(0)=t\n@ delay=2", -3,
                  ":2: the delay in delay(y,3) is 3, longer than the 2"},
                 {"delay(2*y,1)", "y'=0\ny(0)=t\n@ delay=2", -2, "only a state"},
                 {"a", "par a=1/4", 0.25, ":3: XPPAUT takes no formula here, and would make a 1;"},
                 {"y", "y'=0\ninit y=b\np b=2", 2, "first value of y 0;"},
                 {"a", "a=b\nb=t+1", 1, "b is used before its definition"},
                 {"if(1>2+3)then(7)else(8)", "", 8, "whole sides"},
                 {"if(-1>0|2*3<5&1>0)then(7)else(8)", "", 8, "whole sides"},
                 {"a2", "a[2..2]=[2*j+1]", 5, "would misread [2*j+1]"},
                 {"a1+b1", "p a[1..2]=1,b[1..2]=2", 3, "only the last range"},
                 {"a", "# \\alpha\np a=2", 2, "that line is read"},
                 {"1>2+3", "", 3, "compares only its two neighbours"},
                 {"a", "p a=1\n# old \\\np a=2", 1, "next line belongs to it"},
                 {"3*not(0)+(2>not(0))", "", 4, "miscompute not()"},
                 {"a", "p a", 0, "a has no value"},
                 {"1", "Ringing model", 1, "no keyword"},
                 {"1", "set fast {a=2}\nb z-z'\nonly z", 1, "--set"},
                 {"1", "@ total = 3", 1, "space beside"},
                 {"1", "@ dt=-1", 1, "runs forwards"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        assert_close(value_of(CASES[i].formula, CASES[i].lines), CASES[i].value, 0);
        assert_contains(notes_on(format("z'=0\naux out=%s\n%s", CASES[i].formula, CASES[i].lines)),
                        CASES[i].note);
    }
    assert_string_equal(notes_on("x'=if(x^2>1&t<-1)then(a)else(delay(x,1))\np a=-1\n@ delay=1"),
                        "");
}

TEST(a_note_never_cuts_a_character_in_two)
{
    const char *text = "x'=1\nsééééééééééééééééééééééééé is a title";
    assert_contains(written(ode_succeed(hk_simulate, text, "--until 1"), HK_JSON), "no keyword");
}

TEST(options_find_names_in_any_case_and_spelling)
{
    const char *text = "X'=Big_1+10*big1+100*Epsilon-x\np Big_1=0,big1=0,Epsilon=0";
    const struct {
        const char *options;
        double value;
    } CASES[] = {
        {"--set BIG_1=1", 1}, {"--set Big1=1 --near x=0", 10}, {"--set ε=1,big_1=2EPSILON", 102}};
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_close(hk_result_spectra(ode_succeed(hk_roots, text, CASES[i].options))
                         ->equilibria[0]
                         ->state[0],
                     CASES[i].value, 1e-14);
    assert_contains(ode_refusal(hk_analyze, "x'=sum(1,m)of(1)-x\n!m=2*n\np n=2", "--vary N=1:3"),
                    "cannot be varied");
}

TEST(what_cannot_be_done_is_refused_by_name_and_line)
{
    const struct {
        const char *line, *cause;
    } CASES[] = {{"wiener w", "noise (wiener)"},
                 {"y'=normal(0,1)", "noise (normal)"},
                 {"markov z 2", "markov"},
                 {"table w % 3 0 1 t", "table"},
                 {"y(t)=int{exp(-t)#x}", "Volterra"},
                 {"y=int[.5]{1#x}", "Volterra"},
                 {"volt y=1", "Volterra"},
                 {"global 1 x-1 {x=0}", "event"},
                 {"special k=conv(even,9,1,w,x)", "special"},
                 {"0=x+y", "algebraic"},
                 {"solv y=1", "algebraic"},
                 {"export {x} {y}", "export"},
                 {"options my.opt", "options file"},
                 {"#include more.ode", "#include"},
                 {"y(t+1)=y", "maps"},
                 {"@ meth=discrete", "maps"},
                 {"y'=besselj(0,x)", "besselj"},
                 {"y'=delay(x,x)", "state-dependent"},
                 {"y'=delay(x,t/2)", "time-dependent"},
                 {"y'=delay(x,-1)", "negative"},
                 {"y'=x'", "derivative"},
                 {"y'=2x", "needs *"},
                 {"y'=x(t-1)", "delay(x,tau)"},
                 {"y'=q", "par q=1"},
                 {"X'=1", "ignore case"},
                 {"par a=0,5", "decimal point"},
                 {"@ dt=0,5", "decimal point"},
                 {"par a=x", "parameters only"},
                 {"init y=1", "not a state"},
                 {"y'=shift(x,2)", "2 places after x"},
                 {"y'=shift(x,x)", "may use numbers"},
                 {"y[0..1]'=x[j-1]", "index is -1"},
                 {"y'=x[j]", "needs a range"},
                 {"y'=[x+1]", "use ( )"},
                 {"y[1..n]'=1", "whole numbers"},
                 {"%[1..2]", "never closed"},
                 {"y'=if(x)then(1)", "else("},
                 {"y'=max(1,2,3)", "2 argument"},
                 {"y'=2^-1^2", "brackets"},
                 {"y'=\\alpha", "LaTeX"},
                 {"-x+1", "continue"},
                 {"delay 5", "`done`"},
                 {"y'=(1", "never closed"},
                 {"y=y", "circular"},
                 {"@ dt=0", "must not be 0"}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        const char *message = ode_refusal(hk_simulate, format("x'=-x\n%s\n", CASES[i].line), "");
        assert_contains(message, CASES[i].cause);
        assert_contains(format("%.8s", message), "m.ode:2:");
    }
}

TEST(the_example_has_the_hopf_point_of_its_closed_form)
{
    /* The ring's leading factor is lambda + 1 = gain exp(i pi/3 - lambda tau). */
    const char *text = read_file(EXAMPLES "/inhibitory-loop.ode");
    const hk_result *result = ode_succeed(hk_analyze, text, "--vary tau=0:1");
    double omega = sqrt(1.6 * 1.6 - 1);
    assert_close(hk_result_analysis(result)->branches[0]->hopf[0]->value,
                 (PI / 3 - atan(omega)) / omega, 1e-12);
    assert_string_equal(notes_of(result), "");
}

RUN_TESTS(CASE(every_way_to_write_a_file_gives_the_same_model),
          CASE(a_branch_that_is_not_taken_leaves_the_normal_form_alone),
          CASE(the_added_functions_have_the_right_derivatives), CASE(arrays_are_written_out),
          CASE(init_leaves_the_history_at_zero_and_a_value_at_zero_sets_it),
          CASE(aux_quantities_follow_the_states_in_every_format),
          CASE(no_pulse_of_a_train_is_stepped_over), CASE(options_give_the_usual_run),
          CASE(what_the_author_cannot_have_meant_is_done_as_meant_and_noted),
          CASE(a_note_never_cuts_a_character_in_two),
          CASE(options_find_names_in_any_case_and_spelling),
          CASE(what_cannot_be_done_is_refused_by_name_and_line),
          CASE(the_example_has_the_hopf_point_of_its_closed_form))
