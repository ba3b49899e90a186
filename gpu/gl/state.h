/* All the GL state that the renderer touches or depends on: saved, made neutral and put back. */
#ifndef KNOTWORK_GPU_GL_STATE_H
#define KNOTWORK_GPU_GL_STATE_H

#include "gpu/gl/blend_state.h"
#include "gpu/gl/features.h"
#include "gpu/gl/fixed_function.h"
#include "gpu/gl/image_units.h"

/* The texture units that the shaders read. */
enum {
    KWI_UNIT_RECORDS,
    KWI_UNIT_INSTANCES,
    KWI_UNIT_OFFSCREEN,
    KWI_UNIT_COLORS,
    KWI_UNIT_DEPTHS,
    KWI_UNIT_PICTURE,
    KWI_UNIT_STROKE_DEPTHS,
    KWI_UNIT_FILL_ATLAS,
    KWI_UNIT_LAYER_COLORS,
    KWI_UNIT_LAYER_DEPTHS,
    KWI_UNIT_COUNT
};

enum {
    KWI_SAVED_BUFFERS = 8,
    KWI_SAVED_PIXEL_STORES = 12
};

typedef struct kwi_gl_state {
    kwi_gl_features features;
    uint64_t switches;
    GLint buffers[KWI_SAVED_BUFFERS], pixel_store[KWI_SAVED_PIXEL_STORES];
    GLuint program_keeper; /* a pipeline that keeps a deleted program alive, or 0 */
    kwi_fixed_function_state fixed_function;
    kwi_image_unit images[KWI_IMAGE_UNITS];
    GLint program, vertex_array, draw_framebuffer, read_framebuffer, renderbuffer, feedback;
    GLint active_texture, textures[KWI_UNIT_COUNT], buffer_textures[KWI_UNIT_COUNT];
    GLint sampled_textures[KWI_UNIT_COUNT], samplers[KWI_UNIT_COUNT];
    GLint viewport[4], scissor_box[4], polygon_mode[2], patch_vertices, depth_function, front_face,
        cull_face;
    GLfloat exact_viewport[4];
    kwi_blend_state color_buffers[KWI_DRAW_BUFFERS];
    GLint clip_origin, clip_depth; /* 0 if the driver has no glClipControl */
    GLdouble depth_range[2];
    GLboolean depth_mask, scissors;
} kwi_gl_state;

/* Saves the host's state, and sets GL's defaults with every test and blending off. */
void kwi_gl_state_enter(kwi_gl_state *state, const kwi_gl_features *features);

/* Puts the host's state back. Returns `status`, or the GL error of the work between if that is
 * KW_OK. `doing` completes "while ...". */
kw_status kwi_gl_state_leave(const kwi_gl_state *state, kw_status status, const char *doing,
                             kw_error *error);

/* Binds the host's framebuffer, with its viewport, scissor and stencil tests and colour mask. */
void kwi_gl_state_target_host(const kwi_gl_state *state);

#endif
