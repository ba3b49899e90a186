/* Files in and out. Messages name the file, the place and the cause. A file that is written appears
 * whole or not at all. No result depends on the host program's locale. The path "-" is standard
 * input or standard output. */
#ifndef KNOTWORK_IO_H
#define KNOTWORK_IO_H

#include <knotwork/scene.h>

KW_BEGIN_DECLS

typedef enum kw_format {
    KW_FORMAT_AUTO = 0,  /* on reading, from the content; on writing, from the extension */
    KW_FORMAT_SCENE = 1, /* knotwork's own JSON */
    KW_FORMAT_DXF = 2,
    KW_FORMAT_POINTS = 3,     /* a point list, read as curves through it, written as CSV */
    KW_FORMAT_OBJ = 4,        /* Wavefront free-form curves and surfaces */
    KW_FORMAT_GEOMDL = 5,     /* JSON, read only */
    KW_FORMAT_TINYSPLINE = 6, /* JSON, read only */
    KW_FORMAT_SVG = 7,        /* written only, as is EPS */
    KW_FORMAT_EPS = 8,
    KW_FORMAT_STEP = 9, /* read only, as is IGES, by the OpenCASCADE module */
    KW_FORMAT_IGES = 10,
    KW_FORMAT_PATCHES = 11, /* a list of Bezier patches, read only */
    KW_FORMAT_STL = 12,     /* binary, written only */
    KW_FORMAT_GLB = 13,     /* binary glTF 2.0, written only */
    KW_FORMAT_PDF = 14,     /* written only */
} kw_format;

/* A short name for messages, such as "DXF". */
KW_API const char *kw_format_name(kw_format format);

/* The format with this extension, given without its dot and in any letter case, such as "svg". */
KW_API kw_status kw_format_parse(const char *text, kw_format *format, kw_error *error);

/* `fraction` rises from 0 to 1. Returns false to stop, and the call then fails with
 * KW_ERROR_CANCELLED. */
typedef bool kw_progress_fn(void *user, double fraction);

/* A paper-space layout of a DXF file. */
typedef struct kw_sheet {
    size_t size;
    const char *name;     /* UTF-8 */
    double paper_size[2]; /* its width and height in millimetres, or zero if it names no paper */
    size_t entities;      /* on the sheet itself, apart from viewports */
    size_t viewports;     /* that show the model */
    bool is_read;         /* the scene has this sheet, and not model space */
} kw_sheet;

/* The sheet lasts as long as the call. */
typedef void kw_sheet_fn(void *user, const kw_sheet *sheet);

typedef struct kw_load_options {
    size_t size;
    kw_format format;
    kw_warning_fn *on_warning; /* told of everything that is skipped or mended */
    void *user;
    kw_format *format_found; /* if not NULL, gets the format that was read */
    /* A broken entity or row, a file that is cut short, or an unknown key in a scene file is always
     * an error. */
    bool strict;
    bool all_layers; /* what a drawing has off, frozen or invisible is read too */
    /* If there are any, only these layers are read, hidden or not. The names are UTF-8, and A to Z
     * match in either case. One that the file lacks is an error, as is any for a file that is
     * not DXF, OBJ or a scene file. */
    const char *const *layers;
    size_t layer_count;
    /* Called after each few megabytes or many thousand entities of a DXF file, so never for a small
     * one. */
    kw_progress_fn *on_progress;
    /* Another program's file is read as that program draws it: an assembly keeps its parts and
     * objects (see objects.h), and a drawing gets its text, fills, dashes, draw order and the
     * direction of its saved view. Default: its bare geometry, as one flat list. A scene file keeps
     * all that it has either way. */
    bool as_drawn;
    bool bare_drawings; /* `as_drawn` does not count for a DXF file */
    /* A drawing's layers that do not plot are left out, unless `layers` or `all_layers` asks. */
    bool plotted_only;
    /* The sheet of a DXF file to read, in any case of A to Z, or "Model". As drawn, it has the
     * model in its viewports, and the scene's settings have its paper. A name that the file lacks
     * is an error. Default: model space or, if that is empty, the first sheet that is not. */
    const char *layout;
    /* An installed family, or a TrueType or OpenType file, for all the text of a drawing. One that
     * cannot be found is an error if there is text. Default: the fonts that the drawing names. */
    const char *font;
    kw_sheet_fn *on_sheet; /* told of each sheet, in the order of their tabs */
} kw_load_options;
#define KW_LOAD_OPTIONS_INIT KW_INIT(kw_load_options)

