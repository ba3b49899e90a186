#include "gpu/gl/api.h"

#include <string.h>

kw_status kwi_gl_load(kw_error *error) {
    const char *version = (const char *)glGetString(GL_VERSION);
    if (!version) {
        return KWI_FAIL(error, KW_ERROR_OPENGL, "no OpenGL context is current");
    }
    /* Read from the text, which every version has. That of OpenGL ES starts with a letter. */
    const bool numbered = version[0] >= '1' && version[0] <= '9' && version[1] == '.';
    if (!numbered || (version[0] - '0') * 10 + (version[2] - '0') < 41) {
        return KWI_FAIL(error, KW_ERROR_OPENGL,
                        "tessellation shaders need OpenGL 4.1, and the driver (%s) has %s",
                        (const char *)glGetString(GL_RENDERER), version);
    }
    if (!glPatchParameteri) {
        /* Under EGL, GLEW misses GLX only after it has loaded every GL function. */
        const GLenum result = glewInit();
        if ((result != GLEW_OK && result != GLEW_ERROR_NO_GLX_DISPLAY) || !glPatchParameteri) {
            return KWI_FAIL(error, KW_ERROR_OPENGL, "cannot load the OpenGL 4.1 functions: %s",
                            (const char *)glewGetErrorString(result));
        }
    }
    return KW_OK;
}

bool kwi_gl_has_extension(const char *name) {
    for (GLint i = kwi_gl_integer(GL_NUM_EXTENSIONS) - 1; i >= 0; i--) {
        const char *listed = (const char *)glGetStringi(GL_EXTENSIONS, (GLuint)i);
        if (listed && strcmp(listed, name) == 0) {
            return true;
        }
    }
    return false;
}

kw_status kwi_gl_check(const char *doing, kw_error *error) {
    enum {
        MOST_PENDING = 16
    }; /* a lost context reports for ever */
    const GLenum first = glGetError();
    for (int i = 0; first != GL_NO_ERROR && i < MOST_PENDING && glGetError() != GL_NO_ERROR; i++) {
    }
    if (first == GL_OUT_OF_MEMORY) {
        return KWI_FAIL(error, KW_ERROR_MEMORY, "OpenGL ran out of memory while %s", doing);
    }
    if (first != GL_NO_ERROR) {
        return KWI_FAIL(error, KW_ERROR_OPENGL, "OpenGL gave error 0x%04x while %s", first, doing);
    }
    return KW_OK;
}
