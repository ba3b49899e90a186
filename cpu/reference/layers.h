/* The translucent surfaces at each sample of a block of rows: a list from near to far, which is
 * blended once the opaque surfaces are known.
 *
 * For a picture each fragment has one depth and one colour. For the bounds on a correct drawing it
 * has ranges of both, and may not be there at all. */
#ifndef KNOTWORK_REFERENCE_LAYERS_H
#define KNOTWORK_REFERENCE_LAYERS_H

#include "cpu/reference/canvas.h"
#include "cpu/reference/shading.h"

typedef struct kwi_layer_fragment {
    double depths[2];      /* the least and the most */
    kwi_color_range color; /* not premultiplied */
    float gap;             /* so far behind another surface, it is still at that one's depth */
    uint32_t surface;
    uint32_t next; /* plus one, or 0 */
    bool is_sure;
} kwi_layer_fragment;

/* Starts zeroed but for the canvas and the area. */
typedef struct kwi_layers {
    const kwi_canvas *canvas;
    kwi_area area;
    uint32_t *firsts; /* for each sample, as a fragment's `next`; NULL until there is a fragment */
    KWI_ARRAY(kwi_layer_fragment) fragments;
    bool out_of_memory;
} kwi_layers;

/* For a surface whose depth changes by `slope` over a pixel. */
static inline float kwi_layer_gap(const kwi_canvas *canvas, double depth, double slope) {
    return (float)(KWI_LAYER_GAP * (kwi_depth_of_pixel(canvas->frame, depth) + slope) +
                   2e-6 * fabs(depth - canvas->front));
}

/* In a picture, a fragment is left out if there is one at its depth already, or one of its own
 * surface within `overlap` of that: the reference's facets overlap a little. */
void kwi_layers_add(kwi_layers *layers, int x, int y, int sample, kwi_layer_fragment fragment,
                    double overlap);

bool kwi_layers_reach(const kwi_layers *layers, int x, int y);

/* Blends them over the premultiplied colours of a pixel's samples, and notes them in the canvas's
 * veil. */
void kwi_layers_blend(const kwi_layers *layers, int x, int y, kwi_color_range colors[KWI_SAMPLES]);

/* Frees them. False if memory ran out. */
bool kwi_layers_finish(kwi_layers *layers);

#endif
