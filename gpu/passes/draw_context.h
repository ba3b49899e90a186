/* What the passes of one frame, or one tile of it, work with. */
#ifndef KNOTWORK_GPU_PASSES_DRAW_CONTEXT_H
#define KNOTWORK_GPU_PASSES_DRAW_CONTEXT_H

#include "cpu/tessellate/image_area.h"
#include "gpu/renderer.h"

typedef enum kwi_progress {
    KWI_NOTHING_YET,
    KWI_IN_OFFSCREEN,
    KWI_ON_HOST
} kwi_progress;

typedef struct kwi_draw_context {
    kw_renderer *renderer;
    const kw_scene *scene;
    const kwi_frame *frame;
    kwi_tessellation *tessellation;
    kwi_records *instances;
    bool instances_sent;
    bool captures; /* vertices are read back, and nothing is drawn */
    kw_counters *counters;
    const kwi_gl_state *host; /* NULL if the picture is to be read from the offscreen target */
    kwi_progress progress;
    kwi_image_area area;
    bool stroke_waits; /* the coverage buffer has a stroke that is yet to be blended, in this colour
                        */
    kw_color stroke_color;

    /* Set once surfaces are drawn. Their depth buffer holds factor * depth + shift. */
    bool has_surfaces;
    bool has_layers; /* translucent ones have been drawn too */
    double depth_factor, depth_shift;
} kwi_draw_context;

/* Uploads and binds the records of shaders/instance.glsl, once. The zero of depth must be settled.
 */
kw_status kwi_send_instances(kwi_draw_context *context, kw_error *error);

/* Draws patches with the current program, and flushes after about a draw's worth of work: a GPU's
 * watchdog times all that is submitted together. A software driver shades vertices on this thread,
 * and its other threads start on the pixels only after a flush. */
void kwi_submit_patches(const kwi_draw_context *context, kwi_patch_run run, size_t vertices,
                        size_t work);

/* The uniforms of shaders/surface_depths.glsl. */
void kwi_set_surface_depths(GLuint program, const kwi_draw_context *context);

#endif
