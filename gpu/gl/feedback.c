#include "gpu/gl/feedback.h"

kw_status kwi_feedback_draw(kwi_feedback *feedback, size_t corners, kwi_patch_run run,
                            size_t expected_primitives, kw_error *error) {
    if (!feedback->object) {
        glGenTransformFeedbacks(1, &feedback->object);
        glGenQueries(1, &feedback->query);
    }
    const size_t primitive_size = corners * sizeof(kwi_fed_vertex);
    KWI_TRY(
        kwi_gl_buffer_reserve(&feedback->buffer, expected_primitives * primitive_size, 0, error));
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback->object);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, feedback->buffer.name);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, feedback->query);
    glBeginTransformFeedback(corners == 2 ? GL_LINES : GL_TRIANGLES);
    kwi_draw_patches(run);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glDisable(GL_RASTERIZER_DISCARD);
    GLuint written = 0;
    glGetQueryObjectuiv(feedback->query, GL_QUERY_RESULT, &written);
    /* What did not fit is not lost in silence: validation finds those chords missing. */
    const size_t size = written * primitive_size;
    feedback->vertices.count = 0;
    if (!KWI_RESERVE(feedback->vertices, written * corners)) {
        return KWI_NO_MEMORY(error);
    }
    if (size) {
        glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, (GLsizeiptr)size,
                           feedback->vertices.items);
    }
    KWI_TRY(kwi_gl_check("capturing vertices", error));
    feedback->vertices.count = written * corners;
    return KW_OK;
}

void kwi_feedback_free(kwi_feedback *feedback) {
    glDeleteTransformFeedbacks(1, &feedback->object);
    glDeleteQueries(1, &feedback->query);
    kwi_gl_buffer_free(&feedback->buffer);
    KWI_RELEASE(feedback->vertices);
}
