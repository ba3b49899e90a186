/* The panels as triangles, which is how Dear ImGui hands them over and all that a painter needs. */
#ifndef KNOTWORK_VIEWER_PANELS_MESH_H
#define KNOTWORK_VIEWER_PANELS_MESH_H

#include "viewer/editor/editor.h"

typedef struct panel_vertex {
    float x, y; /* in pixels from the window's top left corner */
    float u, v; /* in the atlas, from 0 to 1 */
    kw_color color;
} panel_vertex;

/* Triangles to blend in order. Letters are upright rectangles, a texel to a pixel. Any other
 * triangle reads one solid texel, and its corners differ only in alpha. */
typedef struct panel_batch {
    const panel_vertex *vertices;
    size_t vertex_count;
    const uint16_t *indexes;
    size_t index_count;
    editor_rect clip; /* inside the window, and not empty */
} panel_batch;

typedef struct panel_mesh {
    const panel_batch *batches;
    size_t batch_count;
    const uint8_t *atlas; /* the coverage of the font's letters */
    int atlas_width, atlas_height;
    uint64_t atlas_revision; /* never 0 */
} panel_mesh;

#endif
