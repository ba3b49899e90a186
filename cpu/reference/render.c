#include "cpu/reference/render.h"

#include "cpu/base/error.h"
#include "cpu/base/image.h"
#include "cpu/reference/contours.h"
#include "cpu/reference/strokes.h"
#include "cpu/reference/surfaces.h"

#include <knotwork/reference.h>

enum {
    TILE_SIDE = 2048
}; /* bounds the working memory */

static void copy_out(const kwi_tile *tile, kwi_pixel_state *pixel, kw_image *image,
                     uint8_t *allowance) {
    for (int y = 0; y < tile->frame.projection.height; y++) {
        kw_color *target = kwi_pixel(image, tile->x, tile->y + y);
        for (int x = 0; x < tile->frame.projection.width; x++, pixel++, target++) {
            kwi_pixel_flush(pixel);
            *target = pixel->blended;
            if (allowance) {
                allowance[target - image->pixels] = (uint8_t)kwi_min(pixel->allowance + 1.0, 255);
            }
        }
    }
}

/* The least depth of a surface in the tile. */
static double nearest_drawn(const kwi_canvas *canvas, size_t count) {
    double nearest = INFINITY;
    for (size_t i = 0; i < count * KWI_SAMPLES; i++) {
        nearest = kwi_min(canvas->depths[i / KWI_SAMPLES].near[i % KWI_SAMPLES], nearest);
    }
    return nearest;
}

/* The least depth in the scene's box, without perspective. */
static double nearest_possible(const kw_scene *scene, const kwi_projection *projection) {
    double low[3] = {0}, high[3] = {0}, nearest = projection->rows[2][3];
    kw_scene_bounds(scene, low, high);
    for (int c = 0; c < 3; c++) {
        nearest += kwi_min(projection->rows[2][c] * low[c], projection->rows[2][c] * high[c]);
    }
    return nearest / projection->rows[3][3];
}

/* Caps have the colours of their solids' faces, which may be out of view. */
static bool has_translucent(const kwi_visible_scene *visible) {
    bool found = false;
    for (size_t i = 0; i < visible->flat->surfaces.count; i++) {
        found |= visible->flat->surfaces.items[i].translucent;
    }
    for (size_t i = 0; i < visible->solids.count; i++) {
        found |= visible->solids.items[i].color.a < 255;
    }
    return found;
}

static bool draw_surfaces(kwi_canvas *canvas, kwi_canvas *veil, const kwi_tile *tile,
                          const kwi_mipmaps *mipmaps, const kwi_facets *facets) {
    const kwi_projection *projection = &tile->frame.projection;
    const size_t count = (size_t)projection->width * (size_t)projection->height;
    for (size_t i = 0; i < count; i++) {
        canvas->depths[i] = (kwi_pixel_depths){{INFINITY, INFINITY, INFINITY, INFINITY},
                                               {INFINITY, INFINITY, INFINITY, INFINITY}};
        canvas->faces[i] = (kwi_pixel_faces){0};
    }
    for (size_t i = 0; veil->depths && i < count; i++) {
        veil->depths[i] = canvas->depths[i];
        veil->opacities[i][0] = veil->opacities[i][1] = 0;
    }
    if (facets) {
        return kwi_reference_color_bounds(canvas, mipmaps, facets,
                                          (const int[2]){tile->x, tile->y});
    }
    const bool drawn = kwi_reference_surfaces(canvas, mipmaps);
    const double nearest =
        kwi_min(nearest_drawn(canvas, count), canvas->veil ? nearest_drawn(veil, count) : INFINITY);
    canvas->front = veil->front = projection->perspective || nearest == INFINITY ? 0 : nearest;
    return drawn;
}

kw_status kwi_reference_draw(const kwi_visible_scene *visible, const kwi_frame *frame,
                             double tolerance, const kwi_facets *facets, kw_image *image,
                             uint8_t *allowance, kw_error *error) {
    const kw_scene *scene = visible->flat;
    const bool solid = scene->surfaces.count > 0;
    /* Depths and faces make a pixel 5 times as large, so the side shrinks by about its root. */
    const int side = solid ? TILE_SIDE / 2 : TILE_SIDE;
    const size_t count = kwi_min_size((size_t)image->width, (size_t)side) *
                         kwi_min_size((size_t)image->height, (size_t)side);
    kwi_tile tile;
    kwi_mipmaps mipmaps = {0};
    kwi_canvas canvas = {
        .scene = scene,
        .frame = &tile.frame,
        .seals = kwi_frame_seals(frame, kw_scene_placed_count(visible->source, KW_SURFACE)),
        .tolerance = allowance ? tolerance + kwi_reference_tolerance(frame) : 0,
        .pixels = kwi_allocate(count, sizeof *canvas.pixels),
        .depths = solid ? kwi_allocate(count, sizeof *canvas.depths) : NULL,
        .faces = solid ? kwi_allocate(count, sizeof *canvas.faces) : NULL,
        .visible = visible};
    const bool veiled = has_translucent(visible);
    if (solid && (facets || veiled) && !frame->projection.perspective) {
        canvas.front = nearest_possible(visible->source, &frame->projection);
    }
    kwi_canvas veil = canvas;
    veil.faces = NULL;
    veil.depths = veiled ? kwi_allocate(count, sizeof *veil.depths) : NULL;
    veil.opacities = veiled ? kwi_allocate(count, sizeof *veil.opacities) : NULL;
    canvas.veil = veiled ? &veil : NULL;
    kw_status status = canvas.pixels && ((canvas.depths && canvas.faces) || !solid) &&
                               (!veiled || (veil.depths && veil.opacities)) &&
                               kwi_mipmaps_build(scene, &mipmaps)
                           ? KW_OK
                           : KWI_NO_MEMORY(error);
    const kwi_pixel_state blank = {.blended = kwi_premultiply(frame->background)};
    for (int i = 0; status == KW_OK && kwi_frame_tile(frame, side, i, &tile); i++) {
        for (size_t pixel = 0; pixel < count; pixel++) {
            canvas.pixels[pixel] = blank;
        }
        (void)kwi_sections_in_image(scene, &tile.frame.projection, &canvas.sections,
                                    NULL); /* it has served for the visible scene */
        status = !solid || draw_surfaces(&canvas, &veil, &tile, &mipmaps, facets)
                     ? kwi_reference_strokes(&canvas, error)
                     : KWI_NO_MEMORY(error);
        copy_out(&tile, canvas.pixels, image, allowance);
    }
    kwi_mipmaps_free(&mipmaps);
    free(canvas.pixels);
    free(canvas.depths);
    free(canvas.faces);
    free(veil.depths);
    free(veil.opacities);
    return status;
}

kw_status kw_reference_render(const kw_scene *scene, const kw_view *view,
                              const kw_draw_options *options, kw_image *image, kw_error *error) {
    *image = (kw_image){0};
    kwi_frame frame;
    KWI_TRY(kwi_frame_read(view, options, &frame, error));
    KWI_TRY(kw_image_allocate(frame.projection.width, frame.projection.height, image, error));
    kwi_visible_scene visible;
    kw_status status = kwi_visible_scene_make(scene, &frame, &visible, error);
    status = status == KW_OK ? kwi_reference_contours(&visible, &frame, error) : status;
    if (status == KW_OK) {
        status = kwi_reference_draw(&visible, &frame, 0, NULL, image, NULL, error);
    }
    kwi_visible_scene_free(&visible);
    if (status != KW_OK) {
        kw_image_free(image);
    }
    kwi_image_unpremultiply(image);
    return status;
}
