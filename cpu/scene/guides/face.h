/* The guides that lie on a surface: its edges and isolines, cut to its trim loops and range. */
#ifndef KNOTWORK_SCENE_GUIDES_FACE_H
#define KNOTWORK_SCENE_GUIDES_FACE_H

#include "cpu/scene/scene.h"

/* A Bezier segment of a trim loop, or the line across a gap in it, as (wu, wv, 0, w). */
typedef struct kwi_trim_piece {
    int degree;
    double points[4 * KWI_MAX_ORDER];
} kwi_trim_piece;

typedef KWI_ARRAY(double) kwi_cuts;

typedef struct kwi_face {
    const kw_surface *surface;
    kwi_region range;
    KWI_ARRAY(kwi_trim_piece) outline;
    double size;           /* of the surface in space */
    double merge_distance; /* points nearer than this are one */
    kwi_cuts cuts;         /* scratch */
    kw_scene *target;
    kw_curve_style style;
    kw_error *error;
} kwi_face;

/* How near a loop may be to a border, in one parameter, and still count as that border. */
static inline double kwi_face_margin(const kwi_face *face, int direction) {
    return 1e-8 * (face->range.sides[direction][1] - face->range.sides[direction][0]);
}

/* Fills the outline. */
kw_status kwi_face_trace(kwi_face *face);

/* Adds to the cuts the piece's parameters, from 0 to 1, at which it crosses a value of u or v. */
kw_status kwi_face_cut_piece(kwi_face *face, const kwi_trim_piece *piece, int direction,
                             double value);
void kwi_cuts_sort(kwi_cuts *cuts);

void kwi_trim_piece_point(const kwi_trim_piece *piece, double t, double at[2]);

/* Adds a curve in the face's style if `status` is KW_OK, and destroys it either way. */
static inline kw_status kwi_face_take(kw_status status, const kwi_face *face, kw_curve *curve) {
    if (status == KW_OK) {
        status = kw_scene_add_curve(face->target, curve, &face->style, face->error);
    }
    kw_curve_destroy(curve);
    return status;
}

kw_status kwi_face_add_isolines(kwi_face *face);
kw_status kwi_face_add_borders(kwi_face *face);
kw_status kwi_face_add_loops(kwi_face *face);

/* Adds the edges and isolines that `guides` asks for. */
kw_status kwi_add_face_guides(kw_scene *target, const kwi_surface_item *item, unsigned guides,
                              kw_error *error);

#endif
