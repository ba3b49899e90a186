/* How a scene maps to pixels: a camera for people, or matrices for a host program. */
#ifndef KNOTWORK_VIEW_H
#define KNOTWORK_VIEW_H

#include <knotwork/core.h>

KW_BEGIN_DECLS

typedef struct kw_scene kw_scene;

/* A camera that orbits a point. Z is up, and pixels are square. With az and el for the angles:
 *   right = (cos az, sin az, 0), up = (-sin az sin el, cos az sin el, cos el).
 * What is left unset is chosen by kw_camera_fit. */
typedef struct kw_camera {
    size_t size;
    int width, height; /* of the image. Default: 1280 by 960 */
    bool has_center;
    double center[3];
    double span; /* the world length across the image's width, at the centre's depth */
    bool has_orbit;
    double azimuth, elevation; /* in degrees; 0 and 90 look down with x right and y up */
    double perspective;        /* the horizontal field of view in degrees. Default: none */
} kw_camera;
#define KW_CAMERA_INIT KW_INIT(kw_camera)

/* Matrices are column-major, as OpenGL's. One left all zero is the identity. A point lands on the
 * image at projection * view * model * point, in OpenGL's clip coordinates. */
typedef struct kw_view {
    size_t size;
    int width, height; /* in pixels */
    double model[16], view[16], projection[16];
} kw_view;
#define KW_VIEW_INIT KW_INIT(kw_view)

#define KW_MIN_TOLERANCE 0.01
#define KW_MAX_TOLERANCE 100.0

/* Which surfaces get a stroke along their silhouette, where they turn away from the eye. */
typedef enum kw_outlines {
    KW_OUTLINES_NONE = 0,
    KW_OUTLINES_CAD = 1, /* all, once the scene or a part has had stored edges (see surface.h) */
    KW_OUTLINES_ALL = 2,
} kw_outlines;

#define KW_DEFAULT_EDGE_WIDTH 1.2

/* What every renderer needs to draw a scene. */
typedef struct kw_draw_options {
    size_t size;
    /* How far the drawing may be from the truth, in pixels. Default: 0.1 for curves and 0.5 for
     * surfaces. */
    double tolerance;
    /* Default: transparent. Curves with no colour of their own are black, or white if the
     * background is dark. */
    kw_color background;
    double pixel_ratio; /* multiplies stroke widths, for high-DPI screens. Default: 1 */
    int threads;        /* for drawing on the CPU; no result depends on it. Default: every core */
    bool mesh;          /* outlines the cells that surfaces are cut into; not in the reference */
    /* kw_drawing_draw tests and writes the bound framebuffer's depth, with the host's depth
     * function, mask and range, whether or not its own test is on. The background is then not
     * drawn. */
    bool depth_test;
    /* Of outlines, and of the edges that sections cut, in pixels. Both are coloured as the edges of
     * guides.h are, and lie over all curves. Default: KW_DEFAULT_EDGE_WIDTH */
    double edge_width;
    kw_outlines outlines;
    bool hide_cut_edges;
} kw_draw_options;
#define KW_DRAW_OPTIONS_INIT KW_INIT(kw_draw_options)

/* Fills what the camera leaves unset, so that the scene's splines themselves (not their control
 * points) fill the image with a margin. A flat scene is seen from above, any other at an angle. */
KW_API kw_status kw_camera_fit(kw_camera *camera, const kw_scene *scene, kw_error *error);

/* The matrices of a camera with a size and a span. It sees from just before the eye to infinity. */
KW_API kw_status kw_camera_view(const kw_camera *camera, kw_view *view, kw_error *error);

/* The camera's unit vectors: to the right, up, and from the centre toward the eye. */
KW_API void kw_camera_axes(const kw_camera *camera, double right[3], double up[3],
                           double toward[3]);

/* The error bounds hold while a pixel is at least this part of the largest coordinate. */
#define KW_SMALLEST_PIXEL 1e-12

/* The smallest span at which the error bounds hold for this camera's size and centre. */
KW_API double kw_camera_smallest_span(const kw_camera *camera, const kw_scene *scene);

/* Where a point lands, in pixels from the image's top left corner: the centre of the first pixel
 * is (0.5, 0.5). Returns false if the point is not in front of the eye, or the view is invalid. */
KW_API bool kw_view_project(const kw_view *view, const double point[3], double pixel[2]);

KW_END_DECLS
#endif
