#include "gpu/gl/state.h"

#include "cpu/base/array.h"

/* The first also limits what is drawn into the host's framebuffer, as does the scissor test. */
static const GLenum switches[] = {
    GL_STENCIL_TEST,
    GL_DEPTH_TEST,
    GL_CULL_FACE,
    GL_DITHER,
    GL_RASTERIZER_DISCARD,
    GL_FRAMEBUFFER_SRGB,
    GL_COLOR_LOGIC_OP,
    GL_POLYGON_OFFSET_FILL,
    GL_POLYGON_SMOOTH,
    GL_DEPTH_CLAMP,
    GL_PRIMITIVE_RESTART,
    GL_SAMPLE_SHADING,
    GL_SAMPLE_ALPHA_TO_COVERAGE,
    GL_SAMPLE_ALPHA_TO_ONE,
    GL_SAMPLE_COVERAGE,
    GL_SAMPLE_MASK,
    GL_CLIP_DISTANCE0,
    GL_CLIP_DISTANCE1,
    GL_CLIP_DISTANCE2,
    GL_CLIP_DISTANCE3,
    GL_CLIP_DISTANCE4,
    GL_CLIP_DISTANCE5,
    GL_CLIP_DISTANCE0 + 6,
    GL_CLIP_DISTANCE0 + 7,
    GL_MULTISAMPLE,
};

static const struct {
    GLenum target, binding;
} buffers[] = {
    {GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING},
    {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER},
    {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER},
    {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING},
    {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING},
    {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING},
};

static const struct {
    GLenum name;
    GLint neutral;
} pixel_store[] = {
    {GL_PACK_ALIGNMENT, 4},   {GL_PACK_ROW_LENGTH, 0},    {GL_PACK_SKIP_ROWS, 0},
    {GL_PACK_SKIP_PIXELS, 0}, {GL_UNPACK_ALIGNMENT, 4},   {GL_UNPACK_ROW_LENGTH, 0},
    {GL_UNPACK_SKIP_ROWS, 0}, {GL_UNPACK_SKIP_PIXELS, 0},
};

static void set_switch(const kwi_gl_state *state, size_t index) {
    (state->switches >> index & 1U ? glEnable : glDisable)(switches[index]);
}

static void save_bindings(kwi_gl_state *state) {
    state->program = kwi_gl_integer(GL_CURRENT_PROGRAM);
    state->vertex_array = kwi_gl_integer(GL_VERTEX_ARRAY_BINDING);
    state->draw_framebuffer = kwi_gl_integer(GL_DRAW_FRAMEBUFFER_BINDING);
    state->read_framebuffer = kwi_gl_integer(GL_READ_FRAMEBUFFER_BINDING);
    state->renderbuffer = kwi_gl_integer(GL_RENDERBUFFER_BINDING);
    state->feedback = kwi_gl_integer(GL_TRANSFORM_FEEDBACK_BINDING);
    state->active_texture = kwi_gl_integer(GL_ACTIVE_TEXTURE);
    for (GLuint unit = 0; unit < KWI_UNIT_COUNT; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        state->textures[unit] = kwi_gl_integer(GL_TEXTURE_BINDING_2D);
        state->buffer_textures[unit] = kwi_gl_integer(GL_TEXTURE_BINDING_BUFFER);
        state->sampled_textures[unit] = kwi_gl_integer(GL_TEXTURE_BINDING_2D_MULTISAMPLE);
        state->samplers[unit] = kwi_gl_integer(GL_SAMPLER_BINDING);
        glBindSampler(unit, 0);
    }
    for (size_t i = 0; i < KWI_COUNT_OF(buffers); i++) {
        state->buffers[i] = kwi_gl_integer(buffers[i].binding);
        glBindBuffer(buffers[i].target, 0);
    }
}

static void restore_bindings(const kwi_gl_state *state) {
    glUseProgram((GLuint)state->program);
    glBindVertexArray((GLuint)state->vertex_array);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)state->read_framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, (GLuint)state->renderbuffer);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, (GLuint)state->feedback);
    for (GLuint unit = 0; unit < KWI_UNIT_COUNT; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, (GLuint)state->textures[unit]);
        glBindTexture(GL_TEXTURE_BUFFER, (GLuint)state->buffer_textures[unit]);
        glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, (GLuint)state->sampled_textures[unit]);
        glBindSampler(unit, (GLuint)state->samplers[unit]);
    }
    glActiveTexture((GLenum)state->active_texture);
    for (size_t i = 0; i < KWI_COUNT_OF(buffers); i++) {
        glBindBuffer(buffers[i].target, (GLuint)state->buffers[i]);
    }
}

