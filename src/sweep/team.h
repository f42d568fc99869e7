/* A sweep shared among processes. The library knows nothing of how they talk; mpi/ supplies that.
 */
#ifndef HOPFKIT_TEAM_H
#define HOPFKIT_TEAM_H

#include "command/request.h"

/* Process 0 leads: it alone has the output, and takes the others' rows in grid order. */
typedef struct team {
    size_t rank, size;
    size_t first;     /* the first member still to be run; `begin` tells the others */
    bool is_finished; /* the leader has every row */
    /* The leader calls it once the request has proved sound. */
    void (*begin)(struct team *team, const request *request);
    void (*send)(struct team *team, const char *row);
    void (*receive)(struct team *team, size_t rank, char *row, size_t room);
} team;

/* Members are dealt round like cards, each round beginning one process further on, so that no
 * process keeps to one line of the grid. This is a process's member in a round. */
static inline size_t dealt_member(const team *team, size_t round)
{
    return team->first + round * team->size + (team->rank + round) % team->size;
}

static inline size_t owner_of(const team *team, size_t member)
{
    size_t round = (member - team->first) / team->size;
    return ((member - team->first) % team->size + team->size - round % team->size) % team->size;
}

#endif
