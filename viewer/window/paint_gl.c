#include "viewer/window/paint_gl.h"

#include "viewer/failure.h"

#include <GL/glew.h>

/* CMake makes these from shaders/. */
extern const char kwi_panel_vert[], kwi_panel_frag[];

static void attach(GLuint program, GLenum stage, const char *source) {
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static void describe_attribute(GLuint location, GLint count, GLenum type, size_t offset) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes an offset as a pointer */
    const void *start = (const void *)offset;
    glVertexAttribPointer(location, count, type, type != GL_FLOAT, sizeof(panel_vertex), start);
    glEnableVertexAttribArray(location);
}

kw_status gl_painter_open(gl_painter *painter, kw_error *error) {
    painter->program = glCreateProgram();
    attach(painter->program, GL_VERTEX_SHADER, kwi_panel_vert);
    attach(painter->program, GL_FRAGMENT_SHADER, kwi_panel_frag);
    glLinkProgram(painter->program);
    GLint linked = 0;
    glGetProgramiv(painter->program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[512] = "";
        glGetProgramInfoLog(painter->program, sizeof log, NULL, log);
        return FAIL_WITH(error, KW_ERROR_OPENGL, "the driver cannot build the panel shader: %s",
                         log);
    }
    glGenVertexArrays(1, &painter->layout);
    glBindVertexArray(painter->layout);
    glGenBuffers(1, &painter->vertices);
    glGenBuffers(1, &painter->indexes);
    glBindBuffer(GL_ARRAY_BUFFER, painter->vertices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, painter->indexes);
    describe_attribute(0, 2, GL_FLOAT, offsetof(panel_vertex, x));
    describe_attribute(1, 2, GL_FLOAT, offsetof(panel_vertex, u));
    describe_attribute(2, 4, GL_UNSIGNED_BYTE, offsetof(panel_vertex, color));
    glGenTextures(1, &painter->atlas);
    glBindTexture(GL_TEXTURE_2D, painter->atlas);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    return KW_OK;
}

void gl_paint(gl_painter *painter, const panel_mesh *mesh, int width, int height) {
    glViewport(0, 0, width, height);
    glUseProgram(painter->program);
    glUniform2f(glGetUniformLocation(painter->program, "screen"), (float)width, (float)height);
    glBindVertexArray(painter->layout);
    glBindBuffer(GL_ARRAY_BUFFER, painter->vertices);
    glBindTexture(GL_TEXTURE_2D, painter->atlas);
    if (painter->atlas_revision != mesh->atlas_revision) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, mesh->atlas_width, mesh->atlas_height, 0, GL_RED,
                     GL_UNSIGNED_BYTE, mesh->atlas);
        painter->atlas_revision = mesh->atlas_revision;
    }
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_SCISSOR_TEST);
    for (size_t i = 0; i < mesh->batch_count; i++) {
        const panel_batch *batch = &mesh->batches[i];
        if (i == 0 || batch->vertices != batch[-1].vertices) {
            glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(batch->vertex_count * sizeof(panel_vertex)),
                         batch->vertices, GL_STREAM_DRAW);
        }
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(batch->index_count * sizeof(uint16_t)),
                     batch->indexes, GL_STREAM_DRAW);
        const editor_rect clip = batch->clip;
        glScissor(clip.x, height - clip.y - clip.height, clip.width, clip.height);
        glDrawElements(GL_TRIANGLES, (GLsizei)batch->index_count, GL_UNSIGNED_SHORT, NULL);
    }
    glDisable(GL_SCISSOR_TEST);
}
