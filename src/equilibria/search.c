#include "equilibria/search.h"

#include "equilibria/descent.h"
#include "equilibria/faces.h"

#include <string.h>

enum { SINGULAR_ONES_OF_A_CONTINUUM = 3 };

/* The natural logarithm of the largest and smallest starts. */
static const double WIDEST_SPREAD = 25;

typedef struct {
    arena *arena;
    searcher *searcher;
    size_t n;
    size_t room[HK_OTHER + 1]; /* for more equilibria of each kind */
    bool is_full;
    equilibrium_list found;
    double *start, *scale;
    uint64_t seed;
} search;

static bool same_signs(size_t n, const double *a, const double *b)
{
    for (size_t i = 0; i < n; i++)
        if (sign_of(a[i]) != sign_of(b[i]))
            return false;
    return true;
}

static bool is_known(const search *s, const double *u, const double *errors)
{
    for (size_t k = 0; k < s->found.count; k++)
        if (equilibrium_is_at(s->n, &s->found.items[k], u, errors))
            return true;
    return false;
}

/* Several singular equilibria on one face are taken for a continuum, which the first stands for. */
static bool joins_continuum(search *s, const equilibrium *next)
{
    equilibrium *first = NULL;
    size_t count = 1;
    for (equilibrium *e = s->found.items; e && e < s->found.items + s->found.count; e++)
        if (e->is_singular && same_signs(s->n, e->u, next->u)) {
            first = first ? first : e;
            count++;
        }
    if (!first || (count < SINGULAR_ONES_OF_A_CONTINUUM && !first->is_in_continuum))
        return false;
    first->is_in_continuum = true;
    size_t kept = (size_t)(first - s->found.items) + 1;
    for (size_t k = kept; k < s->found.count; k++)
        if (!s->found.items[k].is_singular || !same_signs(s->n, s->found.items[k].u, next->u))
            s->found.items[kept++] = s->found.items[k];
    s->found.count = kept;
    return true;
}

typedef enum { NOTHING, KNOWN, NEW_ONE } finding;

static finding record(search *s, double *u, descent_outcome outcome)
{
    if (outcome == DESCENT_FAILED)
        return NOTHING;
    for (size_t i = 0; i < s->n; i++)
        if (s->searcher->is_angle[i] && fabs(u[i]) > 3) {
            u[i] = wrapped(u[i] - 1e-6) + 1e-6; /* so that pi and -pi become one */
            u[i] = fabs(u[i]) < 1e-6 ? 0 : u[i];
        }
    if (is_known(s, u, NULL))
        return KNOWN;
    equilibrium next;
    if (!equilibrium_polish(s->arena, s->searcher->steady, u, outcome == DESCENT_EXACT, &next))
        return NOTHING;
    if (is_known(s, next.u, next.errors) || (next.is_singular && joins_continuum(s, &next)))
        return KNOWN;
    size_t *room = &s->room[kind_of_state(s->n, next.u)];
    s->is_full |= *room == 0;
    if (*room == 0)
        return KNOWN;
    --*room;
    PUSH(s->arena, s->found, next);
    return NEW_ONE;
}

static finding try_in_logarithms(search *s)
{
    return record(s, s->start, descend_in_logarithms(s->searcher->terms, s->start));
}

static finding try_plainly(search *s)
{
    descent_outcome outcome = descend_plainly(s->searcher->terms, s->start, s->scale);
    if (outcome == DESCENT_FAILED)
        return NOTHING;
    /* Zero has no size of its own to converge against, so it is tried outright. */
    double *snapped = COPY(s->arena, double, s->start, s->n + MOST_FREE);
    bool differs = false;
    for (size_t i = 0; i < s->n; i++)
        if (fabs(snapped[i]) < 1e-4 * s->scale[i]) {
            snapped[i] = 0;
            differs = true;
        }
    finding result = differs ? record(s, snapped, DESCENT_NEAR) : NOTHING;
    return result != NOTHING ? result : record(s, s->start, outcome);
}

/* A start at a random level, with the states scattered about it by up to `spread` e-folds. */
static void scatter(search *s, const double *centre, double level, double spread)
{
    for (size_t i = 0; i < s->n; i++)
        s->start[i] = centre[i] * exp(level + random_between(&s->seed, -spread, spread));
}

