/* Putting the editor's frame and the panels on the screen. */
#include "viewer/editor/revision.h"
#include "viewer/failure.h"
#include "viewer/window/session.h"

#include <math.h>

enum {
    /* Dear ImGui acts on a press in one step, sizes what that opens in the next, and places it in a
     * third. None of them draws. */
    SETTLING_STEPS = 3
};

editor_rect session_viewport(const session *self) {
    const display *screen = &self->screen;
    const int left = editor_tree_width(self->editing);
    const int top = (int)lround(PANELS_TOP * screen->pixel_ratio);
    const int bottom = (int)lround(PANELS_BOTTOM * screen->pixel_ratio);
    return (editor_rect){left, top, screen->width - left,
                         SDL_max(screen->height - top - bottom, 1)};
}

void session_resize(session *self) {
    editor_resize(self->editing, self->screen.width, session_viewport(self).height,
                  self->screen.pixel_ratio);
}

void session_take_requests(session *self) {
    const unsigned asked = editor_take_requests(self->editing);
    if (asked) {
        self->asked |= asked & ~(unsigned)EDITOR_REDRAW;
        self->frame = NULL;
        self->redraw = true;
    }
}

static const editor_frame *current_frame(session *self) {
    session_take_requests(self);
    if (!self->frame) {
        self->frame = editor_compose(self->editing);
    }
    return self->frame;
}

kw_status session_step(session *self, kw_error *error) {
    const display *screen = &self->screen;
    const compositor *output = &self->output;
    const window_facts facts = {screen->width,          screen->height,
                                screen->pixel_ratio,    session_viewport(self),
                                output->renderer->name, output->renderer->detail,
                                output->milliseconds,   output->vertices};
    panels_begin_step(self->controls, &facts);
    input_point(&self->pointer, self->editing, !panels_want_pointer(), facts.viewport);
    const kw_status status = panels_end_step(self->controls, current_frame(self), error);
    session_take_requests(self);
    return status;
}

kw_status session_settle(session *self, kw_error *error) {
    for (int i = 0; i < SETTLING_STEPS; i++) {
        TRY_STATUS(session_step(self, error));
    }
    return KW_OK;
}

/* The window stays after a failure to draw the scene, so that edits can still be saved. */
static kw_status tell_of_failure(session *self, kw_error *error) {
    show_message(self->editing, EDITOR_ERROR, "Cannot draw: %s", error->message);
    return session_settle(self, error);
}

kw_status session_draw(session *self, kw_error *error) {
    backend *renderer = self->output.renderer;
    if (display_measure(&self->screen)) {
        session_resize(self);
    }
    TRY_STATUS(session_settle(self, error));
    const editor_frame *frame = current_frame(self);
    if (compositor_draw_scene(&self->output, frame, editor_revision(self->editing), error) !=
        KW_OK) {
        TRY_STATUS(tell_of_failure(self, error));
    }
    TRY_STATUS(renderer->calls->begin_frame(renderer, session_viewport(self), error));
    if (compositor_draw_overlays(&self->output, current_frame(self), error) != KW_OK) {
        TRY_STATUS(tell_of_failure(self, error));
    }
    self->redraw = false;
    TRY_STATUS(session_step(self, error)); /* which shows the time that the scene took */
    const panel_mesh mesh = panels_mesh(self->controls);
    return renderer->calls->present(renderer, &mesh, error);
}
