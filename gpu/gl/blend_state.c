#include "gpu/gl/blend_state.h"

void kwi_blend_state_save(kwi_blend_state states[KWI_DRAW_BUFFERS]) {
    static const GLenum names[6] = {GL_BLEND_SRC_RGB,      GL_BLEND_DST_RGB,
                                    GL_BLEND_SRC_ALPHA,    GL_BLEND_DST_ALPHA,
                                    GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA};
    for (GLuint i = 0; i < KWI_DRAW_BUFFERS; i++) {
        states[i].blends = glIsEnabledi(GL_BLEND, i);
        glGetBooleani_v(GL_COLOR_WRITEMASK, i, states[i].mask);
        for (int name = 0; name < 6; name++) {
            glGetIntegeri_v(names[name], i, &states[i].blend[name]);
        }
    }
}

void kwi_blend_state_restore(const kwi_blend_state states[KWI_DRAW_BUFFERS]) {
    for (GLuint i = 0; i < KWI_DRAW_BUFFERS; i++) {
        const GLint *blend = states[i].blend;
        const GLboolean *mask = states[i].mask;
        (states[i].blends ? glEnablei : glDisablei)(GL_BLEND, i);
        glColorMaski(i, mask[0], mask[1], mask[2], mask[3]);
        glBlendFuncSeparatei(i, (GLenum)blend[0], (GLenum)blend[1], (GLenum)blend[2],
                             (GLenum)blend[3]);
        glBlendEquationSeparatei(i, (GLenum)blend[4], (GLenum)blend[5]);
    }
}
