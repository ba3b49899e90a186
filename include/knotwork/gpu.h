/* Drawing with OpenGL 4.1 tessellation shaders.
 *
 * A kw_renderer belongs to the GL context that is current when it is made: the host's own, or a
 * kw_context. That context must be current in every call on the renderer and on its drawings,
 * their _destroy functions included. Every call leaves the context's state as it found it. */
#ifndef KNOTWORK_GPU_H
#define KNOTWORK_GPU_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

/* An offscreen OpenGL context, on a GPU if there is one. With EGL it needs no display, and falls
 * back on Mesa's software driver. It is made current. Fails with KW_ERROR_OPENGL, naming what is
 * missing. Destroying the current one leaves none current. */
typedef struct kw_context kw_context;
KW_API kw_status kw_context_create(kw_context **context, kw_error *error);
KW_API kw_status kw_context_make_current(kw_context *context, kw_error *error);
KW_API void kw_context_destroy(kw_context *context);

/* The shader programs and work buffers that the drawings of one GL context share. */
typedef struct kw_renderer kw_renderer;
KW_API kw_status kw_renderer_create(kw_renderer **renderer, kw_error *error);
KW_API void kw_renderer_destroy(kw_renderer *renderer);

typedef struct kw_driver {
    size_t size;
    const char *renderer, *vendor, *version; /* these last as long as the kw_renderer */
    bool software;                           /* the shaders run on the CPU */
    int max_tessellation_level;
    int max_framebuffer_side;
    int max_buffer_texels;
    int subpixel_bits;
} kw_driver;
#define KW_DRIVER_INIT KW_INIT(kw_driver)
KW_API void kw_renderer_driver(const kw_renderer *renderer, kw_driver *driver);

/* A scene on the GPU. It follows the scene's edits, and uploads only what they change. The scene
 * and the renderer must outlive it. */
typedef struct kw_drawing kw_drawing;
KW_API kw_status kw_drawing_create(kw_renderer *renderer, const kw_scene *scene,
                                   kw_drawing **drawing, kw_error *error);
KW_API void kw_drawing_destroy(kw_drawing *drawing);

/* Blends the scene into the viewport of the bound draw framebuffer. The view's size must be the
 * viewport's. The host's scissor and stencil tests and its colour mask apply, and only the first
 * colour buffer is written. kw_draw_options.depth_test shares the host's depth buffer. To place
 * many shapes, keep them in one scene as objects (see objects.h). */
KW_API kw_status kw_drawing_draw(kw_drawing *drawing, const kw_view *view,
                                 const kw_draw_options *options, kw_error *error);

/* Allocates `image` at the view's size and draws the scene into it, in tiles if it is large. */
KW_API kw_status kw_drawing_render(kw_drawing *drawing, const kw_view *view,
                                   const kw_draw_options *options, kw_image *image,
                                   kw_error *error);

/* The work of a drawing's latest frame. The first frame includes the upload of the whole scene. */
typedef struct kw_counters {
    size_t size;
    size_t bytes_uploaded;
    size_t control_point_bytes; /* of those; the rest are order and style */
    size_t draws;
    size_t segments;       /* in the scene */
    size_t segments_drawn; /* sent to the GPU as they are stored there */
    size_t segments_split; /* cut and re-based in double for this view */
    size_t pieces_drawn;   /* the visible parts of those, and of split patches */
    size_t patches, patches_drawn, patches_split; /* the same for surfaces */
} kw_counters;
#define KW_COUNTERS_INIT KW_INIT(kw_counters)
KW_API void kw_drawing_counters(const kw_drawing *drawing, kw_counters *counters);

typedef void kw_place_fn(void *user, const kw_place *vertex);

/* Reports each vertex that the tessellation shaders make for this view. */
KW_API kw_status kw_drawing_capture(kw_drawing *drawing, const kw_view *view,
                                    const kw_draw_options *options, kw_place_fn *on_vertex,
                                    void *user, kw_error *error);

KW_END_DECLS
#endif
