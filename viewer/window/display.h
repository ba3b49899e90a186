/* The SDL window, its OpenGL context, and an offscreen framebuffer that caches the scene's image.
 */
#ifndef KNOTWORK_VIEWER_WINDOW_DISPLAY_H
#define KNOTWORK_VIEWER_WINDOW_DISPLAY_H

#include <knotwork/gpu.h>

#include <SDL.h>

/* Starts zeroed. */
typedef struct display {
    SDL_Window *window;
    SDL_GLContext context;
    kw_renderer *renderer;
    int width, height;  /* in pixels */
    double event_scale; /* pixels to a unit of SDL's window sizes and mouse events */
    double pixel_ratio; /* how much larger than on a 96 DPI screen strokes and text are drawn */
    unsigned framebuffer, colors; /* the cache, and its colour renderbuffer */
    int cached_width, cached_height;
} display;

/* Makes a hidden window of a size in pixels, or with 0 of one that suits the screen. Close the
 * display even if this fails. */
kw_status display_open(display *screen, int width, int height, kw_error *error);
void display_close(display *screen);

void display_set_title(const display *screen, const char *title);

/* Reads the window's size again, and tells whether it has changed. */
bool display_measure(display *screen);

/* Binds the cache's framebuffer for drawing, and clears it to a colour. */
kw_status display_begin_cache(display *screen, kw_color fill, kw_error *error);

/* Blits the cache to the window, and binds the window for drawing. */
void display_begin_frame(const display *screen);

/* Ends the event loop's wait. Any thread may call it while the display is open. */
void display_wake(void);

#endif
