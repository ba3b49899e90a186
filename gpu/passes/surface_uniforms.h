/* The uniforms of the surface program's optional features: lights, sections and layers. */
#ifndef KNOTWORK_GPU_PASSES_SURFACE_UNIFORMS_H
#define KNOTWORK_GPU_PASSES_SURFACE_UNIFORMS_H

#include "cpu/tessellate/surfaces/plan.h"
#include "gpu/passes/draw_context.h"

/* The program's variants are a draw's features. This one takes the bit of KWI_PATCH_CULLS, which
 * needs none: it has the scene's lights and the draw's material as uniforms. */
enum {
    KWI_SURFACE_LIGHTS = KWI_PATCH_CULLS
};

/* Sets those that the variant has, in the current program. */
void kwi_set_surface_features(GLuint program, const kwi_draw_context *context, unsigned variant);
void kwi_set_material(kw_material material);

#endif
