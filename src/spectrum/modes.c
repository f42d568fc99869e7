#include "spectrum/modes.h"

#include "spectrum/contour.h"

enum { MOST_MODES = 100000, MODES_WITHOUT_BOUND = 64, LARGEST_CROSS_DIFFUSION = 40 };

const char UNBOUNDED_MODES[] =
    "no mode could be found beyond which the roots stay off the axis, so only the first modes were "
    "examined; give every state a positive diffusion coefficient, however small";

static const char TOO_MANY_ROOTS[] =
    "the roots could not be counted: rates times delays are too large, or a multiple root lies on "
    "the axis; shorten the delays, or change a parameter slightly";

static bool is_diffusion(const characteristic *c, const coefficient *entry)
{
    return c->terms.items[entry->term].lag == DIFFUSION_LAG;
}

/* A number delta such that Re x* P D x >= delta |x|^2 for some Hermitian P >= 0 of norm at most 1;
 * 0 if there is none. P solves Lyapunov's equation P D + D' P = I. */
static double coercivity(arena *scratch, size_t n, const double *d)
{
    cplx *rates = NEW(scratch, cplx, n);
    if (n > LARGEST_CROSS_DIFFUSION ||
        !real_eigenvalues(scratch->job, n, COPY(scratch, double, d, n *n), rates))
        return 0;
    size_t size = n * n;
    double *map = NEW(scratch, double, size *size), *p = NEW(scratch, double, size), norm = 0;
    for (size_t i = 0; i < n; i++) {
        if (!(creal(rates[i]) > 0))
            return 0;
        p[i + i * n] = 1;
        for (size_t j = 0; j < n; j++)
            for (size_t k = 0; k < n; k++) {
                map[i + j * n + (i + k * n) * size] += d[k + j * n];
                map[i + j * n + (k + j * n) * size] += d[k + i * n];
            }
    }
    int *pivots = NEW(scratch, int, size);
    if (!real_factor(size, map, pivots))
        return 0;
    real_solve(size, map, pivots, p, 1);
    for (size_t k = 0; k < size; k++)
        norm = hypot(norm, p[k]);
    return 0.5 / norm;
}

/* A block's states, split into those that diffuse and those that stand still. */
typedef struct {
    size_t *moving, *still; /* each state's index among its kind, or SIZE_MAX */
    size_t moving_count, still_count;
    bool is_diagonal;
    double least_decay; /* delta, for mode 1 */
} partition;

static partition partition_of(arena *scratch, const characteristic *block)
{
    size_t n = block->n;
    partition p = {NEW(scratch, size_t, n), NEW(scratch, size_t, n), .is_diagonal = true,
                   .least_decay = INFINITY};
    bool *moves = NEW(scratch, bool, n);
    FOR_EACH (entry, block->coefficients)
        if (is_diffusion(block, entry) && entry->value != 0) {
            moves[entry->row] = moves[entry->column] = true;
            p.is_diagonal &= entry->row == entry->column;
            p.least_decay = lesser(p.least_decay, -entry->value);
        }
    for (size_t i = 0; i < n; i++) {
        p.moving[i] = moves[i] ? p.moving_count++ : SIZE_MAX;
        p.still[i] = moves[i] ? SIZE_MAX : p.still_count++;
    }
    if (!p.is_diagonal) {
        double *d = NEW(scratch, double, p.moving_count *p.moving_count);
        FOR_EACH (entry, block->coefficients)
            if (is_diffusion(block, entry) && entry->value != 0)
                d[p.moving[entry->row] + p.moving[entry->column] * p.moving_count] -= entry->value;
        p.least_decay = coercivity(scratch, p.moving_count, d);
    }
    return p;
}

/* As the mode grows, the roots go far left or else to those of the still states alone. On a line
 * where their matrix has an inverse of norm at most m, the Schur complement shows that mode k has
 * no root once  k^2 delta > |A_moving| + |sigma| + |A_in| m |A_out|.  Returns that k. */
static double bound_by_norms(arena *scratch, const characteristic *block, const partition *p,
                             double sigma, const bool *is_varied, long *tail)
{
    characteristic reaction = {.n = block->n, .terms = block->terms};
    FOR_EACH (entry, block->coefficients) {
        bool only_damps = p->is_diagonal && entry->row == entry->column && entry->value < 0 &&
                          block->terms.items[entry->term].lag == 0 &&
                          p->moving[entry->row] != SIZE_MAX;
        if (!is_diffusion(block, entry) && !only_damps)
            PUSH(scratch, reaction.coefficients, *entry);
    }
    const double *sizes = majorant(scratch, &reaction, sigma);
    double norms[2][2] = {{0, 0}, {0, 0}}, inverse = 0;
    for (size_t j = 0; j < block->n; j++)
        for (size_t i = 0; i < block->n; i++) {
            double *norm = &norms[p->still[i] != SIZE_MAX][p->still[j] != SIZE_MAX];
            *norm = hypot(*norm, sizes[i + j * block->n]);
        }
    *tail = 0;
    if (p->still_count) {
        characteristic limit =
            characteristic_restricted(scratch, &reaction, p->still, p->still_count);
        FOR_EACH (term, limit.terms)
            if (is_varied && is_varied[term->lag])
                return INFINITY;
        contour contour = contour_new(scratch, &limit, 1e7);
        *tail = count_right_of(&contour, sigma);
        inverse = *tail >= 0 ? contour.largest_inverse : INFINITY;
    }
    if (!(p->least_decay > 0 && inverse < INFINITY))
        return INFINITY;
    return floor(sqrt((norms[0][0] + fabs(sigma) + norms[0][1] * inverse * norms[1][0]) /
                      p->least_decay)) +
           1;
}

