#include "chart/regions.h"

typedef struct {
    size_t i, j;
} cell;

/* The k-th of the eight cells round one; false beyond the raster. */
static bool neighbour_of(raster r, cell own, size_t k, cell *next)
{
    size_t place = k + (k >= 4);
    *next = (cell){own.i + place / 3 - 1, own.j + place % 3 - 1};
    return next->i < r.size[0] && next->j < r.size[1];
}

static size_t index_of(raster r, cell c)
{
    return c.i * r.size[1] + c.j;
}

/* Each cell's distance from another count or the edge, in two sweeps. */
static const unsigned *depths_of(arena *arena, raster r)
{
    size_t total = r.size[0] * r.size[1];
    unsigned *depths = NEW(arena, unsigned, total);
    for (size_t step = 0; step < 2 * total; step++) {
        bool is_back = step >= total;
        size_t own = is_back ? 2 * total - 1 - step : step;
        unsigned least = is_back ? depths[own] : UINT32_MAX;
        for (size_t k = is_back ? 4 : 0; k < (is_back ? 8 : 4); k++) {
            cell next;
            bool is_alike = neighbour_of(r, (cell){own / r.size[1], own % r.size[1]}, k, &next) &&
                            r.counts[index_of(r, next)] == r.counts[own];
            unsigned through = is_alike ? depths[index_of(r, next)] + 1 : 0;
            least = through < least ? through : least;
        }
        depths[own] = least;
    }
    return depths;
}

static hk_region flood(raster r, const hk_interval window[2], cell start, const unsigned *depths,
                       bool *is_seen, cell *queue)
{
    int count = r.counts[index_of(r, start)];
    hk_region region = {count == COUNT_MARGINAL ? 0 : count,
                        count == COUNT_MARGINAL     ? HK_MARGINAL
                        : count == HK_COUNT_UNKNOWN ? HK_UNKNOWN
                        : count                     ? HK_UNSTABLE
                                                    : HK_STABLE,
                        .extents = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    size_t end = 0;
    long deepest = -1;
    queue[end++] = start;
    is_seen[index_of(r, start)] = true;
    for (size_t head = 0; head < end; head++) {
        cell own = queue[head], next;
        double place[2] = {grid_value(window[0], own.i, r.size[0]),
                           grid_value(window[1], own.j, r.size[1])};
        for (size_t axis = 0; axis < 2; axis++)
            region.extents[axis] = (hk_interval){lesser(region.extents[axis].low, place[axis]),
                                                 larger(region.extents[axis].high, place[axis])};
        if (depths[index_of(r, own)] > deepest) {
            deepest = depths[index_of(r, own)];
            region.x = place[0];
            region.y = place[1];
        }
        for (size_t k = 0; k < 8; k++)
            if (neighbour_of(r, own, k, &next) && !is_seen[index_of(r, next)] &&
                r.counts[index_of(r, next)] == count) {
                is_seen[index_of(r, next)] = true;
                queue[end++] = next;
            }
    }
    region.share = (double)end / (double)(r.size[0] * r.size[1]);
    region.clearance = (double)deepest / (double)r.size[0];
    return region;
}

static int by_falling_share(const void *first, const void *second)
{
    const hk_region *a = *(const hk_region *const *)first, *b = *(const hk_region *const *)second;
    return a->share != b->share ? order_of(b->share, a->share)
           : a->x != b->x       ? order_of(a->x, b->x)
                                : order_of(a->y, b->y);
}

region_list find_regions(arena *kept, raster r, const hk_interval window[2])
{
    arena *scratch = arena_open(kept->job);
    size_t total = r.size[0] * r.size[1];
    const unsigned *depths = depths_of(scratch, r);
    bool *is_seen = NEW(scratch, bool, total);
    cell *queue = NEW(scratch, cell, total);
    region_list regions = {0};
    for (size_t k = 0; k < total; k++)
        if (!is_seen[k] && r.counts[k] != HK_COUNT_ABSENT) {
            hk_region region =
                flood(r, window, (cell){k / r.size[1], k % r.size[1]}, depths, is_seen, queue);
            PUSH(kept, regions, COPY(kept, hk_region, &region, 1));
        }
    arena_close(scratch);
    SORT(regions, by_falling_share);
    return regions;
}
