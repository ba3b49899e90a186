#include "gpu/passes/host_depth.h"

static kw_status find_stroke_depths(const kwi_curve_pass *curves, kwi_draw_context *context,
                                    kw_error *error) {
    KWI_TRY(
        kwi_offscreen_bind_buffer(&context->renderer->offscreen, KWI_BUFFER_STROKE_DEPTHS, error));
    glClearBufferfv(GL_COLOR, 0,
                    (const GLfloat[4]){1e37F}); /* beyond any depth, as in the shaders */
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MIN);
    for (size_t i = 0; i < curves->draws.list.count; i++) {
        const kwi_curve_draw *draw = &curves->draws.list.items[i];
        if (i == 0 || draw->variant != draw[-1].variant) {
            KWI_TRY(kwi_curve_pass_use(context, KWI_PROGRAM_CURVE_DEPTH,
                                       draw->variant & KWI_CURVE_ANY_DEGREE, error));
        }
        kwi_curve_pass_bind(curves, draw);
        kwi_submit_patches(context, draw->entries, draw->vertices,
                           draw->vertices * kwi_curve_vertex_work(context));
    }
    glBlendEquation(GL_FUNC_ADD);
    return kwi_fill_pass_draw_depths(&curves->fills, context, error);
}

/* Soft edges are tested but write no depth, or they would cut a halo from what the host draws
 * later. */
kw_status kwi_present_with_depth(const kwi_curve_pass *curves, kwi_draw_context *context,
                                 kw_error *error) {
    const kwi_gl_state *host = context->host;
    const kwi_projection *projection = &context->tessellation->projection;
    KWI_TRY(find_stroke_depths(curves, context, error));
    GLuint program = 0;
    KWI_TRY(kwi_use_present(context, KWI_PRESENT_DEPTH | KWI_PRESENT_PICTURE, &program, error));
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_STROKE_DEPTHS);
    glBindTexture(GL_TEXTURE_2D, context->renderer->offscreen.textures[KWI_BUFFER_STROKE_DEPTHS]);
    glUniform1i(glGetUniformLocation(program, "has_surfaces"), context->has_surfaces);
    if (context->has_surfaces) {
        kwi_set_surface_depths(program, context);
    }
    const double half = host->clip_depth == GL_ZERO_TO_ONE ? 1 : 0.5;
    glUniform2f(glGetUniformLocation(program, "depth_to_window"),
                (GLfloat)(half * projection->clip_scale),
                (GLfloat)(half * projection->clip_shift + 1 - half));
    glUniform2f(glGetUniformLocation(program, "window_range"), (GLfloat)host->depth_range[0],
                (GLfloat)host->depth_range[1]);
    glDepthFunc((GLenum)host->depth_function);
    for (int solid = 0; solid < 2; solid++) {
        glUniform1i(glGetUniformLocation(program, "solid"), solid);
        glDepthMask(solid && host->depth_mask);
        kwi_composite(context, program, KWI_AMONG_HOSTS_DEPTHS);
    }
    return KW_OK;
}
