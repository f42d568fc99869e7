#include "spectrum/roots.h"

#include "spectrum/contour.h"

/* Steps that the contours for one block may take: a few seconds' worth. */
static const double EFFORT = 4e7;
enum { MOST_LISTED = 200000, DEEPEST_SUBDIVISION = 200 };

typedef struct {
    arena *arena;
    contour contour;
    root_list known; /* some may lie outside the region, and only serve to deflate */
    box region;
    double floor;
} hunt;

static long known_in(const hunt *h, box b)
{
    long count = 0;
    FOR_EACH (root, h->known) {
        double re = creal(root->value), im = cimag(root->value);
        if (re > b.left && re < b.right && im >= b.bottom && im < b.top)
            count += b.bottom > 0 ? root->multiplicity : weight_of(*root);
    }
    return count;
}

static bool try_guess(hunt *h, cplx guess)
{
    root found;
    if (!polish_root(&h->contour.resolvent, guess, h->known, h->floor, h->region.top, &found))
        return false;
    PUSH(h->arena, h->known, found);
    return creal(found.value) > h->region.left;
}

/* With what it has found divided out, a guess leads on to the next root. */
static void exhaust_guess(hunt *h, cplx guess, box b, long count)
{
    for (long before = -1, now = known_in(h, b); now > before && now < count;
         now = known_in(h, b)) {
        before = now;
        try_guess(h, guess);
    }
}

static bool search_box(hunt *h, box b, long count, int depth)
{
    double width = b.right - b.left, height = b.top - b.bottom;
    exhaust_guess(h, cplx_of(b.left + 0.4 * width, b.bottom + 0.4 * height), b, count);
    long known = known_in(h, b);
    if (known >= count || depth == DEEPEST_SUBDIVISION)
        return known == count;
    for (int attempt = 0; attempt < 4; attempt++) {
        double share = 0.4371 + 0.0713 * attempt;
        box first = b, second = b;
        if (width > height)
            first.right = second.left = b.left + share * width;
        else
            first.top = second.bottom = b.bottom + share * height;
        long in_first = count_in_box(&h->contour, first);
        if (in_first == CONTOUR_TOO_LONG)
            return false;
        long in_second =
            second.bottom > 0 && b.bottom == 0 ? (count - in_first) / 2 : count - in_first;
        if (in_first >= 0 && in_second >= 0)
            return search_box(h, first, in_first, depth + 1) &&
                   search_box(h, second, in_second, depth + 1);
    }
    return false;
}

/* The eigenvalues of the sum of the A_k: the roots themselves without delay, and guesses with. */
static void try_undelayed(hunt *h, long count)
{
    const characteristic *c = h->contour.resolvent.c;
    double *sum = NEW(h->arena, double, c->n * c->n);
    cplx *values = NEW(h->arena, cplx, c->n);
    FOR_EACH (entry, c->coefficients)
        sum[entry->row + entry->column * c->n] += entry->value;
    if (!real_eigenvalues(h->arena->job, c->n, sum, values))
        return;
    for (size_t i = 0; i < c->n && known_in(h, h->region) < count; i++)
        if (cimag(values[i]) >= 0)
            try_guess(h, values[i]);
}

/* A count along a line at sigma, or a little left of it if a root is in the way. */
static long count_near(contour *c, double *sigma, double nudge)
{
    long count = count_right_of(c, *sigma);
    for (int attempt = 0; attempt < 12 && count == ROOT_ON_CONTOUR; attempt++) {
        *sigma -= nudge * pow(3, attempt);
        c->near_roots.count = 0;
        count = count_right_of(c, *sigma);
    }
    return count;
}

static double natural_rate(job *job, const characteristic *c)
{
    double radius = root_radius(job, c, 0), delay = longest_delay(c);
    return radius == 0 ? 1 : delay > 0 ? lesser(radius, 1 / delay) : radius;
}

