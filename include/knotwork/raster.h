/* Drawing with no GPU, in real time. The rasteriser takes the same Bezier tables and plans as the
 * shaders, and keeps the same error bound. It is part of knotwork::cpu, and needs no OpenGL. */
#ifndef KNOTWORK_RASTER_H
#define KNOTWORK_RASTER_H

#include <knotwork/validate.h>

KW_BEGIN_DECLS

/* A scene that is ready to be drawn on the CPU. It follows the scene's edits, and the scene must
 * outlive it. Drawing changes it, so one thread may use it at a time. It starts its own threads, as
 * many as kw_draw_options.threads asks for, and they sleep between frames. */
typedef struct kw_rasterizer kw_rasterizer;
KW_API kw_status kw_rasterizer_create(const kw_scene *scene, kw_rasterizer **rasterizer,
                                      kw_error *error);
KW_API void kw_rasterizer_destroy(kw_rasterizer *rasterizer);

/* The order of a pixel's four bytes in memory. */
typedef enum kw_pixel_order {
    KW_PIXELS_RGBA = 0,
    KW_PIXELS_BGRA = 1, /* on a little-endian machine, the ARGB32 of Cairo, Qt and SDL */
} kw_pixel_order;

/* The caller's own pixels: sRGB, with premultiplied alpha. They need no alignment. */
typedef struct kw_pixel_buffer {
    size_t size;
    void *pixels; /* the top left one */
    int width, height;
    ptrdiff_t stride; /* bytes from a row to the one below; may be negative. Default: 4 * width */
    kw_pixel_order order;
} kw_pixel_buffer;
#define KW_PIXEL_BUFFER_INIT KW_INIT(kw_pixel_buffer)

/* Blends the background and the scene over the buffer, so an opaque background replaces what was
 * there. The view's size must be the buffer's. kw_draw_options.depth_test is ignored. */
KW_API kw_status kw_rasterizer_draw(kw_rasterizer *rasterizer, const kw_view *view,
                                    const kw_draw_options *options, const kw_pixel_buffer *buffer,
                                    kw_error *error);

/* Allocates `image` at the view's size and draws the scene into it. */
KW_API kw_status kw_rasterizer_render(kw_rasterizer *rasterizer, const kw_view *view,
                                      const kw_draw_options *options, kw_image *image,
                                      kw_error *error);

/* The work of the latest frame. The counts of bytes and of draws are 0. */
KW_API void kw_rasterizer_counters(const kw_rasterizer *rasterizer, kw_counters *counters);

/* The vector instructions that this processor draws with: "AVX-512", "AVX2", "SSE2", "NEON" or
 * "plain C". */
KW_API const char *kw_rasterizer_instructions(void);

/* These do for the rasteriser what kw_drawing_capture, kw_validate, kw_validate_sweep and
 * kw_validate_driver do for the shaders. Its picture goes to kw_validate_outputs.gpu_image. */
KW_API kw_status kw_rasterizer_capture(kw_rasterizer *rasterizer, const kw_view *view,
                                       const kw_draw_options *options, kw_place_fn *on_vertex,
                                       void *user, kw_error *error);
KW_API kw_status kw_rasterizer_validate(kw_rasterizer *rasterizer, const kw_view *view,
                                        const kw_draw_options *options,
                                        const kw_validate_outputs *outputs, kw_report *report,
                                        kw_error *error);
KW_API kw_status kw_rasterizer_sweep(kw_rasterizer *rasterizer, const kw_camera *camera,
                                     const kw_draw_options *options, kw_trial_fn *on_trial,
                                     void *user, kw_error *error);
KW_API kw_status kw_rasterizer_self_test(const kw_draw_options *options, kw_trial_fn *on_trial,
                                         void *user, kw_error *error);

KW_END_DECLS
#endif
