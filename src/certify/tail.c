/* In mode k the diffusing states' block dominates C = diag(c) - G entry by entry, where
 * c = k^2 D_ii - A0_ii and G holds the sizes of all else. If C v > 0 for some v > 0, the block's
 * inverse takes y to at most v max(|y_i| / (C v)_i). C v grows with k if D's diagonal dominates v.
 */
#include "certify/tail.h"

typedef struct {
    size_t moving, still;
    bool *moves;
    size_t *place; /* each state's index among its kind */
} split;

static split split_states(arena *arena, const pencil *p)
{
    split s = {.moves = NEW(arena, bool, p->n), .place = NEW(arena, size_t, p->n)};
    FOR_EACH (entry, p->diffusion)
        s.moves[entry->row] = s.moves[entry->column] = true;
    for (size_t i = 0; i < p->n; i++)
        s.place[i] = s.moves[i] ? s.moving++ : s.still++;
    return s;
}

static bool is_damping(const ball_entry *entry)
{
    return entry->row == entry->column && entry->lag == 0;
}

static acb_ptr size_of(bench b, acb_srcptr x)
{
    acb_ptr size = new_balls(b, 1);
    acb_abs(acb_realref(size), x, b.bits);
    return size;
}

/* C v, for the C of these entries. */
static acb_ptr comparison_times(bench b, ball_entry_list entries, const split *s, acb_srcptr v)
{
    acb_ptr image = new_balls(b, s->moving);
    FOR_EACH (entry, entries)
        if (s->moves[entry->row] && s->moves[entry->column])
            acb_submul(image + s->place[entry->row],
                       is_damping(entry) ? entry->value : size_of(b, entry->value),
                       v + s->place[entry->column], b.bits);
    return image;
}

/* About C^-1 c, or NULL. */
static acb_ptr comparison_vector(bench b, const pencil *p, const split *s)
{
    size_t m = s->moving;
    mag_ptr ratios = new_bounds(b, m * m + 1), ratio = ratios + m * m;
    acb_ptr diagonal = new_balls(b, m), v = new_balls(b, m);
    FOR_EACH (entry, p->entries)
        if (is_damping(entry) && s->moves[entry->row])
            acb_sub(diagonal + s->place[entry->row], diagonal + s->place[entry->row], entry->value,
                    b.bits);
    FOR_EACH (entry, p->entries)
        if (!is_damping(entry) && s->moves[entry->row] && s->moves[entry->column]) {
            mag_ptr sum = ratios + s->place[entry->row] + s->place[entry->column] * m;
            acb_get_mag(ratio, ball_quotient(b, entry->value, diagonal + s->place[entry->row]));
            mag_add(sum, sum, ratio);
        }
    mag_srcptr found = dominating_vector(b, m, ratios, 1);
    for (size_t i = 0; i < m && found; i++)
        arf_set_mag(arb_midref(acb_realref(v + i)), found + i);
    return found ? v : NULL;
}

/* |A_out| v times the largest of |A_in| / (C v), column by column. */
static mag_ptr schur_slack(bench b, const pencil *p, const split *s, acb_srcptr v, acb_srcptr image)
{
    size_t n = s->still;
    mag_ptr out = new_bounds(b, 2 * n + 1), in = out + n, size = in + n,
            slack = new_bounds(b, n * n);
    FOR_EACH (entry, p->entries) {
        size_t row = s->place[entry->row], column = s->place[entry->column];
        if (s->moves[entry->row] == s->moves[entry->column])
            continue;
        mag_ptr sum = s->moves[entry->row] ? in + column : out + row;
        acb_get_mag(size, s->moves[entry->row] ? ball_quotient(b, entry->value, image + row)
                                               : ball_product(b, entry->value, v + column));
        mag_add(sum, sum, size);
    }
    for (size_t k = 0; k < n * n; k++)
        mag_mul(slack + k, out + k % n, in + k / n);
    return slack;
}

bool bound_tail(bench b, const pencil *uniform, size_t first, pencil *limit)
{
    split s = split_states(b.arena, uniform);
    pencil p = pencil_of_mode(b, uniform, first);
    acb_srcptr v = s.moving ? comparison_vector(b, &p, &s) : new_balls(b, 0);
    if (!v)
        return false;
    acb_srcptr image = comparison_times(b, p.entries, &s, v),
               growth = comparison_times(b, p.diffusion, &s, v);
    for (size_t i = 0; i < s.moving; i++)
        if (ball_sign(image + i) <= 0 || !arb_is_nonnegative(acb_realref(growth + i)))
            return false;
    *limit = (pencil){.n = s.still,
                      .lag_count = p.lag_count,
                      .delays = p.delays,
                      .multiples = p.multiples,
                      .slack = schur_slack(b, &p, &s, v, image)};
    FOR_EACH (entry, p.entries)
        if (!s.moves[entry->row] && !s.moves[entry->column])
            PUSH(b.arena, limit->entries,
                 (ball_entry){s.place[entry->row], s.place[entry->column], entry->lag,
                              entry->value});
    return true;
}