static bool block_roots(arena *arena, const characteristic *block, double sigma, root_list guesses,
                        long *most, root_list *roots)
{
    struct arena *scratch = arena_open(arena->job);
    hunt h = {.arena = scratch,
              .contour = contour_new(scratch, block, lesser(EFFORT, 2000 * (double)*most))};
    double rate = natural_rate(arena->job, block), delay = longest_delay(block);
    long count = count_near(&h.contour, &sigma, 1e-5 * larger(rate, fabs(sigma)));
    double radius = 1.01 * root_radius(arena->job, block, sigma) + 1e-3 * rate;
    h.region = (box){larger(sigma, -radius), radius, 0, radius};
    h.floor = delay > 0 ? sigma - 4 / delay : -INFINITY;
    bool is_complete = count >= 0 && count <= *most;
    if (is_complete) {
        complex_list near_roots = h.contour.near_roots;
        h.contour.near_roots = (complex_list){0};
        for (size_t k = 0; k < guesses.count && known_in(&h, h.region) < count; k++)
            try_guess(&h, guesses.items[k].value);
        if (delay * radius < 3 || (block->n > 4 && guesses.count == 0))
            try_undelayed(&h, count);
        FOR_EACH (guess, near_roots)
            exhaust_guess(&h, *guess, h.region, count);
        is_complete = search_box(&h, h.region, count, 0);
        *most -= count;
    }
    FOR_EACH (root, h.known)
        if (creal(root->value) > sigma)
            PUSH(arena, *roots, *root);
    arena_close(scratch);
    return is_complete;
}

bool roots_right_of(arena *arena, const characteristic *c, double sigma, root_list guesses,
                    long most, root_list *roots)
{
    struct arena *scratch = arena_open(arena->job);
    characteristic_list blocks = characteristic_blocks(scratch, c, sigma);
    bool is_complete = true;
    FOR_EACH (block, blocks)
        if (is_complete && !is_dominated(arena->job, block, sigma))
            is_complete = block_roots(arena, block, sigma,
                                      blocks.count > 8 && block->n == 1 ? (root_list){0} : guesses,
                                      &most, roots);
    arena_close(scratch);
    return is_complete;
}

bool root_near(job *job, characteristic *c, cplx guess, root *found)
{
    arena *scratch = arena_open(job);
    characteristic_balance(scratch, c, creal(guess));
    resolvent r = resolvent_new(scratch, c);
    bool is_found = polish_root(&r, guess, (root_list){0}, -INFINITY,
                                root_radius(job, c, creal(guess)) + norm1(guess), found);
    arena_close(scratch);
    return is_found;
}

/* The roots right of about *sigma, over all blocks; negative if they could not be counted. */
static long count_all(job *job, const characteristic *c, double *sigma, double nudge)
{
    arena *scratch = arena_open(job);
    characteristic_list blocks = characteristic_blocks(scratch, c, *sigma);
    long total = 0;
    FOR_EACH (block, blocks) {
        if (total < 0 || is_dominated(job, block, *sigma))
            continue;
        contour contour = contour_new(scratch, block, EFFORT);
        long count = count_near(&contour, sigma, nudge);
        total = count < 0 ? count : total + count;
    }
    arena_close(scratch);
    return total;
}

/* Over the blocks: the longest delay inside any, and the largest root radius. */
static void survey(job *job, const characteristic *c, double *delay, double *radius)
{
    arena *scratch = arena_open(job);
    characteristic_list blocks = characteristic_blocks(scratch, c, 0);
    *delay = *radius = 0;
    FOR_EACH (block, blocks) {
        *delay = larger(*delay, longest_delay(block));
        *radius = larger(*radius, root_radius(job, block, 0));
    }
    *radius = *radius > 0 ? *radius : 1;
    arena_close(scratch);
}

double guard_line(job *job, const characteristic *c)
{
    double delay = 0, radius = 0;
    survey(job, c, &delay, &radius);
    return -lesser(2 * radius, delay > 0 ? 0.5 / delay : INFINITY);
}

