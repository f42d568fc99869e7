/* Where, along a branch, roots of any mode meet the imaginary axis. */
#ifndef HOPFKIT_EVENTS_H
#define HOPFKIT_EVENTS_H

#include "equilibria/branch.h"
#include "spectrum/frequency.h"
#include "spectrum/tracker.h"

typedef struct {
    passage passage;
    size_t mode;
    const char *cause; /* of a gap */
} event;
typedef LIST(event) event_list;

/* How the count of unstable roots changes there, as `at` grows. */
static inline long change_at(const event *e)
{
    return e->passage.rightwards * (e->passage.imaginary == 0 ? 1 : 2);
}

/* By following the roots. */
event_list tracked_events(arena *arena, const branch *branch, hk_interval piece, hk_interval range);

typedef struct {
    family family;
    size_t mode;
} modal_family;

typedef struct {
    LIST(modal_family) families;
    double certain_up_to;
} critical_delays;

/* By the search over frequency, for an equilibrium that stands still. False if that does not apply.
 */
bool find_critical_delays(arena *arena, const branch *branch, critical_delays *found);

event_list events_of_families(arena *arena, const critical_delays *delays, hk_interval range);

#endif
