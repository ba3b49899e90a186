/* An offscreen OpenGL context in a hidden SDL window, for systems with none of EGL, WGL and CGL. It
 * needs a display. */
#include "gpu/gl/api.h"

#include <knotwork/gpu.h>

#include <SDL.h>
#include <stdlib.h>

struct kw_context {
    bool has_video; /* SDL counts the calls that start it, so a host's own use goes on */
    SDL_Window *window;
    SDL_GLContext context;
};

static kw_status open_context(kw_context *context, kw_error *error) {
    SDL_SetHintWithPriority(SDL_HINT_NO_SIGNAL_HANDLERS, "1", SDL_HINT_DEFAULT);
    context->has_video = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    if (context->has_video) {
        SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 4);
        SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 1);
        SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
        context->window = SDL_CreateWindow("", 0, 0, 1, 1, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
        context->context = context->window ? SDL_GL_CreateContext(context->window) : NULL;
    }
    return context->context
               ? kwi_gl_load(error)
               : KWI_FAIL(error, KW_ERROR_OPENGL, "SDL offers no OpenGL 4.1: %s", SDL_GetError());
}

kw_status kw_context_create(kw_context **context, kw_error *error) {
    *context = calloc(1, sizeof **context);
    const kw_status status = *context ? open_context(*context, error) : KWI_NO_MEMORY(error);
    if (status != KW_OK) {
        kw_context_destroy(*context);
        *context = NULL;
    }
    return status;
}

kw_status kw_context_make_current(kw_context *context, kw_error *error) {
    return SDL_GL_MakeCurrent(context->window, context->context) == 0
               ? KW_OK
               : KWI_FAIL(error, KW_ERROR_OPENGL, "cannot make the OpenGL context current: %s",
                          SDL_GetError());
}

void kw_context_destroy(kw_context *context) {
    if (!context) {
        return;
    }
    if (context->context) {
        SDL_GL_DeleteContext(context->context); /* which releases it, if it is current */
    }
    if (context->window) {
        SDL_DestroyWindow(context->window);
    }
    if (context->has_video) {
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
    }
    free(context);
}
