/* Reads back, by transform feedback, the vertices that a draw's tessellation shaders make. */
#ifndef KNOTWORK_GPU_GL_FEEDBACK_H
#define KNOTWORK_GPU_GL_FEEDBACK_H

#include "gpu/gl/buffer.h"

/* The evaluation shaders' point_position and point_origin. */
typedef struct kwi_fed_vertex {
    float position[4];
    int32_t origin[4];
} kwi_fed_vertex;

typedef struct kwi_feedback {
    GLuint object, query;
    kwi_gl_buffer buffer;
    KWI_ARRAY(kwi_fed_vertex) vertices; /* of the latest draw, primitive by primitive */
} kwi_feedback;

/* Draws patches with the current program. `corners` is 2 for lines and 3 for triangles. */
kw_status kwi_feedback_draw(kwi_feedback *feedback, size_t corners, kwi_patch_run run,
                            size_t expected_primitives, kw_error *error);

void kwi_feedback_free(kwi_feedback *feedback);

#endif
