#include "gpu/passes/draw_context.h"

/* One coordinate of the four samples, as shaders/occlusion.glsl has it. */
static GLuint pack_sample_places(const GLfloat offsets[4]) {
    GLuint bytes = 0;
    for (int i = 0; i < 4; i++) {
        bytes |= (GLuint)kwi_clamp(256 * (offsets[i] + 0.5), 0, 255) << 8 * i;
    }
    return bytes;
}

void kwi_set_surface_depths(GLuint program, const kwi_draw_context *context) {
    glUniform3f(
        glGetUniformLocation(program, "stored_to_depth"), (GLfloat)(1 / context->depth_factor),
        (GLfloat)(-context->depth_shift / context->depth_factor), context->depth_factor > 0);
    kwi_set_float(program, "focal_length", context->frame->focal_length);
    kwi_set_float(program, "depth_bias", kwi_depth_bias(context->frame));
    const kwi_multisample_target *samples = &context->renderer->multisample;
    glUniform2ui(glGetUniformLocation(program, "sample_places"),
                 pack_sample_places(samples->offsets[0]), pack_sample_places(samples->offsets[1]));
    kwi_set_float(program, "stroke_bias", kwi_stroke_bias(context->frame));
    glUniform1i(glGetUniformLocation(program, "has_layers"), context->has_layers);
}

kw_status kwi_send_instances(kwi_draw_context *context, kw_error *error) {
    if (context->instances_sent) {
        return KW_OK;
    }
    context->instances_sent = true;
    const kwi_texels *texels = &context->tessellation->instance_records;
    KWI_TRY(kwi_tessellation_write_instances(context->tessellation, context->frame, error));
    KWI_TRY(kwi_records_bind(context->instances, KWI_UNIT_INSTANCES, texels->count, 0,
                             &context->renderer->driver, error));
    return kwi_gl_buffer_write(&context->instances->buffer, 0, texels->items,
                               texels->count * sizeof(kwi_texel), context->counters, error);
}

void kwi_submit_patches(const kwi_draw_context *context, kwi_patch_run run, size_t vertices,
                        size_t work) {
    kw_renderer *renderer = context->renderer;
    kwi_draw_patches(run);
    renderer->unflushed_work += work;
    if (renderer->unflushed_work > KWI_WORK_A_DRAW / 2 ||
        (renderer->driver.software && vertices > renderer->limits.vertices / 2)) {
        renderer->unflushed_work = 0;
        glFlush();
    }
}
