/* Claims about the state at an equilibrium. */
#include "claims/hearing.h"

/* Whether the line gives every state, and so exactly that it is the enclosed equilibrium. */
static bool is_exactly_right(const hearing *h, acb_srcptr box)
{
    const statement *s = h->statement;
    size_t n = s->model->states.count;
    bench fine = {h->b.arena, MOST_BITS};
    expr *state = NEW(h->b.arena, expr, n);
    FOR_EACH (claimed, s->assertions)
        state[claimed->state] = claimed->number.value[0];
    for (size_t i = 0; i < n; i++)
        if (!acb_contains(box + i, enclose_value(fine, s->model, state[i])))
            return false;
    return is_exact_equilibrium(h->study->steady, state);
}

void judge_equilibrium(hearing *h)
{
    const char *why_not = choose_equilibrium(h, NULL, 0);
    if (why_not) {
        leave_line_undecided(h, 0, why_not);
        return;
    }
    acb_srcptr box =
        h->obstacle
            ? NULL
            : enclose_equilibrium(h->b, h->study->steady, h->seed.u, new_balls(h->b, 1)).state;
    const char *unproved = h->obstacle ? h->obstacle : box ? NULL : NO_ENCLOSURE;
    bool is_exact = box && h->wants_proof && is_exactly_right(h, box);
    FOR_EACH (claimed, h->statement->assertions) {
        size_t i = claimed->state;
        acb_srcptr computed =
            box ? box + i
                : ball_around(h->b, h->seed.u[i],
                              4 * h->seed.errors[i] + 8 * EPSILON * fabs(h->seed.u[i]));
        hk_claim *claim = add_claim(h, claimed->name, claimed->number.written);
        set_computed(h, claim, &claimed->number, computed);
        pronounce_agreement(h, claim, &claimed->number,
                            is_exact ? AGREES : compare(h, &claimed->number, computed), unproved);
    }
}
