/* The solution so far, step by step, for as long as the longest delay needs it. */
#ifndef HOPFKIT_RECORD_H
#define HOPFKIT_RECORD_H

#include "integrate/radau.h"

typedef struct {
    double start, length;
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

/* Adds a piece whose polynomials are yet to be written. */
piece *record_append(record *record, double start, double length, size_t modes);

void record_forget_before(record *record, double time);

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

/* One state's first `modes` modes at rising times, from the piece numbered `first` on. */
void record_read(const record *record, size_t first, const lanes *times, size_t state, size_t modes,
                 lanes *values);

#endif