/* Levels come from the golden-ratio sequence, which covers the decades evenly at every length;
 * cubing it favours moderate sizes. */
static double level_number(size_t k)
{
    double place = 2 * fmod(0.5 + 0.6180339887498949 * (double)k, 1) - 1;
    return WIDEST_SPREAD * (k % 2 ? place : place * place * place);
}

static void search_widely(search *s, const double *pattern, size_t patience)
{
    static const double SPREADS[] = {0, 2, 16, 5};
    for (size_t k = 0, idle = 0; idle < patience; k++, idle++) {
        scatter(s, pattern, level_number(k), SPREADS[k / 2 % COUNT_OF(SPREADS)]);
        if (try_in_logarithms(s) == NEW_ONE)
            idle = 0;
    }
}

/* Equilibria come in neighbours: a saddle between two stable ones, or a pair near a fold. */
static void search_around(search *s, size_t first, size_t patience)
{
    enum { PARTNERS = 6 };
    for (size_t k = first; k < s->found.count; k++) {
        const double *centre = s->found.items[k].u;
        for (size_t j = k, tried = 0; j-- > first && tried < PARTNERS && k < s->found.count;) {
            const double *other = s->found.items[j].u;
            if (!same_signs(s->n, centre, other))
                continue;
            tried++;
            for (int third = 1; third <= 3; third++) {
                for (size_t i = 0; i < s->n; i++)
                    s->start[i] =
                        centre[i] == 0 ? 0 : centre[i] * pow(other[i] / centre[i], third / 4.0);
                try_in_logarithms(s);
            }
        }
        for (size_t j = 0; j < patience; j++) {
            double spread = 0.05 * pow(100, (double)j / (double)patience);
            scatter(s, centre, j % 2 ? spread : -spread, s->n > 1 ? 1.5 * spread : 0);
            try_in_logarithms(s);
        }
    }
}

static void search_pattern(search *s, const double *pattern)
{
    size_t moving = 0, first = s->found.count;
    for (size_t i = 0; i < s->n; i++)
        moving += pattern[i] != 0;
    if (moving == 0) {
        memcpy(s->start, pattern, s->n * sizeof *pattern);
        record(s, s->start, DESCENT_EXACT);
        return;
    }
    size_t patience = 8 + 6 * (moving < 6 ? moving : 6);
    bool is_negative = kind_of_state(s->n, pattern) == HK_OTHER;
    search_widely(s, pattern,
                  is_negative      ? (s->n > 3 ? 4 : patience / 2)
                  : moving == s->n ? 2 * patience
                                   : patience);
    search_around(s, first, is_negative ? patience / 4 : patience / 2);
}

/* For equations that the logarithms cannot serve, such as x' = y or x' = sin(x). */
static void search_plainly(search *s)
{
    size_t n = s->n;
    for (size_t k = 0, idle = 0; idle < 16 + 4 * (n < 6 ? n : 6); k++, idle++) {
        const double *known =
            s->found.count && k % 3 == 2 ? s->found.items[k / 3 % s->found.count].u : NULL;
        double level = k % 3 == 1 ? level_number(k / 3) : random_between(&s->seed, -1.5, 2);
        for (size_t i = 0; i < n; i++) {
            s->scale[i] = known && known[i] != 0 ? 2 * fabs(known[i]) : exp(level);
            s->start[i] = s->scale[i] * random_between(&s->seed, -1, 1);
        }
        if (try_plainly(s) == NEW_ONE)
            idle = 0;
    }
}

static void search_from(search *s, const double *state)
{
    for (int plainly = 0; plainly <= 1; plainly++) {
        for (size_t i = 0; i < s->n; i++) {
            s->start[i] = isfinite(state[i]) ? state[i] : 1;
            s->scale[i] = s->start[i] != 0 ? fabs(s->start[i]) : 1;
        }
        plainly ? try_plainly(s) : try_in_logarithms(s);
    }
}

