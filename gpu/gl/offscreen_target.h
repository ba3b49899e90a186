/* The offscreen target: the framebuffer that the renderer draws in, with premultiplied colours and
 * the image's top row first, and the others of its size that strokes need. */
#ifndef KNOTWORK_GPU_GL_OFFSCREEN_TARGET_H
#define KNOTWORK_GPU_GL_OFFSCREEN_TARGET_H

#include "gpu/gl/api.h"

/* Each is a texture, and a framebuffer with it. */
typedef enum kwi_offscreen_buffer {
    KWI_BUFFER_COLOR,
    KWI_BUFFER_COVERAGE,      /* of one stroke */
    KWI_BUFFER_STROKE_DEPTHS, /* for a host's depth test */
    /* These two keep each pixel's latest stroke, and their framebuffers have the colour as well. */
    KWI_BUFFER_DEPTH_KEYS, /* as the depth buffer */
    KWI_BUFFER_TOP_STROKE, /* as the second colour buffer */
    /* The fills' atlases are a target of their own, which has only these. */
    KWI_BUFFER_WINDINGS,
    KWI_BUFFER_FILL_COVERAGES,
    KWI_BUFFER_COUNT
} kwi_offscreen_buffer;

/* Starts zeroed. A buffer is made when it is first bound. */
typedef struct kwi_offscreen_target {
    GLuint textures[KWI_BUFFER_COUNT], framebuffers[KWI_BUFFER_COUNT];
    int width, height;
} kwi_offscreen_target;

/* Binds the colour for drawing and reading, at this size, and sets the viewport to all of it. */
kw_status kwi_offscreen_bind(kwi_offscreen_target *offscreen, int width, int height,
                             kw_error *error);

kw_status kwi_offscreen_bind_buffer(kwi_offscreen_target *offscreen, kwi_offscreen_buffer buffer,
                                    kw_error *error);

/* Fills the first colour buffer of the bound framebuffer. */
void kwi_clear_color(kw_color background);

/* Copies the colour into the image, with its top left pixel at (x, y). */
void kwi_offscreen_read(const kwi_offscreen_target *offscreen, kw_image *image, int x, int y);

void kwi_offscreen_free(kwi_offscreen_target *offscreen);

#endif
