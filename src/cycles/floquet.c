#include "cycles/floquet.h"

#include "base/linalg.h"

#include <string.h>

static const double SMALLEST_LISTED = 0.01;
enum { USUAL_STEPS = 48, MOST_STEPS = 700, MOST_MODES = 400, MODES_WITHOUT_BOUND = 16 };

typedef struct {
    size_t size, steps, room;
    double *basis, *hessenberg; /* the latter with `room` + 1 rows */
    double floor;
} krylov;

static double dot(size_t size, const double *a, const double *b)
{
    double sums[4] = {0, 0, 0, 0};
    for (size_t i = 0; i < size; i++)
        sums[i % 4] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Gram and Schmidt, twice. Returns the length that is left. */
static double orthonormalise(const krylov *k, size_t count, double *vector, double *overlaps)
{
    for (size_t pass = 0; pass < 2 * count; pass++) {
        const double *other = k->basis + pass % count * k->size;
        double overlap = dot(k->size, other, vector);
        overlaps[pass % count] += overlap;
        for (size_t i = 0; i < k->size; i++)
            vector[i] -= overlap * other[i];
    }
    double length = sqrt(dot(k->size, vector, vector));
    for (size_t i = 0; i < k->size && length > 0; i++)
        vector[i] /= length;
    return length;
}

/* An eigenvalue above the floor that is not yet found would make the product of the subdiagonal
 * entries at least its share of the start, times the floor to as many powers. The iteration goes on
 * until that share would be below rounding, which also brings out the copies of a multiple one. */
static krylov iterate(arena *arena, const monodromy *map, size_t most)
{
    size_t room = map->size < most ? map->size : most;
    krylov k = {map->size,
                0,
                room,
                NEW(arena, double, (room + 1) * map->size),
                NEW(arena, double, (room + 1) * room),
                SMALLEST_LISTED};
    uint64_t seed = 9;
    for (size_t i = 0; i < k.size; i++)
        k.basis[i] = random_between(&seed, -1, 1);
    orthonormalise(&k, 0, k.basis, NULL);
    double hidden = 1, recent = 0;
    for (; k.steps < room && hidden > 1e-18; k.steps++) {
        double *next = k.basis + (k.steps + 1) * k.size,
               *column = k.hessenberg + k.steps * (room + 1);
        monodromy_apply(map, next - k.size, next);
        column[k.steps + 1] = orthonormalise(&k, k.steps + 1, next, column);
        hidden = lesser(hidden * column[k.steps + 1] / SMALLEST_LISTED, 1);
        recent += 2 * k.steps >= room ? log(column[k.steps + 1]) : 0;
    }
    size_t recent_steps = room / 2;
    if (hidden > 1e-18 && k.steps < k.size)
        k.floor = larger(exp((recent + 25) / (double)recent_steps), SMALLEST_LISTED);
    return k;
}

static double *square_part(arena *arena, const krylov *k)
{
    double *matrix = NEW(arena, double, k->steps * k->steps);
    for (size_t j = 0; j < k->steps; j++)
        memcpy(matrix + j * k->steps, k->hessenberg + j * (k->room + 1), k->steps * sizeof *matrix);
    return matrix;
}

static void add_mode(arena *arena, const monodromy *map, int mode, bool is_thorough, floquet *found)
{
    struct arena *scratch = arena_open(arena->job);
    size_t most = is_thorough ? MOST_STEPS : USUAL_STEPS;
    krylov k = iterate(scratch, map, most);
    while (k.floor > 0.9 && most < MOST_STEPS)
        k = iterate(scratch, map, most *= 2);
    cplx *values = NEW(scratch, cplx, k.steps);
    bool is_solved = real_eigenvalues(arena->job, k.steps, square_part(scratch, &k), values);
    found->is_complete &= is_solved && k.floor < 1;
    found->floor = larger(found->floor, k.floor);
    for (size_t i = 0; i < k.steps && is_solved; i++)
        if (cabs(values[i]) > k.floor)
            PUSH(arena, found->multipliers, (hk_multiplier){public_complex(values[i]), mode});
    arena_close(scratch);
}

/* The mode from which every disturbance decays, by diagonal dominance at all times; 0 if that shows
 * none. States that diffuse are weighted lightly enough for the others to dominate them. */
static size_t mode_bound_of(const monodromy *map, const double *decay)
{
    const dynamics *d = map->orbit->collocation->steady->dynamics;
    arena *scratch = arena_open(map->orbit->problem.job);
    double *rates = NEW(scratch, double, d->n), *pulls = NEW(scratch, double, 2 * d->n), weight = 1,
           least = 0;
    for (size_t e = 0; e < d->diffusion.count; e++) {
        rates[d->diffusion.items[e].row] = decay[e];
        weight =
            d->diffusion.items[e].row == d->diffusion.items[e].column || decay[e] == 0 ? weight : 0;
    }
    for (size_t e = 0; e < d->jacobian.count; e++) {
        size_t row = d->jacobian.items[e].row, column = d->jacobian.items[e].column,
               state = d->taps.items[column].state;
        pulls[2 * row + (rates[state] > 0)] += map->linear.couplings[2 * e + (column != row)] *
                                               map->orbit->floors[state] / map->orbit->floors[row];
    }
    for (size_t i = 0; i < d->n; i++)
        if (!(rates[i] > 0))
            weight = pulls[2 * i] < 0 ? lesser(weight, -pulls[2 * i] / (2 * pulls[2 * i + 1])) : 0;
    for (size_t i = 0; i < d->n && weight > 0; i++)
        if (rates[i] > 0)
            least = larger(least, (pulls[2 * i + 1] + pulls[2 * i] / weight) / rates[i]);
    arena_close(scratch);
    return weight > 0 && least < square(MOST_MODES) ? (size_t)sqrt(least) + 2 : 0;
}

static bool has_large_multiplier(const floquet *found)
{
    FOR_EACH (multiplier, found->multipliers)
        if (cabs(private_complex(multiplier->lambda)) > 1.5)
            return true;
    return false;
}

static void add_higher_modes(arena *arena, const monodromy *uniform, const double *u,
                             bool is_thorough, floquet *found)
{
    const orbit_problem *orbit = uniform->orbit;
    dynamics *d = orbit->collocation->steady->dynamics;
    struct arena *scratch = arena_open(arena->job);
    const double parameters[MOST_FREE] = {u[parameter_index(orbit)]};
    double *first = NEW(arena, double, 2 * d->diffusion.count), *decay = first + d->diffusion.count;
    for (size_t e = 0; e < d->diffusion.count; e++)
        first[e] = dynamics_value(d, d->diffusion.items[e].value, parameters) *
                   square(PI / dynamics_value(d, d->length, parameters));
    size_t bound = mode_bound_of(uniform, first), listed = 0;
    found->is_complete &= bound > 0;
    /* Beyond the bound modes are stable, but a thorough list goes on while they add to it. */
    for (size_t mode = 1;
         mode < (bound ? bound : MODES_WITHOUT_BOUND) ||
         (is_thorough && found->multipliers.count > listed && mode < 4 * bound + 8);
         mode++) {
        /* Once it is plainly unstable, further modes would only add to the cost. */
        if (!is_thorough && mode >= MODES_WITHOUT_BOUND && has_large_multiplier(found)) {
            found->floor = INFINITY;
            break;
        }
        for (size_t e = 0; e < d->diffusion.count; e++)
            decay[e] = first[e] * (double)(mode * mode);
        monodromy map;
        listed = found->multipliers.count;
        if (monodromy_new(scratch, orbit, u, decay, &map))
            add_mode(arena, &map, (int)mode, is_thorough, found);
        else
            found->is_complete = false;
        arena_clear(scratch);
    }
    for (size_t k = listed; k < found->multipliers.count; k++)
        found->floor = larger(found->floor,
                              lesser(cabs(private_complex(found->multipliers.items[k].lambda)), 1));
    arena_close(scratch);
}

static int by_falling_modulus(const void *first, const void *second)
{
    hk_complex a = ((const hk_multiplier *)first)->lambda,
               b = ((const hk_multiplier *)second)->lambda;
    int order = order_of(hypot(b.re, b.im), hypot(a.re, a.im));
    return order ? order : order_of(b.im, a.im);
}

floquet floquet_of(arena *arena, const orbit_problem *orbit, const double *u, bool is_thorough)
{
    struct arena *scratch = arena_open(arena->job);
    floquet found = {.trivial = SIZE_MAX, .floor = SMALLEST_LISTED, .trivial_error = INFINITY};
    monodromy map;
    found.is_complete = monodromy_new(scratch, orbit, u, NULL, &map);
    if (found.is_complete) {
        add_mode(arena, &map, 0, is_thorough, &found);
        if (orbit->collocation->steady->dynamics->model->domain)
            add_higher_modes(arena, &map, u, is_thorough, &found);
    }
    SORT(found.multipliers, by_falling_modulus);
    for (size_t k = 0; k < found.multipliers.count; k++) {
        double distance = cabs(private_complex(found.multipliers.items[k].lambda) - 1);
        if (found.multipliers.items[k].mode == 0 && distance < found.trivial_error) {
            found.trivial = k;
            found.trivial_error = distance;
        }
    }
    arena_close(scratch);
    return found;
}

hk_multiplier nontrivial_multiplier(const floquet *spectrum, size_t rank)
{
    rank += rank >= spectrum->trivial;
    return rank < spectrum->multipliers.count ? spectrum->multipliers.items[rank]
                                              : (hk_multiplier){{0, 0}, 0};
}

size_t unstable_multipliers(const floquet *spectrum)
{
    size_t count = 0;
    while (cabs(private_complex(nontrivial_multiplier(spectrum, count).lambda)) > 1)
        count++;
    return count;
}

/* The trivial multiplier's error stands for that of the others. */
hk_stability floquet_stability(const floquet *spectrum)
{
    double largest = cabs(private_complex(nontrivial_multiplier(spectrum, 0).lambda)),
           doubt = 5 * spectrum->trivial_error + 1e-11;
    if (largest > 1 + doubt && (doubt < 1 || largest > 1e4 * doubt))
        return HK_UNSTABLE;
    return largest < 1 - doubt && spectrum->is_complete ? HK_STABLE : HK_UNKNOWN;
}

/* Inverse iteration on Arnoldi's small matrix. */
bool flip_direction(const orbit_problem *orbit, const double *u, double *profile)
{
    arena *scratch = arena_open(orbit->problem.job);
    monodromy map;
    bool is_found = monodromy_new(scratch, orbit, u, NULL, &map);
    if (is_found) {
        krylov k = iterate(scratch, &map, MOST_STEPS);
        double *matrix = square_part(scratch, &k), *weights = NEW(scratch, double, k.steps),
               *vector = NEW(scratch, double, k.size);
        int *pivots = NEW(scratch, int, k.steps);
        for (size_t j = 0; j < k.steps; j++) {
            matrix[j + j * k.steps] += 1 + 1e-7;
            weights[j] = j == 0;
        }
        is_found = real_factor(k.steps, matrix, pivots);
        for (int pass = 0; pass < 2 && is_found; pass++)
            real_solve(k.steps, matrix, pivots, weights, 1);
        for (size_t j = 0; j < k.steps * k.size; j++)
            vector[j % k.size] += weights[j / k.size] * k.basis[j];
        monodromy_apply(&map, vector, vector);
        size_t n = orbit->mesh.n, count = period_index(orbit);
        for (size_t i = 0; i < count; i++) {
            profile[i] = map.path[map.past * n + i] * orbit->floors[i % n];
            profile[count + i] = -profile[i];
        }
    }
    arena_close(scratch);
    return is_found;
}
