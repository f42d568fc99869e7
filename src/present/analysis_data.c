#include "command/csv.h"
#include "present/analysis_words.h"
#include "present/json.h"
#include "present/writers.h"

static json_t *hopf_json(const model *model, const hk_hopf *h)
{
    json_t *object =
        json_pack("{sf sf sf si si ss so}", "value", h->value, "omega", h->omega, "period",
                  TWO_PI / h->omega, "mode", h->mode, "multiplicity", h->multiplicity, "direction",
                  direction_word(h->direction), "state", json_state(model, h->state));
    json_put(&object, "criticality", json_string(criticality_word(h->criticality)));
    json_put(&object, "degeneracy", json_pack("s?", degeneracy_word(h->degeneracy)));
    json_put(&object, "cycle",
             json_pack("{ss? ss}", "side", side_word(h->cycle_side), "stability",
                       stability_word(h->cycle)));
    json_put(&object, "dlambda", json_complex(h->dlambda));
    json_put(&object, "c1", json_complex(h->c1));
    json_put(&object, "c1_error", json_number(h->c1_error));
    json_put(&object, "l1", json_number(h->l1));
    json_put(&object, "mu2", json_number(h->mu2));
    json_put(&object, "beta2", json_number(h->beta2));
    json_put(&object, "t2", json_number(h->t2));
    json_put(&object, "amplitude_slope", json_state(model, h->amplitude_slope));
    json_put(&object, "period_slope", json_number(h->period_slope));
    json_put(&object, "g20", json_complex(h->g20));
    json_put(&object, "g11", json_complex(h->g11));
    json_put(&object, "g02", json_complex(h->g02));
    json_put(&object, "g21", json_complex(h->g21));
    return object;
}

static json_t *branch_json(const model *model, const hk_branch *b)
{
    json_t *others = json_array(), *stable = json_array(), *hopf = json_array(),
           *steady = json_array(), *stretches = json_array();
    for (size_t k = 0; k < b->other_state_count; k++)
        json_push(&others, json_state(model, b->other_states[k]));
    for (size_t k = 0; k < b->stable_count; k++)
        json_push(&stable, json_pair(b->stable_intervals[k].low, b->stable_intervals[k].high));
    for (size_t k = 0; k < b->hopf_count; k++)
        json_push(&hopf, hopf_json(model, b->hopf[k]));
    for (size_t k = 0; k < b->steady_count; k++) {
        const hk_steady *s = b->steady[k];
        json_push(&steady,
                  json_pack("{sf ss si so}", "value", s->value, "kind", steady_word(s->kind),
                            "mode", s->mode, "state", json_state(model, s->state)));
    }
    for (size_t k = 0; k < b->stretch_count; k++) {
        const hk_stretch *s = b->stretches[k];
        json_push(&stretches,
                  json_pack("{so ss so}", "range", json_pair(s->range.low, s->range.high),
                            "stability", stability_word(s->stability), "unstable",
                            json_count(s->unstable)));
    }
    double if_varied = b->parameter ? 0 : NAN;
    json_t *object = json_pack("{so ss ss?}", "state", json_state(model, b->state), "kind",
                               kind_word(b->kind), "parameter", b->parameter);
    json_put(&object, "range", json_pair(b->range.low + if_varied, b->range.high));
    json_put(&object, "at", json_number(b->at + if_varied));
    json_put(&object, "stability", json_string(stability_word(b->stability)));
    json_put(&object, "unstable", json_count(b->unstable));
    json_put(&object, "other_states", others);
    json_put(&object, "stable_intervals", stable);
    json_put(&object, "always_stable", json_boolean(b->always_stable));
    json_put(&object, "hopf", hopf);
    json_put(&object, "steady", steady);
    json_put(&object, "stretches", stretches);
    json_put(&object, "undecided", json_pack("s?", b->undecided));
    return object;
}

void analysis_json(page *page, const void *view)
{
    const hk_analysis *analysis = view;
    json_t *equilibria = json_array();
    for (size_t k = 0; k < analysis->branch_count; k++)
        json_push(&equilibria, branch_json(page->model, analysis->branches[k]));
    say_json(page, json_pack("{so}", "equilibria", equilibria));
}

static void start_row(page *page, size_t number, const hk_branch *b, const char *record,
                      hk_interval values, const double *state)
{
    csv_count(page, (long)number);
    csv_text(page, kind_word(b->kind));
    csv_text(page, b->parameter ? b->parameter : "");
    csv_text(page, record);
    csv_number(page, b->parameter ? values.low : NAN);
    csv_number(page, values.high);
    csv_state(page, state);
}

/* Ends a row that is no Hopf point. */
static void end_row(page *page, const char *stability, long unstable, long mode)
{
    enum { HOPF_FIELDS = 22 };
    csv_text(page, stability);
    csv_count(page, unstable);
    csv_count(page, mode);
    for (size_t k = 0; k < HOPF_FIELDS + page->model->states.count; k++)
        csv_text(page, "");
    csv_end(page);
}

static void end_hopf_row(page *page, const hk_hopf *h)
{
    csv_headings(page, ",");
    csv_count(page, h->mode);
    csv_number(page, h->omega);
    csv_text(page, direction_word(h->direction));
    csv_text(page, criticality_word(h->criticality));
    csv_text(page, h->cycle_side ? side_word(h->cycle_side) : "");
    csv_text(page, stability_word(h->cycle));
    const hk_complex complex_ones[] = {h->dlambda, h->c1, h->g20, h->g11, h->g02, h->g21};
    for (size_t k = 0; k < COUNT_OF(complex_ones); k++)
        csv_complex(page, complex_ones[k]);
    CSV_NUMBERS(page, h->l1, h->mu2, h->beta2, h->t2, h->period_slope);
    csv_state(page, h->amplitude_slope);
    csv_end(page);
}

void analysis_csv(page *page, const void *view)
{
    const hk_analysis *analysis = view;
    csv_headings(page, "equilibrium,kind,parameter,record,value,up_to");
    csv_state_names(page, "state_");
    csv_headings(
        page,
        "stability,unstable,mode,omega,direction,criticality,cycle_side,cycle_stability,"
        "dlambda_re,dlambda_im,c1_re,c1_im,g20_re,g20_im,g11_re,g11_im,g02_re,g02_im,g21_re,g21_im,"
        "l1,mu2,beta2,t2,period_slope");
    csv_state_names(page, "amplitude_slope_");
    csv_end(page);
    for (size_t number = 1; number <= analysis->branch_count; number++) {
        const hk_branch *b = analysis->branches[number - 1];
        start_row(page, number, b, "equilibrium", (hk_interval){b->at, NAN}, b->state);
        end_row(page, stability_word(b->stability), b->unstable, -1);
        for (size_t k = 0; k < b->stretch_count; k++) {
            start_row(page, number, b, "stretch", b->stretches[k]->range, NULL);
            end_row(page, stability_word(b->stretches[k]->stability), b->stretches[k]->unstable,
                    -1);
        }
        for (size_t k = 0; k < b->hopf_count; k++) {
            start_row(page, number, b, "hopf", (hk_interval){b->hopf[k]->value, NAN},
                      b->hopf[k]->state);
            end_hopf_row(page, b->hopf[k]);
        }
        for (size_t k = 0; k < b->steady_count; k++) {
            const hk_steady *steady = b->steady[k];
            start_row(page, number, b, steady_word(steady->kind), (hk_interval){steady->value, NAN},
                      steady->state);
            end_row(page, "", -1, steady->mode);
        }
    }
}
