/* The inside of kw_drawing. */
#ifndef KNOTWORK_GPU_DRAWING_H
#define KNOTWORK_GPU_DRAWING_H

#include "cpu/validate/validate.h"
#include "gpu/passes/curves.h"
#include "gpu/passes/surfaces.h"

struct kw_drawing {
    kw_renderer *renderer;
    const kw_scene *scene;
    kwi_tessellation tessellation;
    kwi_records instances; /* the frame's instance records */
    kwi_curve_pass curves;
    kwi_surface_pass surfaces;
    kw_counters counters;
};

/* Draws premultiplied colours into an image of the frame's size. */
kw_status kwi_drawing_image(kw_drawing *drawing, const kwi_frame *frame, kw_image *image,
                            kw_error *error);

kwi_tested_renderer kwi_drawing_under_test(kw_drawing *drawing);

/* Replaces what `capture` holds. */
kw_status kwi_drawing_capture_tile(kw_drawing *drawing, const kwi_tile *tile, kwi_capture *capture,
                                   kw_error *error);

#endif
