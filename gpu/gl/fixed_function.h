/* The compatibility profile's state that still acts on a shader's fragments, or on pixels on their
 * way to a texture or from a framebuffer. Its switches are with the others, in state.c. */
#ifndef KNOTWORK_GPU_GL_FIXED_FUNCTION_H
#define KNOTWORK_GPU_GL_FIXED_FUNCTION_H

#include "gpu/gl/api.h"

enum {
    KWI_PIXEL_TRANSFERS = 9
};

typedef struct kwi_fixed_function_state {
    GLfloat pixel_transfer[KWI_PIXEL_TRANSFERS];
    GLint clamps_fragments;
} kwi_fixed_function_state;

/* Saves it, and sets what the core profile behaves as. */
void kwi_fixed_function_enter(kwi_fixed_function_state *state);
void kwi_fixed_function_restore(const kwi_fixed_function_state *state);

#endif
