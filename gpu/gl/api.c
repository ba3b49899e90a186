#include "gpu/gl/api.h"

/* One function from each part of OpenGL 4.1 that GLEW loads apart, and that knotwork calls. */
static bool functions_are_loaded(void) {
    return glActiveTexture && glBlendFuncSeparatei && glBindBuffer && glUseProgram &&
           glGetStringi && glTexBuffer && glVertexAttribDivisor && glBindVertexArray &&
           glBindFramebuffer && glCopyBufferSubData && glTexImage2DMultisample && glBindSampler &&
           glPatchParameteri && glBindTransformFeedback && glProgramUniform1i && glViewportIndexedf;
}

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
    if (functions_are_loaded()) {
        return KW_OK;
    }
    /* GLEW is built for one window system, and under another fails after it has loaded GL's. */
    const GLenum result = glewInit();
    return functions_are_loaded()
               ? KW_OK
               : KWI_FAIL(error, KW_ERROR_OPENGL, "cannot load the OpenGL 4.1 functions: %s",
                          result == GLEW_OK ? "the driver lacks some"
                                            : (const char *)glewGetErrorString(result));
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
