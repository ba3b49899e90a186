#include "viewer/window/paint.h"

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

kw_status painter_open(painter *paint, kw_error *error) {
    paint->program = glCreateProgram();
    attach(paint->program, GL_VERTEX_SHADER, kwi_panel_vert);
    attach(paint->program, GL_FRAGMENT_SHADER, kwi_panel_frag);
    glLinkProgram(paint->program);
    GLint linked = 0;
    glGetProgramiv(paint->program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[512] = "";
        glGetProgramInfoLog(paint->program, sizeof log, NULL, log);
        return FAIL_WITH(error, KW_ERROR_OPENGL, "the driver cannot build the panel shader: %s",
                         log);
    }
    glGenVertexArrays(1, &paint->layout);
    glBindVertexArray(paint->layout);
    glGenBuffers(1, &paint->boxes);
    glBindBuffer(GL_ARRAY_BUFFER, paint->boxes);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, sizeof(box), NULL);
    glVertexAttribDivisor(0, 1);
    glEnableVertexAttribArray(0);
    glGenTextures(1, &paint->text_texture);
    glBindTexture(GL_TEXTURE_2D, paint->text_texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    return KW_OK;
}

static GLint uniform(const painter *paint, const char *name) {
    return glGetUniformLocation(paint->program, name);
}

void paint_begin(const painter *paint, int width, int height) {
    glUseProgram(paint->program);
    glUniform2f(uniform(paint, "screen"), (float)width, (float)height);
    glBindVertexArray(paint->layout);
    glBindBuffer(GL_ARRAY_BUFFER, paint->boxes);
    glBindTexture(GL_TEXTURE_2D, paint->text_texture);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
}

void paint_boxes(const painter *paint, const box *boxes, size_t count, float radius,
                 kw_color color) {
    glUniform4f(uniform(paint, "color"), (float)color.r / 255, (float)color.g / 255,
                (float)color.b / 255, (float)color.a / 255);
    glUniform1f(uniform(paint, "radius"), radius);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *boxes), boxes, GL_STREAM_DRAW);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)count);
}

void paint_box(const painter *paint, int x, int y, int width, int height, int radius,
               kw_color color) {
    paint_boxes(paint, &(box){(float)x, (float)y, (float)width, (float)height}, 1, (float)radius,
                color);
}

int paint_text(const painter *paint, font *typeface, const char *text, size_t length, int x, int y,
               kw_color color) {
    SDL_Surface *line = font_render(typeface, text, length);
    if (!line) {
        return 0;
    }
    const int width = line->w;
    glPixelStorei(GL_UNPACK_ROW_LENGTH, line->pitch / 4);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, line->h, 0, GL_BGRA,
                 GL_UNSIGNED_INT_8_8_8_8_REV, line->pixels);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glUniform1i(uniform(paint, "lettered"), 1);
    paint_box(paint, x, y, width, line->h, 0, color);
    glUniform1i(uniform(paint, "lettered"), 0);
    SDL_FreeSurface(line);
    return width;
}
