/* The event loop: it sleeps until something happens, takes every waiting event, and draws once. */
#include "viewer/editor/preset.h"
#include "viewer/editor/revision.h"
#include "viewer/failure.h"
#include "viewer/system/system.h"
#include "viewer/window/actions.h"
#include "viewer/window/input.h"
#include "viewer/window/loader.h"
#include "viewer/window/panels.h"

#include <string.h>

enum {
    /* A first file that is read this soon is in the first frame, or fails with no window seen. */
    FIRST_LOAD_MS = 150,
    /* A stream of events that never pauses still gets a frame this often. */
    LONGEST_BURST_MS = 50
};

typedef struct viewer {
    const viewer_request *request;
    editor *editing;
    display screen;
    painter paint;
    font *typeface;
    compositor output;
    input pointer;
    loader *loading;
    file_watch *watcher;
    char watched[PATH_SIZE];
    bool has_first_scene, redraw, quit;
} viewer;

static kw_status apply_request(viewer *self, kw_error *error) {
    self->has_first_scene = true;
    return editor_preset(self->editing, self->request, error);
}

/* The flags describe the file that was given, not a scene that was saved beside it. */
static bool loads_given_file(const viewer *self) {
    return self->request->path && strcmp(editor_load_path(self->editing), self->request->path) == 0;
}

/* A scene that lacks some of its file must not be saved over that. */
static void apply_filter(const viewer *self, loaded *result) {
    const viewer_request *request = self->request;
    if (request->filter || request->reading.layer_count > 0) {
        result->format = KW_FORMAT_AUTO;
    }
    if (request->filter &&
        request->filter(request->user, request->path, &result->scene, &result->error) != KW_OK) {
        kw_scene_destroy(result->scene);
        result->scene = NULL;
    }
}

static kw_status finish_load(viewer *self, kw_error *error) {
    loaded result;
    if (!self->loading || !loader_finish(self->loading, &result)) {
        return KW_OK;
    }
    self->loading = NULL;
    if (result.scene && loads_given_file(self)) {
        apply_filter(self, &result);
    }
    if (!result.scene && !self->has_first_scene) {
        *error = result.error;
        return error->status;
    }
    if (!result.scene) {
        editor_load_failed(self->editing, result.error.message);
        return KW_OK;
    }
    compositor_release(&self->output);
    editor_loaded(self->editing, result.scene, result.format);
    if (result.warnings == 1) {
        show_message(self->editing, EDITOR_NOTE, "Warning: %s", result.first_warning);
    } else if (result.warnings > 1) {
        show_message(self->editing, EDITOR_NOTE, "Warning: %s (and %zu more on standard error)",
                     result.first_warning, result.warnings - 1);
    }
    return self->has_first_scene ? KW_OK : apply_request(self, error);
}

static void start_load(viewer *self) {
    kw_error error;
    const char *path = editor_load_path(self->editing);
    const kw_load_options reading =
        loads_given_file(self) ? self->request->reading : (kw_load_options){0};
    if (loader_start(path, &reading, self->request->on_warning, display_wake, &self->loading,
                     &error) != KW_OK) {
        editor_load_failed(self->editing, error.message);
    }
}

static void follow_file(viewer *self) {
    display_set_title(&self->screen, editor_title(self->editing));
    const char *path = editor_path(self->editing);
    if (!path || strcmp(path, self->watched) == 0) {
        return;
    }
    snprintf(self->watched, sizeof self->watched, "%s", path);
    system_watch_stop(self->watcher);
    kw_error error;
    if (system_watch_start(path, display_wake, &self->watcher, &error) != KW_OK) {
        show_message(self->editing, EDITOR_ERROR, "%s", error.message);
    }
}

