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
    piece *ring;
    size_t mask, first, end;
} record;

record record_new(arena *arena, size_t states);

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

/* Makes room for the next piece. */
void record_grow(record *record, size_t modes);

/* Adds a piece whose polynomials are yet to be written. */
static inline piece *record_append(record *r, double start, double length, size_t modes)
{
    if (r->end - r->first > r->mask || record_piece(r, r->end)->capacity < modes)
        record_grow(r, modes);
    piece *added = record_piece(r, r->end++);
    added->start = start;
    added->length = length;
    added->scale = 2 / length;
    added->modes = modes;
    return added;
}

/* Not before the ring is full, as only then is it worth the search. */
static inline void record_forget_before(record *r, double time)
{
    if (r->end - r->first + 1 < r->mask)
        return;
    while (r->first + 1 < r->end && record_piece(r, r->first + 1)->start < time)
        r->first++;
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

/* One state's first `modes` modes at rising times, from the piece numbered `first` on. Returns the
 * number of the last piece read. */
static ALWAYS_INLINE size_t record_read(const record *r, size_t first, const lanes *times,
                                        size_t state, size_t modes, lanes *values)
{
    for (size_t number = first;; number++) {
        const piece *piece = record_piece(r, number);
        lanes since = *times - piece->start, s = since * piece->scale - 1, s2 = s * s, s4 = s2 * s2;
        for (size_t mode = 0; mode < modes; mode++) {
            lanes value = {0};
            if (mode == 0 || mode < piece->modes)
                value = POLYNOMIAL_AT(piece_polynomial(piece, state, mode), s, s2, s4);
            values[mode] =
                number == first ? value : LANES_WHERE(LANES_NEGATIVE(since), values[mode], value);
        }
        if (number + 1 == r->end || record_piece(r, number + 1)->start > (*times)[LANES - 1])
            return number;
    }
}

#endif