bool rightmost_roots(arena *arena, const characteristic *c, long wanted, double floor,
                     root_list *roots)
{
    job *job = arena->job;
    double delay = 0, radius = 0;
    survey(job, c, &delay, &radius);
    if (delay == 0)
        return roots_right_of(arena, c, larger(floor, -2 * radius), (root_list){0}, MOST_LISTED,
                              roots);

    /* Each step left at most doubles the delayed terms, and so the number of roots. */
    double step = 0.7 / delay, right = radius, sigma = larger(floor, -0.1 * lesser(step, radius));
    double nudge = 1e-5 * lesser(step, radius);
    long count = count_all(job, c, &sigma, nudge);
    while (count >= 0 && count < wanted && sigma > floor) {
        right = sigma;
        sigma = larger(floor, sigma - step);
        count = sigma * delay > -300 ? count_all(job, c, &sigma, nudge) : CONTOUR_TOO_LONG;
    }
    /* A line through ill-conditioned roots has no count, but one right of them may have enough. */
    for (int i = 0; i < 6 && count < 0 && sigma * delay > -300; i++) {
        double middle = (sigma + right) / 2;
        long there = count_all(job, c, &middle, nudge);
        *(there < 0 || there >= wanted ? &sigma : &right) = middle;
        count = there >= wanted ? there : count;
    }
    bool is_reached = count >= 0;
    if (!is_reached)
        sigma = right;
    /* Spare roots are cheaper than more counts, unless some of them are too ill-conditioned. */
    for (long spare = wanted + 8; spare > 0; spare = spare > 1) {
        for (int i = 0; i < 60 && count > wanted + spare && right - sigma > 1e-9 * step; i++) {
            double middle = lesser((sigma + right) / 2, sigma + step * (1 + i));
            long there = count_all(job, c, &middle, 1e-4 * (right - sigma));
            *(there >= wanted ? &sigma : &right) = middle;
            count = there >= wanted ? there : count;
        }
        size_t before = roots->count;
        if (roots_right_of(arena, c, sigma, (root_list){0}, MOST_LISTED, roots))
            return is_reached;
        roots->count = before;
    }
    return false;
}

/* With a root on the axis there is no contour along it, so the roots are found and sorted. */
static census census_by_roots(arena *scratch, const characteristic *block)
{
    root_list roots = {0};
    long most = MOST_LISTED;
    census count = {0, 0};
    if (!block_roots(scratch, block, -0.05 * natural_rate(scratch->job, block), roots, &most,
                     &roots))
        return (census){HK_COUNT_UNKNOWN, 0};
    FOR_EACH (root, roots) {
        count.unstable += creal(root->value) > root->error ? weight_of(*root) : 0;
        count.on_axis += fabs(creal(root->value)) <= root->error ? weight_of(*root) : 0;
    }
    return count;
}

census count_unstable(job *job, const characteristic *c)
{
    arena *scratch = arena_open(job);
    characteristic_list blocks = characteristic_blocks(scratch, c, 0);
    census total = {0, 0};
    FOR_EACH (block, blocks) {
        if (is_dominated(job, block, 0))
            continue;
        contour contour = contour_new(scratch, block, EFFORT);
        long count = count_right_of(&contour, 0);
        bool may_be_near_axis =
            count == ROOT_ON_CONTOUR ||
            (count < 0 && root_radius(job, block, 0) * longest_delay(block) < 1e4);
        total =
            census_sum(total, may_be_near_axis ? census_by_roots(scratch, block)
                                               : (census){count < 0 ? HK_COUNT_UNKNOWN : count, 0});
    }
    arena_close(scratch);
    return total;
}

census census_sum(census a, census b)
{
    census sum = {a.unstable + b.unstable, a.on_axis + b.on_axis};
    if (a.unstable == HK_COUNT_INFINITE || b.unstable == HK_COUNT_INFINITE)
        sum.unstable = HK_COUNT_INFINITE;
    else if (a.unstable < 0 || b.unstable < 0)
        sum.unstable = HK_COUNT_UNKNOWN;
    return sum;
}

hk_stability stability_of(census count)
{
    if (count.unstable == HK_COUNT_UNKNOWN)
        return HK_UNKNOWN;
    return count.unstable != 0 ? HK_UNSTABLE : count.on_axis ? HK_MARGINAL : HK_STABLE;
}
