#include "gpu/passes/draw_context.h"

void kwi_set_surface_depths(GLuint program, const kwi_draw_context *context) {
    glUniform3f(
        glGetUniformLocation(program, "stored_to_depth"), (GLfloat)(1 / context->depth_factor),
        (GLfloat)(-context->depth_shift / context->depth_factor), context->depth_factor > 0);
    kwi_set_float(program, "focal_length", context->frame->focal_length);
    kwi_set_float(program, "depth_bias", kwi_depth_bias(context->frame));
    kwi_set_float(program, "stroke_bias", kwi_stroke_bias(context->frame));
    /* Without clip control a depth passes through -1 to 1, and is rounded a few times there. */
    const double rounding = context->renderer->features.clip_control ? 0 : 4 * KWI_FLOAT_ROUNDING;
    kwi_set_float(program, "depth_rounding", rounding / fabs(context->depth_factor));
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

/* A software driver keeps a draw's triangles in memory until they are filled. So only so many large
 * draws may wait for that. With far fewer its threads would wait for each other. */
static void flush(kw_renderer *renderer) {
    GLsync *place = &renderer->flushes[renderer->flush_count++ % KWI_COUNT_OF(renderer->flushes)];
    GLsync earlier = *place;
    *place = renderer->driver.software ? glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0) : NULL;
    renderer->unflushed_work = 0;
    glFlush();
    if (earlier) {
        (void)glClientWaitSync(earlier, 0, GL_TIMEOUT_IGNORED);
        glDeleteSync(earlier);
    }
}

void kwi_submit_patches(const kwi_draw_context *context, kwi_patch_run run, size_t vertices,
                        size_t work) {
    kw_renderer *renderer = context->renderer;
    kwi_draw_patches(run);
    renderer->unflushed_work += work;
    if (renderer->unflushed_work > KWI_WORK_A_DRAW / 2 ||
        (renderer->driver.software && vertices > renderer->limits.vertices / 2)) {
        flush(renderer);
    }
}
