#include "sweep/crew.h"

#include "base/parallel.h"
#include "sweep/rows.h"

#include <string.h>
#include <time.h>

/* How far the threads may run ahead of a slow member: in members each, and in bytes together. */
enum { LEAD_PER_THREAD = 512, LEAD_IN_BYTES = 64 << 20 };

typedef struct {
    member_draft draft;
    char *row;
    atomic_bool is_ready;
} slot;

/* Members are counted by the round in which they were dealt to this process. */
typedef struct {
    const crew_orders *orders;
    job *caller;
    size_t count, lane_count, slot_count;
    slot *slots; /* a ring */
    atomic_size_t claimed, finished, delivered;
    atomic_bool stop;
} crew;

typedef struct {
    crew *crew;
    runner *runner;
    page page; /* to write rows on */
    slot *slots[LANES];
} hand;

static bool claim(crew *c, size_t *round)
{
    *round = c->claimed;
    do {
        if (*round == c->count || *round >= c->delivered + c->slot_count)
            return false;
    } while (!atomic_compare_exchange_weak(&c->claimed, round, *round + 1));
    return true;
}

static void fill_lanes(hand *h)
{
    crew *c = h->crew;
    size_t round = 0;
    FOR_BITS (lane, ~h->runner->pack->seated & ((1U << c->lane_count) - 1)) {
        if (!claim(c, &round))
            return;
        h->slots[lane] = &c->slots[round % c->slot_count];
        runner_start(h->runner, lane, dealt_member(c->orders->team, round), &h->slots[lane]->draft);
    }
}

/* Each thread writes its own rows, or the calling one could not keep up with many. */
static void hand_in(hand *h, slot *slot)
{
    if (h->crew->orders->needs_rows) {
        text_clear(&h->page.text);
        write_member_row(&h->page, h->crew->orders->plan, &slot->draft.public);
        memcpy(slot->row, h->page.text.bytes, h->page.text.size + 1);
    }
    slot->is_ready = true;
    h->crew->finished++;
}

static void deliver_ready(crew *c)
{
    for (size_t round = c->delivered; round < c->count; c->delivered = ++round) {
        slot *next = &c->slots[round % c->slot_count];
        if (!next->is_ready)
            return;
        c->orders->deliver(c->orders->data, dealt_member(c->orders->team, round),
                           &next->draft.public, next->row);
        next->is_ready = false;
    }
}

/* What the calling thread does between its steps. */
static void supervise(hand *h, double operations)
{
    crew *c = h->crew;
    const sweep_plan *plan = c->orders->plan;
    deliver_ready(c);
    c->orders->pause(c->orders->data);
    double done = (double)c->finished, resumed = (double)c->orders->team->first;
    FOR_BITS (lane, h->runner->pack->seated)
        done += h->runner->pack->runs[lane]->time / plan->until;
    c->caller->share_done =
        (resumed + ((double)plan->count - resumed) * done / (double)c->count) / (double)plan->count;
    if (!job_may_continue(c->caller, operations))
        c->stop = true;
}

/* Roughly the arithmetic in one try at each member's step. */
static double cost_of_round(const runner *r)
{
    size_t width = r->plan->model->domain ? r->pack->runs[0]->solver->modes : LANES / 2;
    return 50 * (double)((r->pack->solver->reactions.tape->code.count + 20) * width);
}

static void work(job *job, void *data)
{
    static const double BETWEEN_PAUSES = 2e6;
    crew *c = data;
    const sweep_plan *plan = c->orders->plan;
    arena *arena = arena_open(job);
    hand h = {c,
              runner_new(arena, plan, c->lane_count),
              page_new(arena, plan->model, NULL, NULL),
              {NULL}};
    bool is_caller = job == c->caller;
    for (double operations = 0; !c->stop;) {
        fill_lanes(&h);
        if (h.runner->pack->seated) {
            operations += cost_of_round(h.runner);
            FOR_BITS (lane, runner_advance(h.runner))
                hand_in(&h, h.slots[lane]);
        } else if ((is_caller ? c->delivered : c->claimed) == c->count) {
            break;
        } else {
            if (!is_caller || !c->slots[c->delivered % c->slot_count].is_ready)
                nanosleep(&(struct timespec){0, 100000}, NULL);
            operations = BETWEEN_PAUSES;
        }
        if (is_caller && operations >= BETWEEN_PAUSES) {
            supervise(&h, operations);
            operations = 0;
        }
    }
}

static size_t least_of(size_t a, size_t b)
{
    return a < b ? a : b;
}

bool run_crew(job *job, const crew_orders *orders)
{
    const sweep_plan *plan = orders->plan;
    size_t rounds = (plan->count - orders->team->first) / orders->team->size;
    crew c = {orders, job, .count = rounds + (dealt_member(orders->team, rounds) < plan->count)};
    if (c.count == 0)
        return true;
    arena *arena = arena_open(job);
    size_t threads = least_of(plan->threads, c.count), room = longest_row(plan, plan->most_maxima);
    /* A few members are spread over the threads before they are packed. */
    c.lane_count = plan->model->domain ? 1 : least_of(LANES, (c.count + threads - 1) / threads);
    c.slot_count = least_of(c.count, threads * 2 * c.lane_count +
                                         least_of(threads * LEAD_PER_THREAD, LEAD_IN_BYTES / room));
    c.slots = NEW(arena, slot, c.slot_count);
    for (slot *slot = c.slots; slot < c.slots + c.slot_count; slot++) {
        slot->draft = member_draft_new(arena, plan, plan->most_maxima);
        slot->row = orders->needs_rows ? arena_reserve(arena, room) : NULL;
    }
    run_on_threads(job, threads, work, &c, &c.stop);
    deliver_ready(&c);
    arena_close(arena);
    return !c.stop;
}
