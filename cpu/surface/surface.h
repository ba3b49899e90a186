/* kw_surface: a tensor-product B-spline or NURBS surface with its trim loops, and the operations on
 * one pair of spans. A `net` is the control net of such a pair, or of a Bezier patch. */
#ifndef KNOTWORK_SURFACE_SURFACE_H
#define KNOTWORK_SURFACE_SURFACE_H

#include "cpu/base/array.h"
#include "cpu/curve/curve.h"
#include "cpu/curve/extent.h"

#include <knotwork/surface.h>

typedef KWI_ARRAY(kw_curve) kwi_curves;

/* A face's place in a solid or a shell of the CAD file that it came from, or zeros. Labels count
 * only while all those faces stand together and in order, and are checked against the geometry. */
typedef struct kwi_brep_labels {
    uint32_t face, face_count; /* its number among the solid's faces, from 0 */
    double tolerance;          /* how far the file lets its borders be from their edges */
    bool inward;               /* Su x Sv has been turned into the material, as by a mirror */
    /* For each trim curve, its edge's number in the solid, or 0 if that is not known. With no trim
     * curves they are for the domain's sides: at the least v, the most u, the most v, the least u.
     * The list may be empty. */
    KWI_ARRAY(uint32_t) edges;
} kwi_brep_labels;

struct kw_surface {
    double *data;       /* one block: the knots of u and of v, the arrays of `control`, and `uv` */
    kwi_basis bases[2]; /* of u and of v */
    kwi_control_points control;  /* point (i, j) is number i * bases[1].count + j */
    double *uv;                  /* two texture coordinates for each point, or NULL */
    kwi_curves trims;            /* the curves of all loops, in (u, v) */
    kwi_curves edges;            /* its borders in space, where a CAD file gave them */
    KWI_ARRAY(size_t) loop_ends; /* for each loop, the count of trims up to its last */
    kwi_brep_labels labels;
};

/* The p+1 by q+1 control values of a pair of spans lie row by row: (i, j) is at i (q+1) + j. */
enum {
    KWI_MOST_PATCH_POINTS = KWI_MAX_ORDER * KWI_MAX_ORDER,
    KWI_ATTRIBUTE_DIMENSION = 8
};

static inline size_t kwi_surface_point_count(const kw_surface *surface) {
    return surface->bases[0].count * surface->bases[1].count;
}

static inline size_t kwi_patch_point_count(const int degrees[2]) {
    return ((size_t)degrees[0] + 1) * ((size_t)degrees[1] + 1);
}

/* The point (i, j) of those that shape a pair of spans, as a number in the whole net. */
static inline size_t kwi_surface_span_index(const kw_surface *surface, const size_t spans[2],
                                            size_t i, size_t j) {
    const kwi_basis *bases = surface->bases;
    return (spans[0] - (size_t)bases[0].degree + i) * bases[1].count + spans[1] -
           (size_t)bases[1].degree + j;
}

/* As kwi_curve_span_origin and kwi_curve_span_controls. */
void kwi_surface_span_origin(const kw_surface *surface, const size_t spans[2], double origin[3]);
void kwi_surface_span_net(const kw_surface *surface, const size_t spans[2], const double origin[3],
                          double *net);

/* The spans' colours and texture coordinates, as (w rgba, w s, w t, w, 0). What the surface lacks
 * is 1 or 0. */
void kwi_surface_span_attributes(const kw_surface *surface, const size_t spans[2], double *net);

/* De Boor both ways. Leaves the value in the first of the net's, and overwrites the rest. */
void kwi_surface_de_boor(const kw_surface *surface, const size_t spans[2], const double at[2],
                         double *net, size_t dimension);

/* On one pair of spans, which gives the limit from inside at their ends. `normal` may be NULL. */
void kwi_surface_span_point(const kw_surface *surface, const size_t spans[2], const double at[2],
                            double point[3], double normal[3]);

/* Passes `status` on, and names the direction in the message of a failure. */
kw_status kwi_name_direction(kw_status status, int direction, kw_error *error);
kw_status kwi_check_direction(kw_direction direction, kw_error *error);

/* Copies a surface into a struct that the caller owns, and later releases. */
kw_status kwi_surface_copy_into(const kw_surface *surface, kw_surface *copy, kw_error *error);
void kwi_surface_release(kw_surface *surface);

/* Refuses a denominator that reaches zero in the domain, and sets `control.negated`. */
kw_status kwi_surface_check_denominator(kw_surface *surface, kw_error *error);

/* These hold copies of the curves. After a failure the list is as it was. */
kw_status kwi_curves_append(kwi_curves *list, const kw_curve *curve, kw_error *error);
void kwi_curves_truncate(kwi_curves *list, size_t count);

/* Drops the stored edges and the labels, once the surface has changed so that they are untrue. */
void kwi_surface_forget_edges(kw_surface *surface);

/* Whether one of the loops, alone, goes round a place an odd number of times. */
bool kwi_loop_encloses(const kw_surface *surface, size_t loop, const double at[2]);

/* A rectangle of the parameters. */
typedef struct kwi_region {
    double sides[2][2]; /* the start and the end of u, and then of v */
} kwi_region;

static inline kwi_region kwi_surface_domain(const kw_surface *surface) {
    kwi_region domain;
    kw_surface_domain(surface, KW_U, domain.sides[0]);
    kw_surface_domain(surface, KW_V, domain.sides[1]);
    return domain;
}

/* Shrinks the range to the rectangle that holds the loops, which may leave it empty. */
void kwi_narrow_to_loops(const kw_surface *surface, kwi_region *range);

/* Whether the control points lie in one plane, so nearly that no view can tell. */
bool kwi_surface_is_flat(const kw_surface *surface);

void kwi_extent_add_surface(kwi_extent *extent, const kw_surface *surface, kwi_region range);

#endif