KW_API kw_status kw_scene_load(const char *path, const kw_load_options *options, kw_scene **scene,
                               kw_error *error);

/* `name` stands for the file in messages. */
KW_API kw_status kw_scene_load_memory(const void *bytes, size_t size, const char *name,
                                      const kw_load_options *options, kw_scene **scene,
                                      kw_error *error);

/* A list of points from a table (CSV, TSV or with spaces), or a Selig or Lednicer airfoil file. */
typedef struct kw_points kw_points;

/* Of the options, `on_warning` and `strict` count. A row that lacks a coordinate is left out with a
 * warning; a NaN or a broken number is an error. Rows that a column named `curve` gives to several
 * curves are taken as one list, with a warning, or under `strict` are an error. */
KW_API kw_status kw_points_load(const char *path, const kw_load_options *options,
                                kw_points **points, kw_error *error);
KW_API kw_status kw_points_load_memory(const void *bytes, size_t size, const char *name,
                                       const kw_load_options *options, kw_points **points,
                                       kw_error *error);
KW_API void kw_points_destroy(kw_points *points);

KW_API size_t kw_points_count(const kw_points *points);
KW_API int kw_points_dimension(const kw_points *points); /* 2 or 3 */

/* The coordinates, point after point. They last as long as the list. */
KW_API const double *kw_points_values(const kw_points *points);

/* How a scene file lists knots. */
typedef enum kw_knot_form {
    KW_KNOT_FORM_FULL = 0,
    KW_KNOT_FORM_LEAN = 1,           /* without the two outer knots, which shape nothing */
    KW_KNOT_FORM_MULTIPLICITIES = 2, /* distinct values, beside how often each stands */
} kw_knot_form;

typedef struct kw_save_options {
    size_t size;
    kw_format format;
    kw_warning_fn *on_warning; /* told of everything that the format cannot hold */
    void *user;
    kw_knot_form knot_form;
    /* In world units: how far SVG, PDF, EPS and CSV may be from the curves. Default: 0.01 pixel of
     * the page, and for CSV 1e-3 of each curve's size. */
    double tolerance;
    /* OBJ gets triangles and polylines, in place of exact splines. They, STL and glTF are within
     * the tolerance, as kw_scene_mesh and kw_curve_polyline make them. */
    bool mesh;
} kw_save_options;
#define KW_SAVE_OPTIONS_INIT KW_INIT(kw_save_options)

KW_API kw_status kw_scene_save(const kw_scene *scene, const char *path,
                               const kw_save_options *options, kw_error *error);

/* Writes as SVG or PDF the picture that a renderer draws with this camera and these options: at its
 * true size if the units are known, and a sheet on its paper. `camera` may be NULL for the scene's
 * own, and what it leaves unset is chosen as by kw_camera_fit_drawing. Shaded surfaces are an
 * embedded image, with a warning. */
KW_API kw_status kw_picture_save(const kw_scene *scene, const kw_camera *camera,
                                 const kw_draw_options *drawing, const char *path,
                                 const kw_save_options *options, kw_error *error);

/* Writes a PNG of 8-bit RGBA. A large image is compressed on every core. */
KW_API kw_status kw_image_save(const kw_image *image, const char *path, kw_error *error);

/* Reads a PNG or a JPEG, and allocates `image`. */
KW_API kw_status kw_image_load(const char *path, kw_image *image, kw_error *error);

/* Writes any bytes, with the same care. */
KW_API kw_status kw_file_save(const void *bytes, size_t size, const char *path, kw_error *error);

/* Reads #rgb, #rgba, #rrggbb, #rrggbbaa, a CSS colour name, or "none" for transparent. */
KW_API kw_status kw_color_parse(const char *text, kw_color *color, kw_error *error);

KW_END_DECLS
#endif
