/* The result of `sweep` as JSON and CSV. */
#include "present/json.h"
#include "present/writers.h"
#include "sweep/rows.h"
#include "sweep/sweep.h"

static json_t *member_json(const page *page, const void *view, size_t index)
{
    const hk_ensemble *e = view;
    const hk_member *m = e->members[index];
    json_t *values = json_object();
    for (size_t k = 0; k < e->parameter_count; k++)
        json_put(&values, e->parameters[k], json_number(m->values[k]));
    json_t *member = json_pack("{so ss sb ss? so so so so so}", "values", values, "regime",
                               regime_word(m->regime), "settled", m->doubt == HK_SETTLED, "doubt",
                               m->doubt == HK_SETTLED ? NULL : doubt_word(m->doubt), "period",
                               json_number(m->period), "drift", json_number(m->drift), "reached",
                               json_number(m->reached), "min", json_state(page->model, m->min),
                               "max", json_state(page->model, m->max));
    if (e->parameter_count == 2)
        return member;
    json_t *maxima = json_object();
    for (size_t i = 0; i < page->model->states.count; i++)
        json_put(&maxima, page->model->states.items[i].label.name,
                 json_numbers(m->maxima[i], m->maxima_counts[i]));
    json_put(&member, "maxima", maxima);
    return member;
}

void ensemble_json(page *page, const void *view)
{
    const hk_ensemble *e = view;
    json_t *parameters = json_array(), *grid = json_array();
    for (size_t k = 0; k < e->parameter_count; k++) {
        json_push(&parameters, json_string(e->parameters[k]));
        json_push(&grid, json_count((long)e->grid_size[k]));
    }
    say_json_with(page,
                  json_pack("{so so so so so so ss?}", "parameters", parameters, "grid", grid,
                            "until", json_number(e->until), "tol", json_number(e->tolerance),
                            "resumed", json_count((long)e->resumed_count), "unsettled",
                            json_count((long)e->unsettled_count), "undecided", e->undecided),
                  (json_long_list){"members", e->member_count, member_json, e});
}

void ensemble_csv(page *page, const void *view)
{
    const ensemble *e = view;
    if (e->is_streamed)
        return;
    write_member_heading(page, &e->plan);
    for (size_t k = 0; k < e->public.member_count; k++)
        write_member_row(page, &e->plan, e->public.members[k]);
}
