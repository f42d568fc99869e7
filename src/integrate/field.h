/* The right-hand side at the eight stages of a step, on one spatial resolution. Arrays hold a group
 * of lanes for each mode of each state, by state. */
#ifndef HOPFKIT_FIELD_H
#define HOPFKIT_FIELD_H

#include "expr/batch.h"
#include "integrate/floors.h"
#include "integrate/record.h"
#include "integrate/space.h"
#include "system/dynamics.h"

/* An initial value problem, whatever the resolution. */
typedef struct {
    dynamics *dynamics;
    double parameters[MOST_FREE];
    double *delays;                       /* by lag */
    double shortest_delay, longest_delay; /* of those that the equations use */
    tape *initial;                        /* each state's history, then its value at t = 0 */
    double *floors;                       /* by state; see floors.h */
    bool *is_sine;                        /* by state */
    double *diffusion;                    /* (pi/L)^2 D, like dynamics->diffusion */
    double left_end, length;
} setting;

setting setting_new(arena *arena, dynamics *dynamics, const double *parameters,
                    const expr *histories);

typedef struct {
    const setting *setting;
    arena *arena;
    size_t modes;
    const space *space; /* NULL without a domain */
    batch reactions, initial, jacobian;
    lanes *work;
    double *
        aliasing; /* by state: how far the grid may be off in the low modes of the last reactions */
    size_t *cursors; /* by tap: where in the record it last read */
} field;

field field_new(arena *arena, const setting *setting, size_t modes);

/* The modes of the state at t = 0. */
void field_initial_state(field *field, double *state);

/* Sets the times, and reads the delayed states from the history and the record. */
void field_look_back(field *field, const record *record, const lanes *times);

/* The same in the usual case, where there is no domain and the history is out of reach; else false.
 */
static ALWAYS_INLINE bool field_look_back_simply(field *f, const record *record, const lanes *times)
{
    const dynamics *d = f->setting->dynamics;
    if (f->space || (*times)[0] < f->setting->longest_delay)
        return false;
    lanes *taps = f->reactions.slots + MOST_FREE;
    for (size_t k = d->n, end = d->taps.count; k < end; k++) {
        tap tap = d->taps.items[k];
        lanes earlier = *times - f->setting->delays[tap.lag], value = {0};
        record_read_simply(record, &f->cursors[k], &earlier, tap.state, &value);
        taps[k] = value;
    }
    taps[d->taps.count] = *times;
    return true;
}

/* The derivative at state + increments. `first` is ON_THE_PAST after field_look_back. */
void field_evaluate(field *field, const double *state, const lanes *increments, section first,
                    lanes *rates);

/* The reactions' Jacobian at the last evaluation, averaged over stages and space, with delays below
 * `negligible_delay` taken as zero and others left out. */
void field_mean_jacobian(field *field, double negligible_delay, double *jacobian);

#endif
