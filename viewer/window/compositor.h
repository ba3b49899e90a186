/* Draws the editor's passes through a back end. The document and its guides, which may be huge, are
 * cached; the small passes over them are drawn for each frame. */
#ifndef KNOTWORK_VIEWER_WINDOW_COMPOSITOR_H
#define KNOTWORK_VIEWER_WINDOW_COMPOSITOR_H

#include "viewer/window/backend.h"

typedef struct attachment {
    const kw_scene *scene; /* or NULL */
    void *drawing;
} attachment;

/* Starts zeroed but for the back end. */
typedef struct compositor {
    backend *renderer;
    attachment attached[EDITOR_PASS_COUNT];
    bool cached; /* the cache holds the picture of these two: */
    editor_frame cached_frame;
    uint64_t cached_revision;
    double milliseconds; /* that it took to draw */
    size_t vertices;     /* in it, if they are shown */
} compositor;

/* Brings the cache up to date. */
kw_status compositor_draw_scene(compositor *self, const editor_frame *frame, uint64_t revision,
                                kw_error *error);

/* The passes that lie over that, once the back end has begun a frame. */
kw_status compositor_draw_overlays(compositor *self, const editor_frame *frame, kw_error *error);

/* The viewport, with its guides and handles but no text. */
kw_status compositor_save(compositor *self, const editor_frame *frame, const char *path,
                          kw_error *error);

kw_status compositor_validate(compositor *self, const editor_frame *frame, kw_report *report,
                              kw_error *error);

/* An editor_release_fn. */
void compositor_release(void *self, const kw_scene *scene);

/* Closes the back end too, if there is one. */
void compositor_close(compositor *self);

#endif
