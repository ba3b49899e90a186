#include "gpu/gl/state.h"

#include "cpu/base/array.h"

/* What a context needs for a piece of state to exist. Asking for one that does not is an error. */
typedef enum requirement {
    CORE,
    COMPATIBILITY,
    IMAGING,
    DEPTH_BOUNDS,
    CONSERVATIVE_RASTER,
    QUERY_BUFFER,
    PACK_INVERT
} requirement;

/* The first also limits what is drawn into the host's framebuffer, as does the scissor test. */
static const struct {
    GLenum name;
    requirement needs;
} switches[] = {
    {GL_STENCIL_TEST, CORE},
    {GL_DEPTH_TEST, CORE},
    {GL_CULL_FACE, CORE},
    {GL_DITHER, CORE},
    {GL_RASTERIZER_DISCARD, CORE},
    {GL_FRAMEBUFFER_SRGB, CORE},
    {GL_COLOR_LOGIC_OP, CORE},
    {GL_POLYGON_OFFSET_FILL, CORE},
    {GL_POLYGON_SMOOTH, CORE},
    {GL_DEPTH_CLAMP, CORE},
    {GL_PRIMITIVE_RESTART, CORE},
    {GL_SAMPLE_SHADING, CORE},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, CORE},
    {GL_SAMPLE_ALPHA_TO_ONE, CORE},
    {GL_SAMPLE_COVERAGE, CORE},
    {GL_SAMPLE_MASK, CORE},
    {GL_MULTISAMPLE, CORE},
    {GL_CLIP_DISTANCE0, CORE},
    {GL_CLIP_DISTANCE1, CORE},
    {GL_CLIP_DISTANCE2, CORE},
    {GL_CLIP_DISTANCE3, CORE},
    {GL_CLIP_DISTANCE4, CORE},
    {GL_CLIP_DISTANCE5, CORE},
    {GL_CLIP_DISTANCE0 + 6, CORE},
    {GL_CLIP_DISTANCE0 + 7, CORE},
    {GL_ALPHA_TEST, COMPATIBILITY},
    {GL_POLYGON_STIPPLE, COMPATIBILITY},
    {GL_COLOR_TABLE, IMAGING},
    {GL_POST_CONVOLUTION_COLOR_TABLE, IMAGING},
    {GL_POST_COLOR_MATRIX_COLOR_TABLE, IMAGING},
    {GL_CONVOLUTION_2D, IMAGING},
    {GL_SEPARABLE_2D, IMAGING},
    {GL_HISTOGRAM, IMAGING},
    {GL_MINMAX, IMAGING},
    {GL_DEPTH_BOUNDS_TEST_EXT, DEPTH_BOUNDS},
    {GL_CONSERVATIVE_RASTERIZATION_NV, CONSERVATIVE_RASTER},
};

static const struct {
    GLenum target, binding;
    requirement needs;
} buffers[] = {
    {GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING, CORE},
    {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER, CORE},
    {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER, CORE},
    {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING, CORE},
    {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING, CORE},
    {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, CORE},
    {GL_QUERY_BUFFER, GL_QUERY_BUFFER_BINDING, QUERY_BUFFER},
};

static const struct {
    GLenum name;
    GLint neutral;
    requirement needs;
} pixel_store[] = {
    {GL_PACK_ALIGNMENT, 4, CORE},    {GL_PACK_ROW_LENGTH, 0, CORE},
    {GL_PACK_SKIP_ROWS, 0, CORE},    {GL_PACK_SKIP_PIXELS, 0, CORE},
    {GL_UNPACK_ALIGNMENT, 4, CORE},  {GL_UNPACK_ROW_LENGTH, 0, CORE},
    {GL_UNPACK_SKIP_ROWS, 0, CORE},  {GL_UNPACK_SKIP_PIXELS, 0, CORE},
    {GL_UNPACK_SWAP_BYTES, 0, CORE}, {GL_PACK_INVERT_MESA, 0, PACK_INVERT},
};

_Static_assert(KWI_COUNT_OF(switches) <= 64 && KWI_COUNT_OF(buffers) <= KWI_SAVED_BUFFERS &&
                   KWI_COUNT_OF(pixel_store) <= KWI_SAVED_PIXEL_STORES,
               "kwi_gl_state has room for them all");

static bool has(const kwi_gl_state *state, requirement needed) {
    const kwi_gl_features *features = &state->features;
    return (const bool[]){[CORE] = true,
                          [COMPATIBILITY] = features->compatibility,
                          [IMAGING] = features->imaging,
                          [DEPTH_BOUNDS] = features->depth_bounds,
                          [CONSERVATIVE_RASTER] = features->conservative_raster,
                          [QUERY_BUFFER] = features->query_buffer,
                          [PACK_INVERT] = features->pack_invert}[needed];
}

static void set_switch(const kwi_gl_state *state, size_t index) {
    if (has(state, switches[index].needs)) {
        (state->switches >> index & 1U ? glEnable : glDisable)(switches[index].name);
    }
}

/* A program that the host has deleted lives only while it is in use. Being a pipeline's active
 * program counts as that (OpenGL 4.6, section 7.3). */
