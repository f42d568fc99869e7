#include "support/support.h"

#include <jansson.h>

static size_t count_of(const char *start, const char *end, char wanted)
{
    size_t count = 0;
    for (; start < end; start++)
        count += *start == wanted;
    return count;
}

TEST(text_leads_with_the_conclusion)
{
    const char *text =
        written(succeed(hk_analyze, "@migration-predator-prey", "--vary tau2=0:20"), HK_TEXT);
    assert_contains(format("%.120s", text),
                    "Positive equilibrium  u = 0.0416667  v = 0.25\n  Stable for tau2 in [0, "
                    "3.82289) and (9.58668, 14.264)");
    assert_contains(text, "leftwards    supercritical  -6.84010  stable cycle below");
}

TEST(json_keeps_full_precision_and_the_users_names)
{
    const hk_result *result = succeed(hk_analyze, "θ' = -θ(t - τ)\nτ = 1", "");
    json_t *document = json_loads(written(result, HK_JSON), 0, NULL), *hopf = NULL;
    double state = NAN, value = NAN;
    int failure = json_unpack(document, "{s[{s{sf} so}]}", "equilibria", "state", "θ", &state,
                              "hopf", &hopf) ||
                  json_unpack(hopf, "[{sf sn}]", "value", &value, "period_slope");
    json_decref(document);
    assert_false(failure);
    assert_true(state == 0 && value == hk_result_analysis(result)->branches[0]->hopf[0]->value);
}

TEST(csv_rows_are_as_wide_as_the_heading)
{
    const char *tables[] = {
        written(succeed(hk_cycles, "@mackey-glass", "--vary tau=0:1.4 --at 1"), HK_CSV),
        written(succeed(hk_chart, "@ratio-dependent", "--vary tau1=0:9,tau2=0:9 --grid 3x3"),
                HK_CSV),
        written(succeed(hk_analyze, "@diseased-predator", "--vary sigma=0.1:1"), HK_CSV),
        written(succeed(hk_analyze, "x' = -x", ""), HK_CSV),
        written(succeed(hk_roots, "@diffusive-epidemic", ""), HK_CSV)};
    for (size_t i = 0; i < LENGTH(tables); i++) {
        size_t width = count_of(tables[i], strchr(tables[i], '\n'), ',');
        assert_true(width > 5 && strchr(tables[i], '\n')[1]);
        for (const char *row = tables[i]; *row; row = strchr(row, '\n') + 1)
            assert_int_equal(count_of(row, strchr(row, '\n'), ','), width);
    }
}

RUN_TESTS(CASE(text_leads_with_the_conclusion), CASE(json_keeps_full_precision_and_the_users_names),
          CASE(csv_rows_are_as_wide_as_the_heading))
