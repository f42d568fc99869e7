#include "certify/torus.h"

#include <stdlib.h>

/* Tests on cells are made in floating point, and so with this relative margin for rounding. */
static const double MARGIN = 16 * EPSILON;

typedef struct {
    equations equations;
    const pencil *pencil;
    size_t pivot;
} torus_system;

static bool enclose_on_torus(bench b, const equations *equations, acb_srcptr box, acb_ptr values,
                             acb_mat_t jacobian)
{
    const torus_system *system = (const torus_system *)equations;
    complement root;
    if (!complement_at(b, delta_at(b, system->pencil, ball_scaled(b, box, I), box + 1),
                       system->pivot, &root))
        return false;
    acb_set(values, ball_real(b, root.s));
    acb_set(values + 1, ball_imaginary(b, root.s));
    set_parts(jacobian, 0, 0, ball_scaled(b, complement_by_lambda(b, &root), I));
    set_parts(jacobian, 0, 1, complement_by_theta(b, &root));
    return true;
}

static bool is_inside(cell inner, cell outer)
{
    for (int turns = -1; turns <= 1; turns++) {
        double shift = TWO_PI * turns, margin = TWO_PI * MARGIN * abs(turns);
        if (inner.omega.low >= outer.omega.low && inner.omega.high <= outer.omega.high &&
            inner.theta.low + shift >= outer.theta.low + margin &&
            inner.theta.high + shift <= outer.theta.high - margin)
            return true;
    }
    return false;
}

static bool is_in_a_family(cell cell, family_list families)
{
    FOR_EACH (family, families)
        if (is_inside(cell, family->alone_in))
            return true;
    return false;
}

/* The widest of a few boxes in which the zero is alone. */
static bool isolate(bench b, const torus_system *system, cell zero, cell *alone_in)
{
    double slope = 1 / zero.omega.high;
    for (size_t k = 0; k < system->pencil->lag_count; k++)
        slope = larger(slope, creal(ball_middle(system->pencil->delays + k)));
    for (int halvings = 3; halvings < 44; halvings += 2) {
        double reach = ldexp(1, -halvings);
        *alone_in = (cell){{zero.omega.low - reach / slope, zero.omega.high + reach / slope},
                           {zero.theta.low - reach, zero.theta.high + reach}};
        bench scratch = bench_open(b.arena->job, b.bits);
        acb_ptr box = new_balls(scratch, 2);
        acb_set(box, ball_between(scratch, alone_in->omega));
        acb_set(box + 1, ball_between(scratch, alone_in->theta));
        bool is_alone = holds_one_zero(scratch, &system->equations, box);
        arena_close(scratch.arena);
        if (is_alone)
            return true;
    }
    return false;
}

/* Re (d lambda/du)^-1 = -Im(s_omega / s_theta) / omega, whatever the number of turns. */
static int direction_of(bench b, const torus_system *system, acb_srcptr box)
{
    acb_mat_struct *jacobian = new_matrix(b, 2, 2);
    acb_ptr determinant = new_balls(b, 1);
    if (!enclose_on_torus(b, &system->equations, box, new_balls(b, 2), jacobian))
        return 0;
    acb_mat_det(determinant, jacobian, b.bits);
    return ball_sign(determinant);
}

bool add_family(bench b, const pencil *p, double omega, double u, family_list *families)
{
    double guess[2] = {omega, fmod(omega * u, TWO_PI)};
    if (is_in_a_family((cell){{omega, omega}, {guess[1], guess[1]}}, *families))
        return true;
    torus_system system = {{2, 0, enclose_on_torus}, p, choose_pivot(b, p, omega, guess[1])};
    acb_srcptr box = enclose_zero(b, &system.equations, guess);
    if (!box)
        return false;
    cell zero = {ball_interval(box), ball_interval(box + 1)};
    proved_family family = {box, box + 1, .direction = direction_of(b, &system, box)};
    if (!(zero.omega.low > 0 && zero.theta.low > -1 && zero.theta.high < TWO_PI + 1) ||
        family.direction == 0 || !isolate(b, &system, zero, &family.alone_in))
        return false;
    PUSH(b.arena, *families, family);
    return true;
}

/* Whether some theta + 2 pi k in the cell can be omega u. */
static bool meets_span(cell cell, hk_interval span)
{
    if (span.high == INFINITY)
        return true;
    double least = cell.omega.low * span.low, most = cell.omega.high * span.high,
           margin = MARGIN * (most + cell.theta.high);
    return ceil((least - margin - cell.theta.high) / TWO_PI) <=
           floor((most + margin - cell.theta.low) / TWO_PI);
}

bool has_no_other_roots(job *job, const pencil *p, family_list families, hk_interval span,
                        double *budget)
{
    bench b = bench_open(job, LEAST_BITS);
    double top = pencil_is_finite(p) ? bound_on_roots(b, p) : INFINITY;
    LIST(cell) open = {0};
    PUSH(b.arena, open, (cell){{0, top}, {0, nextafter(TWO_PI, INFINITY)}});
    bool is_hopeful = top < INFINITY;
    while (open.count && is_hopeful) {
        cell next = open.items[--open.count];
        cell_verdict verdict = !meets_span(next, span) || is_in_a_family(next, families)
                                   ? CELL_REGULAR
                                   : examine_cell(job, p, next, 1);
        if (verdict == CELL_REGULAR)
            continue;
        hk_interval *side = verdict == CELL_SPLIT_OMEGA ? &next.omega : &next.theta, whole = *side;
        double least = 1e-14 * (side == &next.omega ? larger(whole.high, 1e-20 * top) : 1);
        is_hopeful = whole.high - whole.low > least && spend_on_cell(job, p, budget) &&
                     spend_on_cell(job, p, budget);
        side->high = (whole.low + whole.high) / 2;
        PUSH(b.arena, open, next);
        *side = (hk_interval){side->high, whole.high};
        PUSH(b.arena, open, next);
    }
    arena_close(b.arena);
    return is_hopeful;
}
