/* Translucent surfaces, by depth peeling (Everitt, "Interactive order-independent transparency",
 * 2001). They are drawn again and again, and each time a sample keeps the nearest that is behind
 * the last one and before the opaque surfaces. Those layers are blended from front to back. */
#ifndef KNOTWORK_GPU_PASSES_TRANSLUCENCY_H
#define KNOTWORK_GPU_PASSES_TRANSLUCENCY_H

#include "gpu/passes/surfaces.h"

/* Blends them over the samples of the opaque surfaces, whose depths stay. It leaves bound what the
 * strokes are dimmed by: the nearest layer's depths, and the colours of all the layers together. */
kw_status kwi_draw_translucent(kwi_surface_pass *pass, kwi_draw_context *context, kw_error *error);

#endif