static bool is_mode_dominated(arena *scratch, const characteristic *block, size_t mode,
                              double sigma)
{
    linearisation linear = {.whole = *block};
    characteristic c = characteristic_of_mode(scratch, &linear, mode);
    return is_dominated(scratch->job, &c, sigma);
}

static mode_bound bound_of_block(arena *scratch, const characteristic *block, double sigma,
                                 const bool *is_varied)
{
    partition p = partition_of(scratch, block);
    long tail = 0;
    double by_norms = bound_by_norms(scratch, block, &p, sigma, is_varied, &tail);
    size_t high = by_norms < MOST_MODES ? (size_t)by_norms : MOST_MODES, low = 0;
    /* With a diagonal D, every mode after a dominated one is dominated too. */
    if (!p.is_diagonal || p.least_decay <= 0 || !is_mode_dominated(scratch, block, high, sigma))
        return by_norms < MOST_MODES ? (mode_bound){high, tail}
                                     : (mode_bound){MODES_WITHOUT_BOUND, HK_COUNT_UNKNOWN};
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(is_mode_dominated(scratch, block, middle, sigma) ? &high : &low) = middle;
    }
    return (mode_bound){high, 0};
}

mode_bound bound_modes(job *job, const linearisation *linear, double sigma, const bool *is_varied)
{
    mode_bound bound = {1, 0};
    if (!linear->has_diffusion)
        return bound;
    arena *scratch = arena_open(job);
    characteristic_list blocks = characteristic_blocks(scratch, &linear->whole, sigma);
    FOR_EACH (block, blocks) {
        mode_bound part = bound_of_block(scratch, block, sigma, is_varied);
        bound.count = part.count > bound.count ? part.count : bound.count;
        bound.tail = part.tail < 0 || bound.tail < 0 ? HK_COUNT_UNKNOWN : bound.tail + part.tail;
    }
    arena_close(scratch);
    return bound;
}

/* What the modes beyond a bound add to a count. */
static census census_of_tail(mode_bound bound)
{
    return (census){bound.tail > 0 ? HK_COUNT_INFINITE : bound.tail, 0};
}

verdict judge_stability(job *job, const linearisation *linear)
{
    if (linear->flaw)
        return (verdict){{HK_COUNT_UNKNOWN, 0}, HK_UNKNOWN, linear->flaw};
    mode_bound bound = bound_modes(job, linear, 0, NULL);
    census total = census_of_tail(bound);
    bool is_unstable = false;
    arena *scratch = arena_open(job);
    for (size_t mode = 0; mode < bound.count && total.unstable != HK_COUNT_INFINITE; mode++) {
        characteristic c = characteristic_of_mode(scratch, linear, mode);
        census part = count_unstable(job, &c);
        is_unstable |= part.unstable > 0;
        total = census_sum(total, part);
        arena_clear(scratch);
    }
    arena_close(scratch);
    const char *why = bound.tail < 0 ? UNBOUNDED_MODES : TOO_MANY_ROOTS;
    return (verdict){total, is_unstable ? HK_UNSTABLE : stability_of(total),
                     total.unstable == HK_COUNT_UNKNOWN ? why : NULL};
}

verdict stability_at(const steady *steady, equilibrium e)
{
    arena *scratch = arena_open(steady->dynamics->arena->job);
    linearisation linear = linearise(scratch, steady, (branch_point){e.u, NULL, e.errors});
    verdict found = judge_stability(scratch->job, &linear);
    arena_close(scratch);
    return found;
}

static int by_falling_real_part(const void *a, const void *b)
{
    const modal_root *x = a, *y = b;
    int order = order_of(creal(y->root.value), creal(x->root.value));
    return order                ? order
           : x->mode != y->mode ? order_of((double)x->mode, (double)y->mode)
                                : order_of(cimag(x->root.value), cimag(y->root.value));
}

/* Keeps the first roots that make up `wanted`; returns the last one's real part if they do. */
static double keep_rightmost(modal_root_list *roots, long wanted)
{
    SORT(*roots, by_falling_real_part);
    for (size_t k = 0; k < roots->count; k++) {
        wanted -= weight_of(roots->items[k].root);
        if (wanted <= 0) {
            roots->count = k + 1;
            return creal(roots->items[k].root.value);
        }
    }
    return -INFINITY;
}

modal_root_list rightmost_of_all_modes(arena *arena, const linearisation *linear, long wanted,
                                       const char **shortfall)
{
    modal_root_list best = {0};
    struct arena *scratch = arena_open(arena->job);
    size_t at_least = bound_modes(arena->job, linear, 0, NULL).count;
    double floor = -INFINITY;
    for (size_t mode = 0; mode == 0 || linear->has_diffusion; mode++) {
        if (mode > 0 && floor > -INFINITY) {
            mode_bound bound = bound_modes(arena->job, linear, floor, NULL);
            if (bound.tail == 0 && mode >= bound.count)
                break;
            if (bound.tail != 0 && mode >= at_least + (size_t)wanted + MODES_WITHOUT_BOUND) {
                *shortfall = "the roots of ever higher modes crowd towards those of the states "
                             "that do not diffuse; the list is from the first modes only";
                break;
            }
        }
        characteristic c = characteristic_of_mode(scratch, linear, mode);
        root_list roots = {0};
        bool is_reached = rightmost_roots(scratch, &c, wanted, floor, &roots);
        FOR_EACH (root, roots)
            PUSH(arena, best, (modal_root){*root, mode});
        floor = keep_rightmost(&best, wanted);
        arena_clear(scratch);
        if (!is_reached) {
            *shortfall =
                "no more roots could be found: any others lie too far left, or too densely";
            best.count = linear->has_diffusion ? 0 : best.count;
            break;
        }
    }
    arena_close(scratch);
    return best;
}
