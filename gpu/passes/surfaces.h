/* The surfaces of a drawing on the GPU: upload, drawing and capture. */
#ifndef KNOTWORK_GPU_PASSES_SURFACES_H
#define KNOTWORK_GPU_PASSES_SURFACES_H

#include "cpu/tessellate/capture.h"
#include "cpu/tessellate/surfaces/plan.h"
#include "gpu/gl/textures.h"
#include "gpu/passes/composite.h"

typedef struct kwi_surface_pass {

    kwi_surface_plan plan;
    kwi_records records;
    kwi_gl_buffer entries, instance_numbers;
    GLuint vertex_array;
    kwi_textures textures;
} kwi_surface_pass;

/* Plans the frame, and uploads and binds what it needs. It comes before the curves' plan, since it
 * can move the zero of depth. */
kw_status kwi_surface_pass_prepare(kwi_surface_pass *pass, kwi_draw_context *context,
                                   kw_error *error);

/* Makes a surface program current, with this frame's uniforms. */
kw_status kwi_surface_pass_use(const kwi_draw_context *context, kwi_program_kind kind,
                               unsigned variant, kw_error *error);

/* Steps through a draw's instances, as many at a time as the limit on vertices allows, and points
 * the instance attribute at them. `run` starts zeroed, and `done` at 0. False after the last. */
bool kwi_surface_pass_next_run(const kwi_surface_pass *pass, const kwi_draw_context *context,
                               const kwi_patch_draw *draw, size_t *done, kwi_patch_run *run);

/* Binds and clears a target, for the next function to draw in. */
kw_status kwi_surface_pass_start(const kwi_draw_context *context, kwi_multisample_target *target,
                                 kw_error *error);

/* Draws the opaque surfaces, or one layer of the translucent ones. */
kw_status kwi_surface_pass_submit(kwi_surface_pass *pass, const kwi_draw_context *context,
                                  bool translucent, kw_error *error);

/* Averages the samples that the next function drew. */
kw_status kwi_surface_pass_resolve(kwi_draw_context *context, kwi_composite_mode mode,
                                   kw_error *error);

/* Draws the background and the surfaces, with four samples a pixel. */
kw_status kwi_surface_pass_draw(kwi_surface_pass *pass, kwi_draw_context *context, kw_error *error);

/* Appends the frame's triangles. */
kw_status kwi_surface_pass_capture(const kwi_surface_pass *pass, const kwi_draw_context *context,
                                   kwi_captured_triangles *triangles, kw_error *error);

void kwi_surface_pass_free(kwi_surface_pass *pass);

#endif
