#include "viewer/window/display.h"

#include "viewer/failure.h"

#ifdef HAVE_XLIB
#include <SDL_syswm.h>
#include <X11/Xutil.h>
#endif

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    USUAL_WIDTH = 1280,
    USUAL_HEIGHT = 800,
    LARGEST_SIDE = 16384,
    LEAST_WIDTH = 160,
    LEAST_HEIGHT = 160
};

#define USE_RENDER "'knotwork render FILE' draws a PNG without one"

/* SDL falls back on drivers that show nothing, where the viewer would wait for ever. */
static bool is_headless(const char *driver) {
    return strcmp(driver, "offscreen") == 0 || strcmp(driver, "dummy") == 0 ||
           strcmp(driver, "evdev") == 0;
}

#if defined(__APPLE__) || defined(_WIN32)
static kw_status choose_video_driver(__attribute__((unused)) kw_error *error) {
    SDL_SetHint("SDL_WINDOWS_DPI_SCALING", "1"); /* sizes are then in points, as on macOS */
    return KW_OK;
}
#else
static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

static kw_status choose_video_driver(kw_error *error) {
    /* Left to probe, SDL makes libwayland complain, and may take over a text console. */
    const bool x11 = is_set("DISPLAY"), wayland = is_set("WAYLAND_DISPLAY");
    if (!x11 && !wayland && !is_set("SDL_VIDEODRIVER")) {
        return FAIL_WITH(error, KW_ERROR_SYSTEM,
                         "there is no display to open a window on; " USE_RENDER);
    }
    /* Where both are set, X11 is XWayland, whose windows are not scaled, or are blurred. */
    SDL_SetHint(SDL_HINT_VIDEODRIVER, !wayland ? "x11" : x11 ? "wayland,x11" : "wayland");
    return KW_OK;
}
#endif

static kw_status start_video(kw_error *error) {
    TRY_STATUS(choose_video_driver(error));
    /* SDL's defaults suit a game. */
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    /* Video only: with joysticks or sensors on, SDL_WaitEvent polls where it would sleep. */
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot open the display (%s); " USE_RENDER,
                         SDL_GetError());
    }
    if (is_headless(SDL_GetCurrentVideoDriver())) {
        return FAIL_WITH(error, KW_ERROR_SYSTEM, "SDL's %s driver is not a display; " USE_RENDER,
                         SDL_GetCurrentVideoDriver());
    }
    return KW_OK;
}

static void set_size(display *screen, int width, int height) {
    display_measure(screen);
    double across = width / screen->event_scale, down = height / screen->event_scale;
    if (width == 0) {
        across = USUAL_WIDTH * screen->pixel_ratio / screen->event_scale;
        down = USUAL_HEIGHT * screen->pixel_ratio / screen->event_scale;
        SDL_Rect room;
        if (SDL_GetDisplayUsableBounds(SDL_GetWindowDisplayIndex(screen->window), &room) == 0) {
            /* A tenth is left for the title bar and the frame. */
            across = fmin(across, 0.9 * room.w);
            down = fmin(down, 0.9 * room.h);
        }
    }
    SDL_SetWindowSize(screen->window, (int)lround(across), (int)lround(down));
    SDL_SetWindowPosition(screen->window, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED);
    display_measure(screen);
}

static void create_window(display *screen, Uint32 flags) {
    screen->window = SDL_CreateWindow(
        "knotwork", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, USUAL_WIDTH, USUAL_HEIGHT,
        flags | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI | SDL_WINDOW_HIDDEN);
}

static kw_status open_with_gl(display *screen, int largest_side, bool *software, kw_error *error) {
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 4);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 1);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
    create_window(screen, SDL_WINDOW_OPENGL);
    screen->context = screen->window ? SDL_GL_CreateContext(screen->window) : NULL;
    if (!screen->context) {
        return FAIL_WITH(error, KW_ERROR_OPENGL,
                         "cannot open a window with OpenGL 4.1 (%s); --backend cpu needs none",
                         SDL_GetError());
    }
    SDL_GL_SetSwapInterval(1);
    /* This also has GLEW load OpenGL's functions. */
    TRY_STATUS(kw_renderer_create(&screen->renderer, error));
    kw_driver driver = KW_DRIVER_INIT;
    kw_renderer_driver(screen->renderer, &driver);
    *software = driver.software;
    if (largest_side > driver.max_framebuffer_side) {
        return FAIL_WITH(error, KW_ERROR_LIMIT,
                         "a window's side of %d is past the driver's %d pixels", largest_side,
                         driver.max_framebuffer_side);
    }
    return KW_OK;
}

