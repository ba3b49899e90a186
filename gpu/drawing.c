#include "gpu/drawing.h"

#include "cpu/base/image.h"
#include "cpu/base/sized.h"
#include "gpu/passes/host_depth.h"

kw_status kw_drawing_create(kw_renderer *renderer, const kw_scene *scene, kw_drawing **drawing,
                            kw_error *error) {
    *drawing = calloc(1, sizeof **drawing);
    if (!*drawing) {
        return KWI_NO_MEMORY(error);
    }
    (*drawing)->renderer = renderer;
    (*drawing)->scene = (*drawing)->tessellation.scene = scene;
    const kw_status status = kwi_tessellation_follow(&(*drawing)->tessellation, error);
    if (status != KW_OK) {
        kw_drawing_destroy(*drawing);
        *drawing = NULL;
    }
    return status;
}

void kw_drawing_destroy(kw_drawing *drawing) {
    if (drawing) {
        kwi_curve_pass_free(&drawing->curves);
        kwi_surface_pass_free(&drawing->surfaces);
        kwi_tessellation_free(&drawing->tessellation);
        kwi_records_free(&drawing->instances);
        free(drawing);
    }
}

void kw_drawing_counters(const kw_drawing *drawing, kw_counters *counters) {
    KWI_WRITE_SIZED(counters, &drawing->counters);
}

/* Finds the instances in view. */
static kw_status begin_frame(kw_drawing *drawing, const kwi_frame *frame, kwi_draw_context *context,
                             kw_error *error) {
    if (!glGetString(GL_VERSION)) { /* then every call does nothing, and reports no error */
        return KWI_FAIL(error, KW_ERROR_OPENGL, "no OpenGL context is current in this thread");
    }
    KWI_TRY(kwi_tessellation_follow(&drawing->tessellation, error));
    KWI_TRY(kwi_tessellation_find_instances(&drawing->tessellation, frame, error));
    *context = (kwi_draw_context){.renderer = drawing->renderer,
                                  .scene = drawing->scene,
                                  .frame = frame,
                                  .tessellation = &drawing->tessellation,
                                  .instances = &drawing->instances,
                                  .counters = &drawing->counters};
    return KW_OK;
}

/* A single stroke, such as the edges of a part, is blended while the surfaces are resolved. */
static kw_status resolve_and_stroke(const kwi_curve_pass *curves, kwi_draw_context *context,
                                    kw_error *error) {
    if (!context->has_surfaces) {
        return kwi_curve_pass_draw(curves, context, error);
    }
    if (kwi_curve_pass_is_one_stroke(curves)) {
        KWI_TRY(kwi_curve_pass_cover(curves, context, error));
    } else if (curves->draws.list.count) {
        KWI_TRY(kwi_surface_pass_resolve(context, KWI_FILL_OFFSCREEN, error));
        return kwi_curve_pass_draw(curves, context, error);
    }
    return kwi_surface_pass_resolve(context, KWI_WHOLE_PICTURE, error);
}

static kw_status draw_frame(kw_drawing *drawing, const kwi_frame *frame, const kwi_gl_state *host,
                            kw_error *error) {
    kwi_draw_context context;
    KWI_TRY(begin_frame(drawing, frame, &context, error));
    KWI_TRY(kwi_offscreen_bind(&drawing->renderer->offscreen, frame->projection.width,
                               frame->projection.height, error));
    context.host = host;
    kwi_start_frame(&context);
    KWI_TRY(kwi_surface_pass_prepare(&drawing->surfaces, &context, error));
    if (context.has_surfaces) {
        KWI_TRY(kwi_surface_pass_draw(&drawing->surfaces, &context, error));
    }
    KWI_TRY(kwi_curve_pass_prepare(&drawing->curves, &context, error));
    KWI_TRY(resolve_and_stroke(&drawing->curves, &context, error));
    KWI_TRY(kwi_finish_frame(&context, error));
    return host && frame->depth_test && context.progress != KWI_NOTHING_YET
               ? kwi_present_with_depth(&drawing->curves, &context, error)
               : KW_OK;
}

static kw_status draw_for_host(kw_drawing *drawing, const kwi_frame *frame,
                               const kwi_gl_state *host, kw_error *error) {
    const int width = frame->projection.width, height = frame->projection.height;
    if (host->viewport[2] != width || host->viewport[3] != height) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the view is %dx%d, and the GL viewport %dx%d",
                        width, height, host->viewport[2], host->viewport[3]);
    }
    return draw_frame(drawing, frame, host, error);
}

