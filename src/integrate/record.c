#include "integrate/record.h"

record record_new(arena *arena, size_t states)
{
    enum { FIRST_SIZE = 16 };
    return (record){.arena = arena,
                    .states = states,
                    .ring = NEW(arena, piece, FIRST_SIZE),
                    .mask = FIRST_SIZE - 1};
}

piece *record_append(record *r, double start, double length, size_t modes)
{
    if (r->end - r->first > r->mask) {
        piece *larger = NEW(r->arena, piece, 2 * (r->mask + 1));
        for (size_t number = r->first; number < r->end; number++)
            larger[number & (2 * r->mask + 1)] = *record_piece(r, number);
        r->ring = larger;
        r->mask = 2 * r->mask + 1;
    }
    piece *added = record_piece(r, r->end++);
    if (added->capacity < modes) {
        added->capacity = modes;
        added->polynomials = NEW(r->arena, double, r->states *modes *POLYNOMIAL_SIZE);
    }
    added->start = start;
    added->length = length;
    added->modes = modes;
    return added;
}

void record_forget_before(record *r, double time)
{
    while (r->first + 1 < r->end && record_piece(r, r->first + 1)->start < time)
        r->first++;
}

VECTORISED void record_read(const record *r, size_t first, const lanes *times, size_t state,
                            size_t modes, lanes *values)
{
    for (size_t number = first; number < r->end; number++) {
        const piece *piece = record_piece(r, number);
        if (number > first && piece->start > (*times)[LANES - 1])
            break;
        lane_mask is_reached = number == first ? (lane_mask){0} - 1 : *times >= piece->start;
        lanes s = (*times - piece->start) * (2 / piece->length) - 1, s2 = s * s, s4 = s2 * s2;
        for (size_t mode = 0; mode < modes; mode++) {
            lanes value = {0};
            if (mode < piece->modes)
                value = POLYNOMIAL_AT(piece_polynomial(piece, state, mode), s, s2, s4);
            values[mode] = LANES_WHERE(is_reached, value, values[mode]);
        }
    }
}
