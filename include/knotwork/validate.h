/* Holds the shaders to de Boor's algorithm on the original knots. raster.h has the rasteriser's. */
#ifndef KNOTWORK_VALIDATE_H
#define KNOTWORK_VALIDATE_H

#include <knotwork/gpu.h>
#include <knotwork/objects.h>

KW_BEGIN_DECLS

/* How far a renderer's vertex inside the image may be from the true point, in pixels. */
#define KW_VERTEX_TOLERANCE 0.02

typedef struct kw_report {
    size_t size;
    bool passed;
    size_t vertices;

    /* 1. Each vertex against de Boor. */
    bool points_passed;
    double max_point_error; /* in pixels */
    kw_place worst_point;

    /* 2. The true spline against the chords and triangles between the vertices. The worst is the
     * one that is furthest off for its tolerance. */
    bool chords_passed;
    double max_chord_error; /* in pixels */
    double chord_tolerance; /* what the worst chord is allowed */
    kw_place worst_chord;
    size_t samples_missing; /* visible points of the true spline with no chord or triangle */
    kw_place first_missing;
    size_t cracks; /* sides of triangles, inside a surface, that no other shares exactly */
    kw_place first_crack;

    /* 3. The renderer's image against the reference's. A pixel differs if a channel is further off
     * than moving the edges that cross it by the tolerance could explain. Surfaces are there as the
     * triangles of 2, which the reference trims, lights and sorts by depth. */
    bool pixels_passed;
    size_t pixels_differing;
    int worst_pixel[2];         /* the column and row that is furthest past its allowance */
    int worst_pixel_difference; /* there, from 0 to 255 */
    int worst_pixel_allowance;

    /* The object that places the spline of each place above, or 0. kw_scene_locate tells more. */
    kw_object_id worst_point_object, worst_chord_object, first_missing_object, first_crack_object;
} kw_report;
#define KW_REPORT_INIT KW_INIT(kw_report)

/* What else to hand back. The library allocates each image that is asked for. */
typedef struct kw_validate_outputs {
    size_t size;
    kw_place_fn *on_vertex;
    void *user;
    kw_image *gpu_image, *reference_image;
    /* The drawing in pale grey; allowed differences from blue to yellow; failures in red. */
    kw_image *heat_map;
} kw_validate_outputs;
#define KW_VALIDATE_OUTPUTS_INIT KW_INIT(kw_validate_outputs)

/* Returns KW_OK if the measurement was made; `report->passed` has the verdict. */
KW_API kw_status kw_validate(kw_drawing *drawing, const kw_view *view,
                             const kw_draw_options *options, const kw_validate_outputs *outputs,
                             kw_report *report, kw_error *error);

/* One view of a series, and how it fared. It lasts only as long as the callback. */
typedef struct kw_trial {
    const char *name;
    const kw_scene *scene;
    const kw_camera *camera;
    const kw_report *report;
} kw_trial;

/* Returns false to stop the series, which then fails with KW_ERROR_CANCELLED. */
typedef bool kw_trial_fn(void *user, const kw_trial *trial);

/* Validates the camera's view, and then tenfold steps of zoom on three points of the scene's
 * splines, down to a billionfold or to kw_camera_smallest_span. */
KW_API kw_status kw_validate_sweep(kw_drawing *drawing, const kw_camera *camera,
                                   const kw_draw_options *options, kw_trial_fn *on_trial,
                                   void *user, kw_error *error);

/* Tests the driver on built-in scenes. */
KW_API kw_status kw_validate_driver(kw_renderer *renderer, const kw_draw_options *options,
                                    kw_trial_fn *on_trial, void *user, kw_error *error);

KW_END_DECLS
#endif