void kwi_gl_state_enter(kwi_gl_state *state) {
    (void)kwi_gl_check("", NULL); /* an error that the host left pending is not ours */
    *state = (kwi_gl_state){.patch_vertices = kwi_gl_integer(GL_PATCH_VERTICES),
                            .front_face = kwi_gl_integer(GL_FRONT_FACE),
                            .cull_face = kwi_gl_integer(GL_CULL_FACE_MODE),
                            .depth_function = kwi_gl_integer(GL_DEPTH_FUNC),
                            .scissors = glIsEnabledi(GL_SCISSOR_TEST, 0)};
    kwi_blend_state_save(state->color_buffers);
    glDisablei(GL_SCISSOR_TEST, 0);
    glDisable(GL_BLEND);
    save_bindings(state);
    for (size_t i = 0; i < KWI_COUNT_OF(switches); i++) {
        state->switches |= (uint64_t)glIsEnabled(switches[i]) << i;
        glDisable(switches[i]);
    }
    for (size_t i = 0; i < KWI_COUNT_OF(pixel_store); i++) {
        state->pixel_store[i] = kwi_gl_integer(pixel_store[i].name);
        glPixelStorei(pixel_store[i].name, pixel_store[i].neutral);
    }
    glGetIntegerv(GL_VIEWPORT, state->viewport);
    glGetIntegerv(GL_SCISSOR_BOX, state->scissor_box);
    glGetFloatv(GL_VIEWPORT, state->exact_viewport);
    glGetIntegerv(GL_POLYGON_MODE, state->polygon_mode);
    glGetDoublev(GL_DEPTH_RANGE, state->depth_range);
    glGetBooleanv(GL_DEPTH_WRITEMASK, &state->depth_mask);
    if (kwi_gl_has_clip_control()) {
        state->clip_origin = kwi_gl_integer(GL_CLIP_ORIGIN);
        state->clip_depth = kwi_gl_integer(GL_CLIP_DEPTH_MODE);
        glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    }
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glFrontFace(GL_CCW);
    glDepthRangeIndexed(0, 0, 1);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glDepthMask(GL_TRUE);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
}

void kwi_gl_state_target_host(const kwi_gl_state *state) {
    const GLboolean *mask = state->color_buffers[0].mask;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)state->draw_framebuffer);
    glViewportIndexedfv(0, state->exact_viewport);
    glScissorIndexedv(0, state->scissor_box);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glColorMaski(0, mask[0], mask[1], mask[2], mask[3]);
    set_switch(state, 0);
    (state->scissors ? glEnablei : glDisablei)(GL_SCISSOR_TEST, 0);
}

kw_status kwi_gl_state_leave(const kwi_gl_state *state, kw_status status, const char *doing,
                             kw_error *error) {
    const kw_status pending = kwi_gl_check(doing, status == KW_OK ? error : NULL);
    restore_bindings(state);
    kwi_gl_state_target_host(state);
    for (size_t i = 0; i < KWI_COUNT_OF(switches); i++) {
        set_switch(state, i);
    }
    for (size_t i = 0; i < KWI_COUNT_OF(pixel_store); i++) {
        glPixelStorei(pixel_store[i].name, state->pixel_store[i]);
    }
    if (state->clip_origin) {
        glClipControl((GLenum)state->clip_origin, (GLenum)state->clip_depth);
    }
    glPolygonMode(GL_FRONT_AND_BACK, (GLenum)state->polygon_mode[0]);
    glDepthRangeIndexed(0, state->depth_range[0], state->depth_range[1]);
    glFrontFace((GLenum)state->front_face);
    glCullFace((GLenum)state->cull_face);
    glDepthMask(state->depth_mask);
    glDepthFunc((GLenum)state->depth_function);
    glPatchParameteri(GL_PATCH_VERTICES, state->patch_vertices);
    kwi_blend_state_restore(state->color_buffers);
    return status == KW_OK ? pending : status;
}
