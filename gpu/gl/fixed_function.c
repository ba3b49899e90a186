#include "gpu/gl/fixed_function.h"

static const struct {
    GLenum name;
    GLfloat neutral;
} transfers[KWI_PIXEL_TRANSFERS] = {
    {GL_RED_SCALE, 1},   {GL_GREEN_SCALE, 1}, {GL_BLUE_SCALE, 1},
    {GL_ALPHA_SCALE, 1}, {GL_RED_BIAS, 0},    {GL_GREEN_BIAS, 0},
    {GL_BLUE_BIAS, 0},   {GL_ALPHA_BIAS, 0},  {GL_MAP_COLOR, 0},
};

void kwi_fixed_function_enter(kwi_fixed_function_state *state) {
    for (int i = 0; i < KWI_PIXEL_TRANSFERS; i++) {
        glGetFloatv(transfers[i].name, &state->pixel_transfer[i]);
        glPixelTransferf(transfers[i].name, transfers[i].neutral);
    }
    state->clamps_fragments = kwi_gl_integer(GL_CLAMP_FRAGMENT_COLOR);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FIXED_ONLY); /* depths are written as colours */
}

void kwi_fixed_function_restore(const kwi_fixed_function_state *state) {
    for (int i = 0; i < KWI_PIXEL_TRANSFERS; i++) {
        glPixelTransferf(transfers[i].name, state->pixel_transfer[i]);
    }
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, (GLenum)state->clamps_fragments);
}
