#include "gpu/gl/vertex_probe.h"

static bool draws_first_and_last(GLuint program, const kwi_offscreen_target *offscreen,
                                 int patches) {
    kw_color pixels[2] = {{0}};
    kwi_clear_color(pixels[0]);
    glUniform1i(glGetUniformLocation(program, "last_patch"), patches - 1);
    glDrawArrays(GL_PATCHES, 0, patches);
    kwi_offscreen_read(offscreen, &(kw_image){2, 1, pixels}, 0, 0);
    return pixels[0].a == 255 && pixels[1].a == 255;
}

kwi_probe_result kwi_probe_draw(kwi_programs *programs, kwi_offscreen_target *offscreen,
                                int patches) {
    GLuint program = 0;
    if (kwi_offscreen_bind(offscreen, 2, 1, NULL) != KW_OK ||
        kwi_programs_use(programs, KWI_PROGRAM_PROBE, 0, &program, NULL) != KW_OK) {
        return KWI_PROBE_FAILED;
    }
    return draws_first_and_last(program, offscreen, patches) ? KWI_PROBE_WHOLE
           : draws_first_and_last(program, offscreen, 2)     ? KWI_PROBE_LOST_VERTICES
                                                             : KWI_PROBE_FAILED;
}
