/* A picture with surfaces. Shading cannot be paths, so the surfaces are an image, and over it lie
 * the curves without the parts that they hide. Where that would not give the same picture, or would
 * take too long, all of the picture is the image. */
#ifndef KNOTWORK_IO_PAGE_SURFACES_H
#define KNOTWORK_IO_PAGE_SURFACES_H

#include "io/page/marks.h"

bool kwi_shows_surfaces(const kw_scene *scene);

/* The page has the marks of the scene with nothing hidden. They are replaced, with a warning. */
kw_status kwi_page_add_surfaces(kwi_page *page, const kwi_writer *writer, const kwi_tracer *tracer,
                                const kwi_frame *frame, kwi_page_losses *losses);

#endif
