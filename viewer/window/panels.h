/* The text over the viewport: labels, the status line, the banner and the help. */
#ifndef KNOTWORK_VIEWER_WINDOW_PANELS_H
#define KNOTWORK_VIEWER_WINDOW_PANELS_H

#include "viewer/window/compositor.h"

#include <math.h>

/* The size of text at a pixel ratio of 1. */
#define TEXT_SIZE 13

typedef struct panels {
    const painter *paint;
    font *typeface;
    const editor_frame *frame;
    int width, height; /* of the window */
} panels;

/* A length that is given for a pixel ratio of 1. */
static inline int scaled(const panels *self, double length) {
    return (int)lround(length * self->frame->pixel_ratio);
}

/* A raised card with an outline. */
void draw_card(const panels *self, editor_rect rect, kw_color outline);

/* Returns the width. What is wider than `room` is cut, and ends with an ellipsis. */
int draw_text(const panels *self, const char *text, int x, int y, int room, kw_color color);

void draw_help(const panels *self);
void draw_panels(const panels *self, const compositor *drawn);

#endif
