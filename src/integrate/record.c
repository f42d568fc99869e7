#include "integrate/record.h"

record record_new(arena *arena, size_t states, double span)
{
    enum { FIRST_SIZE = 16 };
    return (record){.arena = arena,
                    .states = states,
                    .span = span,
                    .ring = NEW(arena, piece, FIRST_SIZE),
                    .mask = FIRST_SIZE - 1};
}

void record_make_room(record *r, double start, size_t modes)
{
    while (r->first + 1 < r->end && record_piece(r, r->first + 1)->start < start - r->span)
        r->first++;
    if (r->end - r->first > r->mask) {
        piece *larger = NEW(r->arena, piece, 2 * (r->mask + 1));
        for (size_t number = r->first; number < r->end; number++)
            larger[number & (2 * r->mask + 1)] = *record_piece(r, number);
        r->ring = larger;
        r->mask = 2 * r->mask + 1;
    }
    piece *added = record_piece(r, r->end);
    if (added->capacity < modes) {
        added->capacity = modes;
        added->polynomials = NEW(r->arena, double, r->states *modes *POLYNOMIAL_SIZE);
    }
}

VECTORISED void record_read(const record *r, size_t *cursor, const lanes *times, size_t state,
                            size_t modes, lanes *values)
{
    static const double NO_MODE[POLYNOMIAL_SIZE] = {0};
    size_t first = record_find(r, *cursor, (*times)[0]);
    *cursor = record_find(r, first, (*times)[LANES - 1]);
    for (size_t number = first; number <= *cursor; number++) {
        const piece piece = *record_piece(r, number);
        lanes own_times = *times;
        for (size_t mode = 0; mode < modes; mode++)
            read_piece(&piece, mode < piece.modes ? piece_polynomial(&piece, state, mode) : NO_MODE,
                       &own_times, number == first, &values[mode]);
    }
}
