#include "base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Under AddressSanitizer every block gets a chunk of its own, so that overruns are seen. */
#ifdef HOPFKIT_SANITIZE
enum { FIRST_CHUNK = 0, LARGEST_CHUNK = 0, ALIGNMENT = 1 };
#else
enum { FIRST_CHUNK = 1 << 14, LARGEST_CHUNK = 1 << 22, ALIGNMENT = 16 };
#endif

typedef struct chunk {
    struct chunk *older;
    size_t size, used;
    alignas(16) unsigned char bytes[];
} chunk;

static _Noreturn void out_of_memory(job *job)
{
    job_fail(job, HK_NO_MEMORY, "out of memory; ask for less, or make the model smaller");
}

static void free_chunks(chunk *newest)
{
    while (newest) {
        chunk *older = newest->older;
        free(newest);
        newest = older;
    }
}

typedef struct cleanup {
    struct cleanup *older;
    void (*release)(void *data);
    void *data;
} cleanup;

void arena_on_clear(arena *arena, void (*release)(void *data), void *data)
{
    cleanup *added = NEW(arena, cleanup, 1);
    *added = (cleanup){arena->cleanups, release, data};
    arena->cleanups = added;
}

static void run_cleanups(arena *arena)
{
    for (; arena->cleanups; arena->cleanups = arena->cleanups->older)
        arena->cleanups->release(arena->cleanups->data);
}

arena *arena_open(job *job)
{
    arena *opened = job->idle_arenas;
    if (opened) {
        job->idle_arenas = opened->next_idle;
        return opened;
    }
    opened = malloc(sizeof *opened);
    if (!opened)
        out_of_memory(job);
    *opened = (arena){.job = job, .next = job->arenas};
    job->arenas = opened;
    return opened;
}

void arena_clear(arena *arena)
{
    run_cleanups(arena);
    chunk *newest = arena->chunks;
    if (newest && newest->size <= LARGEST_CHUNK) {
        free_chunks(newest->older);
        newest->older = NULL;
        newest->used = 0;
    } else {
        free_chunks(newest);
        arena->chunks = NULL;
    }
}

void arena_close(arena *arena)
{
    arena_clear(arena);
    arena->next_idle = arena->job->idle_arenas;
    arena->job->idle_arenas = arena;
}

void arena_detach(arena *arena)
{
    struct arena **link = &arena->job->arenas;
    while (*link != arena)
        link = &(*link)->next;
    *link = arena->next;
    arena->job = NULL;
}

void arena_free(arena *arena)
{
    run_cleanups(arena);
    free_chunks(arena->chunks);
    free(arena);
}

void arena_free_all(job *job)
{
    while (job->arenas) {
        arena *next = job->arenas->next;
        arena_free(job->arenas);
        job->arenas = next;
    }
}

static void *uncleared(arena *arena, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4)
        out_of_memory(arena->job);
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    chunk *newest = arena->chunks;
    if (!newest || newest->size - newest->used < bytes) {
        size_t room = newest ? 2 * newest->size : FIRST_CHUNK;
        room = room > LARGEST_CHUNK ? LARGEST_CHUNK : room;
        room = room < bytes ? bytes : room;
        newest = malloc(sizeof *newest + room);
        if (!newest)
            out_of_memory(arena->job);
        newest->older = arena->chunks;
        newest->size = room;
        newest->used = 0;
        arena->chunks = newest;
    }
    newest->used += bytes;
    return newest->bytes + newest->used - bytes;
}

void *arena_alloc(arena *arena, size_t count, size_t size)
{
    return memset(uncleared(arena, count, size), 0, count * size);
}

void *arena_reserve(arena *arena, size_t size)
{
    return uncleared(arena, size, 1);
}

void *arena_copy(arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = uncleared(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

void *arena_grow(arena *arena, void *items, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity)
        return items;
    *capacity = count ? 2 * count : 8;
    void *larger = uncleared(arena, *capacity, size);
    return count ? memcpy(larger, items, count * size) : larger;
}

void sort_items(void *items, size_t count, size_t size, int (*order)(const void *, const void *))
{
    if (count > 1)
        qsort(items, count, size, order);
}

int ascending_doubles(const void *a, const void *b)
{
    return order_of(*(const double *)a, *(const double *)b);
}
