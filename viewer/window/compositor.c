#include "viewer/window/compositor.h"

#include "viewer/failure.h"

#include <GL/glew.h>

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_UNCACHED_PASS = EDITOR_PASS_GUIDES + 1
};

kw_status compositor_drawing(compositor *self, const editor_frame *frame, int pass,
                             kw_drawing **drawing, kw_error *error) {
    if (!self->drawings[pass]) {
        TRY_STATUS(kw_drawing_create(self->screen->renderer, frame->passes[pass].scene,
                                     &self->drawings[pass], error));
    }
    *drawing = self->drawings[pass];
    return KW_OK;
}

void compositor_release(compositor *self) {
    for (int i = 0; i < EDITOR_PASS_COUNT; i++) {
        kw_drawing_destroy(self->drawings[i]);
        self->drawings[i] = NULL;
    }
    self->cached = false;
}

static int bottom_of(const compositor *self, editor_rect rect) {
    return self->screen->height - rect.y - rect.height;
}

static kw_status draw_passes(compositor *self, const editor_frame *frame, int first, int end,
                             kw_error *error) {
    for (int i = first; i < end; i++) {
        const editor_pass *pass = &frame->passes[i];
        if (pass->visible) {
            kw_drawing *drawing = NULL;
            TRY_STATUS(compositor_drawing(self, frame, i, &drawing, error));
            const editor_rect rect = pass->rect;
            glViewport(rect.x, bottom_of(self, rect), rect.width, rect.height);
            TRY_STATUS(kw_drawing_draw(drawing, &pass->view, &pass->options, error));
        }
    }
    return KW_OK;
}

typedef struct dots {
    const editor_pass *pass;
    float radius;
    box *boxes;
    size_t count, capacity;
    bool out_of_memory;
} dots;

static void add_dot(void *user, const kw_place *vertex) {
    dots *found = user;
    const editor_rect rect = found->pass->rect;
    if (!(vertex->x >= 0 && vertex->x <= rect.width && vertex->y >= 0 &&
          vertex->y <= rect.height)) {
        return;
    }
    if (found->count == found->capacity) {
        const size_t capacity = 2 * found->capacity + 1024;
        box *boxes = realloc(found->boxes, capacity * sizeof *boxes);
        if (!boxes) {
            found->out_of_memory = true;
            return;
        }
        found->boxes = boxes;
        found->capacity = capacity;
    }
    const float radius = found->radius;
    found->boxes[found->count++] =
        (box){(float)vertex->x - radius, (float)vertex->y - radius, 2 * radius, 2 * radius};
}

static kw_status draw_vertices(compositor *self, const editor_frame *frame, kw_error *error) {
    const editor_pass *pass = &frame->passes[EDITOR_PASS_SCENE];
    dots found = {.pass = pass, .radius = 2 * (float)frame->pixel_ratio};
    kw_status status = kw_drawing_capture(self->drawings[EDITOR_PASS_SCENE], &pass->view,
                                          &pass->options, add_dot, &found, error);
    if (status == KW_OK && found.out_of_memory) {
        status = OUT_OF_MEMORY(error);
    }
    const editor_rect rect = pass->rect;
    glViewport(rect.x, bottom_of(self, rect), rect.width, rect.height);
    paint_begin(self->paint, rect.width, rect.height);
    paint_boxes(self->paint, found.boxes, found.count, found.radius, frame->theme.vertices);
    self->vertices = found.count;
    free(found.boxes);
    return status;
}

static kw_status draw_cached_passes(compositor *self, const editor_frame *frame, kw_error *error) {
    const Uint64 start = SDL_GetPerformanceCounter();
    TRY_STATUS(display_begin_cache(self->screen, frame->theme.background, error));
    TRY_STATUS(draw_passes(self, frame, 0, FIRST_UNCACHED_PASS, error));
    if (frame->show_vertices && frame->passes[EDITOR_PASS_SCENE].visible) {
        TRY_STATUS(draw_vertices(self, frame, error));
    }
    glFinish();
    self->milliseconds =
        1e3 * (double)(SDL_GetPerformanceCounter() - start) / (double)SDL_GetPerformanceFrequency();
    self->cached = true;
    return KW_OK;
}

static bool same_matrix(const double a[16], const double b[16]) {
    int i = 0;
    while (i < 16 && a[i] == b[i]) {
        i++;
    }
    return i == 16;
}

static bool same_view_and_options(const editor_frame *a, const editor_frame *b) {
    const kw_view *one = &a->passes[EDITOR_PASS_SCENE].view;
    const kw_view *other = &b->passes[EDITOR_PASS_SCENE].view;
    const kw_draw_options *first = &a->passes[EDITOR_PASS_SCENE].options;
    const kw_draw_options *second = &b->passes[EDITOR_PASS_SCENE].options;
    return one->width == other->width && one->height == other->height &&
           same_matrix(one->model, other->model) && same_matrix(one->view, other->view) &&
           same_matrix(one->projection, other->projection) && a->guides == b->guides &&
           a->show_vertices == b->show_vertices && first->tolerance == second->tolerance &&
           first->mesh == second->mesh && memcmp(&a->theme, &b->theme, sizeof a->theme) == 0;
}

kw_status compositor_draw(compositor *self, const editor_frame *frame, uint64_t revision,
                          kw_error *error) {
    self->cached = self->cached && revision == self->cached_revision &&
                   same_view_and_options(frame, &self->cached_frame);
    self->cached_frame = *frame;
    self->cached_revision = revision;
    kw_status status = self->cached ? KW_OK : draw_cached_passes(self, frame, error);
    display_begin_frame(self->screen);
    if (status == KW_OK) {
        status = draw_passes(self, frame, FIRST_UNCACHED_PASS, EDITOR_PASS_COUNT, error);
    }
    glViewport(0, 0, self->screen->width, self->screen->height);
    return status;
}

kw_status compositor_save(compositor *self, const editor_frame *frame, const char *path,
                          kw_error *error) {
    /* In our own framebuffer, since a window's hidden pixels are undefined. */
    const kw_status drawn = draw_cached_passes(self, frame, error);
    self->cached = false;
    TRY_STATUS(drawn);
    TRY_STATUS(draw_passes(self, frame, FIRST_UNCACHED_PASS, EDITOR_PASS_BASIS, error));
    const editor_rect rect = frame->passes[EDITOR_PASS_SCENE].rect;
    kw_image image;
    TRY_STATUS(kw_image_allocate(rect.width, rect.height, &image, error));
    for (int row = 0; row < rect.height; row++) {
        glReadPixels(rect.x, bottom_of(self, rect) + rect.height - 1 - row, rect.width, 1, GL_RGBA,
                     GL_UNSIGNED_BYTE, image.pixels + (size_t)row * (size_t)rect.width);
    }
    const kw_status status = kw_image_save(&image, path, error);
    kw_image_free(&image);
    return status;
}
