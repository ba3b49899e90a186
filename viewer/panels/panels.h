/* The menu, the toolbar, the tree and all else that is text, on Dear ImGui. They show the editor's
 * frame and call its functions, and have no logic of their own. This is their C face. */
#ifndef KNOTWORK_VIEWER_PANELS_PANELS_H
#define KNOTWORK_VIEWER_PANELS_PANELS_H

#include "viewer/panels/mesh.h"

#include <SDL.h>

KW_BEGIN_DECLS

/* The heights of the bars above and below the editor's room, at a pixel ratio of 1. */
#define PANELS_TOP 62.0
#define PANELS_BOTTOM 24.0

typedef struct panels panels;

kw_status panels_open(editor *editing, panels **opened, kw_error *error);
void panels_close(panels *self); /* accepts NULL */

/* What the window knows, and the editor does not. */
typedef struct window_facts {
    int width, height;
    double pixel_ratio;
    editor_rect viewport;
    const char *renderer, *renderer_detail;
    double milliseconds; /* that the scene last took */
    size_t vertices;     /* if they are shown */
} window_facts;

/* Dear ImGui samples its input once a step, so each press and each release needs a step of its own.
 * Between the two halves of one, it is known whether the panels want the pointer. The second half
 * calls the editor, and `frame` is then stale. */
void panels_begin_step(panels *self, const window_facts *facts);
kw_status panels_end_step(panels *self, const editor_frame *frame, kw_error *error);

/* `scale` is the display's event_scale. */
void panels_take_event(const SDL_Event *event, double scale);
void panels_release_keys(void); /* after the step that has seen one pressed */
bool panels_want_pointer(void);
bool panels_want_keys(void);

/* Takes those of the editor's requests that are for the panels. */
void panels_serve(panels *self, unsigned requests);

/* Of the latest step. It lasts until the next. */
panel_mesh panels_mesh(const panels *self);

KW_END_DECLS
#endif
