/* Eight doubles that the processor works on at once. */
#ifndef HOPFKIT_LANES_H
#define HOPFKIT_LANES_H

#include "base/arena.h"

#include <stdint.h>

enum { LANES = 8 };
typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));
typedef int64_t lane_mask __attribute__((vector_size(sizeof(lanes)), aligned(sizeof(double))));

/* Compiles a function for several instruction sets, one of which is chosen when the program loads.
 * Results are the same in all, as nothing is fused or reordered. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(HOPFKIT_SANITIZE)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

/* Macros, because passing a vector to a function would depend on the instruction set. */
#define ALL_LANES(x) ((lanes){0} + (x))
#define LANES_ABS(v) ((lanes)((lane_mask)(v)&INT64_MAX))
#define LANES_SUM(v) \
    ((((v)[0] + (v)[4]) + ((v)[2] + (v)[6])) + (((v)[1] + (v)[5]) + ((v)[3] + (v)[7])))
#define LANES_WHERE(mask, a, b) ((lanes)(((mask) & (lane_mask)(a)) | (~(mask) & (lane_mask)(b))))

/* An 8 by 8 matrix, given by its columns, times a vector. */
#define LANES_TIMES(m, v)                                                          \
    ((((m)[0] * (v)[0] + (m)[1] * (v)[1]) + ((m)[2] * (v)[2] + (m)[3] * (v)[3])) + \
     (((m)[4] * (v)[4] + (m)[5] * (v)[5]) + ((m)[6] * (v)[6] + (m)[7] * (v)[7])))

/* Zeroed, and aligned to cache lines. */
static inline lanes *lanes_new(arena *arena, size_t count)
{
    char *bytes = arena_alloc(arena, count + 1, sizeof(lanes));
    return (lanes *)(bytes + (sizeof(lanes) - (uintptr_t)bytes % sizeof(lanes)) % sizeof(lanes));
}

#endif
