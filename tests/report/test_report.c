#include "support/support.h"

#include "report/report.h"

#include <unistd.h>

static const char ODD_MODEL[] =
    "# <script>alert(1)</script> & \\input{x} 100% $ ^ _ ~ {é τ₁ Ж}\n"
    "x_a_b' = -k_on tanh(x_a_b(t - τ₁)) + 1e-3 x_a_b^2 é/Ж\nk_on = 1, τ₁ = 1, é = 2, Ж = 3\n";

static const chapter *first_chapter(const char *model)
{
    return ((const report *)view_of(succeed(hk_report, model, ""), COMMAND_REPORT))->chapters.items;
}

TEST(the_polynomials_are_those_derived_by_hand)
{
    const chapter *c = first_chapter("@ratio-dependent");
    const double determinant[] = {1, 0.1, 0.045}, frequencies[] = {1, -0.01, -0.002025};
    assert_int_equal(c->determinant.count, 3);
    assert_int_equal(c->frequencies.count, 3);
    for (size_t k = 0; k < 3; k++) {
        assert_close(c->determinant.items[k].value, determinant[k], 1e-13);
        assert_close(c->frequencies.items[k].value, frequencies[k], 1e-13);
    }
    const trial *below = &c->trials->sides[0];
    assert_int_equal(below->meaning, TRIAL_THRESHOLD);
    assert_close(below->simulated, below->predicted, 0.08);
}

TEST(simulation_confirms_the_predicted_amplitude)
{
    const trial *sides = first_chapter("@diseased-predator")->trials->sides;
    assert_true(sides[0].equilibrium == HK_STABLE && sides[0].simulated < sides[1].simulated / 20);
    assert_close(sides[1].simulated, sides[1].predicted, 0.03);
}

TEST(a_browser_typesets_the_page_and_users_text_stays_text)
{
    write_file("m.dde", ODD_MODEL);
    assert_int_equal(shell("hopfkit report m.dde -o r.html").exit_status, 0);
    const char *page = read_file(scratch_path("r.html"));
    assert_null(strstr(page, "<script"));
    assert_null(strstr(page, "src="));
    write_file(
        "probe.html",
        format("%s<script>const q = s => document.querySelectorAll(s), f = q('mfrac')[0].children;"
               "document.title = ['probe', f[0].getBoundingClientRect().bottom <= "
               "f[1].getBoundingClientRect().top, q('figure > svg').length > 1,"
               "document.body.innerText.includes('<scr' + 'ipt>alert(1)'), "
               "performance.getEntriesByType('resource').length].join()</script>",
               page));
    shell_result run =
        shell(format("chromium --headless %s --disable-gpu --disable-quic --no-first-run "
                     "--disable-background-networking "
                     "--disable-component-update --disable-sync --user-data-dir=profile --dump-dom "
                     "probe.html | grep '<title>probe'",
                     geteuid() == 0 ? "--no-sandbox" : ""));
    assert_contains(run.out, "probe,true,true,true,0");
}

TEST(the_latex_source_compiles)
{
    write_file("odd_%.dde", ODD_MODEL);
    write_file("plain.dde", "x' = 1 - sqrt(x)abs(x)");
    shell_result run = shell(
        "sed 's/in .0, 6./in [0, 0.8]/' $E/diffusive-epidemic.dde >modes.dde;"
        "for m in odd_%.dde plain.dde modes.dde; do hopfkit report $m --near $(sed "
        "-n \"s/'.*//p\" $m | head -n 1)=9 -o 'my r.tex' &&"
        " pdflatex -halt-on-error -interaction=batchmode 'my r.tex' >/dev/null || exit 1; done");
    assert_int_equal(run.exit_status, 0);
}

RUN_TESTS(CASE(the_polynomials_are_those_derived_by_hand),
          CASE(simulation_confirms_the_predicted_amplitude),
          CASE(a_browser_typesets_the_page_and_users_text_stays_text),
          CASE(the_latex_source_compiles))
