/* A scene: splines in drawing order, their styles, and a camera. See also fills.h and objects.h. */
#ifndef KNOTWORK_SCENE_H
#define KNOTWORK_SCENE_H

#include <knotwork/lighting.h>
#include <knotwork/surface.h>
#include <knotwork/view.h>

KW_BEGIN_DECLS

#define KW_DEFAULT_WIDTH 1.5
#define KW_MAX_WIDTH 1000.0

/* At each point of the image, so many translucent surfaces are blended: those nearest the eye. */
#define KW_TRANSLUCENT_LAYERS 8

typedef struct kw_curve_style {
    size_t size;
    const char *name, *layer; /* UTF-8, or NULL */
    bool has_color;           /* Default: black, or white on a dark background */
    kw_color color;           /* not used if the curve has a colour for each point */
    double width;             /* in pixels, up to KW_MAX_WIDTH. Default: KW_DEFAULT_WIDTH */
    bool has_range;           /* Default: the whole domain is drawn */
    double range[2];
    /* Lengths of ink and gap by turns, along the true curve from the start of its domain. They are
     * in the scene's units, however an object scales the curve. An odd list comes twice. A dash has
     * round ends, so 0 is a dot. Gaps too short to see are inked. Default: a solid stroke. */
    const double *dash;
    size_t dash_count;  /* up to KW_MAX_DASH_LENGTHS */
    double dash_offset; /* how far into the pattern the curve starts */
    /* As in drafting, and in place of the offset: whole periods are centred from each corner to the
     * next, and ink makes up both ends. What is shorter than a period is solid. */
    bool dash_fitted;
    /* It stands for a ray or an infinite line, so bounds and camera fits leave it out. */
    bool unbounded;
    /* In a DXF file that was read as drawn, one more than the curve's index in a plain reading.
     * Curves that a plain reading lacks count on after its last. Otherwise 0. It is not saved. */
    size_t source_number;
} kw_curve_style;
#define KW_CURVE_STYLE_INIT KW_INIT(kw_curve_style)

typedef struct kw_surface_style {
    size_t size;
    const char *name, *layer; /* UTF-8, or NULL */
    bool has_color;           /* Default: a pale steel blue, or white under a texture */
    /* Not used if the surface has a colour for each point. Where it is translucent, what is behind
     * it shows through. */
    kw_color color;
    bool has_range;           /* Default: the whole domain is drawn */
    double range[2][2];       /* of u, and of v */
    const kw_image *texture;  /* multiplies the colour; or NULL */
    const char *texture_path; /* where a scene file finds the texture; or NULL */
    kw_material material;
} kw_surface_style;
#define KW_SURFACE_STYLE_INIT KW_INIT(kw_surface_style)

/* What a scene says of itself. */
typedef struct kw_scene_settings {
    size_t size;
    const char *units; /* the name of the unit of length, such as "mm", or NULL */
    bool has_background;
    kw_color background;
    /* A sheet that the scene is laid out on, in x and y. Default: none. */
    double paper_size[2];   /* in millimetres */
    double paper_corner[2]; /* the lower left one, in the scene */
    double paper_scale;     /* the millimetres that a unit of the scene has on it. Default: 1 */
} kw_scene_settings;
#define KW_SCENE_SETTINGS_INIT KW_INIT(kw_scene_settings)

typedef enum kw_spline_kind {
    KW_CURVE = 0,
    KW_SURFACE = 1,
    KW_FILL = 2, /* of fills.h. In a kw_place, v numbers the curve among all those of its loops */
} kw_spline_kind;

/* A place on a spline, and on the image. */
typedef struct kw_place {
    kw_spline_kind kind;
    size_t index; /* in the scene */
    double u, v;  /* on the original knots; v is 0 for a curve */
    double x, y;  /* in pixels from the top left corner */
} kw_place;

KW_API kw_status kw_scene_create(kw_scene **scene, kw_error *error);
KW_API kw_status kw_scene_copy(const kw_scene *scene, kw_scene **copy, kw_error *error);
KW_API void kw_scene_destroy(kw_scene *scene);

KW_API size_t kw_scene_curve_count(const kw_scene *scene);

