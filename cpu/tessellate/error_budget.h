/* How a tolerance in pixels is shared between rounding to floats and the chords or triangles, and
 * what a renderer can draw at once. docs/accuracy.md has the argument. */
#ifndef KNOTWORK_TESSELLATE_ERROR_BUDGET_H
#define KNOTWORK_TESSELLATE_ERROR_BUDGET_H

#include "cpu/base/vector.h"

#define KWI_FLOAT_ROUNDING 0x1p-24 /* the unit roundoff of binary32 */

/* Half of the 0.02 px that a vertex is promised, which leaves the rest to rounding in double. */
static inline double kwi_rounding_budget(double tolerance) {
    return kwi_min(0.01, tolerance / 4);
}

static inline double kwi_chord_budget(double tolerance) {
    return tolerance - kwi_rounding_budget(tolerance);
}

/* How far floats can move a vertex, in pixels: a dozen roundings of terms of `term_size` pixels to
 * project it, and two a degree of the segment's own size to evaluate it. The second is the bound
 * for sums of Bernstein terms, which are all positive (Farouki and Rajan, 1987). */
static inline double kwi_rounding_error(double term_size, double radius, int degree) {
    return KWI_FLOAT_ROUNDING * (12 * term_size + 2 * degree * radius);
}

/* The most control points that the shaders of one draw read, unless it is a single patch: those of
 * two million bicubic vertices. That stays far from the two seconds of a GPU's watchdog. */
enum {
    KWI_WORK_A_DRAW = 1 << 25
};

typedef struct kwi_plan_limits {
    double steps;        /* of one curve segment */
    double level;        /* the tessellation level of a surface patch, each way */
    size_t vertices;     /* of one draw */
    bool culls_segments; /* the renderer drops one that is out of view for less than the plan can */
    bool keeps_culled;   /* for a capture: edges and patches that face away are planned too */
} kwi_plan_limits;

#endif
