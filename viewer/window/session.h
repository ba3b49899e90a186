/* A session: the editor, with the window and the panels that show it and the threads that serve it.
 */
#ifndef KNOTWORK_VIEWER_WINDOW_SESSION_H
#define KNOTWORK_VIEWER_WINDOW_SESSION_H

#include "viewer/panels/panels.h"
#include "viewer/system/system.h"
#include "viewer/window/actions.h"
#include "viewer/window/input.h"
#include "viewer/window/loader.h"

typedef struct session {
    const viewer_request *request;
    editor *editing;
    display screen;
    compositor output;
    panels *controls;
    input pointer;
    loader *loading;
    file_watch *watcher;
    char watched[PATH_SIZE];
    unsigned asked;            /* the editor's requests that are taken, and not yet served */
    const editor_frame *frame; /* NULL if the editor has changed since it was composed */
    bool has_first_scene, redraw, quit;
} session;

/* files.c */
void session_start_load(session *self);
kw_status session_finish_load(session *self, kw_error *error); /* fails only on the first file */
void session_follow_file(session *self);

/* frame.c */
void session_resize(session *self);
editor_rect session_viewport(const session *self);
void session_take_requests(session *self);
/* One step of the panels; or as many as they need to come to rest, after a change. */
kw_status session_step(session *self, kw_error *error);
kw_status session_settle(session *self, kw_error *error);
kw_status session_draw(session *self, kw_error *error);

#endif
