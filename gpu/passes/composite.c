#include "gpu/passes/composite.h"

kw_status kwi_use_present(const kwi_draw_context *context, unsigned variant, GLuint texture, GLuint *program,
                          kw_error *error) {
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_OFFSCREEN);
    glBindTexture(GL_TEXTURE_2D, texture);
    return kwi_programs_use(&context->renderer->programs, KWI_PROGRAM_PRESENT, variant, program,
                            error);
}

void kwi_composite(kwi_draw_context *context, GLuint program, kwi_composite_mode mode) {
    const GLint origin = glGetUniformLocation(program, "target_origin");
    const bool to_host = context->host && mode == (context->frame->depth_test ? KWI_AMONG_HOSTS_DEPTHS
                                                                         : KWI_WHOLE_PICTURE);
    if (to_host) {
        const GLint *viewport = context->host->viewport;
        kwi_gl_state_target_host(context->host);
        const bool top_first = context->host->clip_origin == GL_UPPER_LEFT;
        glUniform3i(origin, viewport[0], viewport[1] + (top_first ? 0 : viewport[3] - 1),
                    top_first ? 1 : -1);
    } else {
        glBindFramebuffer(GL_FRAMEBUFFER, context->renderer->offscreen.framebuffer);
        glUniform3i(origin, 0, 0, 1);
    }
    const bool blends = to_host ? context->frame->background.a < 255 : mode == KWI_OVER_OFFSCREEN;
    (blends ? glEnable : glDisable)(GL_BLEND);
    (mode == KWI_AMONG_HOSTS_DEPTHS ? glEnable : glDisable)(GL_DEPTH_TEST);
    glBindVertexArray(context->renderer->no_vertices);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    context->progress = to_host ? KWI_ON_HOST : KWI_IN_OFFSCREEN;
}

void kwi_enter_offscreen(kwi_draw_context *context) {
    glBindFramebuffer(GL_FRAMEBUFFER, context->renderer->offscreen.framebuffer);
    if (context->progress == KWI_NOTHING_YET) {
        kwi_clear_color(context->frame->background);
        context->progress = KWI_IN_OFFSCREEN;
    }
}

kw_status kwi_finish_frame(kwi_draw_context *context, kw_error *error) {
    if (context->progress == KWI_ON_HOST) {
        return KW_OK;
    }
    kwi_enter_offscreen(context);
    if (context->host && !context->frame->depth_test) {
        GLuint program = 0;
        KWI_TRY(kwi_use_present(context, 0, context->renderer->offscreen.color, &program, error));
        kwi_composite(context, program, KWI_WHOLE_PICTURE);
    }
    return KW_OK;
}
