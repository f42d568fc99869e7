/* Past each limit of docs/limits.md the command refuses, within a cap on memory and processor time.
 */
#include "support/support.h"

#ifdef HOPFKIT_SANITIZE
static const char CAPS[] = "ulimit -t 100"; /* the sanitizer reserves terabytes of addresses */
#else
static const char CAPS[] = "ulimit -t 20; ulimit -v 1000000";
#endif

/* `script` is the body of an awk program that prints the file. rep(s, n) prints s n times. */
static void make_file(const char *name, const char *script)
{
    write_file(
        "make.awk",
        format("function rep(s, n) { while (n-- > 0) printf \"%%s\", s }\nBEGIN { %s }", script));
    assert_int_equal(shell(format("awk -f make.awk >%s", name)).exit_status, 0);
}

static void assert_refused(const char *arguments, const char *cause)
{
    shell_result done = shell(format("%s; OPENBLAS_NUM_THREADS=1 hopfkit %s", CAPS, arguments));
    assert_contains(done.err, cause);
    assert_int_equal(done.exit_status, 2);
    assert_string_equal(done.out, "");
}

typedef struct {
    const char *script, *cause;
} oversized;

static void assert_all_refused(const char *name, const oversized *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        make_file(name, cases[i].script);
        assert_refused(format("roots %s", name), cases[i].cause);
    }
}

TEST(both_kinds_of_model_have_the_same_limits)
{
    const oversized CASES[] = {
        {"rep(\"# a remark of some length, to fill the file\\n\", 100000)", "limit of 4 MiB"},
        {"printf \"x'=\"; rep(\"(\", 201); printf \"x\"; rep(\")\", 201)", "limit of 200"},
        {"printf \"x'=\"; rep(\"x\", 201)", "limit of 200 characters"},
        {"printf \"x'=0.\"; rep(\"1\", 1000)", "limit of 1000 digits"},
        {"print \"x'=a0\"; for (i = 0; i < 600; i++) print \"a\" i \"=a\" i + 1; print \"a600=1\"",
         "limit of 500 levels"},
        {"for (i = 0; i <= 1000; i++) print \"x\" i \"'=1\"", "more states than the limit of 1000"},
        {"for (i = 0; i <= 100000; i++) print \"a\" i \"=1\"",
         "more names than the limit of 100000"},
        {"printf \"f(\"; for (i = 0; i < 100; i++) printf \"a\" i \",\"; print \"b)=1\"",
         "more arguments than the limit of 100"}};
    assert_all_refused("m.dde", CASES, LENGTH(CASES));
    assert_all_refused("m.ode", CASES, LENGTH(CASES));
    assert_refused("roots /dev/zero", "limit of 4 MiB");
}

/* Each of these is small, but would take hours if the work of reading were not counted. */
TEST(reading_is_bounded_however_the_work_arises)
{
#ifdef HOPFKIT_SANITIZE
    skip(); /* slow there; the fuzzers reach the same refusals, with a lower limit */
#endif
    const oversized DDE[] = {
        {"print \"x'=f60(x)\\nf0(u)=u\"; for (i = 0; i < 60; i++) print \"f\" i + 1 \"(u)=f\" i "
         "\"(u)*f\" i \"(u)\"",
         "2500000 terms"},
        {"printf \"x'=0\"; rep(\"+n(t-1)\", 20000); printf \"\\nn=x\"; rep(\"*x\", 20000)",
         "2500000 terms"},
        {"printf \"a=1\\nx'=0\"; for (i = 0; i < 2000; i++) { printf \"+\"; rep(\"a\", 199) }",
         "2500000 terms"},
        {"printf \"x'=0\"; for (i = 0; i <= 5000; i++) printf \"+x(t-\" i + 1 \")\"",
         "more delays than the limit of 5000"},
        {"printf \"x'=\"; rep(\"-\", 2000000)", "limit of 2000000"},
        {"printf \"x'=\"; rep(\"\\\\sqrt\", 100000)", "limit of 200"},
        {"printf \"\\\\dot x=\"; rep(\"{\", 100000)", "limit of 200"}};
    const oversized ODE[] = {
        {"print \"x[1..99999999]'=1\"", "limit of 4 MiB"},
        {"print \"%[1..99999]\"; rep(\"init x=1\\n\", 100); print \"%\"", "limit of 4 MiB"},
        {"print \"x[1..99999999999999999999]'=1\"", "limit of 100000000"},
        {"print \"x[1..1001]'=1\"", "more states than the limit of 1000"},
        {"print \"aux a[0..5000]=1\"", "limit of 5000"},
        {"print "
         "\"n=sum(0,999)of(sin(cos(tanh(exp(2*shift(u1,i'))^3))))\\nu[1..1000]'=tanh(n+[j])\"",
         "more than 5000000 operations"},
        {"print \"x'=sum(1,9999)of(sum(1,9999999)of(x))\"", "2500000 terms"}};
    assert_all_refused("m.dde", DDE, LENGTH(DDE));
    assert_all_refused("m.ode", ODE, LENGTH(ODE));
}

