/* The solution so far, step by step, for as long as the longest delay needs it. */
#ifndef HOPFKIT_RECORD_H
#define HOPFKIT_RECORD_H

#include "integrate/radau.h"

typedef struct {
    double start, length, scale; /* the last is 2/length */
    size_t modes;
    double *polynomials; /* by state, then by mode */
    size_t capacity;
} piece;

/* A ring. Pieces are numbered from the first ever, so a number stays valid while it is kept. */
typedef struct {
    arena *arena;
    size_t states;
    double span; /* how far before the last piece it must reach */
    piece *ring;
    size_t mask, first, end;
} record;

record record_new(arena *arena, size_t states, double span);

static inline piece *record_piece(const record *record, size_t number)
{
    return &record->ring[number & record->mask];
}

static inline const double *piece_polynomial(const piece *piece, size_t state, size_t mode)
{
    return piece->polynomials + (state * piece->modes + mode) * POLYNOMIAL_SIZE;
}

static inline piece *record_last(const record *record)
{
    return record_piece(record, record->end - 1);
}

/* For the next piece, by forgetting the oldest or else by growing. */
void record_make_room(record *record, double start, size_t modes);

/* Adds a piece whose polynomials are yet to be written. */
static inline piece *record_append(record *r, double start, double length, size_t modes)
{
    if (r->end - r->first > r->mask || record_piece(r, r->end)->capacity < modes)
        record_make_room(r, start, modes);
    piece *added = record_piece(r, r->end++);
    added->start = start;
    added->length = length;
    added->scale = 2 / length;
    added->modes = modes;
    return added;
}

/* The number of the piece that holds a time, searched from a nearby one. */
static inline size_t record_find(const record *record, size_t near, double time)
{
    near = near < record->first ? record->first : near < record->end ? near : record->end - 1;
    while (near > record->first && record_piece(record, near)->start > time)
        near--;
    while (near + 1 < record->end && record_piece(record, near + 1)->start <= time)
        near++;
    return near;
}

static ALWAYS_INLINE void read_piece(const piece *piece, const double *polynomial,
                                     const lanes *times, bool is_first, lanes *value)
{
    lanes since = *times - piece->start, s = since * piece->scale - 1, s2 = s * s,
          own = POLYNOMIAL_AT(polynomial, s, s2, s2 * s2);
    *value = is_first ? own : LANES_WHERE(LANES_NEGATIVE(since), *value, own);
}

/* One state's first `modes` modes at rising times. `cursor` is a piece near them, and is kept so.
 */
void record_read(const record *record, size_t *cursor, const lanes *times, size_t state,
                 size_t modes, lanes *values);

/* The same without a domain. It reads two pieces even if one would do, which costs less than a
 * branch that cannot be predicted. */
static ALWAYS_INLINE void record_read_simply(const record *r, size_t *cursor, const lanes *times,
                                             size_t state, lanes *value)
{
    size_t last = r->end - 1,
           number = *cursor < r->first ? r->first
                    : *cursor < last   ? *cursor
                                       : last,
           offset = state * POLYNOMIAL_SIZE;
    while (record_piece(r, number)->start > (*times)[0] && number > r->first)
        number--;
    const piece *piece = record_piece(r, number);
    read_piece(piece, piece->polynomials + offset, times, true, value);
    double latest = (*times)[LANES - 1];
    do {
        piece = record_piece(r, number += number < last);
        read_piece(piece, piece->polynomials + offset, times, false, value);
    } while (number < last && record_piece(r, number + 1)->start <= latest);
    *cursor = number - (piece->start > latest);
}

#endif