static kw_status open_without_gl(display *screen, int largest_side, kw_error *error) {
    if (largest_side > LARGEST_SIDE) {
        return FAIL_WITH(error, KW_ERROR_LIMIT, "a window's side of %d is past SDL's %d pixels",
                         largest_side, LARGEST_SIDE);
    }
    /* X11 takes pixels as they are, in shared memory. SDL would send them through OpenGL. */
    if (strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0) {
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    SDL_GL_ResetAttributes();
    create_window(screen, 0);
    return screen->window && SDL_GetWindowSurface(screen->window)
               ? KW_OK
               : FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot open a window (%s); " USE_RENDER,
                           SDL_GetError());
}

kw_status display_open(display *screen, const viewer_request *request, kw_error *error) {
    const int largest_side = SDL_max(request->width, request->height);
    TRY_STATUS(start_video(error));
    if (request->backend == VIEWER_GPU || request->backend == VIEWER_AUTO) {
        bool software = false;
        const kw_status status = open_with_gl(screen, largest_side, &software, error);
        if (request->backend == VIEWER_GPU) {
            TRY_STATUS(status);
        } else if (status != KW_OK || software) {
            display_close(screen);
        }
    }
    TRY_STATUS(screen->context ? KW_OK : open_without_gl(screen, largest_side, error));
    SDL_SetWindowMinimumSize(screen->window, LEAST_WIDTH, LEAST_HEIGHT);
    set_size(screen, request->width, request->height);
    return KW_OK;
}

void display_close(display *screen) {
    kw_renderer_destroy(screen->renderer);
    if (screen->context) {
        SDL_GL_DeleteContext(screen->context);
    }
    if (screen->window) {
        SDL_DestroyWindow(screen->window);
    }
    *screen = (display){0};
    /* No SDL_Quit: the process is ending, and unloading the driver and D-Bus would only strand
     * their globals, which leak checkers then report. */
}

void display_set_title(const display *screen, const char *title) {
    SDL_SetWindowTitle(screen->window, title);
#if defined(HAVE_XLIB) && defined(SDL_VIDEO_DRIVER_X11)
    /* SDL 2.26 gives WM_NAME a type that no reader of it knows, so tools would see no title. */
    SDL_SysWMinfo system;
    SDL_VERSION(&system.version);
    if (SDL_GetWindowWMInfo(screen->window, &system) && system.subsystem == SDL_SYSWM_X11) {
        Xutf8SetWMProperties(system.info.x11.display, system.info.x11.window, title, NULL, NULL, 0,
                             NULL, NULL, NULL);
        XFlush(system.info.x11.display);
    }
#endif
}

/* X11 has no scaled windows, and a monitor's own DPI is not what the user has chosen. */
static double chosen_scale(void) {
    const char *const variables[] = {"KNOTWORK_SCALE", "GDK_SCALE", "QT_SCALE_FACTOR", NULL};
    for (const char *const *name = variables; *name; name++) {
        const char *value = getenv(*name);
        const double scale = value ? strtod(value, NULL) : 0;
        if (scale >= 0.5 && scale <= 8) {
            return scale;
        }
    }
    return 1;
}

bool display_measure(display *screen) {
    const display before = *screen;
    int across = 0;
    SDL_GetWindowSize(screen->window, &across, NULL);
    const SDL_Surface *pixels = screen->context ? NULL : SDL_GetWindowSurface(screen->window);
    if (pixels) {
        screen->width = pixels->w;
        screen->height = pixels->h;
    } else {
        SDL_GL_GetDrawableSize(screen->window, &screen->width, &screen->height);
    }
    screen->width = SDL_max(screen->width, 1);
    screen->height = SDL_max(screen->height, 1);
    screen->event_scale = (double)screen->width / SDL_max(across, 1);
    screen->pixel_ratio = screen->event_scale > 1 ? screen->event_scale : chosen_scale();
    return screen->width != before.width || screen->height != before.height ||
           screen->pixel_ratio != before.pixel_ratio;
}

void display_wake(void) {
    SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
}
