/* An outline: a fill's loops as straight edges on the image. What lies out of view is pressed onto
 * the sides of the frustum, which leaves every winding number inside it as it was. */
#ifndef KNOTWORK_REFERENCE_OUTLINE_H
#define KNOTWORK_REFERENCE_OUTLINE_H

#include "cpu/reference/marks.h"

typedef struct kwi_outline_edge {
    double ends[2][2]; /* pixels from the image's centre */
    double tolerance; /* how far from it the edge of a correct drawing may lie; 0 if none is held */
} kwi_outline_edge;
typedef KWI_ARRAY(kwi_outline_edge) kwi_outline;

/* Appends the edges. False if memory runs out. */
bool kwi_outline_make(kwi_outline *outline, const kwi_canvas *canvas, const kwi_fill_item *item,
                      const kwi_frustum *frustum);

/* hatches.c: adds the lines of one family inside the outline, in the style in hand. */
void kwi_marks_add_hatch(kwi_marks *marks, const kwi_outline *outline, const kw_hatch *hatch,
                         kw_fill_rule rule);

#endif
