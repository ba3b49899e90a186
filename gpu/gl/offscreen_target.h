/* The framebuffer that the renderer draws in: premultiplied colours, the image's top row first. */
#ifndef KNOTWORK_GPU_GL_OFFSCREEN_TARGET_H
#define KNOTWORK_GPU_GL_OFFSCREEN_TARGET_H

#include "gpu/gl/api.h"

typedef struct kwi_offscreen_target {
    GLuint framebuffer, color, stroke_keys;
    GLuint coverage_framebuffer, coverage;    /* of one stroke */
    GLuint depths_framebuffer, stroke_depths; /* made only for a host's depth test */
    int width, height;
} kwi_offscreen_target;

/* Binds the offscreen target for drawing and reading, at this size. */
kw_status kwi_offscreen_bind(kwi_offscreen_target *offscreen, int width, int height,
                             kw_error *error);

kw_status kwi_offscreen_bind_stroke_depths(kwi_offscreen_target *offscreen, kw_error *error);

/* Fills the bound framebuffer. */
void kwi_clear_color(kw_color background);

/* Copies the offscreen target into the image, with its top left pixel at (x, y). */
void kwi_offscreen_read(const kwi_offscreen_target *offscreen, kw_image *image, int x, int y);

void kwi_offscreen_free(kwi_offscreen_target *offscreen);

#endif
