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
    size_t curve_vertices; /* the limit for a draw of thin strokes */
    int tile_side;         /* it shrinks if memory runs out */
    kwi_programs programs;
    kwi_offscreen_target offscreen, fill_atlas;
    kwi_multisample_target multisample;
    kwi_multisample_target layers[3]; /* of translucent surfaces; made when they are first needed */
    kwi_gl_features features;
    size_t unflushed_work; /* see KWI_WORK_A_DRAW */
    GLsync flushes[36];    /* a ring of the latest, on a software driver */
    size_t flush_count;
    GLuint no_vertices; /* a vertex array for draws that need none */
};

/* Frees the framebuffers, which the next frame makes anew. */
void kwi_renderer_free_targets(kw_renderer *renderer);

#endif
