/* The back end that needs no OpenGL. The rasteriser, or the reference, draws straight into the
 * window's own pixels, since to present them through a software driver would cost more than to draw
 * them. */
#include "viewer/failure.h"
#include "viewer/window/backend.h"
#include "viewer/window/paint_cpu.h"

#include <knotwork/raster.h>
#include <knotwork/reference.h>

#include <stdlib.h>

typedef struct cpu_backend {
    backend base;
    bool reference; /* which keeps nothing for a scene */
    SDL_Surface *cache;
    SDL_Surface *spare;  /* stands in for a window whose pixels are of another form */
    SDL_Surface *target; /* where passes go */
    int left, top;       /* of the viewport in that */
} cpu_backend;

static kw_status attach(backend *base, const kw_scene *scene, void **drawing, kw_error *error) {
    kw_rasterizer *made = NULL;
    const kw_status status =
        ((cpu_backend *)base)->reference ? KW_OK : kw_rasterizer_create(scene, &made, error);
    *drawing = made;
    return status;
}

static void detach(__attribute__((unused)) backend *base, void *drawing) {
    kw_rasterizer_destroy(drawing);
}

static kw_status fit_surface(SDL_Surface **surface, int width, int height, kw_error *error) {
    if (!*surface || (*surface)->w != width || (*surface)->h != height) {
        SDL_FreeSurface(*surface);
        *surface = SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_BGRA32);
        SDL_SetSurfaceBlendMode(*surface, SDL_BLENDMODE_NONE);
    }
    return *surface ? KW_OK : OUT_OF_MEMORY(error);
}

static uint8_t *pixel_at(const SDL_Surface *surface, int x, int y) {
    return (uint8_t *)surface->pixels + (ptrdiff_t)y * surface->pitch + (ptrdiff_t)x * 4;
}

static kw_status begin_cache(backend *base, int width, int height, kw_error *error) {
    cpu_backend *self = (cpu_backend *)base;
    TRY_STATUS(fit_surface(&self->cache, width, height, error));
    self->target = self->cache;
    self->left = self->top = 0;
    return KW_OK;
}

static kw_status window_failed(kw_error *error) {
    return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot draw in the window: %s", SDL_GetError());
}

static kw_status begin_frame(backend *base, editor_rect viewport, kw_error *error) {
    cpu_backend *self = (cpu_backend *)base;
    SDL_Surface *window = SDL_GetWindowSurface(base->screen->window);
    if (!window) {
        return window_failed(error);
    }
    const Uint32 format = window->format->format;
    const bool is_direct = format == SDL_PIXELFORMAT_BGRA32 ||
                           (format == SDL_PIXELFORMAT_RGB888 && SDL_BYTEORDER == SDL_LIL_ENDIAN);
    TRY_STATUS(is_direct ? KW_OK : fit_surface(&self->spare, window->w, window->h, error));
    self->target = is_direct ? window : self->spare;
    self->left = viewport.x;
    self->top = viewport.y;
    const int width = self->cache ? SDL_min(self->cache->w, window->w - viewport.x) : 0;
    for (int y = 0; width > 0 && y < SDL_min(self->cache->h, window->h - viewport.y); y++) {
        memcpy(pixel_at(self->target, viewport.x, viewport.y + y), pixel_at(self->cache, 0, y),
               4 * (size_t)width);
    }
    return KW_OK;
}

static kw_status draw_reference(const editor_pass *pass, const kw_pixel_buffer *buffer,
                                kw_error *error) {
    kw_image image;
    TRY_STATUS(kw_reference_render(pass->scene, &pass->view, &pass->options, &image, error));
    cpu_paint_image(buffer, &image);
    kw_image_free(&image);
    return KW_OK;
}

static kw_pixel_buffer buffer_of(const SDL_Surface *surface, editor_rect rect) {
    return (kw_pixel_buffer){sizeof(kw_pixel_buffer),
                             pixel_at(surface, rect.x, rect.y),
                             rect.width,
                             rect.height,
                             surface->pitch,
                             KW_PIXELS_BGRA};
}

static kw_status draw(backend *base, void *drawing, const editor_pass *pass, kw_error *error) {
    const cpu_backend *self = (cpu_backend *)base;
    editor_rect rect = pass->rect;
    rect.x += self->left;
    rect.y += self->top;
    if (rect.x + rect.width > self->target->w || rect.y + rect.height > self->target->h) {
        return KW_OK; /* the window is too small for its bars, or has just shrunk */
    }
    const kw_pixel_buffer buffer = buffer_of(self->target, rect);
    return self->reference
               ? draw_reference(pass, &buffer, error)
               : kw_rasterizer_draw(drawing, &pass->view, &pass->options, &buffer, error);
}

static kw_status present(backend *base, const panel_mesh *panels, kw_error *error) {
    const cpu_backend *self = (cpu_backend *)base;
    SDL_Window *window = base->screen->window;
    const kw_pixel_buffer whole =
        buffer_of(self->target, (editor_rect){0, 0, self->target->w, self->target->h});
    cpu_paint(&whole, panels);
    if (self->target == self->spare &&
        SDL_BlitSurface(self->spare, NULL, SDL_GetWindowSurface(window), NULL) != 0) {
        return window_failed(error);
    }
    /* This fails only if the window was resized meanwhile, which asks for another frame. */
    SDL_UpdateWindowSurface(window);
    return KW_OK;
}

static void read_cache(backend *base, kw_image *image) {
    const SDL_Surface *cache = ((cpu_backend *)base)->cache;
    SDL_ConvertPixels(cache->w, cache->h, SDL_PIXELFORMAT_BGRA32, cache->pixels, cache->pitch,
                      SDL_PIXELFORMAT_RGBA32, image->pixels, 4 * image->width);
}

static kw_status refuse_reference(kw_error *error) {
    return FAIL_WITH(error, KW_ERROR_ARGUMENT, "the reference has no vertices to check or to show");
}

static kw_status capture(backend *base, void *drawing, const editor_pass *pass,
                         kw_place_fn *on_vertex, void *user, kw_error *error) {
    return ((cpu_backend *)base)->reference
               ? refuse_reference(error)
               : kw_rasterizer_capture(drawing, &pass->view, &pass->options, on_vertex, user,
                                       error);
}

static kw_status validate(backend *base, void *drawing, const editor_pass *pass, kw_report *report,
                          kw_error *error) {
    return ((cpu_backend *)base)->reference
               ? refuse_reference(error)
               : kw_rasterizer_validate(drawing, &pass->view, &pass->options, NULL, report, error);
}

static void close_backend(backend *base) {
    cpu_backend *self = (cpu_backend *)base;
    SDL_FreeSurface(self->cache);
    SDL_FreeSurface(self->spare);
    free(self);
}

kw_status backend_open_cpu(display *screen, bool reference, backend **opened, kw_error *error) {
    static const backend_calls calls = {attach,  detach,   begin_cache,  begin_frame,
                                        draw,    NULL,     present,      read_cache,
                                        capture, validate, close_backend};
    cpu_backend *self = calloc(1, sizeof *self);
    *opened = (backend *)self;
    if (!self) {
        return OUT_OF_MEMORY(error);
    }
    *self = (cpu_backend){{&calls, .screen = screen}, .reference = reference};
    snprintf(self->base.name, sizeof self->base.name, "%s%s",
             reference ? "CPU reference" : "CPU rasteriser, ",
             reference ? "" : kw_rasterizer_instructions());
    snprintf(self->base.detail, sizeof self->base.detail, "%s",
             "Drawn with no OpenGL. --backend gpu asks for the shaders.");
    return KW_OK;
}
