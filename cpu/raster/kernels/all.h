/* All the kernels, for one set of instructions. Everything in these headers is static, and
 * lanes.h alone knows which set that is. */
#ifndef KNOTWORK_RASTER_KERNELS_ALL_H
#define KNOTWORK_RASTER_KERNELS_ALL_H

#include "cpu/raster/kernels/curves.h"
#include "cpu/raster/kernels/draw.h"
#include "cpu/raster/kernels/patches.h"

#define KERNELS                                                                                    \
    { INSTRUCTIONS, tessellate_surfaces, flatten_curves, draw_tile }

#endif
