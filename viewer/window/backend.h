/* A back end draws the editor's passes and the panels into the window: with OpenGL, or on the CPU
 * with none. It keeps the picture of the scene in a cache, which is as large as the viewport. */
#ifndef KNOTWORK_VIEWER_WINDOW_BACKEND_H
#define KNOTWORK_VIEWER_WINDOW_BACKEND_H

#include "viewer/panels/mesh.h"
#include "viewer/window/display.h"

#include <knotwork/validate.h>

typedef struct backend backend;

/* A `drawing` is what the back end keeps for a scene. */
typedef struct backend_calls {
    kw_status (*attach)(backend *self, const kw_scene *scene, void **drawing, kw_error *error);
    void (*detach)(backend *self, void *drawing);

    /* Passes go to the cache after the first of these. The second copies that to the window, where
     * they go from then on. */
    kw_status (*begin_cache)(backend *self, int width, int height, kw_error *error);
    kw_status (*begin_frame)(backend *self, editor_rect viewport, kw_error *error);
    kw_status (*draw)(backend *self, void *drawing, const editor_pass *pass, kw_error *error);
    void (*wait)(backend *self); /* until all is drawn; NULL if that is always so */
    kw_status (*present)(backend *self, const panel_mesh *panels, kw_error *error);

    /* `image` has the cache's size. */
    void (*read_cache)(backend *self, kw_image *image);
    kw_status (*capture)(backend *self, void *drawing, const editor_pass *pass,
                         kw_place_fn *on_vertex, void *user, kw_error *error);
    kw_status (*validate)(backend *self, void *drawing, const editor_pass *pass, kw_report *report,
                          kw_error *error);
    void (*close)(backend *self);
} backend_calls;

struct backend {
    const backend_calls *calls;
    display *screen;
    char name[48], detail[256]; /* for the status line, and for its tooltip */
};

/* The first needs the display's context, and the second a display that has none. */
kw_status backend_open_gl(display *screen, backend **opened, kw_error *error);
kw_status backend_open_cpu(display *screen, bool reference, backend **opened, kw_error *error);

#endif