kw_status kw_drawing_draw(kw_drawing *drawing, const kw_view *view, const kw_draw_options *options,
                          kw_error *error) {
    kwi_frame frame;
    KWI_TRY(kwi_frame_read(view, options, &frame, error));
    frame.background = frame.depth_test ? (kw_color){0} : frame.background;
    drawing->counters = (kw_counters){0};
    kwi_gl_state host;
    kwi_gl_state_enter(&host, &drawing->renderer->features);
    return kwi_gl_state_leave(&host, draw_for_host(drawing, &frame, &host, error), "drawing",
                              error);
}

static kw_status draw_tiles(kw_drawing *drawing, const kwi_frame *frame, kw_image *image,
                            kw_error *error) {
    drawing->counters = (kw_counters){0};
    kwi_gl_state host;
    kwi_gl_state_enter(&host, &drawing->renderer->features);
    kw_status status = KW_OK;
    kwi_tile tile;
    const int side = drawing->renderer->tile_side;
    for (int i = 0; status == KW_OK && kwi_frame_tile(frame, side, i, &tile); i++) {
        status = draw_frame(drawing, &tile.frame, NULL, error);
        if (status == KW_OK) {
            kwi_offscreen_read(&drawing->renderer->offscreen, image, tile.x, tile.y);
        }
    }
    return kwi_gl_state_leave(&host, status, "drawing an image", error);
}

/* A tile of 4096 pixels a side takes up to 800 MB. Where memory runs out the tile is halved, down
 * to one of 3 MB, and the size that worked is kept. */
kw_status kwi_drawing_image(kw_drawing *drawing, const kwi_frame *frame, kw_image *image,
                            kw_error *error) {
    enum {
        SMALLEST_TILE = 256
    };
    kw_renderer *renderer = drawing->renderer;
    const int first_side = renderer->tile_side;
    int side = (int)kwi_min(first_side, kwi_max(frame->projection.width, frame->projection.height));
    kw_status status = draw_tiles(drawing, frame, image, error);
    while (status == KW_ERROR_MEMORY && side > SMALLEST_TILE) {
        kwi_renderer_free_targets(renderer);
        side = renderer->tile_side = (side + 1) / 2;
        status = draw_tiles(drawing, frame, image, error);
    }
    renderer->tile_side = status == KW_OK ? renderer->tile_side : first_side;
    return status;
}

kw_status kw_drawing_render(kw_drawing *drawing, const kw_view *view,
                            const kw_draw_options *options, kw_image *image, kw_error *error) {
    *image = (kw_image){0};
    kwi_frame frame;
    KWI_TRY(kwi_frame_read(view, options, &frame, error));
    KWI_TRY(kw_image_allocate(frame.projection.width, frame.projection.height, image, error));
    const kw_status status = kwi_drawing_image(drawing, &frame, image, error);
    if (status != KW_OK) {
        kw_image_free(image);
    } else if (frame.background.a != 255) {
        kwi_image_unpremultiply(image);
    }
    return status;
}

static kw_status capture_passes(kw_drawing *drawing, const kwi_frame *frame, kwi_capture *capture,
                                kw_error *error) {
    kwi_draw_context context;
    kw_counters uncounted = {0};
    KWI_TRY(begin_frame(drawing, frame, &context, error));
    /* A capture needs a framebuffer, but of no size in particular. */
    kwi_offscreen_target *offscreen = &drawing->renderer->offscreen;
    KWI_TRY(kwi_offscreen_bind(offscreen, offscreen->width ? offscreen->width : 1,
                               offscreen->height ? offscreen->height : 1, error));
    context.counters = &uncounted;
    context.captures = true;
    capture->chords.count = capture->outlines.count = capture->triangles.count = 0;
    KWI_TRY(kwi_surface_pass_prepare(&drawing->surfaces, &context, error));
    KWI_TRY(kwi_surface_pass_capture(&drawing->surfaces, &context, &capture->triangles, error));
    KWI_TRY(kwi_curve_pass_prepare(&drawing->curves, &context, error));
    KWI_TRY(kwi_curve_pass_capture(&drawing->curves, &context, &capture->chords, error));
    KWI_TRY(kwi_fill_pass_capture(&drawing->curves.fills, &drawing->curves.plan, &context,
                                  &capture->outlines, error));
    return kwi_capture_finish(capture, &drawing->tessellation) ? KW_OK : KWI_NO_MEMORY(error);
}

kw_status kwi_drawing_capture_tile(kw_drawing *drawing, const kwi_tile *tile, kwi_capture *capture,
                                   kw_error *error) {
    kwi_gl_state host;
    kwi_gl_state_enter(&host, &drawing->renderer->features);
    return kwi_gl_state_leave(&host, capture_passes(drawing, &tile->frame, capture, error),
                              "capturing vertices", error);
}
