#include "command/csv.h"
#include "present/json.h"
#include "present/writers.h"

#include <hopfkit/check.h>
#include <math.h>
#include <string.h>

static const char *const VERDICT_WORDS[] = {[HK_HOLDS] = "holds",
                                            [HK_FAILS] = "fails",
                                            [HK_SIGN_ONLY] = "sign-only",
                                            [HK_NO_VERDICT] = "undecided"};

static void say_summary(page *page, const hk_verdicts *verdicts)
{
    size_t counts[COUNT_OF(VERDICT_WORDS)] = {0}, all = verdicts->claim_count, proved = 0;
    for (size_t k = 0; k < all; k++) {
        counts[verdicts->claims[k]->verdict]++;
        proved += verdicts->claims[k]->is_proved;
    }
    size_t leading = counts[HK_FAILS] ? counts[HK_FAILS] : counts[HK_HOLDS];
    say(page, "%zu of %zu claim%s %s%s", leading, all, all == 1 ? "" : "s",
        counts[HK_FAILS] ? "fail" : "hold", leading == 1 ? "s" : "");
    if (counts[HK_SIGN_ONLY])
        say(page, "; %zu right in sign only", counts[HK_SIGN_ONLY]);
    if (counts[HK_NO_VERDICT])
        say(page, "; %zu undecided", counts[HK_NO_VERDICT]);
    say(page, ".%s\n",
        !proved         ? ""
        : proved == all ? " Every verdict is proved."
                        : " Every verdict but `undecided` is proved.");
}

static void say_details(page *page, const hk_claim *claim, const char *remark_before)
{
    arena *arena = page->arena;
    const hk_witness *w = claim->witness;
    if (claim->slip)
        say(page, "    %s: a likely slip: %s\n", claim->quantity, claim->slip);
    if (claim->remark && (!remark_before || strcmp(remark_before, claim->remark) != 0))
        say(page, "    %s: %s\n", claim->quantity, claim->remark);
    if (isfinite(claim->residual))
        say(page, "    at the claimed point |det Delta(i omega)| is %.3g, not 0\n",
            claim->residual);
    if (w)
        say(page, "    %sthe rightmost root is %s%s\n",
            w->parameter ? formatted(arena, "at %s = %.10g ", w->parameter, w->value) : "",
            short_complex(arena, w->lambda),
            page->model->domain ? formatted(arena, ", in mode %d", w->mode) : "");
}

static void say_line(page *page, const hk_claim *const *claims, size_t count,
                     const double **shown_state)
{
    say(page, "\nLine %zu: %s\n", claims[0]->line, claims[0]->statement);
    table rows = {page, 5, {0}};
    bool has_doubt = false;
    for (size_t k = 0; k < count; k++) {
        const hk_claim *claim = claims[k];
        bool is_word =
            strcmp(claim->quantity, claim->claimed) == 0 || strstr(claim->quantity, "critical");
        cell(&rows, "%-9s", VERDICT_WORDS[claim->verdict]);
        cell(&rows, "%s%s%s", claim->quantity,
             is_word                         ? ""
             : strchr("<>", *claim->claimed) ? " "
                                             : " = ",
             is_word ? "" : claim->claimed);
        cell(&rows, "%s", *claim->computed ? "computed" : "");
        cell(&rows, "%s", claim->computed);
        cell(&rows, "%s", claim->scaling ? formatted(page->arena, "(%s)", claim->scaling) : "");
        has_doubt |= claim->verdict != HK_HOLDS;
    }
    say_table(&rows, 2);
    for (size_t k = 0; k < count; k++)
        say_details(page, claims[k], k ? claims[k - 1]->remark : NULL);
    const double *state = claims[0]->state;
    const char *named = state ? named_values(page->arena, page->model, state) : NULL;
    bool is_new =
        named &&
        (!*shown_state || strcmp(named, named_values(page->arena, page->model, *shown_state)) != 0);
    bool is_listed = strcmp(claims[0]->quantity, page->model->states.items[0].label.name) == 0 &&
                     count == page->model->states.count;
    if (is_new && has_doubt && !is_listed)
        say(page, "    judged at the equilibrium  %s\n", named);
    if (state && (has_doubt || is_listed))
        *shown_state = state;
}

void verdicts_text(page *page, const void *view)
{
    const hk_verdicts *verdicts = view;
    const double *shown_state = NULL;
    say_summary(page, verdicts);
    for (size_t first = 0, end = 0; first < verdicts->claim_count; first = end) {
        while (end < verdicts->claim_count &&
               verdicts->claims[end]->line == verdicts->claims[first]->line)
            end++;
        say_line(page, verdicts->claims + first, end - first, &shown_state);
    }
}

static json_t *claim_json(const model *model, const hk_claim *claim)
{
    const hk_witness *w = claim->witness;
    json_t *object = json_pack("{sI ss ss ss ss ss}", "line", (json_int_t)claim->line, "statement",
                               claim->statement, "quantity", claim->quantity, "verdict",
                               VERDICT_WORDS[claim->verdict], "claimed", claim->claimed, "computed",
                               claim->computed);
    json_put(&object, "value", json_complex(claim->value));
    json_put(&object, "proved", json_boolean(claim->is_proved));
    json_put(&object, "scaling", json_pack("s?", claim->scaling));
    json_put(&object, "slip", json_pack("s?", claim->slip));
    json_put(&object, "remark", json_pack("s?", claim->remark));
    json_put(&object, "residual", json_number(claim->residual));
    json_put(&object, "witness",
             w ? json_pack("{ss? so so si}", "parameter", w->parameter, "value",
                           json_number(w->value), "lambda", json_complex(w->lambda), "mode",
                           w->mode)
               : json_null());
    json_put(&object, "state", claim->state ? json_state(model, claim->state) : json_null());
    return object;
}

void verdicts_json(page *page, const void *view)
{
    const hk_verdicts *verdicts = view;
    json_t *claims = json_array();
    for (size_t k = 0; k < verdicts->claim_count; k++)
        json_push(&claims, claim_json(page->model, verdicts->claims[k]));
    say_json(page, json_pack("{so}", "claims", claims));
}

void verdicts_csv(page *page, const void *view)
{
    const hk_verdicts *verdicts = view;
    csv_headings(page, "line,quantity,verdict,claimed,computed,scaling,slip,remark,proved,value_re,"
                       "value_im,residual,witness_value,witness_re,witness_im,witness_mode");
    csv_end(page);
    for (size_t k = 0; k < verdicts->claim_count; k++) {
        const hk_claim *claim = verdicts->claims[k];
        const hk_witness *w =
            claim->witness ? claim->witness : &(hk_witness){NULL, NAN, {NAN, NAN}, -1};
        const char *texts[] = {claim->quantity, VERDICT_WORDS[claim->verdict],
                               claim->claimed,  claim->computed,
                               claim->scaling,  claim->slip,
                               claim->remark,   claim->is_proved ? "true" : "false"};
        csv_count(page, (long)claim->line);
        for (size_t j = 0; j < COUNT_OF(texts); j++)
            csv_text(page, texts[j] ? texts[j] : "");
        CSV_NUMBERS(page, claim->value.re, claim->value.im, claim->residual, w->value, w->lambda.re,
                    w->lambda.im);
        csv_count(page, w->mode);
        csv_end(page);
    }
}
