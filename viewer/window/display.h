/* The SDL window, and its OpenGL context if the shaders are to draw. */
#ifndef KNOTWORK_VIEWER_WINDOW_DISPLAY_H
#define KNOTWORK_VIEWER_WINDOW_DISPLAY_H

#include "viewer/viewer.h"

#include <knotwork/gpu.h>

#include <SDL.h>

/* Starts zeroed. */
typedef struct display {
    SDL_Window *window;
    SDL_GLContext context; /* or NULL, as is the renderer then */
    kw_renderer *renderer;
    int width, height;  /* in pixels */
    double event_scale; /* pixels to a unit of SDL's window sizes and mouse events */
    double pixel_ratio; /* how much larger than on a 96 DPI screen strokes and text are drawn */
} display;

/* Makes a hidden window, with a context or without as the request and the driver allow. Close the
 * display even if this fails. */
kw_status display_open(display *screen, const viewer_request *request, kw_error *error);
void display_close(display *screen);

void display_set_title(const display *screen, const char *title);

/* Reads the window's size again, and tells whether it has changed. */
bool display_measure(display *screen);

/* Ends the event loop's wait. Any thread may call it while the display is open. */
void display_wake(void);

#endif
