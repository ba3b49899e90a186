#include "bench/stage.h"

#include <EGL/egl.h>
#include <string.h>

static struct {
    kw_context *context;
    kw_renderer *renderer;
    GLuint framebuffers[2]; /* plain, and multisampled */
} stage;

static void attach(GLenum attachment, GLenum format, int samples) {
    GLuint buffer;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

kw_renderer *stage_renderer(void) {
    if (stage.renderer) {
        return stage.renderer;
    }
    MUST(kw_context_create, &stage.context); /* picks the device */
    // clang-format off
    static const EGLint compatible[] = {
        EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 1,
        EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT, EGL_NONE};
    // clang-format on
    EGLDisplay display = eglGetCurrentDisplay();
    EGLContext context = eglCreateContext(display, NULL, EGL_NO_CONTEXT, compatible);
    if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
        give_up("the driver has no OpenGL 4.1 compatibility profile");
    }
    glGenFramebuffers(2, stage.framebuffers);
    glBindFramebuffer(GL_FRAMEBUFFER, stage.framebuffers[0]);
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, 0);
    glViewport(0, 0, WIDTH, HEIGHT);
    MUST(kw_renderer_create, &stage.renderer);
    return stage.renderer;
}

void stage_begin(bool multisampled) {
    glBindFramebuffer(GL_FRAMEBUFFER, stage.framebuffers[multisampled]);
    if (multisampled && glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        attach(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4);
        attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 4);
    }
    glViewport(0, 0, WIDTH, HEIGHT);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT | (multisampled ? GL_DEPTH_BUFFER_BIT : 0));
}

void stage_finish(bool multisampled) {
    if (multisampled) {
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, stage.framebuffers[0]);
        glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
    }
    glFinish();
    const GLenum fault = glGetError();
    if (fault != GL_NO_ERROR) {
        give_up("OpenGL error 0x%04x", fault);
    }
}

kw_image stage_picture(void) {
    kw_image image;
    MUST(kw_image_allocate, WIDTH, HEIGHT, &image);
    glBindFramebuffer(GL_FRAMEBUFFER, stage.framebuffers[0]);
    for (int y = 0; y < HEIGHT; y++) {
        glReadPixels(0, HEIGHT - 1 - y, WIDTH, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     image.pixels + y * WIDTH);
    }
    return image;
}

gpu_work stage_count_work(const side *drawer) {
    static const GLenum targets[] = {GL_CLIPPING_INPUT_PRIMITIVES_ARB,
                                     GL_FRAGMENT_SHADER_INVOCATIONS_ARB};
    if (!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_ARB_pipeline_statistics_query")) {
        return (gpu_work){0};
    }
    GLuint queries[2];
    GLuint64 counts[2] = {0};
    glGenQueries(2, queries);
    for (int i = 0; i < 2; i++) {
        glBeginQuery(targets[i], queries[i]);
    }
    drawer->run(drawer->user, 0);
    for (int i = 0; i < 2; i++) {
        glEndQuery(targets[i]);
        glGetQueryObjectui64v(queries[i], GL_QUERY_RESULT, &counts[i]);
    }
    glDeleteQueries(2, queries);
    return (gpu_work){counts[0], counts[1]};
}

bool stage_draws_nothing(void) {
    kw_color pixel = {0};
    stage_begin(false);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return pixel.r != 255;
}
