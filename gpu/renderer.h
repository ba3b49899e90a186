/* The inside of kw_renderer. */
#ifndef KNOTWORK_GPU_RENDERER_H
#define KNOTWORK_GPU_RENDERER_H

#include "cpu/tessellate/curves/plan.h"
#include "gpu/gl/buffer.h"
#include "gpu/gl/multisample_target.h"
#include "gpu/gl/offscreen_target.h"
#include "gpu/gl/programs.h"
#include "gpu/gl/state.h"

struct kw_renderer {
    kw_driver driver;
    kwi_plan_limits limits;
    int tile_side;
    kwi_programs programs;
    kwi_offscreen_target offscreen;
    kwi_multisample_target multisample;
    bool has_clip_control, has_framebuffer_fetch;
    GLuint no_vertices; /* a vertex array for draws that need none */
};

#endif
