/* A canvas: one tile of the reference image, on which surfaces are drawn and then strokes.
 *
 * With a tolerance, each pixel also carries an allowance: how far its colour may be from the
 * reference's in any drawing whose curves are within that tolerance of the true ones. */
#ifndef KNOTWORK_REFERENCE_CANVAS_H
#define KNOTWORK_REFERENCE_CANVAS_H

#include "cpu/reference/flat_faces.h"
#include "cpu/reference/visible_scene.h"
#include "cpu/scene/sections.h"

/* Where a correct drawing has a choice, as in a short gap between dashes, the reference has three
 * sets of chords: those that it draws, those that any drawing must have, and those that it may. */
typedef enum kwi_chord_role {
    KWI_CHORD_EXACT, /* all three */
    KWI_CHORD_DRAWN,
    KWI_CHORD_SURE,
    KWI_CHORD_POSSIBLE
} kwi_chord_role;

/* A straight piece of a curve. */
typedef struct kwi_chord {
    double ends[2][2]; /* pixels from the tile's top left corner */
    double u[2], w[2]; /* the parameter and the homogeneous W at each end */
    double depths[2];
    const kwi_curve_item *item;
    double slack;         /* in pixels, added to the canvas's tolerance */
    double depth_slope;   /* for a dot, which has none of its own: its curve's, in a pixel */
    unsigned own_section; /* a bit for one that is not to cut it */
    kwi_chord_role role;
    uint32_t span;
    uint32_t stroke; /* the run of curves that is blended as one, counted from 1 */
    int top, bottom; /* the rows that its stroke can cover */
} kwi_chord;

/* How a fill is painted. */
typedef struct kwi_fill_paint {
    uint32_t stroke;
    kw_color color;
    bool is_mask;
    double strength;  /* multiplies its coverage */
    double depths[3]; /* its depth is their product with (x, y, 1), from the tile's corner */
} kwi_fill_paint;

/* Pixels of one row that a fill covers alike, with the bounds of a correct drawing. */
typedef struct kwi_fill_run {
    uint32_t paint;
    int row, first, end;
    float coverage, least, most;
} kwi_fill_run;

/* A stroke is blended into a pixel once, so its coverage waits here until a later stroke arrives.
 */
typedef struct kwi_pixel_state {
    uint32_t stroke; /* 0 if none waits */
    float rank;      /* of the chord that gave `coverage` and `color`; the highest wins */
    float coverage;
    float least, most;  /* the coverage, were the curve `tolerance` further or nearer */
    float color_spread; /* how far the colour could then be off, from 0 to 255 */
    float allowance;    /* the same for the pixel as blended so far */
    bool contested;     /* a half hidden part of a stroke of many colours may win or lose */
    bool is_mask;       /* the colour is to replace what is under it, alpha and all */
    kw_color color;     /* of the stroke that waits */
    kw_color blended;   /* all that came before it, premultiplied */
} kwi_pixel_state;

/* Bounds on the depth of the nearest surface at each sample. Infinite where there is none. */
typedef struct kwi_pixel_depths {
    double near[KWI_SAMPLES], far[KWI_SAMPLES];
} kwi_pixel_depths;

typedef struct kwi_canvas {
    const kw_scene *scene; /* with no objects */
    const kwi_frame *frame;
    bool seals;       /* a correct drawing may close the cracks between faces */
    double tolerance; /* how far a correct drawing may be from the reference, in pixels; or 0 */
    kwi_pixel_state *pixels;
    kwi_pixel_depths *depths; /* NULL if the scene has no surfaces */
    kwi_pixel_faces *faces;   /* likewise */
    double front;             /* the depth that a float's is measured from */
    const kwi_visible_scene *visible;
    kwi_sections sections; /* for the tile's homogeneous pixels */
    /* If the scene has translucent surfaces: a canvas whose depths are those of the nearest of
     * them. It has bounds on their opacity together, for each pixel. */
    const struct kwi_canvas *veil;
    float (*opacities)[2];
} kwi_canvas;

static inline float *kwi_veil_opacities(const kwi_canvas *veil, int x, int y) {
    return veil->opacities[(size_t)y * (size_t)veil->frame->projection.width + (size_t)x];
}

/* A sample as homogeneous pixels. `within` is its place in its pixel. */
static inline void kwi_sample_place(const kwi_canvas *canvas, const double within[2], int x, int y,
                                    double depth, double place[4]) {
    place[0] = x + within[0] - canvas->frame->projection.width / 2.0;
    place[1] = y + within[1] - canvas->frame->projection.height / 2.0;
    place[2] = depth;
    place[3] = 1;
}

/* Whether the sections keep such a place. With a tolerance it may be so many pixels off, and so far
 * in depth. The section numbered `ignored`, if any is, does not count. */
kwi_visibility kwi_canvas_keeps(const kwi_canvas *canvas, const double place[4], double pixels,
                                double depth, int ignored);

static inline kwi_pixel_depths *kwi_canvas_depths(const kwi_canvas *canvas, int x, int y) {
    return canvas->depths + (size_t)y * (size_t)canvas->frame->projection.width + (size_t)x;
}

static inline kwi_pixel_faces *kwi_canvas_faces(const kwi_canvas *canvas, int x, int y) {
    return canvas->faces + (size_t)y * (size_t)canvas->frame->projection.width + (size_t)x;
}

/* How far rounding to floats can move a depth: 1e-6 is 16 roundings of 2^-24. A bound on another
 * renderer is four times as wide, and adds the depth of the 0.05 px that a vertex and the
 * rasteriser's subpixel grid can move a triangle by. */
static inline double kwi_depth_rounding(const kwi_canvas *canvas, double depth) {
    const double floats = 1e-6 * fabs(depth - canvas->front);
    return canvas->tolerance > 0 ? 4 * floats + 0.05 * kwi_depth_of_pixel(canvas->frame, depth)
                                 : floats;
}

/* Draws the chord's stroke in the rows from `top` to before `bottom`. */
void kwi_canvas_draw_chord(const kwi_canvas *canvas, const kwi_chord *chord, int top, int bottom);

/* Fills of one stroke add their coverages. */
void kwi_canvas_draw_run(const kwi_canvas *canvas, const kwi_fill_paint *paint,
                         const kwi_fill_run *run);

/* The roles that are needed are those from KWI_CHORD_DRAWN to this. */
static inline kwi_chord_role kwi_last_role(const kwi_canvas *canvas) {
    return canvas->tolerance > 0 ? KWI_CHORD_POSSIBLE : KWI_CHORD_DRAWN;
}

/* Blends the stroke that waits. */
void kwi_pixel_flush(kwi_pixel_state *pixel);

#endif
