/* Eight doubles that the processor works on at once. */
#ifndef HOPFKIT_LANES_H
#define HOPFKIT_LANES_H

#include "base/arena.h"

#include <stdint.h>

enum { LANES = 8, EVERY_LANE = (1 << LANES) - 1 };
typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));
typedef int64_t lane_mask __attribute__((vector_size(sizeof(lanes)), aligned(sizeof(double))));
typedef uint64_t lane_word __attribute__((vector_size(sizeof(lanes)), aligned(sizeof(double))));

/* Compiles a function for several instruction sets, one of which is chosen when the program loads.
 * Results are the same in all, as nothing is fused or reordered. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(HOPFKIT_SANITIZE)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

/* For the parts of such a function, which then share its instruction set. */
#define ALWAYS_INLINE inline __attribute__((always_inline))

/* Macros, because passing a vector to a function would depend on the instruction set. */
#define ALL_LANES(x) ((lanes){0} + (x))
#define LANES_ABS(v) ((lanes)((lane_mask)(v)&INT64_MAX))
#define LANES_SUM(v) \
    ((((v)[0] + (v)[4]) + ((v)[2] + (v)[6])) + (((v)[1] + (v)[5]) + ((v)[3] + (v)[7])))
#define LANES_NEGATIVE(v) ((lane_mask)(v) >> 63)
/* a < b, for what is not negative; a NaN is above all else. GCC would take apart a mask that comes
 * from combining true comparisons. */
#define LANES_BELOW(a, b) LANES_NEGATIVE((lane_word)(a) - (lane_word)(b))
#define LANES_MIN(a, b) LANES_WHERE(LANES_BELOW(b, a), b, a)
#define LANES_MAX(a, b) LANES_WHERE(LANES_BELOW(a, b), b, a)

/* Between a mask and a bit for each of its lanes. The product adds up the eight bytes. */
typedef uint8_t lane_bytes __attribute__((vector_size(LANES)));
#define LANE_BITS 1, 2, 4, 8, 16, 32, 64, 128
#define LANES_BITS(mask)                                                                          \
    ((unsigned)((uint64_t)(__builtin_convertvector(mask, lane_bytes) & (lane_bytes){LANE_BITS}) * \
                    0x0101010101010101U >>                                                        \
                56))
#define LANES_OF_BITS(bits) LANES_NEGATIVE(-((lane_mask){LANE_BITS} & (int64_t)(bits)))

#define LANES_WHERE(mask, a, b) ((lanes)(((mask) & (lane_mask)(a)) | (~(mask) & (lane_mask)(b))))

/* An 8 by 8 matrix, given by its columns, times a vector. */
#define LANES_TIMES(m, v)                                                          \
    ((((m)[0] * (v)[0] + (m)[1] * (v)[1]) + ((m)[2] * (v)[2] + (m)[3] * (v)[3])) + \
     (((m)[4] * (v)[4] + (m)[5] * (v)[5]) + ((m)[6] * (v)[6] + (m)[7] * (v)[7])))

/* Unrolled, so that arrays indexed by `i` stay in registers. */
#define FOR_LANES(i) _Pragma("GCC unroll 8") for (size_t i = 0; i < LANES; i++)

static inline size_t lowest_bit(unsigned bits)
{
    return (size_t)__builtin_ctz(bits);
}

/* Visits the lanes whose bits are set. */
#define FOR_BITS(lane, bits)                                           \
    for (size_t lane##_left = (bits), lane = 0;                        \
         lane##_left && (lane = lowest_bit((unsigned)lane##_left), 1); \
         lane##_left &= lane##_left - 1)

/* Writes the transpose of eight groups. */
static ALWAYS_INLINE void lanes_transpose(const lanes *from, lanes *to)
{
    lanes pairs[LANES], fours[LANES];
#pragma GCC unroll 4
    for (size_t i = 0; i < LANES; i += 2) {
        pairs[i] = __builtin_shufflevector(from[i], from[i + 1], 0, 8, 2, 10, 4, 12, 6, 14);
        pairs[i + 1] = __builtin_shufflevector(from[i], from[i + 1], 1, 9, 3, 11, 5, 13, 7, 15);
    }
#pragma GCC unroll 4
    for (size_t k = 0; k < LANES / 2; k++) {
        size_t i = k + (k & 2);
        fours[i] = __builtin_shufflevector(pairs[i], pairs[i + 2], 0, 1, 8, 9, 4, 5, 12, 13);
        fours[i + 2] = __builtin_shufflevector(pairs[i], pairs[i + 2], 2, 3, 10, 11, 6, 7, 14, 15);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < LANES / 2; i++) {
        to[i] = __builtin_shufflevector(fours[i], fours[i + 4], 0, 1, 2, 3, 8, 9, 10, 11);
        to[i + 4] = __builtin_shufflevector(fours[i], fours[i + 4], 4, 5, 6, 7, 12, 13, 14, 15);
    }
}

/* Zeroed, and aligned to cache lines. */
static inline lanes *lanes_new(arena *arena, size_t count)
{
    char *bytes = arena_alloc(arena, count + 1, sizeof(lanes));
    return (lanes *)(bytes + (sizeof(lanes) - (uintptr_t)bytes % sizeof(lanes)) % sizeof(lanes));
}

/* The same for structs that begin with lanes. */
#define NEW_ALIGNED(arena, type, count) \
    ((type *)lanes_new(arena, (count) * sizeof(type) / sizeof(lanes) + 1))

#endif
