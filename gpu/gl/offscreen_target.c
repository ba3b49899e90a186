#include "gpu/gl/offscreen_target.h"

#include "cpu/base/image.h"
#include "gpu/gl/state.h"

static void make_framebuffer(GLint format, int width, int height, GLuint *framebuffer,
                             GLuint *texture) {
    glGenTextures(1, texture);
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_OFFSCREEN);
    glBindTexture(GL_TEXTURE_2D, *texture);
    glTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glGenFramebuffers(1, framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, *framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, *texture, 0);
}

static kw_status allocate(kwi_offscreen_target *offscreen, int width, int height, kw_error *error) {
    make_framebuffer(GL_R8, width, height, &offscreen->coverage_framebuffer, &offscreen->coverage);
    make_framebuffer(GL_RGBA8, width, height, &offscreen->framebuffer, &offscreen->color);
    glGenRenderbuffers(1, &offscreen->stroke_keys);
    glBindRenderbuffer(GL_RENDERBUFFER, offscreen->stroke_keys);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT32F, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
                              offscreen->stroke_keys);
    KWI_TRY(kwi_gl_check("making a framebuffer", error));
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver cannot make a %dx%d framebuffer", width,
                        height);
    }
    offscreen->width = width;
    offscreen->height = height;
    return KW_OK;
}

kw_status kwi_offscreen_bind(kwi_offscreen_target *offscreen, int width, int height, kw_error *error) {
    if (offscreen->width != width || offscreen->height != height) {
        kwi_offscreen_free(offscreen);
        KWI_TRY(allocate(offscreen, width, height, error));
    }
    glBindFramebuffer(GL_FRAMEBUFFER, offscreen->framebuffer);
    glViewportIndexedf(0, 0, 0, (GLfloat)width, (GLfloat)height);
    return KW_OK;
}

kw_status kwi_offscreen_bind_stroke_depths(kwi_offscreen_target *offscreen, kw_error *error) {
    if (!offscreen->stroke_depths) {
        make_framebuffer(GL_R32F, offscreen->width, offscreen->height, &offscreen->depths_framebuffer,
                         &offscreen->stroke_depths);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, offscreen->depths_framebuffer);
    const kw_status status = kwi_gl_check("making a framebuffer", error);
    if (status != KW_OK) {
        kwi_offscreen_free(offscreen);
    }
    return status;
}

void kwi_clear_color(kw_color background) {
    const kw_color fill = kwi_premultiply(background);
    glClearBufferfv(GL_COLOR, 0,
                    (const GLfloat[]){(GLfloat)fill.r / 255, (GLfloat)fill.g / 255,
                                      (GLfloat)fill.b / 255, (GLfloat)fill.a / 255});
}

void kwi_offscreen_read(const kwi_offscreen_target *offscreen, kw_image *image, int x, int y) {
    glPixelStorei(GL_PACK_ROW_LENGTH, image->width);
    glReadPixels(0, 0, offscreen->width, offscreen->height, GL_RGBA, GL_UNSIGNED_BYTE,
                 kwi_pixel(image, x, y));
}

void kwi_offscreen_free(kwi_offscreen_target *offscreen) {
    glDeleteFramebuffers(1, &offscreen->framebuffer);
    glDeleteTextures(1, &offscreen->color);
    glDeleteFramebuffers(1, &offscreen->coverage_framebuffer);
    glDeleteTextures(1, &offscreen->coverage);
    glDeleteFramebuffers(1, &offscreen->depths_framebuffer);
    glDeleteTextures(1, &offscreen->stroke_depths);
    glDeleteRenderbuffers(1, &offscreen->stroke_keys);
    *offscreen = (kwi_offscreen_target){0};
}
