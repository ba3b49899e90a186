#include "viewer/window/compositor.h"

#include "viewer/editor/markers.h"
#include "viewer/failure.h"

#include <string.h>

#define VERTEX_WIDTH 4.0

enum {
    FIRST_UNCACHED_PASS = EDITOR_PASS_GUIDES + 1
};

static void detach(compositor *self, attachment *kept) {
    if (kept->scene) {
        self->renderer->calls->detach(self->renderer, kept->drawing);
    }
    *kept = (attachment){0};
}

static kw_status attach(compositor *self, attachment *kept, const kw_scene *scene,
                        kw_error *error) {
    if (kept->scene != scene) {
        detach(self, kept);
        TRY_STATUS(self->renderer->calls->attach(self->renderer, scene, &kept->drawing, error));
        kept->scene = scene;
    }
    return KW_OK;
}

void compositor_release(void *user, const kw_scene *scene) {
    compositor *self = user;
    for (int i = 0; i < EDITOR_PASS_COUNT; i++) {
        if (self->attached[i].scene == scene) {
            detach(self, &self->attached[i]);
        }
    }
}

void compositor_close(compositor *self) {
    for (int i = 0; i < EDITOR_PASS_COUNT; i++) {
        detach(self, &self->attached[i]);
    }
    if (self->renderer) {
        self->renderer->calls->close(self->renderer);
    }
}

static kw_status draw_pass(compositor *self, attachment *kept, const editor_pass *pass,
                           kw_error *error) {
    TRY_STATUS(attach(self, kept, pass->scene, error));
    return self->renderer->calls->draw(self->renderer, kept->drawing, pass, error);
}

static kw_status draw_passes(compositor *self, const editor_frame *frame, int first, int end,
                             kw_error *error) {
    for (int i = first; i < end; i++) {
        if (frame->passes[i].visible) {
            TRY_STATUS(draw_pass(self, &self->attached[i], &frame->passes[i], error));
        }
    }
    return KW_OK;
}

/* The renderer's vertices, as dots in a scene that is in pixels with y up. */
typedef struct dots {
    editor_rect rect;
    kw_color color;
    kw_scene *scene;
    markers waiting;
    size_t count;
    kw_status status;
    kw_error *error;
} dots;

static void flush_dots(dots *found) {
    if (found->status == KW_OK) {
        found->status =
            markers_draw(&found->waiting, found->scene, found->color, VERTEX_WIDTH, found->error);
    }
    found->waiting.count = 0;
}

static void add_dot(void *user, const kw_place *vertex) {
    dots *found = user;
    const editor_rect rect = found->rect;
    if (vertex->x >= 0 && vertex->x <= rect.width && vertex->y >= 0 && vertex->y <= rect.height) {
        markers_dot(&found->waiting, (double[3]){vertex->x, rect.height - vertex->y, 0});
        found->count++;
    }
    if (found->waiting.count == MAX_MARKERS) {
        flush_dots(found);
    }
}

static kw_status draw_vertices(compositor *self, const editor_frame *frame, kw_error *error) {
    const editor_pass *pass = &frame->passes[EDITOR_PASS_SCENE];
    dots found = {pass->rect, frame->theme.vertices, .error = error};
    TRY_STATUS(kw_scene_create(&found.scene, error));
    kw_status status = self->renderer->calls->capture(
        self->renderer, self->attached[EDITOR_PASS_SCENE].drawing, pass, add_dot, &found, error);
    flush_dots(&found);
    self->vertices = found.count;
    editor_pass over = frame->passes[EDITOR_PASS_GUIDES];
    over.scene = found.scene;
    markers_view_in_pixels(over.rect.width, over.rect.height, &over.view);
    attachment kept = {0};
    status = status == KW_OK ? found.status : status;
    status = status == KW_OK ? draw_pass(self, &kept, &over, error) : status;
    detach(self, &kept);
    kw_scene_destroy(found.scene);
    return status;
}

static kw_status draw_cached_passes(compositor *self, const editor_frame *frame, kw_error *error) {
    const backend_calls *calls = self->renderer->calls;
    const editor_rect rect = frame->passes[EDITOR_PASS_SCENE].rect;
    const Uint64 start = SDL_GetPerformanceCounter();
    TRY_STATUS(calls->begin_cache(self->renderer, rect.width, rect.height, error));
    TRY_STATUS(draw_passes(self, frame, 0, FIRST_UNCACHED_PASS, error));
    TRY_STATUS(frame->show_vertices ? draw_vertices(self, frame, error) : KW_OK);
    if (calls->wait) {
        calls->wait(self->renderer);
    }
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
           first->mesh == second->mesh && first->outlines == second->outlines &&
           first->pixel_ratio == second->pixel_ratio &&
           memcmp(&a->theme, &b->theme, sizeof a->theme) == 0;
}

kw_status compositor_draw_scene(compositor *self, const editor_frame *frame, uint64_t revision,
                                kw_error *error) {
    self->cached = self->cached && revision == self->cached_revision &&
                   same_view_and_options(frame, &self->cached_frame);
    self->cached_frame = *frame;
    self->cached_revision = revision;
    return self->cached ? KW_OK : draw_cached_passes(self, frame, error);
}

kw_status compositor_draw_overlays(compositor *self, const editor_frame *frame, kw_error *error) {
    return draw_passes(self, frame, FIRST_UNCACHED_PASS, EDITOR_PASS_COUNT, error);
}

kw_status compositor_save(compositor *self, const editor_frame *frame, const char *path,
                          kw_error *error) {
    /* In the cache, since a window's hidden pixels are undefined. */
    const kw_status drawn = draw_cached_passes(self, frame, error);
    self->cached = false;
    TRY_STATUS(drawn);
    TRY_STATUS(draw_passes(self, frame, FIRST_UNCACHED_PASS, EDITOR_PASS_BASIS, error));
    const editor_rect rect = frame->passes[EDITOR_PASS_SCENE].rect;
    kw_image image;
    TRY_STATUS(kw_image_allocate(rect.width, rect.height, &image, error));
    self->renderer->calls->read_cache(self->renderer, &image);
    const kw_status status = kw_image_save(&image, path, error);
    kw_image_free(&image);
    return status;
}

kw_status compositor_validate(compositor *self, const editor_frame *frame, kw_report *report,
                              kw_error *error) {
    const editor_pass *pass = &frame->passes[EDITOR_PASS_SCENE];
    attachment *kept = &self->attached[EDITOR_PASS_SCENE];
    TRY_STATUS(attach(self, kept, pass->scene, error));
    return self->renderer->calls->validate(self->renderer, kept->drawing, pass, report, error);
}
