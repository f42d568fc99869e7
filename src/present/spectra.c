#include "command/csv.h"
#include "present/json.h"
#include "present/writers.h"

static void say_roots(page *page, const hk_spectrum *spectrum)
{
    bool has_modes = page->model->domain != NULL;
    table rows = {page, 3, {0}};
    cell(&rows, " real part");
    cell(&rows, "imaginary part");
    cell(&rows, "%s", has_modes ? "mode" : "");
    for (size_t k = 0; k < spectrum->root_count; k++) {
        const hk_root *root = spectrum->roots[k];
        if (root->lambda.im < 0)
            continue;
        cell(&rows, "% .9g", root->lambda.re + 0.0);
        cell(&rows, root->lambda.im > 0 ? "+/- %.9g" : "%.9g", root->lambda.im);
        cell(&rows, has_modes ? "%d" : "%.0d", root->mode);
    }
    say(page, "\n");
    say_table(&rows, 2);
}

void spectra_text(page *page, const void *view)
{
    const hk_spectra *spectra = view;
    if (spectra->equilibrium_count == 0)
        say_none_found(page);
    for (size_t k = 0; k < spectra->equilibrium_count; k++) {
        const hk_spectrum *spectrum = spectra->equilibria[k];
        say(page, "%s", k ? "\n" : "");
        say_equilibrium(page, spectrum->kind, spectrum->state);
        say(page, "\n  It is %s\n",
            stability_phrase(page->arena, spectrum->stability, spectrum->unstable));
        if (spectrum->undecided)
            say(page, "  Undecided: %s\n", spectrum->undecided);
        if (spectrum->root_count)
            say_roots(page, spectrum);
    }
}

void spectra_json(page *page, const void *view)
{
    const hk_spectra *spectra = view;
    json_t *equilibria = json_array();
    for (size_t k = 0; k < spectra->equilibrium_count; k++) {
        const hk_spectrum *s = spectra->equilibria[k];
        json_t *roots = json_array();
        for (size_t j = 0; j < s->root_count; j++)
            json_push(&roots,
                      json_pack("{so si so}", "lambda", json_complex(s->roots[j]->lambda), "mode",
                                s->roots[j]->mode, "error", json_number(s->roots[j]->error)));
        json_push(&equilibria,
                  json_pack("{so ss ss so so so ss?}", "state", json_state(page->model, s->state),
                            "kind", kind_word(s->kind), "stability", stability_word(s->stability),
                            "unstable", json_count(s->unstable), "on_axis", json_count(s->on_axis),
                            "roots", roots, "undecided", s->undecided));
    }
    say_json(page, json_pack("{so}", "equilibria", equilibria));
}

void spectra_csv(page *page, const void *view)
{
    const hk_spectra *spectra = view;
    csv_headings(page, "equilibrium,kind");
    csv_state_names(page, "state_");
    csv_headings(page, "stability,unstable,mode,re,im");
    csv_end(page);
    for (size_t k = 0; k < spectra->equilibrium_count; k++) {
        const hk_spectrum *s = spectra->equilibria[k];
        for (size_t j = 0; j < s->root_count || j == 0; j++) {
            csv_count(page, (long)k + 1);
            csv_text(page, kind_word(s->kind));
            csv_state(page, s->state);
            csv_text(page, stability_word(s->stability));
            csv_count(page, s->unstable);
            if (s->root_count) {
                csv_count(page, s->roots[j]->mode);
                csv_complex(page, s->roots[j]->lambda);
            } else {
                csv_headings(page, ",,");
            }
            csv_end(page);
        }
    }
}
