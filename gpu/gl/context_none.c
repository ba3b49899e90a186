/* For a build that draws only in its host's own OpenGL context. */
#include "cpu/base/error.h"

#include <knotwork/gpu.h>

static kw_status refuse(kw_error *error) {
    return KWI_FAIL(error, KW_ERROR_OPENGL,
                    "this build makes no OpenGL context of its own: make yours current, or build "
                    "with KNOTWORK_CONTEXT set to egl or sdl");
}

kw_status kw_context_create(kw_context **context, kw_error *error) {
    *context = NULL;
    return refuse(error);
}

kw_status kw_context_make_current(kw_context *context, kw_error *error) {
    (void)context;
    return refuse(error);
}

void kw_context_destroy(kw_context *context) {
    (void)context;
}
