/* Blends the panels' triangles into the bound framebuffer. */
#ifndef KNOTWORK_VIEWER_WINDOW_PAINT_GL_H
#define KNOTWORK_VIEWER_WINDOW_PAINT_GL_H

#include "viewer/panels/mesh.h"

/* Starts zeroed. Its GL objects end with the context. */
typedef struct gl_painter {
    unsigned program, layout, vertices, indexes, atlas;
    uint64_t atlas_revision; /* of what that holds */
} gl_painter;

kw_status gl_painter_open(gl_painter *painter, kw_error *error);
void gl_paint(gl_painter *painter, const panel_mesh *mesh, int width, int height);

#endif
