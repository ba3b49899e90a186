/* Turns SDL's keyboard, mouse and window events into the editor's. */
#ifndef KNOTWORK_VIEWER_WINDOW_INPUT_H
#define KNOTWORK_VIEWER_WINDOW_INPUT_H

#include "viewer/editor/editor.h"

#include <SDL.h>

/* As of the latest event handled, where SDL's own state is that of the latest one queued. Starts
 * zeroed. */
typedef struct input {
    double x, y; /* in the window */
    bool inside;
    unsigned modifiers;
} input;

/* Notes where the pointer is, and which modifiers are held. `scale` is the display's event_scale.
 */
void input_follow(input *state, const SDL_Event *event, double scale);

/* For an event that the panels have not taken, once it has been followed. */
void input_forward(const input *state, editor *target, const SDL_Event *event,
                   editor_rect viewport);

/* Tells the editor where the pointer is, or that it is not the editor's. */
void input_point(const input *state, editor *target, bool is_free, editor_rect viewport);

#endif
