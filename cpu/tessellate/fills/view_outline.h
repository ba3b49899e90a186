/* A view outline: a fill's loops, cut in double for one view. Near the image they are pieces that
 * floats can draw. The rest is replaced by lines and pressed onto a guard band around the image,
 * which leaves the winding number of every pixel as it was. The view's depth range and the scene's
 * sections cut it likewise. */
#ifndef KNOTWORK_TESSELLATE_FILLS_VIEW_OUTLINE_H
#define KNOTWORK_TESSELLATE_FILLS_VIEW_OUTLINE_H

#include "cpu/scene/sections.h"
#include "cpu/tessellate/fills/table.h"

typedef struct kwi_outline_view {
    kwi_projection projection;    /* from the fill's origin, in its part's units */
    const kwi_sections *sections; /* for homogeneous pixels */
    double margin;                /* the pixels around the image that count as well */
    double budget;                /* the chords' share of the tolerance */
    double smallest_gap;          /* in pixels: no shorter line is made */
} kwi_outline_view;

/* A corner of a loop, and the piece or the line that leads to it. */
typedef struct kwi_outline_corner {
    double point[4];
    kwi_outline_segment source;
    uint32_t net; /* the piece's place among the nets */
    int degree;   /* 0 for a line */
} kwi_outline_corner;
typedef KWI_ARRAY(kwi_outline_corner) kwi_outline_corners;

/* Working memory. Starts zeroed. */
typedef struct kwi_view_outline {
    kwi_outline_corners corners, spare;
    KWI_ARRAY(double) nets;
} kwi_view_outline;

/* Gets each piece and line, in homogeneous pixels with positive weights, and after each loop a
 * degree of 0. False stops the cutting. */
typedef bool kwi_outline_piece_fn(void *user, kwi_outline_segment source, int degree,
                                  const double *points);

/* False if it was stopped, or memory runs out. */
bool kwi_view_outline_cut(kwi_view_outline *memory, const kwi_outline *outline,
                          const kwi_outline_view *view, kwi_outline_piece_fn *keep, void *user);

void kwi_view_outline_free(kwi_view_outline *memory);

#endif