static void draw_frame(viewer *self) {
    const editor_frame *frame = editor_compose(self->editing);
    kw_error error;
    if (compositor_draw(&self->output, frame, editor_revision(self->editing), &error) != KW_OK) {
        /* The window stays, so that edits can still be saved. */
        show_message(self->editing, EDITOR_ERROR, "Cannot draw: %s", error.message);
        frame = editor_compose(self->editing);
    }
    const panels text = {&self->paint, self->typeface, frame, self->screen.width,
                         self->screen.height};
    draw_panels(&text, &self->output);
    SDL_GL_SwapWindow(self->screen.window);
    self->redraw = false;
}

static void serve_requests(viewer *self) {
    for (unsigned asked = 0; (asked = editor_take_requests(self->editing)) != 0;) {
        self->redraw = true;
        self->quit |= (asked & EDITOR_QUIT) != 0;
        if (asked & EDITOR_LOAD) {
            start_load(self);
        }
        if (asked & EDITOR_TITLE) {
            follow_file(self);
        }
        if (asked & EDITOR_VALIDATE) {
            show_message(self->editing, EDITOR_NOTE, "Validating…");
            draw_frame(self);
            validate_view(self->editing, &self->output);
        }
        if (asked & EDITOR_SAVE_PNG) {
            save_png(self->editing, &self->output);
        }
        if (asked & EDITOR_PRINT_FLAGS) {
            print_flags(self->editing, self->request);
        }
    }
}

static void resize(viewer *self) {
    const display *screen = &self->screen;
    editor_resize(self->editing, screen->width, screen->height, screen->pixel_ratio);
    self->output.cached = false;
    self->redraw = true;
}

static void handle(viewer *self, const SDL_Event *event) {
    if (event->type == SDL_WINDOWEVENT) {
        self->redraw |= event->window.event == SDL_WINDOWEVENT_EXPOSED;
        if (display_measure(&self->screen)) {
            resize(self);
        }
    }
    input_forward(&self->pointer, self->editing, event, self->screen.event_scale);
    /* A key's request is for the view of its moment. Moves can wait, and are then acted on once. */
    if (event->type != SDL_MOUSEMOTION) {
        serve_requests(self);
    }
}

static kw_status take_events(viewer *self, kw_error *error) {
    SDL_Event event;
    if (!SDL_WaitEvent(&event)) {
        return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot wait for the window's events: %s",
                         SDL_GetError());
    }
    const Uint64 deadline = SDL_GetTicks64() + LONGEST_BURST_MS;
    do {
        handle(self, &event);
    } while (!self->quit && SDL_GetTicks64() < deadline && SDL_PollEvent(&event));
    TRY_STATUS(finish_load(self, error));
    if (system_watch_fired(self->watcher)) {
        editor_file_changed(self->editing);
    }
    serve_requests(self);
    return KW_OK;
}

static kw_status open_viewer(viewer *self, kw_error *error) {
    const viewer_request *request = self->request;
    TRY_STATUS(display_open(&self->screen, request->width, request->height, error));
    TRY_STATUS(editor_create(request->path, &self->editing, error));
    resize(self);
    serve_requests(self);
    follow_file(self);
    TRY_STATUS(painter_open(&self->paint, error));
    TRY_STATUS(font_open(&self->typeface, error));
    if (!request->path) {
        TRY_STATUS(apply_request(self, error));
    }
    for (int waited = 0; self->loading && waited < FIRST_LOAD_MS; waited++) {
        SDL_Delay(1);
        TRY_STATUS(finish_load(self, error));
    }
    serve_requests(self);
    SDL_ShowWindow(self->screen.window);
    return KW_OK;
}

static void close_viewer(viewer *self) {
    loader_abandon(self->loading);
    system_watch_stop(self->watcher);
    compositor_release(&self->output);
    editor_destroy(self->editing);
    font_close(self->typeface);
    display_close(&self->screen);
}

kw_status knotwork_viewer_run(const viewer_request *request, kw_error *error) {
    viewer self = {.request = request, .output = {.screen = &self.screen, .paint = &self.paint}};
    kw_status status = open_viewer(&self, error);
    while (status == KW_OK && !self.quit) {
        if (self.redraw) {
            draw_frame(&self);
        }
        status = take_events(&self, error);
    }
    close_viewer(&self);
    return status;
}
