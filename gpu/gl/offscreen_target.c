#include "gpu/gl/offscreen_target.h"

#include "cpu/base/image.h"
#include "gpu/gl/state.h"

static const struct {
    GLint internal_format;
    GLenum format, attachment;
} layouts[KWI_BUFFER_COUNT] = {
    [KWI_BUFFER_COLOR] = {GL_RGBA8, GL_RGBA, GL_COLOR_ATTACHMENT0},
    [KWI_BUFFER_COVERAGE] = {GL_R8, GL_RED, GL_COLOR_ATTACHMENT0},
    [KWI_BUFFER_STROKE_DEPTHS] = {GL_R32F, GL_RED, GL_COLOR_ATTACHMENT0},
    [KWI_BUFFER_WINDINGS] = {GL_R32F, GL_RED, GL_COLOR_ATTACHMENT0},
    [KWI_BUFFER_FILL_COVERAGES] = {GL_R32F, GL_RED, GL_COLOR_ATTACHMENT0},
    [KWI_BUFFER_DEPTH_KEYS] = {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_DEPTH_ATTACHMENT},
    [KWI_BUFFER_TOP_STROKE] = {GL_RG32UI, GL_RG_INTEGER, GL_COLOR_ATTACHMENT1},
};

static kw_status make_buffer(kwi_offscreen_target *offscreen, kwi_offscreen_buffer buffer,
                             kw_error *error) {
    const GLenum attachment = layouts[buffer].attachment;
    glGenTextures(1, &offscreen->textures[buffer]);
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_OFFSCREEN);
    glBindTexture(GL_TEXTURE_2D, offscreen->textures[buffer]);
    glTexImage2D(GL_TEXTURE_2D, 0, layouts[buffer].internal_format, offscreen->width,
                 offscreen->height, 0, layouts[buffer].format, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);

    glGenFramebuffers(1, &offscreen->framebuffers[buffer]);
    glBindFramebuffer(GL_FRAMEBUFFER, offscreen->framebuffers[buffer]);
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, offscreen->textures[buffer],
                           0);
    if (attachment != GL_COLOR_ATTACHMENT0) {
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                               offscreen->textures[KWI_BUFFER_COLOR], 0);
    }
    if (attachment == GL_COLOR_ATTACHMENT1) {
        glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    }
    KWI_TRY(kwi_gl_check("making a framebuffer", error));
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver cannot make a %dx%d framebuffer",
                        offscreen->width, offscreen->height);
    }
    return KW_OK;
}

kw_status kwi_offscreen_bind_buffer(kwi_offscreen_target *offscreen, kwi_offscreen_buffer buffer,
                                    kw_error *error) {
    if (offscreen->framebuffers[buffer]) {
        glBindFramebuffer(GL_FRAMEBUFFER, offscreen->framebuffers[buffer]);
        return KW_OK;
    }
    const kw_status status = make_buffer(offscreen, buffer, error);
    if (status != KW_OK) {
        kwi_offscreen_free(offscreen);
    }
    return status;
}

kw_status kwi_offscreen_bind(kwi_offscreen_target *offscreen, int width, int height,
                             kw_error *error) {
    if (offscreen->width != width || offscreen->height != height) {
        kwi_offscreen_free(offscreen);
        offscreen->width = width;
        offscreen->height = height;
    }
    glViewportIndexedf(0, 0, 0, (GLfloat)width, (GLfloat)height);
    return kwi_offscreen_bind_buffer(offscreen, KWI_BUFFER_COLOR, error);
}

void kwi_clear_color(kw_color background) {
    const kw_color fill = kwi_premultiply(background);
    glClearBufferfv(GL_COLOR, 0,
                    (const GLfloat[]){(GLfloat)fill.r / 255, (GLfloat)fill.g / 255,
                                      (GLfloat)fill.b / 255, (GLfloat)fill.a / 255});
}

void kwi_offscreen_read(const kwi_offscreen_target *offscreen, kw_image *image, int x, int y) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, offscreen->framebuffers[KWI_BUFFER_COLOR]);
    glPixelStorei(GL_PACK_ROW_LENGTH, image->width);
    glReadPixels(0, 0, offscreen->width, offscreen->height, GL_RGBA, GL_UNSIGNED_BYTE,
                 kwi_pixel(image, x, y));
}

void kwi_offscreen_free(kwi_offscreen_target *offscreen) {
    glDeleteFramebuffers(KWI_BUFFER_COUNT, offscreen->framebuffers);
    glDeleteTextures(KWI_BUFFER_COUNT, offscreen->textures);
    *offscreen = (kwi_offscreen_target){0};
}
