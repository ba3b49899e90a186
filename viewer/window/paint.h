/* Rounded rectangles and text, blended into the bound framebuffer. */
#ifndef KNOTWORK_VIEWER_WINDOW_PAINT_H
#define KNOTWORK_VIEWER_WINDOW_PAINT_H

#include "viewer/window/font.h"

/* In pixels from the top left corner. */
typedef struct box {
    float x, y, width, height;
} box;

/* Starts zeroed. Its GL objects end with the context. */
typedef struct painter {
    unsigned program;
    unsigned layout, boxes; /* the vertex array, and its buffer of one box for each instance */
    unsigned text_texture;  /* the latest line of text */
} painter;

kw_status painter_open(painter *paint, kw_error *error);

/* Sets the GL state for the calls below, on a viewport of this size. */
void paint_begin(const painter *paint, int width, int height);

void paint_boxes(const painter *paint, const box *boxes, size_t count, float radius,
                 kw_color color);
void paint_box(const painter *paint, int x, int y, int width, int height, int radius,
               kw_color color);

/* One line, with its top left corner at (x, y). Returns its width. */
int paint_text(const painter *paint, font *typeface, const char *text, size_t length, int x, int y,
               kw_color color);

#endif
