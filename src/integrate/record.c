#include "integrate/record.h"

record record_new(arena *arena, size_t states)
{
    enum { FIRST_SIZE = 16 };
    return (record){.arena = arena,
                    .states = states,
                    .ring = NEW(arena, piece, FIRST_SIZE),
                    .mask = FIRST_SIZE - 1};
}

void record_grow(record *r, size_t modes)
{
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
