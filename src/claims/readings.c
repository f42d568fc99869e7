#include "claims/readings.h"

static acb_ptr estimated(bench b, cplx value, double error)
{
    return ball_around(b, value, error + 1e-10 * cabs(value));
}

hopf_facts facts_of(const hearing *h, const hk_hopf *point, bool tries_proof)
{
    bench b = h->b;
    const steady *steady = h->study->steady;
    hopf_facts facts = {point, .proof = PROVED_NOTHING, .unproved = h->obstacle};
    hopf_balls *balls = &facts.balls;
    if (tries_proof && !h->obstacle)
        facts.proof = prove_hopf(b, steady, point, balls, &facts.unproved);
    if (facts.proof >= PROVED_NORMAL_FORM)
        return facts;
    const cplx *q = ((const hopf_point *)point)->q;
    acb_ptr state = new_balls(b, steady->n), vector = new_balls(b, steady->n);
    for (size_t i = 0; i < steady->n; i++) {
        acb_set(state + i, estimated(b, point->state[i], 0));
        acb_set(vector + i, estimated(b, q ? q[i] : NAN, 1e-14));
    }
    double blur = point->degeneracy == HK_TANGENCY ? 1e-6 : 0;
    if (facts.proof == PROVED_NOTHING)
        *balls = (hopf_balls){state, estimated(b, point->value, blur * fabs(point->value)),
                              estimated(b, point->omega, blur * point->omega),
                              .dlambda = estimated(b, private_complex(point->dlambda), blur)};
    balls->q = vector;
    balls->c1 = estimated(b, private_complex(point->c1), point->c1_error);
    balls->g20 = estimated(b, private_complex(point->g20), 0);
    balls->g11 = estimated(b, private_complex(point->g11), 0);
    balls->g02 = estimated(b, private_complex(point->g02), 0);
    return facts;
}

static bool is_of_normal_form(quantity quantity)
{
    return quantity == QUANTITY_PERIOD_SLOPE || quantity == QUANTITY_CRITICALITY ||
           depends_on_size_of_q(quantity);
}

const char *unproved_quantity(const hopf_facts *facts, quantity quantity)
{
    return facts->proof < (is_of_normal_form(quantity) ? PROVED_NORMAL_FORM : PROVED_CROSSING)
               ? facts->unproved
               : NULL;
}

static acb_ptr mu2_of(bench b, const hopf_balls *x)
{
    return ball_quotient(b, ball_scaled(b, ball_real(b, x->c1), -1), ball_real(b, x->dlambda));
}

static acb_ptr t2_of(bench b, const hopf_balls *x)
{
    return ball_quotient(b,
                         ball_sum(b, ball_imaginary(b, x->c1),
                                  ball_product(b, mu2_of(b, x), ball_imaginary(b, x->dlambda))),
                         ball_scaled(b, x->omega, -1));
}

static acb_ptr g21_of(bench b, const hopf_balls *x)
{
    acb_srcptr squares = ball_sum(b, ball_scaled(b, ball_norm2(b, x->g11), 2),
                                  ball_quotient(b, ball_norm2(b, x->g02), ball_of(b, 3))),
               bracket = ball_difference(b, ball_product(b, x->g20, x->g11), squares);
    return ball_difference(b, ball_scaled(b, x->c1, 2),
                           ball_quotient(b, ball_scaled(b, bracket, I), x->omega));
}

static acb_srcptr value_of(bench b, const hopf_balls *x, const assertion *claimed)
{
    switch (claimed->quantity) {
    case QUANTITY_VALUE:
        return x->value;
    case QUANTITY_STATE:
        return x->state + claimed->state;
    case QUANTITY_OMEGA:
        return x->omega;
    case QUANTITY_PERIOD:
        return ball_quotient(b, ball_turn(b), x->omega);
    case QUANTITY_PERIOD_SLOPE:
        return ball_quotient(b, ball_product(b, ball_turn(b), t2_of(b, x)),
                             ball_product(b, x->omega, mu2_of(b, x)));
    case QUANTITY_DLAMBDA:
        return x->dlambda;
    case QUANTITY_C1:
        return x->c1;
    case QUANTITY_G21:
        return g21_of(b, x);
    case QUANTITY_G20:
        return x->g20;
    case QUANTITY_G11:
        return x->g11;
    case QUANTITY_G02:
        return x->g02;
    case QUANTITY_MU2:
        return mu2_of(b, x);
    case QUANTITY_BETA2:
        return ball_scaled(b, ball_real(b, x->c1), 2);
    case QUANTITY_T2:
        return t2_of(b, x);
    default:
        return ball_quotient(b, ball_real(b, x->c1), x->omega);
    }
}

