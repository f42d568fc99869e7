#include "certify/certify.h"

#include "certify/hopf.h"
#include "certify/stability.h"

static const hk_interval *intervals_of(arena *kept, size_t n, acb_srcptr balls, double *middles)
{
    hk_interval *intervals = NEW(kept, hk_interval, n);
    for (size_t i = 0; i < n; i++) {
        intervals[i] = ball_interval(balls + i);
        middles[i] = acb_contains_zero(balls + i) ? 0 : creal(ball_middle(balls + i));
    }
    return intervals;
}

static void move_ends(hk_interval *interval, double from, double to)
{
    interval->low = interval->low == from ? to : interval->low;
    interval->high = interval->high == from ? to : interval->high;
}

static void certify_hopf(arena *kept, const steady *steady, hk_branch *branch, hk_hopf *hopf,
                         size_t unit)
{
    bench b = bench_open(kept->job, LEAST_BITS);
    hopf_balls balls;
    acb_srcptr l1 = NULL;
    if (prove_hopf(b, steady, hopf, &balls, &hopf->unproved) == PROVED_CRITICALITY) {
        acb_srcptr cubic = ball_norm2(b, scaling_factor(b, steady->n, balls.q, unit));
        l1 = ball_quotient(b, ball_product(b, ball_real(b, balls.c1), cubic), balls.omega);
        hopf->unproved = ball_sign(l1) ? NULL : "the state of --unit may not oscillate there";
    }
    if (l1 && !hopf->unproved) {
        double computed = hopf->value;
        hk_enclosure enclosure = {
            *intervals_of(kept, 1, balls.value, &hopf->value),
            *intervals_of(kept, 1, balls.omega, &hopf->omega),
            *intervals_of(kept, 1, l1, &hopf->l1),
            intervals_of(kept, steady->n, balls.state, (double *)hopf->state)};
        hopf->enclosure = COPY(kept, hk_enclosure, &enclosure, 1);
        for (size_t k = 0; k < branch->stable_count; k++)
            move_ends((hk_interval *)&branch->stable_intervals[k], computed, hopf->value);
        for (size_t k = 0; k < branch->stretch_count; k++)
            move_ends((hk_interval *)&branch->stretches[k]->range, computed, hopf->value);
    }
    arena_close(b.arena);
}

static const char *certify_state(bench b, arena *kept, const steady *steady, hk_branch *branch)
{
    resting_point point = enclose_equilibrium(b, steady, branch->state,
                                              branch->is_present ? present_parameter(b, steady)
                                                                 : ball_of(b, branch->at));
    if (!point.state)
        return NO_ENCLOSURE;
    branch->state_enclosure = intervals_of(kept, steady->n, point.state, (double *)branch->state);
    return branch->parameter ? NULL : prove_stability(kept->job, point, branch->stability);
}

void certify_branch(arena *kept, const steady *steady, hk_branch *branch, size_t unit)
{
    const char *obstacle = obstacle_to_proof(steady);
    bench b = bench_open(kept->job, LEAST_BITS);
    branch->unproved = obstacle ? obstacle : certify_state(b, kept, steady, branch);
    arena_close(b.arena);
    if (!obstacle && branch->parameter)
        branch->unproved = prove_crossings(kept->job, steady, branch, branch->always_stable);
    branch->is_certified = !branch->unproved;
    for (size_t k = 0; k < branch->hopf_count; k++) {
        hk_hopf *hopf = (hk_hopf *)branch->hopf[k];
        hopf->unproved = obstacle;
        if (!obstacle)
            certify_hopf(kept, steady, branch, hopf, unit);
    }
}
