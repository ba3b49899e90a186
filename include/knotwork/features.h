/* Measuring as in a CAD viewer: points, edges and faces, what shape each has, and how far apart two
 * of them are. All of it is worked out on the splines themselves, with no mesh. Angles are in
 * degrees. */
#ifndef KNOTWORK_FEATURES_H
#define KNOTWORK_FEATURES_H

#include <knotwork/pick.h>

KW_BEGIN_DECLS

/* A point, an edge or a face. It has its own copy of the spline, so it outlasts the scene. */
typedef struct kw_feature kw_feature;

/* `matrix`, as a kw_placement's, is applied first; it may be NULL. A face is what the surface's
 * trim loops keep. */
KW_API kw_status kw_feature_from_point(const double point[3], kw_feature **feature,
                                       kw_error *error);
KW_API kw_status kw_feature_from_curve(const kw_curve *curve, const double matrix[16],
                                       kw_feature **feature, kw_error *error);
KW_API kw_status kw_feature_from_surface(const kw_surface *surface, const double matrix[16],
                                         kw_feature **feature, kw_error *error);
KW_API void kw_feature_destroy(kw_feature *feature);

/* A spline has one of these shapes if it keeps to it within 1e-6 of its own size, whatever its
 * degree and knots. */
typedef enum kw_shape {
    KW_SHAPE_FREE_FORM = 0, /* an edge or a face that is none of the others */
    KW_SHAPE_POINT = 1,
    KW_SHAPE_LINE = 2,
    KW_SHAPE_CIRCLE = 3, /* or an arc of one */
    KW_SHAPE_PLANE = 4,
    KW_SHAPE_CYLINDER = 5,
    KW_SHAPE_CONE = 6,
    KW_SHAPE_SPHERE = 7,
} kw_shape;

/* A field that the shape has no use for is zero. */
typedef struct kw_feature_desc {
    size_t size;
    kw_shape shape;
    /* The point; the centre of a circle or a sphere; the middle of a line, a plane or a cylinder's
     * axis; or the apex of a cone. */
    double center[3];
    double axis[3]; /* a unit vector along a line or an axis, or normal to a circle or a plane */
    double radius;
    double angle; /* that an arc sweeps, or between opposite sides of a cone */
    /* An edge's or a face's spline, after the matrix. It lasts as long as the feature. */
    const kw_curve *curve;
    const kw_surface *surface;
} kw_feature_desc;
#define KW_FEATURE_DESC_INIT KW_INIT(kw_feature_desc)
KW_API void kw_feature_describe(const kw_feature *feature, kw_feature_desc *desc);

/* The length of an edge or the area of a face, to about 1e-9 of itself, or 0 for a point. Here and
 * in kw_feature_compare, a face that is torn, or whose loops cross, may be KW_ERROR_ARGUMENT. */
KW_API kw_status kw_feature_measure(const kw_feature *feature, double *measure, kw_error *error);

typedef struct kw_comparison {
    size_t size;
    /* The least distance, and a point of each feature that has it. It is found by Newton's method
     * from samples of every span, so it is never less than the truth, and is more only if a span
     * has a wiggle that is narrower than its samples are apart. */
    double distance;
    double points[2][3];

    /* The same between centres, axes, and lines and planes taken as endless: the pitch of two
     * holes, or the height of a step. There is none with a free form, or if the two cross. */
    bool has_center_distance;
    double center_distance;
    double center_points[2][3];

    /* Between lines, planes and axes. Two lines or two planes make the angle that opens toward
     * their middles, from 0 to 180; other pairs make the smaller one, up to 90. */
    bool has_angle;
    double angle;
} kw_comparison;
#define KW_COMPARISON_INIT KW_INIT(kw_comparison)
KW_API kw_status kw_feature_compare(const kw_feature *first, const kw_feature *second,
                                    kw_comparison *comparison, kw_error *error);

/* In rising priority. */
typedef enum kw_snap_kind {
    KW_SNAP_NONE = 0,
    KW_SNAP_FACE = 1,
    KW_SNAP_EDGE =
        2, /* a face's border, or a curve from one corner or change of shape to the next */
    KW_SNAP_CENTER = 3, /* of a circular edge, even over a hole */
    KW_SNAP_END = 4,    /* of an edge that is not closed, or where a section cuts one */
} kw_snap_kind;

typedef struct kw_snap {
    size_t size;
    kw_snap_kind kind;
    double point[3]; /* the end or the centre; or the point of the edge or the face at the pixel */
} kw_snap;
#define KW_SNAP_INIT KW_INIT(kw_snap)

/* What a user who points at (x, y) means to measure: an end, a centre or an edge that is in sight
 * within `radius` pixels, or else the face there. `feature` gets it in the scene's coordinates, or
 * NULL with KW_SNAP_NONE. A section's cap is no face of the scene, and gives just the point. */
KW_API kw_status kw_picker_snap(kw_picker *picker, const kw_view *view, double x, double y,
                                double radius, kw_snap *snap, kw_feature **feature,
                                kw_error *error);

KW_END_DECLS
#endif
