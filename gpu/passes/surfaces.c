#include "gpu/passes/surfaces.h"

#include "cpu/base/image.h"
#include "gpu/passes/surface_uniforms.h"
#include "gpu/passes/translucency.h"

static kw_status send_entries(kwi_surface_pass *pass, kw_counters *counters, kw_error *error) {
    const size_t size = pass->plan.entries.count * sizeof(kwi_patch_entry);
    KWI_TRY(kwi_gl_buffer_reserve(&pass->entries, size, 0, error));
    KWI_TRY(
        kwi_gl_buffer_write(&pass->entries, 0, pass->plan.entries.items, size, counters, error));
    const size_t numbers = pass->plan.instance_numbers.count * sizeof(uint32_t);
    KWI_TRY(kwi_gl_buffer_reserve(&pass->instance_numbers, numbers, 0, error));
    KWI_TRY(kwi_gl_buffer_write(&pass->instance_numbers, 0, pass->plan.instance_numbers.items,
                                numbers, counters, error));
    if (!pass->vertex_array) {
        glGenVertexArrays(1, &pass->vertex_array);
    }
    glBindVertexArray(pass->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, pass->entries.name);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glVertexAttribIPointer(0, 4, GL_UNSIGNED_INT, sizeof(kwi_patch_entry), NULL);
    glEnableVertexAttribArray(2);
    glVertexAttribDivisor(2, 1);
    glVertexAttribIPointer(1, 3, GL_UNSIGNED_INT, sizeof(kwi_patch_entry),
                           kwi_gl_offset(offsetof(kwi_patch_entry, color)));
    return KW_OK;
}

/* A float depth buffer is finest near 0. Without perspective that is put at the nearest surface.
 * With it, at the far plane, since depths are then -1/W. */
kw_status kwi_surface_pass_prepare(kwi_surface_pass *pass, kwi_draw_context *context,
                                   kw_error *error) {
    const kwi_surface_plan *plan = &pass->plan;
    kwi_plan_limits limits = context->renderer->limits;
    limits.keeps_culled = context->captures;
    KWI_TRY(
        kwi_surface_plan_make(&pass->plan, context->tessellation, context->frame, limits, error));
    context->counters->patches = context->tessellation->patch_count;
    context->counters->patches_drawn += plan->patches_drawn;
    context->counters->patches_split += plan->patches_split;
    context->counters->pieces_drawn += plan->pieces_drawn;
    context->has_surfaces = plan->draws.count > 0;
    if (!context->has_surfaces) {
        return KW_OK;
    }
    const bool reversed = context->frame->projection.perspective;
    context->depth_factor = (reversed ? -1 : 1) / (plan->farthest - plan->nearest);
    context->depth_shift = -context->depth_factor * (reversed ? plan->farthest : plan->nearest);
    KWI_TRY(kwi_send_instances(context, error));
    KWI_TRY(kwi_records_send(&pass->records, &context->tessellation->stores[KW_SURFACE],
                             &plan->piece_texels, &context->renderer->driver, context->counters,
                             error));
    return send_entries(pass, context->counters, error);
}

kw_status kwi_surface_pass_use(const kwi_draw_context *context, kwi_program_kind kind,
                               unsigned variant, kw_error *error) {
    kw_renderer *renderer = context->renderer;
    GLuint program = 0;
    KWI_TRY(kwi_programs_use(&renderer->programs, kind, variant, &program, error));
    glUniform2f(glGetUniformLocation(program, "half_size"),
                (GLfloat)context->frame->projection.width / 2,
                (GLfloat)context->frame->projection.height / 2);
    const double stretch = renderer->features.clip_control ? 1 : 2;
    glUniform2f(glGetUniformLocation(program, "depth_to_clip"),
                (GLfloat)(stretch * context->depth_factor),
                (GLfloat)(stretch * context->depth_shift + 1 - stretch));
    kwi_set_float(program, "front_sign", kwi_front_sign(context->frame));
    kwi_set_surface_features(program, context, variant);
    return KW_OK;
}

/* OpenGL 4.1 has no base instance, so the attribute's pointer moves instead. */
bool kwi_surface_pass_next_run(const kwi_surface_pass *pass, const kwi_draw_context *context,
                               const kwi_patch_draw *draw, size_t *done, kwi_patch_run *run) {
    const size_t first = draw->instances.first + *done,
                 most = kwi_min_size(context->renderer->limits.vertices / draw->vertices,
                                     KWI_WORK_A_DRAW / draw->work);
    if (first >= draw->instances.end) {
        return false;
    }
    *run = (kwi_patch_run){draw->first, draw->count, false,
                           (uint32_t)kwi_min_size(draw->instances.end - first, most ? most : 1)};
    *done += run->instances;
    glBindBuffer(GL_ARRAY_BUFFER, pass->instance_numbers.name);
    glVertexAttribIPointer(2, 1, GL_UNSIGNED_INT, 0, kwi_gl_offset(first * sizeof(uint32_t)));
    return true;
}

static void clip_by_sections(const kwi_draw_context *context, bool clips) {
    for (int i = 0; i < context->tessellation->sections.count; i++) {
        (clips ? glEnable : glDisable)(GL_CLIP_DISTANCE0 + (GLenum)i);
    }
}