/* NULL if there is no such curve. The pointer lasts until the scene is next changed. */
KW_API const kw_curve *kw_scene_curve(const kw_scene *scene, size_t index);

/* Without `has_range`, `range` is the domain. Every field is zero if there is no such curve. A
 * scene keeps each string, dash pattern and texture that it has held until it is destroyed, so a
 * style can be put by for undo. kw_scene_copy leaves behind those that are no longer used. */
KW_API void kw_scene_curve_style(const kw_scene *scene, size_t index, kw_curve_style *style);

/* These store a copy of the curve and of the style, which may be NULL for the defaults. Later
 * curves lie over earlier ones. */
KW_API kw_status kw_scene_add_curve(kw_scene *scene, const kw_curve *curve,
                                    const kw_curve_style *style, kw_error *error);
KW_API kw_status kw_scene_insert_curve(kw_scene *scene, size_t index, const kw_curve *curve,
                                       const kw_curve_style *style, kw_error *error);
KW_API kw_status kw_scene_replace_curve(kw_scene *scene, size_t index, const kw_curve *curve,
                                        const kw_curve_style *style, kw_error *error);

KW_API kw_status kw_scene_remove_curve(kw_scene *scene, size_t index, kw_error *error);
KW_API kw_status kw_scene_set_curve_style(kw_scene *scene, size_t index,
                                          const kw_curve_style *style, kw_error *error);

/* Sets the coordinates of one control point, as kw_curve_describe gives them. The cost, here and
 * in the next frame, does not depend on the size of the curve or the scene. A periodic curve stays
 * closed only if a point's repeat (see kw_curve_overlap) is moved as well. */
KW_API kw_status kw_scene_move_curve_point(kw_scene *scene, size_t index, size_t point,
                                           const double position[3], kw_error *error);

/* The same for surfaces. Their order does not count: they hide what is behind them. The scene
 * copies a style's texture, once for all the surfaces that share it. */
KW_API size_t kw_scene_surface_count(const kw_scene *scene);
KW_API const kw_surface *kw_scene_surface(const kw_scene *scene, size_t index);
KW_API void kw_scene_surface_style(const kw_scene *scene, size_t index, kw_surface_style *style);
KW_API kw_status kw_scene_add_surface(kw_scene *scene, const kw_surface *surface,
                                      const kw_surface_style *style, kw_error *error);
KW_API kw_status kw_scene_insert_surface(kw_scene *scene, size_t index, const kw_surface *surface,
                                         const kw_surface_style *style, kw_error *error);
KW_API kw_status kw_scene_replace_surface(kw_scene *scene, size_t index, const kw_surface *surface,
                                          const kw_surface_style *style, kw_error *error);
KW_API kw_status kw_scene_remove_surface(kw_scene *scene, size_t index, kw_error *error);
KW_API kw_status kw_scene_set_surface_style(kw_scene *scene, size_t index,
                                            const kw_surface_style *style, kw_error *error);

/* The next frame uploads only the patches that change. The surface's stored edges are dropped,
 * since they no longer lie on it. */
KW_API kw_status kw_scene_move_surface_point(kw_scene *scene, size_t index, size_t point,
                                             const double position[3], kw_error *error);

/* Gives every spline and fill one colour, in place of its own, its points' colours and its texture.
 */
KW_API void kw_scene_set_color(kw_scene *scene, kw_color color);

/* Gives every curve and hatch one width. */
KW_API kw_status kw_scene_set_width(kw_scene *scene, double width, kw_error *error);

/* The camera that the scene asks for. Any part of it may be unset. */
KW_API void kw_scene_camera(const kw_scene *scene, kw_camera *camera);
KW_API kw_status kw_scene_set_camera(kw_scene *scene, const kw_camera *camera, kw_error *error);

KW_API void kw_scene_get_settings(const kw_scene *scene, kw_scene_settings *settings);
KW_API kw_status kw_scene_set_settings(kw_scene *scene, const kw_scene_settings *settings,
                                       kw_error *error);

/* The smallest axis-aligned box around what is drawn, before any section. False if it is empty. */
KW_API bool kw_scene_bounds(const kw_scene *scene, double low[3], double high[3]);

KW_END_DECLS
#endif
