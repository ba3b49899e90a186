/* An OpenGL context with no display, through EGL. */
#include "gpu/gl/features.h"

#include <knotwork/gpu.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>
#include <string.h>

struct kw_context {
    EGLDisplay display;
    EGLContext context;
};

static bool has_word(const char *list, const char *word) {
    return list && strstr(list, word);
}

/* A context has no surface, so any configuration serves. Not every driver can do with none. */
static EGLConfig any_config(EGLDisplay display) {
    static const EGLint wanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_SURFACE_TYPE, 0,
                                    EGL_NONE};
    EGLConfig config = NULL;
    EGLint count = 0;
    if (!has_word(eglQueryString(display, EGL_EXTENSIONS), "EGL_KHR_no_config_context")) {
        eglChooseConfig(display, wanted, &config, 1, &count);
    }
    return count ? config : NULL;
}

static void close_context(const kw_context *context) {
    if (eglGetCurrentContext() == context->context) {
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    }
    eglDestroyContext(context->display, context->context);
}

/* The display is never terminated: the whole process shares it, other contexts included. */
static bool open_on(EGLenum platform, void *device, kw_context *context, kw_error *error) {
    static const EGLint core_4_1[] = {EGL_CONTEXT_MAJOR_VERSION,
                                      4,
                                      EGL_CONTEXT_MINOR_VERSION,
                                      1,
                                      EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                      EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                      EGL_NONE};
    context->display = eglGetPlatformDisplay(platform, device, NULL);
    if (context->display == EGL_NO_DISPLAY || !eglInitialize(context->display, NULL, NULL) ||
        !eglBindAPI(EGL_OPENGL_API)) {
        return false;
    }
    EGLConfig config = any_config(context->display);
    context->context = eglCreateContext(context->display, config, EGL_NO_CONTEXT, core_4_1);
    if (context->context == EGL_NO_CONTEXT) { /* an older one can still say what it is */
        context->context = eglCreateContext(context->display, config, EGL_NO_CONTEXT, NULL);
    }
    if (context->context == EGL_NO_CONTEXT) {
        return false;
    }
    if (kw_context_make_current(context, error) == KW_OK && kwi_gl_load(error) == KW_OK) {
        return true;
    }
    close_context(context);
    return false;
}

/* NVIDIA's driver serves this platform too, and ignores Mesa's switch. */
static bool open_surfaceless(bool software_only, kw_context *context, kw_error *error) {
    if (!open_on(EGL_PLATFORM_SURFACELESS_MESA, NULL, context, error)) {
        return false;
    }
    if (software_only && !kwi_gl_names_software()) {
        close_context(context);
        return false;
    }
    return true;
}

/* EGL cannot take a thread over from GLX, and would only say EGL_BAD_ACCESS. */
static kw_status check_thread_is_free(kw_error *error) {
    if (eglGetCurrentContext() == EGL_NO_CONTEXT && glGetString(GL_VERSION)) {
        return KWI_FAIL(error, KW_ERROR_OPENGL,
                        "a GLX context is current in this thread: call kw_renderer_create to draw "
                        "with that one, or release it first, or use another thread");
    }
    return KW_OK;
}

static bool open_on_device(bool software, kw_context *context, kw_error *error) {
    enum {
        MOST_DEVICES = 16
    };
    const PFNEGLQUERYDEVICESEXTPROC list =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    const PFNEGLQUERYDEVICESTRINGEXTPROC describe =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    EGLDeviceEXT devices[MOST_DEVICES];
    EGLint count = 0;
    if (!list || !describe || !list(MOST_DEVICES, devices, &count)) {
        return false;
    }
    for (EGLint i = 0; i < count; i++) {
        if (has_word(describe(devices[i], EGL_EXTENSIONS), "EGL_MESA_device_software") ==
                software &&
            open_on(EGL_PLATFORM_DEVICE_EXT, devices[i], context, error)) {
            return true;
        }
    }
    return false;
}

kw_status kw_context_create(kw_context **context, kw_error *error) {
    *context = NULL;
    KWI_TRY(check_thread_is_free(error));
    *context = calloc(1, sizeof **context);
    if (!*context) {
        return KWI_NO_MEMORY(error);
    }
    const char *forced = getenv("LIBGL_ALWAYS_SOFTWARE"); /* Mesa's switch, honoured for all */
    const bool software_only = forced && strchr("1tTyY", forced[0]) && forced[0];
    kw_error cause = {KW_ERROR_OPENGL, "no EGL driver offers OpenGL 4.1 without a display (on "
                                       "Debian, install libegl-mesa0 and libgl1-mesa-dri)"};
    if ((!software_only && open_on_device(false, *context, &cause)) ||
        open_surfaceless(software_only, *context, &cause) ||
        open_on_device(true, *context, &cause)) {
        return KW_OK;
    }
    free(*context);
    *context = NULL;
    return KWI_FAIL(error, KW_ERROR_OPENGL, "%s", cause.message);
}

kw_status kw_context_make_current(kw_context *context, kw_error *error) {
    KWI_TRY(check_thread_is_free(error));
    if (!eglBindAPI(EGL_OPENGL_API) ||
        !eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->context)) {
        return KWI_FAIL(error, KW_ERROR_OPENGL,
                        "cannot make the OpenGL context current: EGL error 0x%04x",
                        (unsigned)eglGetError());
    }
    return KW_OK;
}

void kw_context_destroy(kw_context *context) {
    if (context) {
        close_context(context);
        free(context);
    }
}
