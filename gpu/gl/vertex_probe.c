#include "gpu/gl/vertex_probe.h"

#include "gpu/gl/feedback.h"

enum {
    LINES_A_PATCH = 64 * 64 /* as shaders/probe.tesc asks */
};

kw_status kwi_probe_draw(kwi_programs *programs, uint32_t patches, bool *is_whole,
                         kw_error *error) {
    GLuint program = 0;
    KWI_TRY(kwi_programs_use(programs, KWI_PROGRAM_PROBE, 0, &program, error));
    const size_t lines = (size_t)patches * LINES_A_PATCH;
    kwi_feedback feedback = {0};
    const kw_status status =
        kwi_feedback_draw(&feedback, 2, (kwi_patch_run){.count = patches}, lines, error);
    *is_whole = feedback.vertices.count == 2 * lines;
    for (size_t i = 0; *is_whole && i < 2 * lines; i++) { /* patches come out in order */
        *is_whole = (size_t)feedback.vertices.items[i].origin[0] == i / 2 / LINES_A_PATCH;
    }
    kwi_feedback_free(&feedback);
    return status;
}
