/* The reference image, as validation needs it. */
#ifndef KNOTWORK_REFERENCE_RENDER_H
#define KNOTWORK_REFERENCE_RENDER_H

#include "cpu/reference/facet.h"
#include "cpu/reference/visible_scene.h"

/* Draws premultiplied colours into an image of the frame's size. `allowance`, if not NULL, gets a
 * byte a pixel: how far off a drawing may be there whose curves are within `tolerance` pixels, and
 * whose surfaces are `facets`. With those NULL, the reference makes its own. */
kw_status kwi_reference_draw(const kwi_visible_scene *visible, const kwi_frame *frame,
                             double tolerance, const kwi_facets *facets, kw_image *image,
                             uint8_t *allowance, kw_error *error);

#endif
