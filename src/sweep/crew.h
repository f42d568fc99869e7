/* The threads that run one process's share of a sweep. They finish members in any order; the
 * calling thread hands them on in grid order. */
#ifndef HOPFKIT_CREW_H
#define HOPFKIT_CREW_H

#include "sweep/member.h"
#include "sweep/team.h"

typedef struct {
    const sweep_plan *plan;
    const team *team;
    bool needs_rows;
    /* Both are called in the calling thread only; the second several times a second. */
    void (*deliver)(void *data, size_t index, const hk_member *member, const char *row);
    void (*pause)(void *data);
    void *data;
} crew_orders;

/* False if the user cancels. */
bool run_crew(job *job, const crew_orders *orders);

#endif
