#include "gpu/passes/draw_context.h"

/* One coordinate of the four samples, as shaders/occlusion.glsl has it. */
static GLuint pack_sample_places(const GLfloat offsets[4]) {
    GLuint bytes = 0;
    for (int i = 0; i < 4; i++) {
        bytes |= (GLuint)kwi_clamp(256 * (offsets[i] + 0.5), 0, 255) << 8 * i;
    }
    return bytes;
}

/* The least squares plane through four samples, and their twist: the one sum of their depths that
 * is zero for every plane. Its weights are the areas of the other three, with signs by turns. */
static void set_plane_of_samples(GLuint program, const GLfloat offsets[2][4]) {
    double x[4], y[4], mean[2] = {0}, xx = 0, xy = 0, yy = 0, twists[4], total = 0;
    for (int i = 0; i < 8; i++) {
        mean[i / 4] += offsets[i / 4][i % 4] / 4.0;
    }
    for (int i = 0; i < 4; i++) {
        x[i] = offsets[0][i] - mean[0];
        y[i] = offsets[1][i] - mean[1];
        xx += x[i] * x[i];
        xy += x[i] * y[i];
        yy += y[i] * y[i];
    }
    for (int i = 0; i < 4; i++) {
        const int a = (i + 1) % 4, b = (i + 2) % 4, c = (i + 3) % 4;
        twists[i] =
            (i % 2 ? -1 : 1) * ((x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]));
        total += fabs(twists[i]);
    }
    GLfloat columns[4][4];
    const double determinant = kwi_max(xx * yy - xy * xy, 1e-9);
    for (int i = 0; i < 4; i++) {
        const double slopes[2] = {(yy * x[i] - xy * y[i]) / determinant,
                                  (xx * y[i] - xy * x[i]) / determinant};
        columns[i][0] = (GLfloat)(0.25 - slopes[0] * mean[0] - slopes[1] * mean[1]);
        columns[i][1] = (GLfloat)slopes[0];
        columns[i][2] = (GLfloat)slopes[1];
        columns[i][3] = (GLfloat)(2 * twists[i] / kwi_max(total, 1e-9));
    }
    glUniformMatrix4fv(glGetUniformLocation(program, "plane_of_samples"), 1, GL_FALSE,
                       (const GLfloat *)columns);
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
    set_plane_of_samples(program, samples->offsets);
    kwi_set_float(program, "stroke_bias", kwi_stroke_bias(context->frame));
    kwi_set_float(program, "flat_bias", KWI_FLAT_BIAS);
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
