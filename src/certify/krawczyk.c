#include "certify/krawczyk.h"

typedef struct {
    acb_ptr values;
    acb_mat_struct *jacobian;
} linear_model;

/* A pinned unknown stays zero, and its equation must then be exactly zero all over the box. */
static bool linearise_over(bench b, const equations *system, const bool *is_pinned, acb_srcptr box,
                           linear_model *linear)
{
    size_t n = system->n;
    job_tick(b.arena->job, 100 * pow((double)n, 3));
    *linear = (linear_model){new_balls(b, n), new_matrix(b, n, n)};
    if (!system->enclose(b, system, box, linear->values, linear->jacobian))
        return false;
    for (size_t i = 0; i < n; i++) {
        if (!acb_is_finite(linear->values + i) ||
            (is_pinned[i] && !acb_is_zero(linear->values + i)))
            return false;
        for (size_t j = 0; j < n && is_pinned[i]; j++) {
            acb_set_si(acb_mat_entry(linear->jacobian, i, j), i == j);
            acb_set_si(acb_mat_entry(linear->jacobian, j, i), i == j);
        }
    }
    return acb_mat_is_finite(linear->jacobian);
}

static acb_ptr middles_of(bench b, size_t n, acb_srcptr box)
{
    acb_ptr middles = new_balls(b, n);
    for (size_t i = 0; i < n; i++)
        arb_get_mid_arb(acb_realref(middles + i), acb_realref(box + i));
    return middles;
}

/* K - x, with x the box's middle; NULL if the equations are undefined or singular. */
static acb_ptr krawczyk_step(bench b, const equations *system, const bool *is_pinned,
                             acb_srcptr box)
{
    size_t n = system->n;
    acb_ptr x = middles_of(b, n, box), step = new_balls(b, n);
    linear_model at_middle, over_box;
    acb_mat_struct *inverse = new_matrix(b, n, n), *contraction = new_matrix(b, n, n);
    if (!linearise_over(b, system, is_pinned, x, &at_middle) ||
        !acb_mat_approx_inv(inverse, at_middle.jacobian, b.bits))
        return NULL;
    acb_mat_get_mid(inverse, inverse);
    acb_ptr offsets = new_balls(b, n);
    _acb_vec_sub(offsets, box, x, (slong)n, b.bits);
    if (!_acb_vec_is_zero(offsets, (slong)n)) {
        if (!linearise_over(b, system, is_pinned, box, &over_box))
            return NULL;
        acb_mat_mul(contraction, inverse, over_box.jacobian, b.bits);
    }
    for (size_t i = 0; i < n; i++) {
        acb_sub_si(acb_mat_entry(contraction, i, i), acb_mat_entry(contraction, i, i), 1, b.bits);
        for (size_t j = 0; j < n && !is_pinned[i]; j++) {
            acb_submul(step + i, acb_mat_entry(inverse, i, j), at_middle.values + j, b.bits);
            acb_submul(step + i, acb_mat_entry(contraction, i, j), offsets + j, b.bits);
        }
        if (!acb_is_finite(step + i) || !acb_is_real(step + i))
            return NULL;
    }
    return step;
}

static bool stays_inside(bench b, size_t n, const bool *is_pinned, acb_srcptr box, acb_srcptr step)
{
    mag_ptr length = new_bounds(b, 1);
    for (size_t i = 0; i < n; i++) {
        acb_get_mag(length, step + i);
        if (!is_pinned[i] && mag_cmp(length, arb_radref(acb_realref(box + i))) >= 0)
            return false;
    }
    return true;
}

bool holds_one_zero(bench b, const equations *system, acb_srcptr box)
{
    const bool *is_pinned = NEW(b.arena, bool, system->n);
    acb_srcptr step = krawczyk_step(b, system, is_pinned, box);
    return step && stays_inside(b, system->n, is_pinned, box, step);
}

/* Newton's method doubles the digits until a step is lost in its own rounding. Then the box is
 * inflated until it maps into itself. */
static bool close_in(bench b, const equations *system, const bool *is_pinned, acb_ptr box)
{
    enum { MOST_NEWTON_STEPS = 12, MOST_INFLATIONS = 6 };
    size_t n = system->n;
    acb_srcptr step = NULL;
    for (int k = 0, is_moving = true; k < MOST_NEWTON_STEPS && is_moving; k++) {
        step = krawczyk_step(b, system, is_pinned, box);
        if (!step)
            return false;
        is_moving = false;
        for (size_t i = 0; i < n; i++) {
            acb_srcptr moved = ball_sum(b, box + i, step + i);
            is_moving |= !arb_contains(acb_realref(moved), acb_realref(box + i));
            arb_get_mid_arb(acb_realref(box + i), acb_realref(moved));
        }
    }
    mag_ptr floor = new_bounds(b, 1);
    for (int k = 0; k < MOST_INFLATIONS; k++) {
        for (size_t i = 0; i < n; i++) {
            if (is_pinned[i])
                continue;
            mag_ptr radius = arb_radref(acb_realref(box + i));
            acb_get_mag(floor, box + i);
            mag_add_ui_2exp_si(floor, floor, 1, -2 * b.bits);
            mag_mul_2exp_si(floor, floor, -b.bits);
            acb_get_mag(radius, step + i);
            mag_add(radius, radius, floor);
            mag_mul_2exp_si(radius, radius, 3);
        }
        step = krawczyk_step(b, system, is_pinned, box);
        if (!step || stays_inside(b, n, is_pinned, box, step))
            return step != NULL;
    }
    return false;
}

acb_ptr enclose_zero(bench b, const equations *system, const double *guess)
{
    bool *is_pinned = NEW(b.arena, bool, system->n), has_pins = false;
    for (size_t i = 0; i < system->state_count; i++)
        has_pins |= is_pinned[i] = guess[i] == 0;
    for (int attempt = has_pins; attempt >= 0; attempt--) {
        acb_ptr box = balls_of(b, guess, system->n);
        bench scratch = bench_open(b.arena->job, b.bits);
        bool is_enclosed =
            close_in(scratch, system, attempt ? is_pinned : NEW(b.arena, bool, system->n), box);
        arena_close(scratch.arena);
        if (is_enclosed)
            return box;
    }
    return NULL;
}
