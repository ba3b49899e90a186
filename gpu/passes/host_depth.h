/* Blends the picture into a host's frame under its depth test. Each pixel has one depth: that of
 * the nearest spline in it. */
#ifndef KNOTWORK_GPU_PASSES_HOST_DEPTH_H
#define KNOTWORK_GPU_PASSES_HOST_DEPTH_H

#include "gpu/passes/curves.h"

/* The picture is in the offscreen target, on a transparent background. */
kw_status kwi_present_with_depth(const kwi_curve_pass *curves, kwi_draw_context *context,
                                 kw_error *error);

#endif
