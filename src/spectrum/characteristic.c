#include "spectrum/characteristic.h"

/* Keeps contours well outside the blur of a root, even where a matrix is nothing but rounding. */
static const double ROOM_FOR_ERRORS = 1e5;

static int by_term_and_column(const void *a, const void *b)
{
    const coefficient *x = a, *y = b;
    if (x->term != y->term)
        return order_of(x->term, y->term);
    return x->column != y->column ? order_of(x->column, y->column) : order_of(x->row, y->row);
}

void sort_coefficients(characteristic *c)
{
    SORT(c->coefficients, by_term_and_column);
}

characteristic characteristic_restricted(arena *arena, const characteristic *c, const size_t *place,
                                         size_t size)
{
    characteristic part = {.n = size};
    size_t last_term = SIZE_MAX;
    for (size_t k = 0; k < c->coefficients.count; k++) {
        coefficient entry = c->coefficients.items[k];
        if (place[entry.row] == SIZE_MAX || place[entry.column] == SIZE_MAX)
            continue;
        if (entry.term != last_term)
            PUSH(arena, part.terms, c->terms.items[entry.term]);
        last_term = entry.term;
        entry.row = (uint32_t)place[entry.row];
        entry.column = (uint32_t)place[entry.column];
        entry.term = (uint32_t)part.terms.count - 1;
        PUSH(arena, part.coefficients, entry);
    }
    return part;
}

static double *growth_factors(arena *arena, const characteristic *c, double sigma)
{
    double *factors = NEW(arena, double, c->terms.count);
    for (size_t k = 0; k < c->terms.count; k++)
        factors[k] = sigma == 0 ? 1 : exp(-sigma * c->terms.items[k].delay);
    return factors;
}

double *majorant(arena *arena, const characteristic *c, double sigma)
{
    double *sum = NEW(arena, double, c->n * c->n), *factors = growth_factors(arena, c, sigma);
    for (size_t k = 0; k < c->coefficients.count; k++) {
        coefficient entry = c->coefficients.items[k];
        sum[entry.row + entry.column * c->n] +=
            (fabs(entry.value) + ROOM_FOR_ERRORS * entry.error) * factors[entry.term];
    }
    return sum;
}

double root_radius(job *job, const characteristic *c, double sigma)
{
    arena *scratch = arena_open(job);
    const double *bound = majorant(scratch, c, sigma);
    double sum = 0;
    for (size_t k = 0; k < c->n * c->n; k++)
        sum += square(bound[k]);
    arena_close(scratch);
    return sqrt(sum);
}

double *characteristic_balance(arena *arena, characteristic *c, double sigma)
{
    double *scale = NEW(arena, double, c->n);
    struct arena *scratch = arena_open(arena->job);
    balance(c->n, majorant(scratch, c, sigma), scale);
    arena_close(scratch);
    for (size_t k = 0; k < c->coefficients.count; k++) {
        coefficient *entry = &c->coefficients.items[k];
        double factor = scale[entry->column] / scale[entry->row];
        entry->value *= factor;
        entry->error *= factor;
        entry->rate *= factor;
    }
    return scale;
}

static bool has_bit(const uint64_t *bits, size_t i)
{
    return bits[i / 64] >> i % 64 & 1;
}

/* Row i holds a bit for each state that state i depends on, by Warshall's algorithm. */
static uint64_t *dependencies(arena *arena, const characteristic *c, size_t words)
{
    uint64_t *bits = NEW(arena, uint64_t, c->n * words);
    for (size_t k = 0; k < c->coefficients.count; k++) {
        coefficient entry = c->coefficients.items[k];
        if (entry.value != 0 || entry.rate != 0)
            bits[entry.row * words + entry.column / 64] |= (uint64_t)1 << entry.column % 64;
    }
    for (size_t via = 0; via < c->n; via++)
        for (size_t i = 0; i < c->n; i++)
            for (size_t word = 0; word < words && has_bit(bits + i * words, via); word++)
                bits[i * words + word] |= bits[via * words + word];
    return bits;
}

characteristic_list characteristic_blocks(arena *arena, const characteristic *c, double sigma)
{
    struct arena *scratch = arena_open(arena->job);
    size_t n = c->n, words = n / 64 + 1, *place = NEW(scratch, size_t, n);
    const uint64_t *depends = dependencies(scratch, c, words);
    bool *is_placed = NEW(scratch, bool, n);
    characteristic_list blocks = {0};
    for (size_t first = 0; first < n; first++) {
        if (is_placed[first])
            continue;
        size_t size = 0;
        for (size_t i = 0; i < n; i++) {
            bool belongs = i == first || (has_bit(depends + i * words, first) &&
                                          has_bit(depends + first * words, i));
            place[i] = belongs ? size++ : SIZE_MAX;
            is_placed[i] |= belongs;
        }
        characteristic block = characteristic_restricted(arena, c, place, size);
        characteristic_balance(scratch, &block, sigma);
        PUSH(arena, blocks, block);
    }
    arena_close(scratch);
    return blocks;
}

double longest_delay(const characteristic *c)
{
    double longest = 0;
    for (size_t k = 0; k < c->coefficients.count; k++)
        if (c->coefficients.items[k].value != 0)
            longest = larger(longest, c->terms.items[c->coefficients.items[k].term].delay);
    return longest;
}

/* sigma I minus that matrix must be an M-matrix: elimination meets positive pivots only. */
bool is_dominated(job *job, const characteristic *c, double sigma)
{
    arena *scratch = arena_open(job);
    size_t n = c->n;
    double *a = NEW(scratch, double, n *n), *factors = growth_factors(scratch, c, sigma);
    for (size_t k = 0; k < c->coefficients.count; k++) {
        coefficient entry = c->coefficients.items[k];
        size_t lag = c->terms.items[entry.term].lag;
        bool is_signed = entry.row == entry.column && (lag == 0 || lag == DIFFUSION_LAG);
        double margin = 4 * entry.error + 1e-10 * fabs(entry.value);
        a[entry.row + entry.column * n] -=
            ((is_signed ? entry.value : fabs(entry.value)) + margin) * factors[entry.term];
    }
    bool positive = true;
    for (size_t k = 0; k < n && positive; k++) {
        double pivot = a[k + k * n] + sigma;
        positive = pivot > 0;
        for (size_t j = k + 1; j < n && positive; j++) {
            double factor = a[k + j * n] / pivot;
            for (size_t i = k + 1; i < n && factor != 0; i++)
                a[i + j * n] -= a[i + k * n] * factor;
        }
    }
    arena_close(scratch);
    return positive;
}
