/* The event loop: it sleeps until something happens, takes every waiting event, and draws once. */
#include "viewer/editor/preset.h"
#include "viewer/failure.h"
#include "viewer/window/session.h"

enum {
    /* A first file that is read this soon is in the first frame, or fails with no window seen. */
    FIRST_LOAD_MS = 150,
    /* A stream of events that never pauses still gets a frame this often. */
    LONGEST_BURST_MS = 50
};

static kw_status serve(session *self, unsigned asked, kw_error *error) {
    self->quit |= (asked & EDITOR_QUIT) != 0;
    if (asked & EDITOR_LOAD) {
        session_start_load(self);
    }
    if (asked & EDITOR_TITLE) {
        session_follow_file(self);
    }
    if (asked & (EDITOR_CHOOSE_OPEN | EDITOR_CHOOSE_EXPORT | EDITOR_FOCUS_SEARCH)) {
        panels_serve(self->controls, asked);
        TRY_STATUS(session_settle(self, error)); /* twice, so that a text box has the next key */
        TRY_STATUS(session_settle(self, error));
    }
    if (asked & EDITOR_VALIDATE) {
        show_message(self->editing, EDITOR_NOTE, "Validating…");
        TRY_STATUS(session_draw(self, error));
        validate_view(self->editing, &self->output);
    }
    if (asked & EDITOR_SAVE_PNG) {
        save_png(self->editing, &self->output);
    }
    if (asked & EDITOR_PRINT_FLAGS) {
        print_flags(self->editing, self->request);
    }
    if (asked & EDITOR_COPY && SDL_SetClipboardText(editor_measurement_text(self->editing)) != 0) {
        show_message(self->editing, EDITOR_ERROR, "Cannot copy: %s", SDL_GetError());
    }
    return KW_OK;
}

static kw_status serve_requests(session *self, kw_error *error) {
    for (session_take_requests(self); self->asked; session_take_requests(self)) {
        const unsigned asked = self->asked;
        self->asked = 0;
        TRY_STATUS(serve(self, asked, error));
    }
    return KW_OK;
}

static void forward(session *self, const SDL_Event *event) {
    input_forward(&self->pointer, self->editing, event, session_viewport(self));
}

/* The panels see every button, so that a click outside them ends their typing. */
static kw_status route_button(session *self, const SDL_Event *event, kw_error *error) {
    TRY_STATUS(session_step(self, error)); /* to learn what the pointer has moved onto */
    const bool is_editors = editor_is_dragging(self->editing) ||
                            (event->type != SDL_MOUSEBUTTONUP && !panels_want_pointer());
    if (is_editors) {
        forward(self, event);
    }
    if (is_editors && event->type == SDL_MOUSEWHEEL) {
        return KW_OK;
    }
    panels_take_event(event, self->screen.event_scale);
    return session_settle(self, error);
}

static kw_status route_key(session *self, const SDL_Event *event, kw_error *error) {
    if (!panels_want_keys()) {
        forward(self, event);
        return KW_OK;
    }
    panels_take_event(event, self->screen.event_scale);
    TRY_STATUS(session_step(self, error));
    panels_release_keys();
    return session_settle(self, error);
}

static kw_status handle(session *self, const SDL_Event *event, kw_error *error) {
    input_follow(&self->pointer, event, self->screen.event_scale);
    self->redraw |= event->type != SDL_USEREVENT;
    if (event->type == SDL_WINDOWEVENT && display_measure(&self->screen)) {
        session_resize(self);
    }
    switch (event->type) {
    case SDL_MOUSEMOTION: /* moves can wait, and are then acted on once */
        panels_take_event(event, self->screen.event_scale);
        if (editor_is_dragging(self->editing)) {
            input_point(&self->pointer, self->editing, true, session_viewport(self));
        }
        return KW_OK;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
    case SDL_MOUSEWHEEL:
        TRY_STATUS(route_button(self, event, error));
        break;
    case SDL_KEYDOWN:
    case SDL_TEXTINPUT:
        TRY_STATUS(session_step(self, error)); /* some keys work at the pointer */
        TRY_STATUS(route_key(self, event, error));
        break;
    default:
        panels_take_event(event, self->screen.event_scale);
        forward(self, event);
    }
    return serve_requests(self, error); /* a key's request is for the view of its moment */
}

static kw_status take_events(session *self, kw_error *error) {
    SDL_Event event;
    if (self->redraw || self->asked) { /* the last frame has asked for more, so do not sleep */
        display_wake();
    }
    if (!SDL_WaitEvent(&event)) {
        return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot wait for the window's events: %s",
                         SDL_GetError());
    }
    const Uint64 deadline = SDL_GetTicks64() + LONGEST_BURST_MS;
    do {
        TRY_STATUS(handle(self, &event, error));
    } while (!self->quit && SDL_GetTicks64() < deadline && SDL_PollEvent(&event));
    TRY_STATUS(session_finish_load(self, error));
    if (system_watch_fired(self->watcher)) {
        editor_file_changed(self->editing);
    }
    return serve_requests(self, error);
}

static kw_status open_session(session *self, kw_error *error) {
    const viewer_request *request = self->request;
    display *screen = &self->screen;
    TRY_STATUS(display_open(screen, request, error));
    TRY_STATUS(screen->context ? backend_open_gl(screen, &self->output.renderer, error)
                               : backend_open_cpu(screen, request->backend == VIEWER_REFERENCE,
                                                  &self->output.renderer, error));
    TRY_STATUS(editor_create(request->path, &self->editing, error));
    editor_on_release(self->editing, compositor_release, &self->output);
    TRY_STATUS(panels_open(self->editing, &self->controls, error));
    session_resize(self);
    TRY_STATUS(serve_requests(self, error));
    if (!request->path) {
        self->has_first_scene = true;
        TRY_STATUS(editor_preset(self->editing, request, error));
    }
    for (int waited = 0; self->loading && waited < FIRST_LOAD_MS; waited++) {
        SDL_Delay(1);
        TRY_STATUS(session_finish_load(self, error));
    }
    TRY_STATUS(serve_requests(self, error));
    SDL_ShowWindow(screen->window);
    return KW_OK;
}

static void close_session(session *self) {
    loader_abandon(self->loading);
    system_watch_stop(self->watcher);
    panels_close(self->controls);
    compositor_close(&self->output);
    editor_destroy(self->editing);
    display_close(&self->screen);
}

kw_status knotwork_viewer_run(const viewer_request *request, kw_error *error) {
    session self = {.request = request};
    kw_status status = open_session(&self, error);
    while (status == KW_OK && !self.quit) {
        status = self.redraw ? session_draw(&self, error) : KW_OK;
        status = status == KW_OK ? take_events(&self, error) : status;
    }
    close_session(&self);
    return status;
}