TEST(notes_on_the_reading_end_by_saying_that_there_are_more)
{
    make_file("m.ode", "print \"x'=-x\"; rep(\"remark without its sign\\n\", 1000)");
    assert_contains(shell("hopfkit roots m.ode").err, "m.ode:202: after 200 notes");
}

TEST(a_claims_file_has_limits)
{
    write_file("m.dde", "x' = -a x(t - tau)\na = 1, tau = 1");
    make_file("m.claims", "rep(\"stable\\n\", 1001)");
    assert_refused("check m.dde m.claims", "limit of 1000");
    make_file("m.claims", "printf \"equilibrium x = 0\"; rep(\"+0\", 50)");
    assert_refused("check m.dde m.claims", "a number belongs here");
    assert_refused("check m.dde /dev/zero", "limit of 4 MiB");
#ifndef HOPFKIT_SANITIZE
    make_file("m.dde", "printf \"a = 1\\nx' = a\"; rep(\"-x\", 100000)");
    make_file("m.claims", "rep(\"stable with a = 2\\n\", 1000)");
    assert_refused("check m.dde m.claims", "beyond the limit");
#endif
}

TEST(what_is_asked_for_has_limits)
{
    const struct {
        const char *arguments, *cause;
    } CASES[] = {
        {"roots m.dde --count 10001", "1 to 10000"},
        {"simulate m.dde --until 1e7 --every 1", "limit is 2e+07 values"},
        {"simulate m.dde --until 1e300 --every 1e-300 --csv", "limit is 1e+10"},
        {"simulate p.dde --until 1 --points 100001", "2 to 100000"},
        {"simulate p.dde --until 1 --points 100000", "limit is 2e+07 values"},
        {"chart m.dde --vary a=0:1 --vary tau=0:1 --grid 20001x2", "20000"},
        {"chart m.dde --vary a=0:1 --vary tau=0:1 --grid 20000x20000", "25 million"},
        {"sweep m.dde --vary a=0:1 --vary tau=0:1 --until 1 --grid 9999999x9999999", "10 million"},
        {"sweep m.dde --vary a=0:1 --until 1 --grid 1e7", "can be held"},
        {"sweep p.dde --vary a=0:1 --until 1 --grid 2 --points 1002", "4 to 1001"},
        {"cycles m.dde --mesh 20001x4", "20000"},
        {"cycles m.dde --doublings 9", "0 to 8"},
        {"chart m.dde --vary a=0:1 --vary tau=0:1 --threads 1025", "1 to 1024"}};
    write_file("m.dde", "x' = -a x(t - tau) - x^3\na = 1, tau = 1");
    write_file("p.dde", "u' = laplace(u) - a u\na = 1\ndomain x in [0, 1] neumann");
    for (size_t i = 0; i < LENGTH(CASES); i++)
        assert_refused(CASES[i].arguments, CASES[i].cause);
}

TEST(a_large_real_model_is_well_within_them)
{
    /* 100 cells, each coupled to every other after a delay. */
    write_file("m.ode", "u[1..100]'=-u[j]+sum(0,99)of(cos([j]-i')*tanh(del_shft(u1,i',1)))/"
                        "100\nu1(0)=1\n@ delay=1");
    assert_int_equal(
        shell(format("%s; OPENBLAS_NUM_THREADS=1 hopfkit simulate m.ode --until 0.1", CAPS))
            .exit_status,
        0);
}

RUN_TESTS(CASE(both_kinds_of_model_have_the_same_limits),
          CASE(reading_is_bounded_however_the_work_arises),
          CASE(notes_on_the_reading_end_by_saying_that_there_are_more),
          CASE(a_claims_file_has_limits), CASE(what_is_asked_for_has_limits),
          CASE(a_large_real_model_is_well_within_them))
