/* Draws the editor's passes. The document and its guides, which may be huge, are cached in the
 * display's framebuffer; the small passes over them are drawn for each frame. */
#ifndef KNOTWORK_VIEWER_WINDOW_COMPOSITOR_H
#define KNOTWORK_VIEWER_WINDOW_COMPOSITOR_H

#include "viewer/editor/editor.h"
#include "viewer/window/display.h"
#include "viewer/window/paint.h"

/* Starts zeroed but for the two pointers. */
typedef struct compositor {
    display *screen;
    const painter *paint;
    kw_drawing *drawings[EDITOR_PASS_COUNT];
    bool cached; /* the framebuffer holds the picture of these two: */
    editor_frame cached_frame;
    uint64_t cached_revision;
    double milliseconds; /* that it took to draw */
    size_t vertices;     /* in it, if they are shown */
} compositor;

/* Leaves the window's framebuffer bound, even if it fails. */
kw_status compositor_draw(compositor *self, const editor_frame *frame, uint64_t revision,
                          kw_error *error);

/* The document's part of the window, with its guides and handles but no text. */
kw_status compositor_save(compositor *self, const editor_frame *frame, const char *path,
                          kw_error *error);

kw_status compositor_drawing(compositor *self, const editor_frame *frame, int pass,
                             kw_drawing **drawing, kw_error *error);

/* Lets go of the editor's scenes. */
void compositor_release(compositor *self);

#endif
