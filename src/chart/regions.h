/* The connected parts of a raster that have one count. */
#ifndef HOPFKIT_REGIONS_H
#define HOPFKIT_REGIONS_H

#include "chart/grid.h"

typedef LIST(const hk_region *) region_list;

/* Largest first. */
region_list find_regions(arena *kept, raster raster, const hk_interval window[2]);

#endif