static void search_from_history(search *s, const double *parameters)
{
    dynamics *d = s->searcher->steady->dynamics;
    double *state = NEW(s->arena, double, s->n);
    for (size_t i = 0; i < s->n; i++) {
        expr start = d->model->states.items[i].start,
             history = start != NO_EXPR ? start : d->model->states.items[i].history;
        bool is_constant =
            history != NO_EXPR && !expr_uses(d->model->graph, history, USES_VARIABLES);
        state[i] = is_constant ? dynamics_value(d, dynamics_import(d, history), parameters) : NAN;
    }
    search_from(s, state);
}

static void sort_equilibria(size_t n, equilibrium_list list)
{
    for (size_t k = 1; k < list.count; k++)
        for (size_t j = k; j > 0 && state_order(n, list.items[j].u, list.items[j - 1].u) < 0; j--) {
            equilibrium swapped = list.items[j];
            list.items[j] = list.items[j - 1];
            list.items[j - 1] = swapped;
        }
}

equilibrium_list find_equilibria(arena *arena, searcher *searcher, const double *parameters)
{
    size_t n = searcher->steady->n;
    bool is_complete = true;
    vector_list patterns = sign_patterns(arena, searcher->steady, parameters, &is_complete);
    search s = {.arena = arena,
                .searcher = searcher,
                .n = n,
                .seed = 5,
                .start = COPY(arena, double, patterns.items[0], n + MOST_FREE),
                .scale = NEW(arena, double, n)};
    /* Coupled cells can have exponentially many equilibria, and each costs n^3 to analyse. */
    s.room[HK_POSITIVE] = n <= 10 ? 100 : 16;
    s.room[HK_BOUNDARY] = s.room[HK_POSITIVE] + patterns.count;
    s.room[HK_OTHER] = n <= 5 ? 100 : n <= 20 ? 16 : 2;
    if (searcher->hint)
        search_from(&s, searcher->hint);
    search_from_history(&s, parameters);
    search_around(&s, 0, 8);
    for (size_t k = 0; k < patterns.count; k++)
        search_pattern(&s, patterns.items[k]);
    size_t first_plain = s.found.count;
    search_plainly(&s);
    search_around(&s, first_plain, 4);
    if (!is_complete || s.is_full)
        add_once(
            searcher->note_arena, searcher->notes,
            "the model has too many equilibria to list them all; --near finds the one you want");
    sort_equilibria(n, s.found);
    return s.found;
}

/* Whether adding 2 pi to this state changes nothing, though adding 1 does. */
static bool is_angle(arena *arena, steady *steady, size_t state)
{
    size_t n = steady->n;
    double *u = NEW(arena, double, n + MOST_FREE),
           *rates = NEW(arena, double, 3 * steady->equations.count);
    uint64_t seed = 6;
    for (size_t i = 0; i < n + MOST_FREE; i++)
        u[i] = random_between(&seed, 0.1, 0.9);
    const double shifts[3] = {0, TWO_PI, 1};
    double base = u[state], after_turn = 0, after_one = 0;
    for (size_t k = 0; k < 3; k++) {
        u[state] = base + shifts[k];
        steady_run(steady, steady->residual_tape, u, rates + k * steady->equations.count);
    }
    for (size_t i = 0; i < steady->equations.count; i++) {
        after_turn += fabs(rates[i + steady->equations.count] - rates[i]);
        after_one += fabs(rates[i + 2 * steady->equations.count] - rates[i]);
    }
    return after_turn < 1e-11 * after_one;
}

searcher *searcher_new(steady *steady, const double *hint, arena *note_arena, string_list *notes)
{
    arena *arena = steady->dynamics->arena, *scratch = arena_open(arena->job);
    searcher *made = NEW(arena, searcher, 1);
    *made =
        (searcher){steady, terms_new(steady), hint, NEW(arena, bool, steady->n), notes, note_arena};
    for (size_t i = 0; i < steady->n; i++) {
        made->is_angle[i] = is_angle(scratch, steady, i);
        if (made->is_angle[i])
            add_once(note_arena, notes,
                     formatted(scratch,
                               "the equations repeat when %s grows by 2 pi, so equilibria are "
                               "listed for one turn only",
                               steady->dynamics->model->states.items[i].label.name));
        arena_clear(scratch);
    }
    arena_close(scratch);
    return made;
}
