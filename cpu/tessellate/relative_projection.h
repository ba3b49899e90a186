/* A projection in the form that float shaders can apply without losing the camera's digits.
 *
 * A record holds an anchor A and homogeneous offsets (d, w) from it. The shaders compute
 *     linear * d + (linear * ((A - center_high) - center_low) + base) * w.
 * The centre is a point on the line of sight, so every term is small for what is in view. */
#ifndef KNOTWORK_TESSELLATE_RELATIVE_PROJECTION_H
#define KNOTWORK_TESSELLATE_RELATIVE_PROJECTION_H

#include "cpu/tessellate/record_store.h"
#include "cpu/scene/projection.h"

#define KWI_FLOAT_ROUNDING 0x1p-24

/* The tolerance is shared between float rounding and the chords. Both are in pixels. */
static inline double kwi_rounding_budget(double tolerance) {
    return kwi_min(0.01, tolerance / 4);
}

static inline double kwi_chord_budget(double tolerance) {
    return tolerance - kwi_rounding_budget(tolerance);
}

/* How far floats can move a vertex, in pixels: a dozen roundings of terms of `term_size` pixels to
 * project it, and two a degree of the segment's own size to evaluate it. */
static inline double kwi_rounding_error(double term_size, double radius, int degree) {
    return KWI_FLOAT_ROUNDING * (12 * term_size + 2 * degree * radius);
}

typedef struct kwi_plan_limits {
    double steps;    /* of one curve segment */
    double level;    /* of a surface patch, each way */
    size_t vertices; /* of one draw */
} kwi_plan_limits;

typedef struct kwi_relative_projection {
    kwi_projection world;  /* with W and the depth brought into a float's range */
    kwi_projection stored; /* the same, from the records' coordinates */
    double center[3];      /* in those; exactly center_high + center_low */
    float center_high[3], center_low[3];
    double base[4];       /* where the centre lands */
    double magnification; /* the most that a unit step changes (X, Y) by */
} kwi_relative_projection;

/* A lens that is good for culling, and not yet for drawing. */
kwi_relative_projection kwi_relative_make(const kwi_projection *projection, const kwi_record_space *space);

/* Chooses the centre. `focus` is a visible point, in the records' coordinates. */
void kwi_relative_focus(kwi_relative_projection *relative, const double focus[3]);

/* Measures depth from `origin`. Not for perspective. */
void kwi_relative_move_depth(kwi_relative_projection *relative, double origin);

/* The size of the terms that the shaders add up for one row, anywhere in the box. */
static inline double kwi_relative_term_size(const kwi_relative_projection *relative, int row, const double low[3],
                                        const double high[3]) {
    double size = fabs(relative->base[row]);
    for (int c = 0; c < 3; c++) {
        size += fabs(relative->stored.rows[row][c]) *
                kwi_max(high[c] - relative->center[c], relative->center[c] - low[c]);
    }
    return size;
}

/* A frustum's planes in the records' coordinates, with unit normals. */
static inline kwi_frustum kwi_relative_frustum(const kwi_relative_projection *relative, double margin) {
    return kwi_projection_world_frustum(&relative->stored, margin);
}

/* Whether a ball, given as its centre and radius, may be in sight. */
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