static void save_program(kwi_gl_state *state) {
    state->program = kwi_gl_integer(GL_CURRENT_PROGRAM);
    GLint deleted = GL_FALSE;
    if (state->program) {
        glGetProgramiv((GLuint)state->program, GL_DELETE_STATUS, &deleted);
    }
    if (deleted) {
        glGenProgramPipelines(1, &state->program_keeper);
        glActiveShaderProgram(state->program_keeper, (GLuint)state->program);
    }
}

/* A program whose latest link failed cannot be made current again. Ours must not stay so. */
static void restore_program(const kwi_gl_state *state) {
    glUseProgram(0);
    glUseProgram((GLuint)state->program);
    if (state->program_keeper) {
        glDeleteProgramPipelines(1, &state->program_keeper);
    }
}

/* Only the compatibility profile has a mode for each face. */
static void restore_polygon_mode(const kwi_gl_state *state) {
    glPolygonMode(GL_FRONT_AND_BACK, (GLenum)state->polygon_mode[0]);
    if (state->features.compatibility) {
        glPolygonMode(GL_BACK, (GLenum)state->polygon_mode[1]);
    }
}

static void save_bindings(kwi_gl_state *state) {
    save_program(state);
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
        if (has(state, buffers[i].needs)) {
            state->buffers[i] = kwi_gl_integer(buffers[i].binding);
            glBindBuffer(buffers[i].target, 0);
        }
    }
    if (state->features.pixel_access == KWI_ACCESS_INTERLOCK) {
        kwi_image_units_save(state->images);
    }
}

static void restore_bindings(const kwi_gl_state *state) {
    restore_program(state);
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
        if (has(state, buffers[i].needs)) {
            glBindBuffer(buffers[i].target, (GLuint)state->buffers[i]);
        }
    }
    if (state->features.pixel_access == KWI_ACCESS_INTERLOCK) {
        kwi_image_units_restore(state->images);
    }
}

void kwi_gl_state_enter(kwi_gl_state *state, const kwi_gl_features *features) {
    (void)kwi_gl_check("", NULL); /* an error that the host left pending is not ours */
    *state =
        (kwi_gl_state){.features = *features,
                       .polygon_mode = {GL_FILL, GL_FILL}, /* not every core profile tells it */
                       .patch_vertices = kwi_gl_integer(GL_PATCH_VERTICES),
                       .front_face = kwi_gl_integer(GL_FRONT_FACE),
                       .cull_face = kwi_gl_integer(GL_CULL_FACE_MODE),
                       .depth_function = kwi_gl_integer(GL_DEPTH_FUNC),
                       .scissors = glIsEnabledi(GL_SCISSOR_TEST, 0)};
    kwi_blend_state_save(state->color_buffers);
    glDisablei(GL_SCISSOR_TEST, 0);
    glDisable(GL_BLEND);
    save_bindings(state);
    for (size_t i = 0; i < KWI_COUNT_OF(switches); i++) {
        if (has(state, switches[i].needs) && glIsEnabled(switches[i].name)) {
            state->switches |= (uint64_t)1 << i;
            glDisable(switches[i].name);
        }
    }
    for (size_t i = 0; i < KWI_COUNT_OF(pixel_store); i++) {
        if (has(state, pixel_store[i].needs)) {
            state->pixel_store[i] = kwi_gl_integer(pixel_store[i].name);
            glPixelStorei(pixel_store[i].name, pixel_store[i].neutral);
        }
    }
    if (features->compatibility) {
        kwi_fixed_function_enter(&state->fixed_function);
    }
    glGetIntegerv(GL_VIEWPORT, state->viewport);
    glGetIntegerv(GL_SCISSOR_BOX, state->scissor_box);
    glGetFloatv(GL_VIEWPORT, state->exact_viewport);
    glGetIntegerv(GL_POLYGON_MODE, state->polygon_mode);
    glGetDoublev(GL_DEPTH_RANGE, state->depth_range);
    glGetBooleanv(GL_DEPTH_WRITEMASK, &state->depth_mask);
    if (features->clip_control) {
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
    (void)kwi_gl_check("", NULL); /* nor is a query that the driver refuses a reason to fail */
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
        if (has(state, pixel_store[i].needs)) {
            glPixelStorei(pixel_store[i].name, state->pixel_store[i]);
        }
    }
    if (state->features.compatibility) {
        kwi_fixed_function_restore(&state->fixed_function);
    }
    if (state->clip_origin) {
        glClipControl((GLenum)state->clip_origin, (GLenum)state->clip_depth);
    }
    restore_polygon_mode(state);
    glDepthRangeIndexed(0, state->depth_range[0], state->depth_range[1]);
    glFrontFace((GLenum)state->front_face);
    glCullFace((GLenum)state->cull_face);
    glDepthMask(state->depth_mask);
    glDepthFunc((GLenum)state->depth_function);
    glPatchParameteri(GL_PATCH_VERTICES, state->patch_vertices);
    kwi_blend_state_restore(state->color_buffers);
    status = status == KW_OK ? pending : status;
    const kw_status restored =
        kwi_gl_check("putting the host's state back", status == KW_OK ? error : NULL);
    return status == KW_OK ? restored : status;
}
