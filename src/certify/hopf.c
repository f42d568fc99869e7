#include "certify/hopf.h"

#include "certify/pencil.h"

/* The unknowns are the state, the parameter and omega; the equations are the steady ones and s. */
typedef struct {
    equations equations;
    const steady *steady;
    size_t mode, pivot;
} hopf_system;

/* Everything over one box. */
typedef struct {
    resting_point point;
    pencil uniform, critical;
    complement root;
    acb_ptr by_lambda, gradient; /* of s: by the states, then by the parameter */
} critical_point;

static bool expand(bench b, const hopf_system *system, acb_srcptr box, critical_point *at)
{
    size_t n = system->steady->n;
    at->point = (resting_point){system->steady, box, box + n};
    at->uniform = pencil_at(b, at->point);
    at->critical = pencil_of_mode(b, &at->uniform, system->mode);
    if (!complement_at(b, delta_at(b, &at->critical, ball_scaled(b, box + n + 1, I), NULL),
                       system->pivot, &at->root))
        return false;
    at->by_lambda = complement_by_lambda(b, &at->root);
    at->gradient = new_balls(b, n + 1);
    for (size_t by = 0; by <= n; by++) {
        bench scratch = bench_open(b.arena->job, b.bits);
        pencil uniform = pencil_rate(scratch, at->point, by),
               rate = pencil_of_mode(scratch, &uniform, system->mode);
        acb_set(at->gradient + by, complement_along(scratch, &at->root, &rate));
        arena_close(scratch.arena);
    }
    return true;
}

static bool enclose_hopf(bench b, const equations *system, acb_srcptr box, acb_ptr values,
                         acb_mat_t jacobian)
{
    size_t n = system->state_count;
    critical_point at;
    if (!expand(b, (const hopf_system *)system, box, &at))
        return false;
    acb_srcptr by_parameter = enclose_steady_equations(b, at.point, values, jacobian);
    for (size_t i = 0; i < n; i++)
        acb_set(acb_mat_entry(jacobian, i, n), by_parameter + i);
    acb_set(values + n, ball_real(b, at.root.s));
    acb_set(values + n + 1, ball_imaginary(b, at.root.s));
    for (size_t by = 0; by <= n; by++)
        set_parts(jacobian, n, by, at.gradient + by);
    set_parts(jacobian, n, n + 1, ball_scaled(b, at.by_lambda, I));
    return true;
}

/* lambda' = -(s_p + s_x x') / s_lambda, with x' = -f_x^-1 f_p. NULL if f_x may be singular. */
static acb_ptr root_velocity(bench b, const critical_point *at)
{
    size_t n = at->uniform.n;
    acb_mat_struct *jacobian = new_matrix(b, n, n);
    acb_srcptr retreat =
        ball_solve(b, jacobian, enclose_steady_equations(b, at->point, new_balls(b, n), jacobian));
    return retreat
               ? ball_quotient(
                     b, ball_difference(b, ball_dot(b, n, at->gradient, retreat), at->gradient + n),
                     at->by_lambda)
               : NULL;
}

/* theta -> vector exp(exponent theta) */
typedef struct {
    acb_srcptr vector, exponent;
} ball_wave;

static acb_ptr form_along(bench b, const critical_point *at, size_t order, const ball_wave *waves)
{
    dynamics *d = at->point.steady->dynamics;
    acb_ptr inputs = inputs_at_point(b, at->point, order);
    for (size_t which = 0; which < order; which++) {
        acb_srcptr factors = delta_at(b, &at->uniform, waves[which].exponent, NULL).factors;
        acb_ptr direction = inputs + (1 + which) * d->inputs.count + MOST_FREE;
        FOR_EACH (tap, d->taps)
            acb_mul(direction++, waves[which].vector + tap->state, factors + tap->lag, b.bits);
    }
    return tape_enclose(b, form_tape(d, order), inputs);
}

/* weight p vector, with p Delta' q = 1. */
static acb_ptr projected(bench b, const critical_point *at, double weight, acb_srcptr vector)
{
    return ball_quotient(b, ball_scaled(b, ball_dot(b, at->uniform.n, at->root.p, vector), weight),
                         at->by_lambda);
}

/* False if a resonance cannot be excluded. */
static bool add_driven_term(bench b, const critical_point *at, size_t mode, acb_srcptr exponent,
                            acb_srcptr forcing, ball_wave partner, double weight, acb_t c1)
{
    pencil driven = pencil_of_mode(b, &at->uniform, mode);
    ball_wave h = {ball_solve(b, delta_matrix(b, delta_at(b, &driven, exponent, NULL)), forcing),
                   exponent};
    if (h.vector)
        acb_add(c1, c1, projected(b, at, weight, form_along(b, at, 2, (ball_wave[]){partner, h})),
                b.bits);
    return h.vector != NULL;
}

