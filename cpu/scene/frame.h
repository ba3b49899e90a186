/* A view and its drawing options, checked and with the defaults filled in. */
#ifndef KNOTWORK_SCENE_FRAME_H
#define KNOTWORK_SCENE_FRAME_H

#include "cpu/scene/projection.h"

/* What GL leaves to the driver about how triangles become samples. */
typedef struct kwi_sample_grid {
    double places[4][2]; /* from the pixel's top left corner */
    int subpixel_bits;   /* that a vertex keeps when it is snapped */
} kwi_sample_grid;

/* The standard pattern, from the Vulkan specification's "Multisampling", and Direct3D's 8 bits. */
extern const kwi_sample_grid kwi_standard_sample_grid;

typedef struct kwi_frame {
    kwi_sample_grid sample_grid; /* validation sets that of the renderer under test */
    kwi_projection projection;
    double curve_tolerance, surface_tolerance, pixel_ratio;
    kw_color background;
    kw_color stroke_color; /* of curves with no colour */
    int threads;
    bool mesh, depth_test, cut_edges;
    kw_outlines outlines;
    double edge_width; /* of those two, before the pixel ratio */
    /* Take a normal to the eye's axes: right, up and toward the eye. It then needs normalising. */
    double normal_rows[3][3];
    double focal_length; /* in pixels; 0 without perspective */
} kwi_frame;

/* Black, or white on a dark background. */
kw_color kwi_default_stroke_color(kw_color background);

kw_status kwi_frame_read(const kw_view *view, const kw_draw_options *options, kwi_frame *frame,
                         kw_error *error);

/* 1 if a triangle whose corners turn from x toward y in the image has its normal toward the eye,
 * and else -1. It is -1 unless the view mirrors, since y runs down. */
static inline double kwi_front_sign(const kwi_frame *frame) {
    double toward[3];
    kwi_cross3(frame->normal_rows[0], frame->normal_rows[1], toward);
    return kwi_dot3(toward, frame->normal_rows[2]) > 0 ? -1 : 1;
}

/* How much the depth grows over the length of a pixel, at that depth. */
static inline double kwi_depth_of_pixel(const kwi_frame *frame, double depth) {
    return frame->focal_length > 0 ? fabs(depth) / frame->focal_length : 1;
}

/* How many pixels apart in depth two samples of one surface in one pixel are taken to be. */
static inline double kwi_depth_bias(const kwi_frame *frame) {
    return 1.5 + 2 * frame->surface_tolerance;
}

/* Among surfaces, a curve's chords stay within so many pixels of it in depth too, or one that is
 * seen edge-on would sink into its face. A segment takes at most KWI_MOST_DEPTH_STEPS for that. */
static inline double kwi_curve_depth_tolerance(const kwi_frame *frame) {
    return kwi_max(frame->curve_tolerance, 0.7 * frame->surface_tolerance);
}
#define KWI_MOST_DEPTH_STEPS 32

/* How many pixels behind a surface a curve that lies on it may be drawn. Chords and facets both lie
 * on the hollow side, so their errors do not add up. The rest is how far the walls of a groove rise
 * between the curve and the nearest sample. */
static inline double kwi_stroke_bias(const kwi_frame *frame) {
    return kwi_max(frame->surface_tolerance, frame->curve_tolerance) + 0.2;
}

/* The same for a flat face that covers a whole pixel. Its triangles have no error, and chords that
 * lie in its plane stay there, so only rounding is left. The bias is in pixels, along the line of
 * sight and across it, and grows by as much with each pixel from the curve. */
#define KWI_FLAT_BIAS 0.04

/* Translucent surfaces are one layer where they are no further apart than so many pixels, along the
 * line of sight and across it. That is several times what floats move them by. */
#define KWI_LAYER_GAP 0.015

/* Whether the GPU seals the cracks between faces (shaders/resolve.frag). That can move an edge by a
 * third of a pixel, so it needs the tolerance for it. */
static inline bool kwi_frame_seals(const kwi_frame *frame, size_t surface_count) {
    return surface_count > 1 && frame->surface_tolerance >= 0.5;
}

/* How far from its curve a stroke inks. Under 1 px it keeps that width, and fades. */
static inline double kwi_stroke_radius(double width) {
    return kwi_max(width, 1) / 2 + 0.5;
}

/* An image is drawn in square tiles, row by row. */
typedef struct kwi_tile {
    int x, y;
    kwi_frame frame;
} kwi_tile;

/* False when there is no tile of that number. */
bool kwi_frame_tile(const kwi_frame *whole, int side, int number, kwi_tile *tile);

#endif
