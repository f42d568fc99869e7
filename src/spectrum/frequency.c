#include "spectrum/frequency.h"

#include "spectrum/tracker.h"

enum { LARGEST_MULTIPLE = 24 };

/* Beyond this |ln z| a root is too far from the unit circle to matter within a step. */
static const double FAR_FROM_CIRCLE = 3;

static bool is_whole(double x)
{
    return fabs(x - rint(x)) < 1e-12 * x || x == 0;
}

bool find_delay_pattern(arena *arena, dynamics *d, const double *parameters, delay_pattern *pattern)
{
    expr p = parameter_leaf(d, 0);
    for (size_t i = 0; i < d->n; i++)
        if (expr_derivative(d->graph, d->reactions[i], p) != ZERO)
            return false;
    FOR_EACH (entry, d->diffusion)
        if (expr_derivative(d->graph, expr_divide(d->graph, entry->value, d->length), p) != ZERO)
            return false;
    size_t lags = d->delays.count;
    double *slopes = NEW(arena, double, lags), *offsets = NEW(arena, double, lags), steepest = 0;
    dynamics_delays(d, (const double[MOST_FREE]){0, parameters[1]}, offsets);
    *pattern = (delay_pattern){-INFINITY, 0, NEW(arena, size_t, lags), NEW(arena, bool, lags)};
    for (size_t k = 0; k < lags; k++) {
        expr slope = expr_derivative(d->graph, d->delays.items[k], p);
        if (expr_derivative(d->graph, slope, p) != ZERO)
            return false;
        slopes[k] = dynamics_value(d, slope, parameters);
        if (!(slopes[k] >= 0))
            return false;
        steepest = larger(steepest, slopes[k]);
        pattern->is_varied[k] = slopes[k] > 0;
        pattern->origin = slopes[k] > 0 ? larger(pattern->origin, -offsets[k] / slopes[k] + 0.0)
                                        : pattern->origin;
    }
    for (int largest = 1; largest <= LARGEST_MULTIPLE && steepest > 0; largest++) {
        pattern->unit = steepest / largest;
        bool fits = true;
        for (size_t k = 0; k < lags; k++) {
            fits &= is_whole(slopes[k] / pattern->unit);
            pattern->multiples[k] = (size_t)lrint(slopes[k] / pattern->unit);
        }
        if (fits)
            return true;
    }
    return false;
}

typedef struct {
    const characteristic *block;
    resolvent resolvent;
    cplx *twists;
    double *multiples;   /* by term */
    size_t *chain_start; /* by state, and one more: a state has a link for each power of z on it */
    double top;
} scan;

static bool resolve(scan *s, double omega, cplx log_z)
{
    for (size_t k = 0; k < s->block->terms.count; k++)
        s->twists[k] = s->multiples[k] == 0 ? 1 : cexp(s->multiples[k] * log_z);
    return resolvent_at(&s->resolvent, cplx_of(0, omega));
}

/* Of a few points z0 on the unit circle, the one where Delta stays regular over the longest stretch
 * of frequencies. Over that stretch the roots z change smoothly. Leaves the resolvent there. */
static double choose_shift(scan *s, double omega, cplx *shift)
{
    static const double ANGLES[] = {0.8, 2.9, 5.0};
    double best_reach = 0, best_angle = 0;
    for (size_t i = 0; i < COUNT_OF(ANGLES); i++) {
        if (!resolve(s, omega, I * ANGLES[i]) || !(resolvent_uncertainty(&s->resolvent) < 1e-3))
            continue;
        resolvent_expand(&s->resolvent);
        double reach = resolvent_reach(&s->resolvent, 0.5);
        double likely = lesser(0.5 * likely_reach(s->block, resolvent_log_curvature(&s->resolvent)),
                               0.2 * omega);
        reach = likely > WORTH_GUESSING * reach ? likely : reach;
        best_angle = reach > best_reach ? ANGLES[i] : best_angle;
        best_reach = larger(best_reach, reach);
    }
    *shift = turn(best_angle);
    return best_reach > 0 && resolve(s, omega, I * best_angle) ? best_reach : 0;
}

/* A matrix with the eigenvalues 1/(z - z0). It acts on the links u(j, l) = x_j (z^l - z0^l)/(z -
 * z0), for which  x = (z - z0) M sum of B_l u(., l)  and  u(j, l + 1) = z u(j, l) + z0^l x_j. */
static cplx *companion(arena *arena, const scan *s, cplx shift)
{
    const resolvent *r = &s->resolvent;
    size_t n = s->block->n, size = s->chain_start[n];
    cplx *matrix = NEW(arena, cplx, size * size);
    FOR_EACH (entry, s->block->coefficients) {
        size_t power = (size_t)s->multiples[entry->term];
        if (power == 0 || entry->value == 0)
            continue;
        cplx value = entry->value * r->factors[entry->term] * conj(s->twists[entry->term]);
        cplx *column = matrix + (s->chain_start[entry->column] + power - 1) * size;
        for (size_t j = 0; j < n; j++)
            if (s->chain_start[j] < s->chain_start[j + 1])
                column[s->chain_start[j]] += r->inverse[j + entry->row * n] * value;
    }
    for (size_t j = 0; j < n; j++) {
        cplx power = shift;
        for (size_t first = s->chain_start[j], link = first + 1; link < s->chain_start[j + 1];
             link++) {
            for (size_t k = 0; k < size; k++)
                matrix[link + k * size] =
                    shift * matrix[link - 1 + k * size] + power * matrix[first + k * size];
            matrix[link + (link - 1) * size] += 1;
            power *= shift;
        }
    }
    return matrix;
}

