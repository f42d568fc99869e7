#include "certify/exclusion.h"

#include "base/linalg.h"

enum { CELL_BITS = 64 };

/* In products of balls; about a minute. */
const double PROOF_BUDGET = 4e8;

bool spend_on_cell(job *job, const pencil *p, double *budget)
{
    double products = 200 + (double)p->n * (double)(p->entries.count + 2 * p->n * p->lag_count);
    job_tick(job, 200 * products);
    *budget -= products;
    return *budget > 0;
}

/* (r I - N)^-1 is positive just if the radius is below r. A margin lets the test survive rounding.
 */
mag_ptr dominating_vector(bench b, size_t n, mag_srcptr matrix, double bound)
{
    double *shifted = NEW(b.arena, double, n *n + n), *guess = shifted + n * n;
    int *pivots = NEW(b.arena, int, n);
    for (size_t k = 0; k < n * n; k++)
        shifted[k] = (k % (n + 1) ? 0 : 0.99) - mag_get_d(matrix + k) / bound;
    if (!real_factor(n, shifted, pivots))
        return NULL;
    for (size_t i = 0; i < n; i++)
        guess[i] = 1;
    real_solve(n, shifted, pivots, guess, 1);
    mag_ptr vector = new_bounds(b, n + 2), image = vector + n, limit = image + 1;
    for (size_t i = 0; i < n; i++) {
        if (!(guess[i] > 0 && guess[i] < INFINITY))
            return NULL;
        mag_set_d(vector + i, guess[i]);
    }
    for (size_t i = 0; i < n; i++) {
        mag_zero(image);
        for (size_t j = 0; j < n; j++)
            mag_addmul(image, matrix + i + j * n, vector + j);
        mag_set_d_lower(limit, bound);
        mag_mul_lower(limit, limit, vector + i);
        if (mag_cmp(image, limit) >= 0)
            return NULL;
    }
    return vector;
}

/* Such a root is an eigenvalue of the sum of A_k e_k, with |e_k| <= 1. */
double bound_on_roots(bench b, const pencil *p)
{
    size_t n = p->n;
    mag_ptr sizes = new_bounds(b, n * n + 1), size = sizes + n * n;
    for (size_t k = 0; k < n * n && p->slack; k++)
        mag_set(sizes + k, p->slack + k);
    FOR_EACH (entry, p->entries) {
        mag_ptr sum = sizes + entry->row + entry->column * n;
        acb_get_mag(size, entry->value);
        mag_add(sum, sum, size);
    }
    int low = -200, high = 200;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(dominating_vector(b, n, sizes, ldexp(1, middle)) ? &high : &low) = middle;
    }
    return high < 200 ? ldexp(1, high) : INFINITY;
}

/* The parts of N that come from the cell's extent in omega, and in theta. */
typedef struct {
    mag_ptr total, by_omega, by_theta, size;
    mag_srcptr omega_reach, theta_reach;
} deviation;

/* Adds P = M A_k: P e_k to the residual, and |P| times how far e_k can move to N. */
static void add_lag(bench b, delta d, size_t lag, acb_srcptr inverse, acb_ptr residual,
                    const deviation *bounds)
{
    const pencil *p = d.pencil;
    size_t n = p->n;
    acb_ptr product = new_balls(b, n * n);
    FOR_EACH (entry, p->entries)
        for (size_t i = 0; i < n && entry->lag == lag; i++)
            acb_addmul_arb(product + i + entry->column * n, inverse + i + entry->row * n,
                           acb_realref(entry->value), b.bits);
    mag_ptr by_omega = new_bounds(b, 4), by_theta = by_omega + 1, both = by_omega + 2,
            diameter = by_omega + 3;
    mag_set_ui(diameter, 2);
    acb_get_mag(by_omega, p->delays + lag);
    mag_mul(by_omega, by_omega, bounds->omega_reach);
    mag_mul_ui(by_theta, bounds->theta_reach, p->multiples ? p->multiples[lag] : 0);
    mag_add(both, by_omega, by_theta);
    mag_min(both, both, diameter);
    mag_min(by_omega, by_omega, diameter);
    mag_min(by_theta, by_theta, diameter);
    for (size_t k = 0; k < n * n; k++) {
        if (acb_is_zero(product + k))
            continue;
        acb_addmul(residual + k, product + k, d.factors + lag, b.bits);
        acb_get_mag(bounds->size, product + k);
        mag_addmul(bounds->total + k, bounds->size, both);
        mag_addmul(bounds->by_omega + k, bounds->size, by_omega);
        mag_addmul(bounds->by_theta + k, bounds->size, by_theta);
    }
}

/* tr N^2, as a measure of the spectral radius. */
static double weight_of_part(size_t n, mag_srcptr part)
{
    double trace = 0;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            trace += mag_get_d(part + i + j * n) * mag_get_d(part + j + i * n);
    return trace;
}

/* Returns the middle, and sets how far the interval reaches from it. */
static double middle_of(bench b, hk_interval range, mag_t reach)
{
    double middle = (range.low + range.high) / 2;
    acb_get_mag(reach, ball_difference(b, ball_between(b, range), ball_of(b, middle)));
    return middle;
}

static cell_verdict examine_on(bench b, const pencil *p, cell cell, double bound)
{
    size_t n = p->n;
    mag_ptr reach = new_bounds(b, 3), parts = new_bounds(b, 3 * n * n);
    deviation bounds = {parts, parts + n * n, parts + 2 * n * n, reach + 2, reach, reach + 1};
    delta d = delta_at(b, p, ball_of(b, cplx_of(0, middle_of(b, cell.omega, reach))),
                       ball_of(b, middle_of(b, cell.theta, reach + 1)));
    const cplx *rough = rough_inverse(b.arena, d);
    if (!rough)
        return CELL_SPLIT_OMEGA;
    acb_ptr inverse = new_balls(b, 2 * n * n), residual = inverse + n * n;
    for (size_t k = 0; k < n * n; k++) {
        acb_set_d_d(inverse + k, creal(rough[k]), cimag(rough[k]));
        acb_set_si(residual + k, k % (n + 1) == 0);
        acb_submul(residual + k, inverse + k, d.lambda, b.bits);
        acb_get_mag(bounds.size, inverse + k);
        mag_addmul(bounds.by_omega + k, bounds.size, bounds.omega_reach);
        mag_addmul(bounds.total + k, bounds.size, bounds.omega_reach);
        for (size_t j = 0; j < n && p->slack; j++)
            mag_addmul(bounds.total + k % n + j * n, bounds.size, p->slack + k / n + j * n);
    }
    for (size_t lag = 0; lag < p->lag_count; lag++)
        add_lag(b, d, lag, inverse, residual, &bounds);
    for (size_t k = 0; k < n * n; k++) {
        acb_get_mag(bounds.size, residual + k);
        mag_add(bounds.total + k, bounds.total + k, bounds.size);
    }
    if (dominating_vector(b, n, bounds.total, bound))
        return CELL_REGULAR;
    return weight_of_part(n, bounds.by_theta) > weight_of_part(n, bounds.by_omega)
               ? CELL_SPLIT_THETA
               : CELL_SPLIT_OMEGA;
}

cell_verdict examine_cell(job *job, const pencil *p, cell cell, double bound)
{
    bench b = bench_open(job, CELL_BITS);
    cell_verdict verdict = examine_on(b, p, cell, bound);
    arena_close(b.arena);
    return verdict;
}
