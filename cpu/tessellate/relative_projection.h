/* A camera-relative projection: the form in which float shaders can apply a projection without
 * losing the camera's digits.
 *
 * A record holds an anchor A and homogeneous offsets (d, w) from it. The shaders compute
 *     linear * d + (linear * ((A - center_high) - center_low) + base) * w.
 * The centre is a point in view or on the line of sight, so every term is small for what is drawn.
 */
#ifndef KNOTWORK_TESSELLATE_RELATIVE_PROJECTION_H
#define KNOTWORK_TESSELLATE_RELATIVE_PROJECTION_H

#include "cpu/scene/projection.h"
#include "cpu/tessellate/error_budget.h"
#include "cpu/tessellate/record_store.h"

typedef struct kwi_relative_projection {
    kwi_projection world;  /* from the part's own coordinates */
    kwi_projection stored; /* the same, from its record space */
    double center[3];      /* in record space; exactly center_high + center_low */
    float center_high[3], center_low[3];
    double base[4];       /* where the centre lands */
    double magnification; /* the most that a unit step in record space changes (X, Y) by */
    /* The same for a step of that length in the scene, whichever way it points; and for W. With
     * these a bound holds in depth too, however the part is stretched. */
    double spatial_magnification, w_magnification;
} kwi_relative_projection;

/* The same projection with W and the depth in a float's range, for a scene of about this size. */
kwi_projection kwi_projection_for_floats(const kwi_projection *projection, double size);

/* Makes the depth (depth - origin) * scale. */
void kwi_projection_move_depth(kwi_projection *projection, double origin, double scale);

/* The result is good for culling. For drawing it needs a centre. */
void kwi_relative_make(const kwi_projection *projection, const kwi_affine *map,
                       const kwi_record_space *space, kwi_relative_projection *relative);

/* These set the centre: to a point of record space, or to the nearest on the line of sight. */
void kwi_relative_center(kwi_relative_projection *relative, const double point[3]);
void kwi_relative_focus(kwi_relative_projection *relative, const double focus[3]);

/* Measures depth from `origin`. Not for perspective. */
void kwi_relative_move_depth(kwi_relative_projection *relative, double origin);

/* The size of the terms that the shaders add up for one row, anywhere in the box. */
static inline double kwi_relative_term_size(const kwi_relative_projection *relative, int row,
                                            const double low[3], const double high[3]) {
    double size = fabs(relative->base[row]);
    for (int c = 0; c < 3; c++) {
        size += fabs(relative->stored.rows[row][c]) *
                kwi_max(high[c] - relative->center[c], relative->center[c] - low[c]);
    }
    return size;
}

/* The image and a margin, in record space. */
static inline kwi_frustum kwi_relative_frustum(const kwi_relative_projection *relative,
                                               double margin) {
    return kwi_projection_world_frustum(&relative->stored, margin);
}

/* Whether a ball, given as its centre and radius, may meet a frustum whose normals are unit
 * vectors. */
static inline bool kwi_frustum_meets_ball(const kwi_frustum *frustum, const kwi_texel *ball) {
    const double center[4] = {ball->v[0], ball->v[1], ball->v[2], 1};
    for (int i = 0; i < KWI_PLANE_COUNT; i++) {
        if (kwi_dot4(frustum->planes[i], center) < -ball->v[3]) {
            return false;
        }
    }
    return true;
}

#endif
