/* Memory. An arena hands out zeroed blocks and takes them all back at once. Running out of memory
 * ends the job, so no allocation needs a check. A function puts what it returns in the arena that
 * it is given, and opens its own for scratch. */
#ifndef HOPFKIT_ARENA_H
#define HOPFKIT_ARENA_H

#include "base/job.h"

typedef struct arena {
    job *job;
    struct chunk *chunks;
    struct cleanup *cleanups;
    struct arena *next, *next_idle;
} arena;

arena *arena_open(job *job);
void arena_close(arena *arena);

/* Takes back every block but leaves the arena open. */
void arena_clear(arena *arena);

/* Has a function called before the arena's blocks are taken back, to free what another library
 * holds. */
void arena_on_clear(arena *arena, void (*release)(void *data), void *data);

/* Lets the arena outlive its job. Nothing more may be put in it, and arena_free frees it. */
void arena_detach(arena *arena);
void arena_free(arena *arena);
void arena_free_all(job *job);

void *arena_alloc(arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
/* Bytes that are not cleared, and so cost nothing until they are used. */
void *arena_reserve(arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_copy(arena *arena, const void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));

#define NEW(arena, type, count) ((type *)arena_alloc(arena, count, sizeof(type)))
#define COPY(arena, type, items, count) ((type *)arena_copy(arena, items, count, sizeof(type)))
#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

/* A growing array; all zeros is the empty list. */
#define LIST(type)              \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

/* Returns `items`, moved if that is needed to hold one more than `count`. */
void *arena_grow(arena *arena, void *items, size_t count, size_t *capacity, size_t size)
    __attribute__((returns_nonnull));

/* Appends a value, which must not itself change the list. */
#define PUSH(arena, list, ...)                                                              \
    ((list).items = arena_grow(arena, (void *)(list).items, (list).count, &(list).capacity, \
                               sizeof(__typeof__(*(list).items))),                          \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

/* Points `item` at each element in turn. The list must not grow meanwhile. */
#define FOR_EACH(item, list)                                                        \
    for (__typeof__(*(list).items) *item = (list).items,                            \
                                   *item##_end = item ? item + (list).count : item; \
         item != item##_end; item++)

/* qsort, which also takes an empty list. */
void sort_items(void *items, size_t count, size_t size, int (*order)(const void *, const void *));
#define SORT(list, order) \
    sort_items((void *)(list).items, (list).count, sizeof(__typeof__(*(list).items)), order)

static inline int order_of(double a, double b)
{
    return (a > b) - (a < b);
}

int ascending_doubles(const void *a, const void *b);

typedef LIST(double) double_list;
typedef LIST(double *) vector_list;
typedef LIST(const char *) string_list;

#endif
