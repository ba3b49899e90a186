/* Translucent surfaces, by depth peeling (Everitt, "Interactive order-independent transparency",
 * 2001). They are drawn again and again, and each time a sample keeps the nearest that is behind
 * the last one and before the opaque surfaces. Those layers are blended from front to back. */
#ifndef KNOTWORK_GPU_PASSES_TRANSLUCENCY_H
#define KNOTWORK_GPU_PASSES_TRANSLUCENCY_H

#include "gpu/passes/surfaces.h"

/* Leaves bound what the resolve blends and the strokes are dimmed by: the colours of all the layers
 * together, and the nearest layer's depths. */
kw_status kwi_draw_translucent(kwi_surface_pass *pass, kwi_draw_context *context, kw_error *error);

#endif
