/* A page's edges, and its size on paper. */
#ifndef KNOTWORK_IO_PAGE_SIZE_H
#define KNOTWORK_IO_PAGE_SIZE_H

#include "io/page/page.h"

/* Makes the page the camera's image, or the paper of a sheet that the camera frames; or with `crop`
 * the marks and a margin. Coordinates, which were from the image's centre, are then from the
 * corner. */
void kwi_page_set_edges(kwi_page *page, const kw_scene *scene, const kw_camera *camera, bool crop);

/* Warns if the scene has a true size and the page does not. */
void kwi_page_set_scale(kwi_page *page, const kwi_writer *writer, const kw_camera *camera);

#endif
