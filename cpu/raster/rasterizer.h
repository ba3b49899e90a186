/* The inside of kw_rasterizer. */
#ifndef KNOTWORK_RASTER_RASTERIZER_H
#define KNOTWORK_RASTER_RASTERIZER_H

#include "cpu/base/parallel.h"
#include "cpu/raster/kernels.h"

#include <knotwork/raster.h>

enum {
    /* A larger image is planned and drawn in squares of this side, across which floats resolve
     * 1/2000 of a pixel. That also bounds the bins. */
    KWI_RASTER_FRAME_SIDE = 4096
};

struct kw_rasterizer {
    const kwi_raster_kernels *kernels;
    kwi_tessellation tessellation;
    kwi_surface_plan surfaces;
    kwi_curve_plan curves;
    kwi_raster_mipmaps mipmaps;
    kwi_chunks chunks;
    kwi_pool pool;
    kwi_workspace *workspaces[KWI_MOST_THREADS]; /* by worker; NULL until one is needed */
    kw_counters counters;
};

/* Draws premultiplied colours into an image of the frame's size. */
kw_status kwi_rasterizer_image(kw_rasterizer *rasterizer, const kwi_frame *frame, kw_image *image,
                               kw_error *error);

/* Replaces what `capture` holds. */
kw_status kwi_rasterizer_capture_tile(kw_rasterizer *rasterizer, const kwi_tile *tile,
                                      kwi_capture *capture, kw_error *error);

#endif