static const char *enclose_normal_form(bench b, const critical_point *at, size_t mode,
                                       hopf_balls *balls)
{
    size_t n = at->uniform.n;
    acb_ptr q_bar = new_balls(b, n), zero = new_balls(b, 1);
    for (size_t i = 0; i < n; i++)
        acb_conj(q_bar + i, at->root.q + i);
    acb_srcptr lambda = at->root.delta.lambda;
    ball_wave phi = {at->root.q, lambda}, phi_bar = {q_bar, ball_conjugate(b, lambda)};
    acb_srcptr b20 = form_along(b, at, 2, (ball_wave[]){phi, phi}),
               b11 = form_along(b, at, 2, (ball_wave[]){phi, phi_bar});
    balls->g20 = projected(b, at, !mode, b20);
    balls->g11 = projected(b, at, !mode, b11);
    balls->g02 = projected(b, at, !mode, form_along(b, at, 2, (ball_wave[]){phi_bar, phi_bar}));
    acb_ptr c1 = projected(b, at, mode ? 0.375 : 0.5,
                           form_along(b, at, 3, (ball_wave[]){phi, phi, phi_bar}));
    for (size_t part = 0; part < (mode ? 2 : 1); part++) {
        double weight = !mode ? 1 : part ? 0.25 : 0.5;
        if (!add_driven_term(b, at, 2 * mode * part, ball_scaled(b, lambda, 2), b20, phi_bar,
                             weight / 2, c1) ||
            !add_driven_term(b, at, 2 * mode * part, zero, b11, phi, weight, c1))
            return "0 or 2i omega may be a root too";
    }
    balls->c1 = c1;
    return acb_is_finite(c1) ? NULL : "the equations are not smooth enough there";
}

static bool is_narrow(acb_srcptr x)
{
    return ball_sign(x) != 0 && arb_rel_accuracy_bits(acb_realref(x)) > DBL_MANT_DIG;
}

static hopf_proof prove_with(bench b, const steady *steady, const hk_hopf *computed,
                             hopf_balls *balls, const char **why_not)
{
    size_t n = steady->n;
    double *guess = NEW(b.arena, double, n + 2);
    for (size_t i = 0; i < n + 2; i++)
        guess[i] = i < n ? computed->state[i] : i == n ? computed->value : computed->omega;
    acb_srcptr start = balls_of(b, guess, n + 2);
    pencil uniform = pencil_at(b, (resting_point){steady, start, start + n}),
           rough = pencil_of_mode(b, &uniform, (size_t)computed->mode);
    hopf_system system = {{n + 2, n, enclose_hopf},
                          steady,
                          (size_t)computed->mode,
                          choose_pivot(b, &rough, computed->omega, 0)};
    acb_srcptr box = enclose_zero(b, &system.equations, guess);
    critical_point at;
    *why_not = "no isolated Hopf point with a simple root and a transversal crossing could be "
               "enclosed there";
    if (!box || !is_near_guess(n, box, guess, 0) ||
        !is_near_guess(1, box + n + 1, guess + n + 1, 0) ||
        !is_near_guess(1, box + n, guess + n, 1) || ball_sign(box + n + 1) <= 0 ||
        !expand(b, &system, box, &at))
        return PROVED_NOTHING;
    *balls = (hopf_balls){box, box + n, box + n + 1, at.root.q, .dlambda = root_velocity(b, &at)};
    if (!balls->dlambda || ball_sign(balls->dlambda) == 0)
        return PROVED_NOTHING;
    for (size_t k = 0; k < at.uniform.lag_count; k++)
        if (!arb_is_nonnegative(acb_realref(at.uniform.delays + k))) {
            *why_not = "it may lie where a delay is negative";
            return PROVED_NOTHING;
        }
    *why_not = enclose_normal_form(b, &at, system.mode, balls);
    if (*why_not)
        return PROVED_CROSSING;
    *why_not = is_narrow(balls->c1) ? NULL : "l1 could not be told from zero";
    return *why_not ? PROVED_NORMAL_FORM : PROVED_CRITICALITY;
}

hopf_proof prove_hopf(bench b, const steady *steady, const hk_hopf *computed, hopf_balls *balls,
                      const char **why_not)
{
    hopf_proof best = PROVED_NOTHING;
    for (; b.bits <= MOST_BITS && best < PROVED_CRITICALITY; b.bits *= 2) {
        hopf_balls found = {0};
        const char *cause = NULL;
        hopf_proof proof = prove_with(b, steady, computed, &found, &cause);
        if (proof >= best) {
            best = proof;
            *balls = found;
            *why_not = cause;
        }
    }
    return best;
}

acb_ptr scaling_factor(bench b, size_t n, acb_srcptr q, size_t unit)
{
    acb_ptr factor = ball_of(b, 1);
    size_t top = 0;
    if (unit == NOT_FOUND) {
        for (size_t i = 1; i < n; i++)
            top = cabs(ball_middle(q + i)) > cabs(ball_middle(q + top)) * (1 + 1e-9) ? i : top;
        acb_ptr length = new_balls(b, 1);
        for (size_t i = 0; i < n; i++)
            acb_add(length, length, ball_norm2(b, q + i), b.bits);
        acb_sqrt(factor, ball_quotient(b, ball_norm2(b, q + top), length), b.bits);
    }
    return ball_quotient(b, factor, q + (unit == NOT_FOUND ? top : unit));
}
