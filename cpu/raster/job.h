/* A job: one frame, as every thread sees it. Only its chunks and its target are written. */
#ifndef KNOTWORK_RASTER_JOB_H
#define KNOTWORK_RASTER_JOB_H

#include "cpu/raster/chunks.h"
#include "cpu/tessellate/capture.h"

/* The caller's pixels, premultiplied. */
typedef struct kwi_raster_target {
    unsigned char *pixels;
    ptrdiff_t stride;
    bool swaps_red_and_blue;
    bool blends; /* or else they are replaced */
} kwi_raster_target;

/* How far from a pixel the depths under its stroke's centre line are looked up. It bounds the
 * apron; a stroke that is over twice as wide is tested this far toward its centre line. */
#define KWI_FURTHEST_PROBE 128.0F

typedef struct kwi_raster_job {
    const kwi_frame *frame;
    const kwi_tessellation *tessellation;
    const kwi_curve_plan *curves;
    const kwi_surface_plan *surfaces;
    const kwi_raster_mipmaps *mipmaps;
    const kwi_chunks *chunks;
    int width, height;
    int columns, rows; /* of tiles */
    /* Surfaces are drawn so many pixels around each tile, since sealing cracks and hiding strokes
     * read the neighbours' depths. */
    int apron;
    bool seals;
    float nearest, farthest; /* the depths that the view keeps */
    float front_sign;        /* kwi_front_sign */
    bool has_translucent;
    kwi_sections sections; /* for pixels from the image's centre, with their depth and 1 */
    kwi_eye_lighting lighting;
    kwi_raster_target target;
    kwi_capture *capture; /* if not NULL, one thread adds the primitives to it, and bins none */
} kwi_raster_job;

/* A record of the store, or of the pieces that are numbered after it. */
static inline const kwi_texel *kwi_job_texels(const kwi_raster_job *job, kw_spline_kind kind,
                                              size_t number) {
    const kwi_texels *stored = &job->tessellation->stores[kind].texels;
    const kwi_texels *pieces =
        kind == KW_CURVE ? &job->curves->piece_texels : &job->surfaces->piece_texels;
    return number < stored->count ? stored->items + number
                                  : pieces->items + (number - stored->count);
}

static inline const kwi_texel *kwi_job_instance(const kwi_raster_job *job, size_t instance) {
    return job->tessellation->instance_records.items + KWI_INSTANCE_TEXELS * instance;
}

#endif