static kw_status use_program(const kwi_draw_context *context, const kwi_patch_draw *draw,
                             kw_error *error) {
    const bool lit = context->scene->owner->lighting || draw->material.shininess;
    KWI_TRY(kwi_surface_pass_use(context, KWI_PROGRAM_SURFACE,
                                 (draw->features & ~(unsigned)KWI_PATCH_CULLS) |
                                     (context->frame->mesh ? KWI_PATCH_MESH : 0U) |
                                     (lit ? KWI_SURFACE_LIGHTS : 0U),
                                 error));
    if (lit) {
        kwi_set_material(draw->material);
    }
    (draw->features & KWI_PATCH_CULLS ? glEnable : glDisable)(GL_CULL_FACE);
    clip_by_sections(context, draw->features & KWI_PATCH_CUT);
    return KW_OK;
}

kw_status kwi_surface_pass_submit(kwi_surface_pass *pass, const kwi_draw_context *context,
                                  bool translucent, kw_error *error) {
    const kwi_patch_draw *last = NULL;
    glBindVertexArray(pass->vertex_array);
    for (size_t i = 0; i < pass->plan.draws.count; i++) {
        const kwi_patch_draw *draw = &pass->plan.draws.items[i];
        if (!(draw->features & KWI_PATCH_TRANSLUCENT) == translucent) {
            continue;
        }
        if (!last || draw->features != last->features ||
            memcmp(&draw->material, &last->material, sizeof draw->material) != 0) {
            KWI_TRY(use_program(context, draw, error));
        }
        last = draw;
        if (draw->features & KWI_PATCH_ATTRIBUTES) {
            KWI_TRY(kwi_textures_bind(&pass->textures, draw->texture, context->counters, error));
        }
        kwi_patch_run run;
        for (size_t done = 0; kwi_surface_pass_next_run(pass, context, draw, &done, &run);
             context->counters->draws++) {
            kwi_submit_patches(context, run, run.instances * draw->vertices,
                               run.instances * draw->work);
        }
    }
    glDisable(GL_CULL_FACE);
    clip_by_sections(context, false);
    return KW_OK;
}

kw_status kwi_surface_pass_resolve(kwi_draw_context *context, kwi_composite_mode mode,
                                   kw_error *error) {
    const bool seal =
        kwi_frame_seals(context->frame, kw_scene_placed_count(context->scene, KW_SURFACE));
    GLuint program = 0;
    KWI_TRY(kwi_programs_use(&context->renderer->programs, KWI_PROGRAM_RESOLVE,
                             seal | (unsigned)context->stroke_waits << 1 |
                                 (unsigned)context->has_layers << 2,
                             &program, error));
    kwi_set_color(program, "background", kwi_premultiply(context->frame->background));
    kwi_set_surface_depths(program, context);
    kwi_multisample_bind_textures(&context->renderer->multisample);
    kwi_composite(context, program, mode);
    return KW_OK;
}

kw_status kwi_surface_pass_start(const kwi_draw_context *context, kwi_multisample_target *target,
                                 kw_error *error) {
    const bool reversed = context->depth_factor < 0;
    KWI_TRY(kwi_multisample_bind(target, &context->renderer->offscreen, error));
    kwi_clear_color((kw_color){0});
    glClearBufferfv(GL_DEPTH, 0, (const GLfloat[]){reversed ? 0.0F : 1.0F});
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(reversed ? GL_GREATER : GL_LESS);
    return KW_OK;
}

/* One coordinate of the four samples, as shaders/occlusion.glsl has it. */
static GLuint pack_sample_places(const GLfloat offsets[4]) {
    GLuint bytes = 0;
    for (int i = 0; i < 4; i++) {
        bytes |= (GLuint)kwi_clamp(256 * (offsets[i] + 0.5), 0, 255) << 8 * i;
    }
    return bytes;
}

kw_status kwi_surface_pass_draw(kwi_surface_pass *pass, kwi_draw_context *context,
                                kw_error *error) {
    kw_renderer *renderer = context->renderer;
    KWI_TRY(kwi_surface_pass_start(context, &renderer->multisample, error));
    for (int axis = 0; axis < 2; axis++) {
        renderer->programs.sample_places[axis] =
            pack_sample_places(renderer->multisample.offsets[axis]);
    }
    glEnable(GL_MULTISAMPLE);
    if (renderer->features.clip_control) {
        glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    }
    glCullFace(kwi_front_sign(context->frame) > 0 ? GL_BACK : GL_FRONT);
    KWI_TRY(kwi_surface_pass_submit(pass, context, false, error));
    KWI_TRY(kwi_plan_has_translucent(&pass->plan) ? kwi_draw_translucent(pass, context, error)
                                                  : KW_OK);
    if (renderer->features.clip_control) {
        glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    }
    glDisable(GL_MULTISAMPLE);
    return KW_OK;
}

void kwi_surface_pass_free(kwi_surface_pass *pass) {
    kwi_gl_buffer_free(&pass->instance_numbers);
    kwi_surface_plan_free(&pass->plan);
    kwi_records_free(&pass->records);
    kwi_gl_buffer_free(&pass->entries);
    kwi_textures_free(&pass->textures);
    glDeleteVertexArrays(1, &pass->vertex_array);
}
