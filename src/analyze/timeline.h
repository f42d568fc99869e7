/* The stability between the events along one piece of a branch. Counts made independently, by the
 * argument principle, must agree with the directions of the crossings. */
#ifndef HOPFKIT_TIMELINE_H
#define HOPFKIT_TIMELINE_H

#include "analyze/events.h"
#include "spectrum/modes.h"

typedef struct {
    hk_interval extent; /* in `at` */
    verdict verdict;
} period;
typedef LIST(period) period_list;

period_list timeline_of(arena *arena, const branch *branch, hk_interval piece, event_list events);

/* Whether an event is a point, and not a stretch over which roots stay on the axis or are lost. */
bool is_pointlike(const event *event, hk_interval piece);

/* The stability of all roots but those of this event, there. */
hk_stability stability_beside(period_list timeline, event_list events, size_t index);

#endif