/* Just beside a root, the ratio of det Delta's derivatives gives its velocity. */
static root measured(scan *s, double omega, cplx log_z)
{
    root found = {.value = log_z, .multiplicity = 1};
    if (!(fabs(creal(log_z)) < FAR_FROM_CIRCLE)) {
        found.value = creal(log_z) < 0 ? -FAR_FROM_CIRCLE : FAR_FROM_CIRCLE;
        return found;
    }
    for (int digits = 10; digits > 2; digits--) {
        double offset = pow(10, -digits);
        if (!resolve(s, omega, log_z + offset) || !(resolvent_uncertainty(&s->resolvent) < 1e-2))
            continue;
        cplx by_log_z = -resolvent_trace(&s->resolvent, s->multiples);
        found.velocity = -I * resolvent_log_slope(&s->resolvent) / by_log_z;
        cplx correction = offset - larger(rint(creal(offset * by_log_z)), 1) / by_log_z;
        found.value += norm1(correction) < 1e-6 ? correction : 0;
        found.error = offset * resolvent_uncertainty(&s->resolvent) +
                      8 * EPSILON * (double)s->chain_start[s->block->n];
        return found;
    }
    found.error = 1e-3;
    return found;
}

static bool take_frequency(void *data, arena *arena, root_list guesses, sample *taken)
{

    scan *s = data;
    cplx shift;
    double reach = choose_shift(s, taken->at, &shift);
    size_t size = s->chain_start[s->block->n];
    cplx *values = NEW(arena, cplx, size);
    if (reach == 0 || !complex_eigen(arena->job, size, companion(arena, s, shift), values, NULL))
        return false;
    size_t nearest = 0;
    for (size_t k = 0; k < size; k++) {
        values[k] = shift + 1 / values[k];
        if (taken->is_partial && !(norm1(values[nearest] - cexp(guesses.items->value)) <=
                                   norm1(values[k] - cexp(guesses.items->value))))
            nearest = k;
    }
    for (size_t k = nearest; k < (taken->is_partial ? nearest + 1 : size); k++) {
        root found = measured(s, taken->at, norm1(values[k]) < 1e100 ? clog(values[k]) : INFINITY);
        PUSH(arena, taken->roots, found);
    }
    taken->guard = -INFINITY;
    taken->reach = larger(reach, 1e-9 * taken->at);
    return true;
}

static scan scan_of(arena *arena, const characteristic *block, const delay_pattern *pattern)
{
    size_t n = block->n, terms = block->terms.count;
    scan s = {block,
              resolvent_new(arena, block),
              NEW(arena, cplx, terms),
              NEW(arena, double, terms),
              NEW(arena, size_t, n + 1),
              1.01 * root_radius(arena->job, block, 0)};
    s.resolvent.twists = s.twists;
    for (size_t k = 0; k < terms; k++)
        s.multiples[k] = block->terms.items[k].lag == DIFFUSION_LAG
                             ? 0
                             : (double)pattern->multiples[block->terms.items[k].lag];
    FOR_EACH (entry, block->coefficients)
        if (entry->value != 0 &&
            (size_t)s.multiples[entry->term] > s.chain_start[entry->column + 1])
            s.chain_start[entry->column + 1] = (size_t)s.multiples[entry->term];
    for (size_t j = 0; j < n; j++)
        s.chain_start[j + 1] += s.chain_start[j];
    return s;
}

static void add_family(arena *arena, family_search *search, const delay_pattern *pattern,
                       passage found, double top)
{
    double angle = wrapped(-found.imaginary), omega = found.at;
    angle = fabs(angle) < 1e-12 ? 0 : angle < 0 ? angle + TWO_PI : angle;
    if (found.extent.low <= 0 && found.extent.high < 1e-4 * top) {
        /* At omega = 0, z = 1 is a zero root, which no delay moves; any other z would take an
         * infinite delay. */
        double least_angle = found.kind == PASSAGE_GAP || fabs(wrapped(angle)) < 1e-2 ? PI : angle;
        search->certain_up_to =
            lesser(search->certain_up_to,
                   pattern->origin + least_angle / (pattern->unit * found.extent.high));
    } else if (found.kind == PASSAGE_GAP || found.extent.high - found.extent.low > 1e-3 * omega) {
        search->is_complete = false;
    } else {
        /* Roots cross rightwards as p grows where |z| grows with omega. */
        PUSH(arena, search->families,
             (family){omega, pattern->origin + angle / (omega * pattern->unit),
                      TWO_PI / (omega * pattern->unit), found.multiplicity, found.rightwards,
                      found.kind == PASSAGE_GRAZING});
    }
}

family_search find_families(arena *arena, const characteristic *c, const delay_pattern *pattern)
{
    family_search search = {.is_complete = true, .certain_up_to = INFINITY};
    struct arena *scratch = arena_open(arena->job);
    characteristic_list blocks = characteristic_blocks(scratch, c, 0);
    FOR_EACH (block, blocks) {
        scan s = scan_of(scratch, block, pattern);
        if (s.chain_start[block->n] == 0 || is_dominated(arena->job, block, 0))
            continue;
        passage_list passages =
            find_passages(scratch, (sampler){take_frequency, &s, true}, (hk_interval){0, s.top});
        FOR_EACH (found, passages)
            add_family(arena, &search, pattern, *found, s.top);
    }
    arena_close(scratch);
    return search;
}
