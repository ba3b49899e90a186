#include "gpu/gl/multisample_target.h"

#include "gpu/gl/state.h"

static kw_status allocate(kwi_multisample_target *multisample, int width, int height,
                          kw_error *error) {
    glGenTextures(1, &multisample->color);
    glGenTextures(1, &multisample->depths);
    glGenFramebuffers(1, &multisample->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, multisample->framebuffer);
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_DEPTHS);
    for (int depth = 0; depth < 2; depth++) {
        const GLuint texture = depth ? multisample->depths : multisample->color;
        glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
        glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4,
                                depth ? GL_DEPTH_COMPONENT32F : GL_RGBA8, width, height, GL_TRUE);
        glFramebufferTexture2D(GL_FRAMEBUFFER, depth ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                               GL_TEXTURE_2D_MULTISAMPLE, texture, 0);
    }
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, 0);
    KWI_TRY(kwi_gl_check("making a multisampled framebuffer", error));
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE ||
        kwi_gl_integer(GL_SAMPLES) != 4) {
        return KWI_FAIL(error, KW_ERROR_OPENGL,
                        "the driver cannot make a %dx%d framebuffer with 4 samples a pixel", width,
                        height);
    }
    for (GLuint i = 0; i < 4; i++) {
        GLfloat position[2];
        glGetMultisamplefv(GL_SAMPLE_POSITION, i, position);
        multisample->offsets[0][i] = position[0] - 0.5F;
        multisample->offsets[1][i] = position[1] - 0.5F;
    }
    multisample->width = width;
    multisample->height = height;
    return KW_OK;
}

kw_status kwi_multisample_bind(kwi_multisample_target *multisample,
                               const kwi_offscreen_target *offscreen, kw_error *error) {
    if (multisample->width != offscreen->width || multisample->height != offscreen->height) {
        kwi_multisample_free(multisample);
        KWI_TRY(allocate(multisample, offscreen->width, offscreen->height, error));
    }
    glBindFramebuffer(GL_FRAMEBUFFER, multisample->framebuffer);
    return KW_OK;
}

void kwi_multisample_bind_textures(const kwi_multisample_target *multisample) {
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_COLORS);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, multisample->color);
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_DEPTHS);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, multisample->depths);
}

void kwi_multisample_free(kwi_multisample_target *multisample) {
    glDeleteFramebuffers(1, &multisample->framebuffer);
    glDeleteTextures(1, &multisample->color);
    glDeleteTextures(1, &multisample->depths);
    *multisample = (kwi_multisample_target){0};
}
