/* OpenGL's functions and its errors. */
#ifndef KNOTWORK_GPU_GL_API_H
#define KNOTWORK_GPU_GL_API_H

#include "cpu/base/error.h"

#ifndef GLEW_NO_GLU
#define GLEW_NO_GLU
#endif
#include <GL/glew.h>

/* Checks that the current context has OpenGL 4.1, and loads its functions. */
kw_status kwi_gl_load(kw_error *error);

/* Turns a pending GL error into a status. `doing` completes "while ...". */
kw_status kwi_gl_check(const char *doing, kw_error *error);

static inline GLint kwi_gl_integer(GLenum name) {
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

/* GL takes a place in a buffer as a pointer. */
static inline const void *kwi_gl_offset(size_t bytes) {
    return (const void *)bytes; /* NOLINT(performance-no-int-to-ptr) */
}

#endif