/* With q multiplied by `factor`. */
static hopf_balls with_vector_scaled(bench b, hopf_balls x, acb_srcptr factor)
{
    acb_srcptr conjugate = ball_conjugate(b, factor);
    x.c1 = ball_product(b, x.c1, ball_norm2(b, factor));
    x.g20 = ball_product(b, x.g20, factor);
    x.g11 = ball_product(b, x.g11, conjugate);
    x.g02 = ball_product(b, x.g02, ball_quotient(b, ball_product(b, conjugate, conjugate), factor));
    return x;
}

/* In time divided by a delay. Authors who vary it may or may not differentiate the new root. */
static hopf_balls with_time_scaled(bench b, hopf_balls x, acb_srcptr delay, bool is_varied,
                                   bool scales_root)
{
    if (scales_root)
        x.dlambda = ball_sum(b, ball_product(b, x.dlambda, delay),
                             ball_scaled(b, x.omega, is_varied ? I : 0));
    acb_srcptr *rates[] = {&x.omega, &x.c1, &x.g20, &x.g11, &x.g02};
    for (size_t k = 0; k < COUNT_OF(rates); k++)
        *rates[k] = ball_product(b, *rates[k], delay);
    return x;
}

typedef struct {
    const hearing *h;
    const assertion *claimed;
    reading_list list;
} reader;

static void add_reading(reader *r, hopf_balls x, const char *vector, const char *time)
{
    bench b = r->h->b;
    acb_srcptr value = value_of(b, &x, r->claimed);
    if (r->claimed->part)
        value = (r->claimed->part == REAL_PART ? ball_real : ball_imaginary)(b, value);
    const char *scaling = vector && time ? formatted(b.arena, "%s, %s", vector, time)
                          : vector       ? vector
                                         : time;
    if (r->list.count == 0 || acb_is_finite(value))
        PUSH(b.arena, r->list, (reading){value, scaling});
}

static void add_time_scalings(reader *r, hopf_balls x, const char *vector)
{
    const hearing *h = r->h;
    bench b = h->b;
    add_reading(r, x, vector, NULL);
    if (h->varies_a_delay) {
        const char *time =
            formatted(b.arena, "time divided by %s", varied_parameter(h)->label.name);
        add_reading(r, with_time_scaled(b, x, x.value, true, false), vector, time);
        add_reading(r, with_time_scaled(b, x, x.value, true, true), vector, time);
        return;
    }
    FOR_EACH (lag, h->request.model->lags)
        if (model_value(h->request.model, lag->delay) > 0)
            add_reading(
                r,
                with_time_scaled(b, x, enclose_value(b, h->request.model, lag->delay), false, true),
                vector, formatted(b.arena, "time divided by the delay in %s", lag->written));
}

reading_list readings_of(const hearing *h, const hopf_facts *facts, const assertion *claimed)
{
    reader r = {h, claimed, {0}};
    const model *model = h->request.model;
    size_t n = model->states.count;
    if (claimed->quantity == QUANTITY_DLAMBDA)
        add_time_scalings(&r, facts->balls, NULL);
    else if (!depends_on_size_of_q(claimed->quantity))
        add_reading(&r, facts->balls, NULL, NULL);
    else
        for (size_t k = 0; k <= n; k++)
            add_time_scalings(
                &r,
                with_vector_scaled(h->b, facts->balls,
                                   scaling_factor(h->b, n, facts->balls.q, k ? k - 1 : NOT_FOUND)),
                k ? formatted(h->b.arena, "q's %s component 1",
                              model->states.items[k - 1].label.name)
                  : "|q| = 1");
    return r.list;
}
