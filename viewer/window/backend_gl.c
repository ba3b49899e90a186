/* The back end that runs the tessellation shaders. Its cache is a framebuffer. */
#include "viewer/failure.h"
#include "viewer/window/backend.h"
#include "viewer/window/paint_gl.h"

#include <GL/glew.h>

#include <stdlib.h>

typedef struct gl_backend {
    backend base;
    gl_painter painter;
    GLuint framebuffer, colors;
    int width, height; /* of the cache */
    int left, top;     /* of the viewport in the bound framebuffer, from its bottom left corner */
} gl_backend;

static kw_status attach(backend *base, const kw_scene *scene, void **drawing, kw_error *error) {
    kw_drawing *made = NULL;
    const kw_status status = kw_drawing_create(base->screen->renderer, scene, &made, error);
    *drawing = made;
    return status;
}

static void detach(__attribute__((unused)) backend *base, void *drawing) {
    kw_drawing_destroy(drawing);
}

static kw_status begin_cache(backend *base, int width, int height, kw_error *error) {
    gl_backend *self = (gl_backend *)base;
    glBindFramebuffer(GL_FRAMEBUFFER, self->framebuffer);
    if (self->width != width || self->height != height) {
        self->width = self->height = 0;
        glBindRenderbuffer(GL_RENDERBUFFER, self->colors);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                  self->colors);
        if (glGetError() != GL_NO_ERROR ||
            glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
            return FAIL_WITH(error, KW_ERROR_OPENGL, "the driver cannot draw a picture of %dx%d",
                             width, height);
        }
        self->width = width;
        self->height = height;
    }
    self->left = 0;
    self->top = height;
    glClear(GL_COLOR_BUFFER_BIT);
    return KW_OK;
}

static kw_status begin_frame(backend *base, editor_rect viewport,
                             __attribute__((unused)) kw_error *error) {
    gl_backend *self = (gl_backend *)base;
    self->left = viewport.x;
    self->top = base->screen->height - viewport.y;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, self->framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    if (self->width > 0) {
        glBlitFramebuffer(0, 0, self->width, self->height, self->left, self->top - self->height,
                          self->left + self->width, self->top, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    return KW_OK;
}

static kw_status draw(backend *base, void *drawing, const editor_pass *pass, kw_error *error) {
    const gl_backend *self = (gl_backend *)base;
    const editor_rect rect = pass->rect;
    glViewport(self->left + rect.x, self->top - rect.y - rect.height, rect.width, rect.height);
    return kw_drawing_draw(drawing, &pass->view, &pass->options, error);
}

static void wait_for_gpu(__attribute__((unused)) backend *base) {
    glFinish();
}

static kw_status present(backend *base, const panel_mesh *panels,
                         __attribute__((unused)) kw_error *error) {
    gl_paint(&((gl_backend *)base)->painter, panels, base->screen->width, base->screen->height);
    SDL_GL_SwapWindow(base->screen->window);
    return KW_OK;
}

static void read_cache(backend *base, kw_image *image) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, ((gl_backend *)base)->framebuffer);
    for (int row = 0; row < image->height; row++) {
        glReadPixels(0, image->height - 1 - row, image->width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     image->pixels + (size_t)row * (size_t)image->width);
    }
}

static kw_status capture(__attribute__((unused)) backend *base, void *drawing,
                         const editor_pass *pass, kw_place_fn *on_vertex, void *user,
                         kw_error *error) {
    return kw_drawing_capture(drawing, &pass->view, &pass->options, on_vertex, user, error);
}

static kw_status validate(__attribute__((unused)) backend *base, void *drawing,
                          const editor_pass *pass, kw_report *report, kw_error *error) {
    return kw_validate(drawing, &pass->view, &pass->options, NULL, report, error);
}

/* Its GL objects end with the context. */
static void close_backend(backend *base) {
    free(base);
}

kw_status backend_open_gl(display *screen, backend **opened, kw_error *error) {
    static const backend_calls calls = {attach,  detach,       begin_cache,  begin_frame,
                                        draw,    wait_for_gpu, present,      read_cache,
                                        capture, validate,     close_backend};
    gl_backend *self = calloc(1, sizeof *self);
    *opened = (backend *)self;
    if (!self) {
        return OUT_OF_MEMORY(error);
    }
    self->base = (backend){&calls, .screen = screen};
    kw_driver driver = KW_DRIVER_INIT;
    kw_renderer_driver(screen->renderer, &driver);
    snprintf(self->base.name, sizeof self->base.name, "GPU shaders%s",
             driver.software ? ", in software" : "");
    snprintf(self->base.detail, sizeof self->base.detail, "%.150s\nOpenGL %.90s", driver.renderer,
             driver.version);
    glGenFramebuffers(1, &self->framebuffer);
    glGenRenderbuffers(1, &self->colors);
    return gl_painter_open(&self->painter, error);
}
