/* An offscreen OpenGL context on Windows, through WGL. That needs a window, which is never shown.
 */
#include "gpu/gl/api.h"

#include <knotwork/gpu.h>

#include <GL/wglew.h>
#include <stdlib.h>

struct kw_context {
    HWND window;
    HDC device;
    HGLRC context;
};

/* Only a current context can give the function that makes a newer one. If there is none to be had,
 * the first can still say what it is. */
static void ask_for_core_4_1(kw_context *context) {
    // clang-format off
    static const int core_4_1[] = {
        WGL_CONTEXT_MAJOR_VERSION_ARB, 4, WGL_CONTEXT_MINOR_VERSION_ARB, 1,
        WGL_CONTEXT_PROFILE_MASK_ARB, WGL_CONTEXT_CORE_PROFILE_BIT_ARB, 0};
    // clang-format on
    const PFNWGLCREATECONTEXTATTRIBSARBPROC create = (PFNWGLCREATECONTEXTATTRIBSARBPROC)(void (*)(
        void))wglGetProcAddress("wglCreateContextAttribsARB");
    HGLRC newer = create ? create(context->device, NULL, core_4_1) : NULL;
    if (newer) {
        wglMakeCurrent(NULL, NULL);
        wglDeleteContext(context->context);
        context->context = newer;
    }
}

static kw_status open_context(kw_context *context, kw_error *error) {
    const PIXELFORMATDESCRIPTOR wanted = {.nSize = sizeof wanted,
                                          .nVersion = 1,
                                          .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL,
                                          .iPixelType = PFD_TYPE_RGBA,
                                          .cColorBits = 24};
    context->window = CreateWindowW(L"STATIC", L"", WS_POPUP, 0, 0, 1, 1, NULL, NULL, NULL, NULL);
    context->device = context->window ? GetDC(context->window) : NULL;
    if (context->device &&
        SetPixelFormat(context->device, ChoosePixelFormat(context->device, &wanted), &wanted)) {
        context->context = wglCreateContext(context->device);
    }
    if (!context->context) {
        return KWI_FAIL(error, KW_ERROR_OPENGL, "no driver offers OpenGL: Windows error %lu",
                        GetLastError());
    }
    KWI_TRY(kw_context_make_current(context, error));
    ask_for_core_4_1(context);
    KWI_TRY(kw_context_make_current(context, error));
    return kwi_gl_load(error);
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
    return wglMakeCurrent(context->device, context->context)
               ? KW_OK
               : KWI_FAIL(error, KW_ERROR_OPENGL,
                          "cannot make the OpenGL context current: Windows error %lu",
                          GetLastError());
}

void kw_context_destroy(kw_context *context) {
    if (!context) {
        return;
    }
    if (context->context) {
        wglDeleteContext(context->context); /* which releases it, if it is current */
    }
    if (context->window) {
        ReleaseDC(context->window, context->device);
        DestroyWindow(context->window);
    }
    free(context);
}
