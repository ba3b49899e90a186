/* An offscreen OpenGL context on macOS, through CGL, which needs no window. */
#include "gpu/gl/api.h"

#include <knotwork/gpu.h>

#define GL_SILENCE_DEPRECATION
#include <OpenGL/OpenGL.h>
#include <stdlib.h>

struct kw_context {
    CGLContextObj context;
};

static kw_status check_result(CGLError result, const char *action, kw_error *error) {
    return result == kCGLNoError
               ? KW_OK
               : KWI_FAIL(error, KW_ERROR_OPENGL, "cannot %s: %s", action, CGLErrorString(result));
}

/* An offline renderer is a GPU with no display attached. */
static kw_status open_context(kw_context *context, kw_error *error) {
    static const CGLPixelFormatAttribute wanted[] = {
        kCGLPFAOpenGLProfile, (CGLPixelFormatAttribute)kCGLOGLPVersion_GL4_Core,
        kCGLPFAAllowOfflineRenderers, (CGLPixelFormatAttribute)0};
    CGLPixelFormatObj format = NULL;
    GLint screens = 0;
    if (CGLChoosePixelFormat(wanted, &format, &screens) != kCGLNoError || !format) {
        return KWI_FAIL(error, KW_ERROR_OPENGL, "no renderer offers OpenGL 4.1");
    }
    const CGLError result = CGLCreateContext(format, NULL, &context->context);
    CGLReleasePixelFormat(format);
    KWI_TRY(check_result(result, "make an OpenGL context", error));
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
    return check_result(CGLSetCurrentContext(context->context), "make the OpenGL context current",
                        error);
}

void kw_context_destroy(kw_context *context) {
    if (context && context->context) {
        if (CGLGetCurrentContext() == context->context) {
            CGLSetCurrentContext(NULL);
        }
        CGLReleaseContext(context->context);
    }
    free(context);
}
