/* A capture: the chords and triangles that a renderer made for one tile, each with the parameters
 * on the original knots that its vertices stand for. Validation holds them to de Boor. */
#ifndef KNOTWORK_TESSELLATE_CAPTURE_H
#define KNOTWORK_TESSELLATE_CAPTURE_H

#include "cpu/base/array.h"
#include "cpu/scene/edges.h"

#include <knotwork/scene.h>

typedef struct kwi_captured_chord {
    uint32_t curve, span;
    double u[2];
    float ends[2][2]; /* pixels from the middle of the tile */
    uint32_t member;  /* of an outline, whose `curve` numbers the fill: the curve among its own */
} kwi_captured_chord;

typedef struct kwi_captured_corner {
    double at[2];   /* u and v */
    float pixel[2]; /* from the middle of the tile */
    /* The clip-space w, which includes the rational weight, up to a factor for each triangle. The
     * parameters sum(b[i] at[i]) are drawn at the pixel sum(b[i] w[i] pixel[i]) / sum(b[i] w[i]).
     */
    float w;
} kwi_captured_corner;

typedef struct kwi_captured_triangle {
    uint32_t surface, spans[2];
    kwi_captured_corner corners[3];
    bool culled; /* it is not drawn, as the back of a closed shell */
} kwi_captured_triangle;

typedef KWI_ARRAY(kwi_captured_chord) kwi_captured_chords;
typedef KWI_ARRAY(kwi_captured_triangle) kwi_captured_triangles;

/* Starts zeroed. */
typedef struct kwi_capture {
    kwi_captured_chords chords;       /* in the order of curve, span and parameter */
    kwi_captured_chords outlines;     /* likewise, of fills that have no hatches */
    kwi_captured_triangles triangles; /* in the order of surface and spans */
    /* The cubics that it draws for outlines and cuts, in the scene and with placed numbers. */
    kwi_contour_cubics contours;
    KWI_ARRAY(const kwi_captured_corner *) corners; /* room to sort their corners */
} kwi_capture;

struct kwi_instance;
struct kwi_planned_patch;
struct kwi_segment;
struct kwi_tessellation;

/* The chord between two of a segment's `steps`, without its pixels. Here and for a triangle, the
 * placements have been numbered. */
kwi_captured_chord kwi_chord_of_segment(const struct kwi_instance *instance,
                                        const struct kwi_segment *segment, int from, int to,
                                        int steps);

/* A vertex of a planned patch's grid of cells. */
typedef struct kwi_grid_vertex {
    int steps[2]; /* along u and v */
    float pixel[2], w;
} kwi_grid_vertex;

/* The corners are in the order in which they are drawn. */
kwi_captured_triangle kwi_triangle_of_patch(const struct kwi_instance *instance,
                                            const struct kwi_planned_patch *patch,
                                            const kwi_frame *frame,
                                            const kwi_grid_vertex corners[3]);

void kwi_sort_chords(kwi_captured_chords *chords);

/* Puts the chords and the triangles in order, takes the contours from the tessellation that they
 * were planned for, and makes room for the corners. False if memory runs out. */
bool kwi_capture_finish(kwi_capture *capture, const struct kwi_tessellation *tessellation);

/* Reports each vertex once, in the whole image's pixels. */
void kwi_capture_report(kwi_capture *capture, const kwi_tile *tile,
                        void (*on_vertex)(void *user, const kw_place *vertex), void *user);
void kwi_capture_free(kwi_capture *capture);

/* From pixels about the middle of a tile to pixels from the whole image's top left corner. */
static inline kw_place kwi_place_in_tile(const kwi_tile *tile, kw_place place) {
    place.x += tile->x + tile->frame.projection.width / 2.0;
    place.y += tile->y + tile->frame.projection.height / 2.0;
    return place;
}

#endif
