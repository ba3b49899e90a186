/* Blending into opaque pixels of the order KW_PIXELS_BGRA, with no OpenGL. */
#ifndef KNOTWORK_VIEWER_WINDOW_PAINT_CPU_H
#define KNOTWORK_VIEWER_WINDOW_PAINT_CPU_H

#include "viewer/panels/mesh.h"

#include <knotwork/raster.h>

/* The buffer's stride must be set. */
void cpu_paint(const kw_pixel_buffer *buffer, const panel_mesh *mesh);
void cpu_paint_image(const kw_pixel_buffer *buffer, const kw_image *image); /* of the same size */

#endif
