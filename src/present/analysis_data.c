#include "command/csv.h"
#include "present/analysis_words.h"
#include "present/json.h"
#include "present/writers.h"

static json_t *interval_json(hk_interval interval)
{
    return json_pair(interval.low, interval.high);
}

static json_t *box_json(const model *model, const hk_interval *box)
{
    json_t *object = box ? json_object() : json_null();
    for (size_t i = 0; i < model->states.count && box; i++)
        json_put(&object, model->states.items[i].label.name, interval_json(box[i]));
    return object;
}

static json_t *enclosure_json(const model *model, const hk_enclosure *e)
{
    return e ? json_pack("{so so so so}", "value", interval_json(e->value), "omega",
                         interval_json(e->omega), "l1", interval_json(e->l1), "state",
                         box_json(model, e->state))
             : json_null();
}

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
    if (h->enclosure || h->unproved) {
        json_put(&object, "enclosure", enclosure_json(model, h->enclosure));
        json_put(&object, "unproved", json_pack("s?", h->unproved));
    }
    return object;
}

static json_t *branch_json(const model *model, const hk_branch *b)
{
    json_t *others = json_array(), *stable = json_array(), *hopf = json_array(),
           *steady = json_array(), *stretches = json_array();
    for (size_t k = 0; k < b->other_state_count; k++)
        json_push(&others, json_state(model, b->other_states[k]));
    for (size_t k = 0; k < b->stable_count; k++)
        json_push(&stable, interval_json(b->stable_intervals[k]));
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
                  json_pack("{so ss so}", "range", interval_json(s->range), "stability",
                            stability_word(s->stability), "unstable", json_count(s->unstable)));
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
    if (b->is_certified || b->unproved) {
        json_put(&object, "certified", json_boolean(b->is_certified));
        json_put(&object, "unproved", json_pack("s?", b->unproved));
        json_put(&object, "state_enclosure", box_json(model, b->state_enclosure));
    }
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

/* With certificates each row ends with whether it is proved, and a Hopf point's enclosures. */
static void end_row(page *page, const hk_branch *b, bool is_proved, const hk_enclosure *e)
{
    const hk_enclosure NONE = {{NAN, NAN}, {NAN, NAN}, {NAN, NAN}, NULL};
    e = e ? e : &NONE;
    if (b->is_certified || b->unproved) {
        csv_text(page, is_proved ? "true" : "false");
        CSV_NUMBERS(page, e->value.low, e->value.high, e->omega.low, e->omega.high, e->l1.low,
                    e->l1.high);
    }
    csv_end(page);
}

/* For a row that is no Hopf point. */
static void add_other_fields(page *page, const char *stability, long unstable, long mode)
{
    enum { HOPF_FIELDS = 22 };
    csv_text(page, stability);
    csv_count(page, unstable);
    csv_count(page, mode);
    for (size_t k = 0; k < HOPF_FIELDS + page->model->states.count; k++)
        csv_text(page, "");
}

static void add_hopf_fields(page *page, const hk_hopf *h)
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
    if (((const struct analysis *)view)->has_certificates)
        csv_headings(page, "proved,value_low,value_high,omega_low,omega_high,l1_low,l1_high");
    csv_end(page);
    for (size_t number = 1; number <= analysis->branch_count; number++) {
        const hk_branch *b = analysis->branches[number - 1];
        start_row(page, number, b, "equilibrium", (hk_interval){b->at, NAN}, b->state);
        add_other_fields(page, stability_word(b->stability), b->unstable, -1);
        end_row(page, b, b->is_certified, NULL);
        for (size_t k = 0; k < b->stretch_count; k++) {
            start_row(page, number, b, "stretch", b->stretches[k]->range, NULL);
            add_other_fields(page, stability_word(b->stretches[k]->stability),
                             b->stretches[k]->unstable, -1);
            end_row(page, b, b->is_certified, NULL);
        }
        for (size_t k = 0; k < b->hopf_count; k++) {
            start_row(page, number, b, "hopf", (hk_interval){b->hopf[k]->value, NAN},
                      b->hopf[k]->state);
            add_hopf_fields(page, b->hopf[k]);
            end_row(page, b, b->hopf[k]->enclosure, b->hopf[k]->enclosure);
        }
        for (size_t k = 0; k < b->steady_count; k++) {
            const hk_steady *steady = b->steady[k];
            start_row(page, number, b, steady_word(steady->kind), (hk_interval){steady->value, NAN},
                      steady->state);
            add_other_fields(page, "", -1, steady->mode);
            end_row(page, b, false, NULL);
        }
    }
}
