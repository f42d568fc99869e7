#include "base/numbers.h"
#include "command/csv.h"
#include "present/cycle_words.h"
#include "present/json.h"
#include "present/writers.h"

enum { MOST_STATES_SHOWN = 3, USUAL_ROWS = 10 };

static void add_orbit_row(table *rows, const hk_orbit *orbit, const char *remark)
{
    cell(rows, "%.9g", orbit->value);
    cell(rows, "%.9g", orbit->period);
    for (size_t i = 0; i + 3 < rows->columns; i++)
        cell(rows, "%.6g to %.6g", orbit->min[i], orbit->max[i]);
    cell(rows, "%s", remark);
}

static table orbit_table(page *page, const hk_cycle_branch *branch)
{
    size_t n = page->model->states.count;
    table rows = {page, 3 + (n < MOST_STATES_SHOWN ? n : MOST_STATES_SHOWN), {0}};
    cell(&rows, "%s", branch->parameter);
    cell(&rows, "period");
    for (size_t i = 0; i + 3 < rows.columns; i++)
        cell(&rows, "%s", page->model->states.items[i].label.name);
    cell(&rows, "%s", "");
    return rows;
}

static void say_wanted(page *page, const hk_cycle_branch *branch, const hk_orbit *orbit)
{
    enum { MOST_MULTIPLIERS = 6 };
    say(page, "\n  At %s = %.9g the cycle is %s, with period %.9g\n", branch->parameter,
        orbit->value,
        orbit->stability == HK_UNKNOWN ? "of undecided stability"
                                       : stability_word(orbit->stability),
        orbit->period);
    for (size_t i = 0; i < page->model->states.count; i++)
        say(page, "    %s runs from %.9g to %.9g\n", page->model->states.items[i].label.name,
            orbit->min[i], orbit->max[i]);
    say(page, "    multipliers");
    for (size_t k = 0; k < orbit->multiplier_count && k < MOST_MULTIPLIERS; k++)
        say(page, "%s %s%s", k ? "," : "",
            short_complex(page->arena, orbit->multipliers[k]->lambda),
            orbit->multipliers[k]->mode
                ? formatted(page->arena, " (mode %d)", orbit->multipliers[k]->mode)
                : "");
    say(page, "%s", orbit->multiplier_count > MOST_MULTIPLIERS ? ", ..." : "");
    if (orbit->multiplier_floor > 1)
        say(page, "; those below %.1g could not be found\n", orbit->multiplier_floor);
    else
        say(page, "; the trivial one is off by %.1g\n", orbit->trivial_error);
}

static void say_branch(page *page, const hk_cycle_branch *branch)
{
    size_t counts[HK_UNKNOWN + 1] = {0};
    for (size_t k = 0; k < branch->orbit_count; k++)
        counts[branch->orbits[k]->stability]++;
    say(page, "Cycles born at %s = %.9g, with period %.6g, %s Hopf point %zu\n  ",
        branch->parameter, branch->born_at, branch->born_period,
        branch->doublings ? "by a doubling that stems from" : "at", branch->hopf);
    if (branch->orbit_count)
        say(page, "%s%s; ",
            counts[HK_STABLE] && counts[HK_UNSTABLE] ? "Stable in part"
            : counts[HK_STABLE]                      ? "Stable"
            : counts[HK_UNSTABLE]                    ? "Unstable"
                                                     : "Neither shown stable nor unstable",
            counts[HK_UNKNOWN] && counts[HK_UNKNOWN] < branch->orbit_count
                ? " where that could be decided"
                : "");
    say(page, "%s\n", branch->reason);
    if (branch->undecided && branch->undecided != branch->reason)
        say(page, "  Undecided: %s\n", branch->undecided);
    for (size_t k = 0; k < branch->coexistence_count; k++)
        say(page, "  They exist beside a stable equilibrium for %s from %.6g to %.6g\n",
            branch->parameter, branch->coexistence[k].low, branch->coexistence[k].high);
    for (size_t k = 0; k < branch->at_count; k++)
        say_wanted(page, branch, branch->at[k]);
    table points = orbit_table(page, branch), orbits = orbit_table(page, branch);
    for (size_t k = 0; k < branch->point_count; k++) {
        const hk_cycle_point *point = branch->points[k];
        add_orbit_row(&points, point->orbit,
                      formatted(page->arena, point->multiplier.mode ? "%s, in mode %d" : "%s",
                                cycle_point_word(point->kind), point->multiplier.mode));
    }
    for (size_t k = 0; k < branch->orbit_count; k++)
        if (k % (1 + branch->orbit_count / USUAL_ROWS) == 0 || k + 1 == branch->orbit_count)
            add_orbit_row(&orbits, branch->orbits[k], stability_word(branch->orbits[k]->stability));
    for (const table *rows = &points; rows; rows = rows == &points ? &orbits : NULL)
        if (rows->cells.count > rows->columns) {
            say(page, "\n");
            say_table(rows, 2);
        }
}

