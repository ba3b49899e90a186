/* The framebuffer that surfaces are drawn in, with four samples a pixel. */
#ifndef KNOTWORK_GPU_GL_MULTISAMPLE_TARGET_H
#define KNOTWORK_GPU_GL_MULTISAMPLE_TARGET_H

#include "gpu/gl/offscreen_target.h"

typedef struct kwi_multisample_target {
    GLuint framebuffer, color, depths;
    int width, height;
    GLfloat offsets[2][4]; /* x and y of each sample, from the pixel's centre */
} kwi_multisample_target;

/* Binds it for drawing, at the offscreen target's size. */
kw_status kwi_multisample_bind(kwi_multisample_target *multisample,
                               const kwi_offscreen_target *offscreen, kw_error *error);

/* Binds its colours and depths to their texture units. */
void kwi_multisample_bind_textures(const kwi_multisample_target *multisample);

void kwi_multisample_free(kwi_multisample_target *multisample);

#endif
