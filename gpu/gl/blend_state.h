/* The state that each of a framebuffer's colour buffers has for itself. */
#ifndef KNOTWORK_GPU_GL_BLEND_STATE_H
#define KNOTWORK_GPU_GL_BLEND_STATE_H

#include "gpu/gl/api.h"

enum {
    KWI_DRAW_BUFFERS = 8 /* as many as every driver has */
};

typedef struct kwi_blend_state {
    GLint blend[6];
    GLboolean blends, mask[4];
} kwi_blend_state;

void kwi_blend_state_save(kwi_blend_state states[KWI_DRAW_BUFFERS]);
void kwi_blend_state_restore(const kwi_blend_state states[KWI_DRAW_BUFFERS]);

#endif
