/* From all that a scene draws, in order, to the marks of a page. */
#ifndef KNOTWORK_IO_PAGE_MARKS_H
#define KNOTWORK_IO_PAGE_MARKS_H

#include "io/page/trace.h"

/* How many things are not on the page as they are in the picture. */
typedef struct kwi_page_losses {
    size_t curves_left_out, fills_left_out; /* since they are not in view */
    size_t mean_colors;                     /* curves whose points' colours are replaced by it */
    size_t painted_masks;                   /* there is no opaque background for them to show */
} kwi_page_losses;

/* `tracer` is that of the scene itself. A picture has highlights, and colours that change along a
 * curve; otherwise each curve is one mark at most. */
kw_status kwi_page_add_marks(kwi_page *page, const kw_scene *scene, const kwi_tracer *tracer,
                             const kwi_frame *frame, bool is_picture, kwi_page_losses *losses);

#endif