void cycles_text(page *page, const void *view)
{
    const hk_cycle_branches *cycles = view;
    if (cycles->branch_count == 0)
        say(page, "No branch of cycles was started; `analyze` lists the Hopf points, and --vary "
                  "widens the range.\n");
    for (size_t k = 0; k < cycles->branch_count; k++) {
        say(page, "%s", k ? "\n" : "");
        say_branch(page, cycles->branches[k]);
    }
}

static json_t *multiplier_json(const hk_multiplier *multiplier)
{
    return json_pack("{so si}", "lambda", json_complex(multiplier->lambda), "mode",
                     multiplier->mode);
}

static json_t *profile_json(const model *model, const hk_orbit *orbit)
{
    json_t *states = json_object();
    for (size_t i = 0; i < model->states.count; i++) {
        json_t *values = json_array();
        for (size_t node = 0; node < orbit->node_count; node++)
            json_push(&values, json_number(orbit->profile[node * model->states.count + i]));
        json_put(&states, model->states.items[i].label.name, values);
    }
    return json_pack("{so so}", "phase", json_numbers(orbit->phases, orbit->node_count), "states",
                     states);
}

static json_t *orbit_json(const model *model, const hk_orbit *o)
{
    json_t *multipliers = json_array();
    for (size_t k = 0; k < o->multiplier_count; k++)
        json_push(&multipliers, multiplier_json(o->multipliers[k]));
    return json_pack(
        "{sf sf so so so so so so so so}", "value", o->value, "period", o->period, "min",
        json_state(model, o->min), "max", json_state(model, o->max), "stable",
        o->stability == HK_UNKNOWN ? json_null() : json_boolean(o->stability == HK_STABLE),
        "multipliers", multipliers, "multiplier_floor", json_number(o->multiplier_floor),
        "trivial_error", json_number(o->trivial_error), "error", json_number(o->error), "intervals",
        json_count((long)o->interval_count));
}

static json_t *branch_json(const model *model, const hk_cycle_branch *b)
{
    json_t *orbits = json_array(), *wanted = json_array(), *points = json_array(),
           *shared = json_array();
    for (size_t k = 0; k < b->orbit_count; k++)
        json_push(&orbits, orbit_json(model, b->orbits[k]));
    for (size_t k = 0; k < b->at_count; k++) {
        json_t *orbit = orbit_json(model, b->at[k]);
        json_put(&orbit, "profile", profile_json(model, b->at[k]));
        json_push(&wanted, orbit);
    }
    for (size_t k = 0; k < b->point_count; k++) {
        json_t *point = orbit_json(model, b->points[k]->orbit);
        json_put(&point, "kind", json_string(cycle_point_word(b->points[k]->kind)));
        json_put(&point, "multiplier", multiplier_json(&b->points[k]->multiplier));
        json_push(&points, point);
    }
    for (size_t k = 0; k < b->coexistence_count; k++)
        json_push(&shared, json_pair(b->coexistence[k].low, b->coexistence[k].high));
    return json_pack("{ss si si s{sf sf} s{ss sf ss} so so so so ss?}", "parameter", b->parameter,
                     "hopf", (int)b->hopf, "doublings", b->doublings, "start", "value", b->born_at,
                     "period", b->born_period, "end", "kind", cycle_end_word(b->end), "value",
                     b->ended_at, "reason", b->reason, "orbits", orbits, "at", wanted, "points",
                     points, "coexistence", shared, "undecided", b->undecided);
}

void cycles_json(page *page, const void *view)
{
    const hk_cycle_branches *cycles = view;
    json_t *branches = json_array();
    for (size_t k = 0; k < cycles->branch_count; k++)
        json_push(&branches, branch_json(page->model, cycles->branches[k]));
    say_json(page, json_pack("{so}", "branches", branches));
}

static void orbit_csv(page *page, size_t branch, const char *record, const hk_orbit *orbit)
{
    csv_count(page, (long)branch + 1);
    csv_text(page, record);
    CSV_NUMBERS(page, orbit->value, orbit->period);
    csv_state(page, orbit->min);
    csv_state(page, orbit->max);
    csv_text(page, stability_word(orbit->stability));
    CSV_NUMBERS(page, orbit->trivial_error, orbit->error);
    csv_end(page);
}

void cycles_csv(page *page, const void *view)
{
    const hk_cycle_branches *cycles = view;
    csv_headings(page, "branch,record,value,period");
    csv_state_names(page, "min_");
    csv_state_names(page, "max_");
    csv_headings(page, "stability,trivial_error,error");
    csv_end(page);
    for (size_t b = 0; b < cycles->branch_count; b++) {
        const hk_cycle_branch *branch = cycles->branches[b];
        for (size_t k = 0; k < branch->orbit_count; k++)
            orbit_csv(page, b, "orbit", branch->orbits[k]);
        for (size_t k = 0; k < branch->at_count; k++)
            orbit_csv(page, b, "at", branch->at[k]);
        for (size_t k = 0; k < branch->point_count; k++)
            orbit_csv(page, b, cycle_point_word(branch->points[k]->kind), branch->points[k]->orbit);
    }
}
