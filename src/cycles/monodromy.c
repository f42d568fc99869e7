#include "cycles/monodromy.h"

#include "base/linalg.h"

#include <string.h>

static void add_diffusion(arena *arena, monodromy *map, double period, const double *decay)
{
    const mesh *mesh = &map->orbit->mesh;
    const dynamics *d = map->orbit->collocation->steady->dynamics;
    size_t degree = mesh->element->degree;
    linear_orbit plain = map->linear;
    map->linear.entries.count = map->linear.entries.capacity = 0;
    const node_entry *entry = plain.entries.items, *end = entry + plain.entries.count;
    for (size_t point = 0; point < node_count(mesh); point++) {
        for (; entry < end && entry->row / d->n == point; entry++)
            PUSH(arena, map->linear.entries, *entry);
        double weights[MOST_LOCAL_NODES], time = period * interval_width(mesh, point / degree);
        element_weights(mesh->element, mesh->element->radau[point % degree], weights);
        for (size_t e = 0; e < d->diffusion.count; e++)
            for (size_t k = 0; k <= degree; k++)
                PUSH(arena, map->linear.entries,
                     (node_entry){point * d->n + d->diffusion.items[e].row,
                                  (long)(point / degree * degree + k), d->diffusion.items[e].column,
                                  time * decay[e] * weights[k]});
    }
}

static void choose_units(arena *arena, monodromy *map, const double *u)
{
    const mesh *mesh = &map->orbit->mesh;
    size_t n = mesh->n, nodes = node_count(mesh);
    map->units = NEW(arena, double, map->size);
    for (size_t state = 0; state < n; state++) {
        hk_interval range = node_range(mesh, u, state);
        for (size_t k = 0; k <= map->past; k++) {
            double size = fabs(u[(k + nodes - map->past % nodes) % nodes * n + state]) /
                          map->orbit->floors[state];
            map->units[k * n + state] =
                range.low * range.high > 0 && fabs(log(range.high / range.low)) > 3 ? size : 1;
        }
    }
}

/* Entries on an interval's own unknown nodes go into its block; the others stay, as its inputs. */
bool monodromy_new(arena *arena, const orbit_problem *orbit, const double *u, const double *decay,
                   monodromy *map)
{
    const mesh *mesh = &orbit->mesh;
    size_t n = mesh->n, degree = mesh->element->degree, block = n * degree, kept = 0;
    *map = (monodromy){.orbit = orbit,
                       .blocks = NEW(arena, double, mesh->intervals *block *block),
                       .pivots = NEW(arena, int, mesh->intervals *block)};
    if (!collocate(arena, orbit->collocation, mesh, u, mesh->element->radau, !decay, &map->linear))
        return false;
    if (decay)
        add_diffusion(arena, map, u[period_index(orbit)], decay);
    long earliest = 0;
    FOR_EACH (entry, map->linear.entries) {
        size_t interval = entry->row / block;
        long own = entry->node - (long)(interval * degree) - 1;
        entry->value *= orbit->floors[entry->state] / orbit->floors[entry->row % n];
        earliest = entry->node < earliest ? entry->node : earliest;
        if (own >= 0)
            map->blocks[(interval * block + (size_t)own * n + entry->state) * block +
                        entry->row % block] += entry->value;
        else
            map->linear.entries.items[kept++] = *entry;
    }
    map->linear.entries.count = kept;
    map->past = (size_t)-earliest;
    map->size = (map->past + 1) * n;
    map->path = NEW(arena, double, map->size + node_count(mesh) * n);
    choose_units(arena, map, u);
    for (size_t i = 0; i < mesh->intervals; i++)
        if (!real_factor(block, map->blocks + i * block * block, map->pivots + i * block))
            return false;
    return true;
}

void monodromy_apply(const monodromy *map, const double *disturbance, double *image)
{
    const mesh *mesh = &map->orbit->mesh;
    size_t n = mesh->n, block = n * mesh->element->degree;
    const double *at_zero = map->path + map->past * n;
    double *later = map->path + map->size;
    job_tick(map->orbit->problem.job, 10 * (double)map->linear.entries.count);
    for (size_t k = 0; k < map->size; k++)
        map->path[k] = disturbance[k] * map->units[k];
    memset(later, 0, mesh->intervals * block * sizeof *later);
    const node_entry *entry = map->linear.entries.items, *end = entry + map->linear.entries.count;
    for (size_t i = 0; i < mesh->intervals; i++) {
        for (; entry < end && entry->row < (i + 1) * block; entry++)
            later[entry->row] -= entry->value * at_zero[entry->node * (long)n + (long)entry->state];
        real_solve(block, map->blocks + i * block * block, map->pivots + i * block,
                   later + i * block, 1);
    }
    for (size_t k = 0; k < map->size; k++)
        image[k] = map->path[mesh->intervals * block + k] / map->units[k];
}
