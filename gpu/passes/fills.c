#include "gpu/passes/fills.h"

#include "gpu/gl/feedback.h"

/* The variants of the fill program. */
enum {
    FILL_OCCLUSION = 1,
    FILL_DEPTH = 2,
    FILL_VEILED = 4
};

static kw_status send(kwi_gl_buffer *buffer, const void *bytes, size_t size,
                      const kwi_draw_context *context, kw_error *error) {
    KWI_TRY(kwi_gl_buffer_reserve(buffer, size, 0, error));
    return kwi_gl_buffer_write(buffer, 0, bytes, size, context->counters, error);
}

/* Each attribute is the next four floats, and the last has what is left of `floats`. */
static void point_attributes(GLuint first, int floats, size_t stride, size_t offset,
                             GLuint divisor) {
    for (GLuint attribute = first; floats > 0;
         attribute++, floats -= 4, offset += sizeof(float[4])) {
        glEnableVertexAttribArray(attribute);
        glVertexAttribPointer(attribute, floats < 4 ? floats : 4, GL_FLOAT, GL_FALSE,
                              (GLsizei)stride, kwi_gl_offset(offset));
        glVertexAttribDivisor(attribute, divisor);
    }
}

kw_status kwi_fill_pass_prepare(kwi_fill_pass *pass, kwi_curve_plan *plan,
                                const kwi_draw_context *context, kw_error *error) {
    const kwi_fill_atlas *atlas = &pass->atlas;
    if (!kwi_fill_atlas_pack(&pass->atlas, plan, context->tessellation)) {
        return KWI_NO_MEMORY(error);
    }
    if (atlas->covers.count == 0) {
        return KW_OK;
    }
    KWI_TRY(send(&pass->patches, atlas->patches.items,
                 atlas->patches.count * sizeof(kwi_outline_patch), context, error));
    KWI_TRY(send(&pass->rectangles, atlas->rectangles.items,
                 atlas->rectangles.count * sizeof(kwi_fill_rectangle), context, error));
    if (!pass->vertex_arrays[0]) {
        glGenVertexArrays(2, pass->vertex_arrays);
    }
    const size_t first = offsetof(kwi_outline_patch, rows),
                 end = offsetof(kwi_outline_patch, shape);
    glBindVertexArray(pass->vertex_arrays[0]);
    glBindBuffer(GL_ARRAY_BUFFER, pass->patches.name);
    glEnableVertexAttribArray(0);
    glVertexAttribIPointer(0, 4, GL_INT, sizeof(kwi_outline_patch), NULL);
    point_attributes(1, (int)((end - first) / sizeof(float)), sizeof(kwi_outline_patch), first, 0);
    return KW_OK;
}

/* As many of the patches as one draw may have. Each vertex counts for `work`, against
 * KWI_WORK_A_DRAW. */
static kwi_patch_run take_patches(const kwi_fill_atlas *atlas, const kwi_draw_context *context,
                                  size_t work, kwi_index_range *left, size_t *vertices) {
    const size_t most = kwi_min_size(context->renderer->limits.vertices, KWI_WORK_A_DRAW / work);
    kwi_patch_run run = {.first = (uint32_t)left->first};
    for (*vertices = 0; left->first < left->end; left->first++, run.count++) {
        const size_t more = kwi_patch_vertices(&atlas->patches.items[left->first]);
        if (run.count && *vertices + more > most) {
            break;
        }
        *vertices += more;
    }
    return run;
}

static kw_status use_program(const kwi_draw_context *context, kwi_program_kind kind,
                             unsigned variant, const kwi_offscreen_target *target, GLuint *program,
                             kw_error *error) {
    KWI_TRY(kwi_programs_use(&context->renderer->programs, kind, variant, program, error));
    glViewportIndexedf(0, 0, 0, (GLfloat)target->width, (GLfloat)target->height);
    glUniform2f(glGetUniformLocation(*program, "atlas_size"), (GLfloat)target->width,
                (GLfloat)target->height);
    return KW_OK;
}

/* Binds one of the atlases, and clears its first rows. */
static kw_status start_atlas(const kwi_fill_atlas *atlas, const kwi_draw_context *context,
                             kwi_offscreen_buffer buffer, int rows, kw_error *error) {
    kwi_offscreen_target *target = &context->renderer->fill_atlas;
    if (target->width != atlas->size[0] || target->height != atlas->size[1]) {
        kwi_offscreen_free(target);
        *target = (kwi_offscreen_target){.width = atlas->size[0], .height = atlas->size[1]};
    }
    KWI_TRY(kwi_offscreen_bind_buffer(target, buffer, error));
    glScissorIndexed(0, 0, 0, target->width, rows);
    (rows < target->height / 8 ? glEnablei : glDisablei)(GL_SCISSOR_TEST, 0);
    kwi_clear_color((kw_color){0});
    glDisablei(GL_SCISSOR_TEST, 0);
    return KW_OK;
}

static void bind_atlas(const kwi_draw_context *context, kwi_offscreen_buffer buffer) {
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_FILL_ATLAS);
    glBindTexture(GL_TEXTURE_2D, context->renderer->fill_atlas.textures[buffer]);
}

static kw_status draw_windings(const kwi_fill_pass *pass, const kwi_draw_context *context,
                               const kwi_winding_page *page, kw_error *error) {
    GLuint program = 0;
    KWI_TRY(start_atlas(&pass->atlas, context, KWI_BUFFER_WINDINGS, page->rows[0], error));
    KWI_TRY(use_program(context, KWI_PROGRAM_OUTLINE, 0, &context->renderer->fill_atlas, &program,
                        error));
    glBindVertexArray(pass->vertex_arrays[0]);
    glBlendEquation(GL_FUNC_ADD);
    const size_t work = (size_t)page->rows[0] + 1; /* a chord may fill a column of the atlas */
    for (kwi_index_range left = page->patches; left.first < left.end; context->counters->draws++) {
        size_t vertices = 0;
        const kwi_patch_run run = take_patches(&pass->atlas, context, work, &left, &vertices);
        kwi_submit_patches(context, run, vertices, vertices * work);
    }
    bind_atlas(context, KWI_BUFFER_WINDINGS);
    return KW_OK;
}

static kw_status draw_rectangles(const kwi_fill_pass *pass, const kwi_draw_context *context,
                                 const kwi_winding_page *page, bool for_depths, kw_error *error) {
    kw_renderer *renderer = context->renderer;
    kwi_offscreen_target *target = for_depths ? &renderer->offscreen : &renderer->fill_atlas;
    const unsigned occlusion =
        (context->has_surfaces ? FILL_OCCLUSION : 0U) | (context->has_layers ? FILL_VEILED : 0U);
    const unsigned variant = for_depths ? FILL_DEPTH : occlusion;
    GLuint program = 0;
    KWI_TRY(kwi_offscreen_bind_buffer(
        target, for_depths ? KWI_BUFFER_STROKE_DEPTHS : KWI_BUFFER_FILL_COVERAGES, error));
    KWI_TRY(use_program(context, KWI_PROGRAM_FILL, variant, target, &program, error));
    if (variant & FILL_OCCLUSION) {
        kwi_set_surface_depths(program, context);
        kwi_multisample_bind_textures(&renderer->multisample);
    }
    glBlendEquation(for_depths ? GL_MIN : GL_FUNC_ADD);
    glBindVertexArray(pass->vertex_arrays[1]);
    glBindBuffer(GL_ARRAY_BUFFER, pass->rectangles.name);
    point_attributes(0, sizeof(kwi_fill_rectangle) / sizeof(float), sizeof(kwi_fill_rectangle),
                     page->rectangles.first * sizeof(kwi_fill_rectangle), 1);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4,
                          (GLsizei)(page->rectangles.end - page->rectangles.first));
    context->counters->draws++;
    return KW_OK;
}

/* Leaves the viewport, the scissor and the blending as the frame's other passes have them. */
static kw_status draw_pages(const kwi_fill_pass *pass, const kwi_draw_context *context,
                            kwi_index_range pages, bool for_depths, kw_error *error) {
    const bool scissors = glIsEnabledi(GL_SCISSOR_TEST, 0);
    const kwi_image_rectangle hull = context->area.hull;
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    if (!for_depths) {
        KWI_TRY(start_atlas(&pass->atlas, context, KWI_BUFFER_FILL_COVERAGES,
                            pass->atlas.pages.items[pages.end - 1].rows[1], error));
    }
    for (size_t i = pages.first; i < pages.end; i++) {
        KWI_TRY(draw_windings(pass, context, &pass->atlas.pages.items[i], error));
        KWI_TRY(draw_rectangles(pass, context, &pass->atlas.pages.items[i], for_depths, error));
    }
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glViewportIndexedf(0, 0, 0, (GLfloat)context->frame->projection.width,
                       (GLfloat)context->frame->projection.height);
    glScissorIndexed(0, hull.x, hull.y, hull.width, hull.height);
    (scissors ? glEnablei : glDisablei)(GL_SCISSOR_TEST, 0);
    return KW_OK;
}

kw_status kwi_fill_pass_draw_page(const kwi_fill_pass *pass, const kwi_draw_context *context,
                                  uint32_t page, kw_error *error) {
    const kwi_winding_page *all = pass->atlas.pages.items;
    kwi_index_range pages = {page, page}; /* each page of coverages has one of windings, or more */
    while (all[pages.first].coverage_page < page) {
        pages.end = ++pages.first;
    }
    while (pages.end < pass->atlas.pages.count && all[pages.end].coverage_page == page) {
        pages.end++;
    }
    KWI_TRY(draw_pages(pass, context, pages, false, error));
    bind_atlas(context, KWI_BUFFER_FILL_COVERAGES);
    return KW_OK;
}

kw_status kwi_fill_pass_draw_depths(const kwi_fill_pass *pass, const kwi_draw_context *context,
                                    kw_error *error) {
    const kwi_index_range pages = {0, pass->atlas.pages.count};
    return pages.end ? draw_pages(pass, context, pages, true, error) : KW_OK;
}

static kw_status keep_chord(const kwi_fill_pass *pass, const kwi_curve_plan *plan,
                            const kwi_tessellation *tessellation, kwi_patch_run run,
                            const kwi_fed_vertex pair[2], kwi_captured_chords *chords,
                            kw_error *error) {
    const bool backward = pair[0].origin[1] > pair[1].origin[1];
    const kwi_fed_vertex *from = pair + backward, *to = pair + !backward;
    const uint32_t offset = (uint32_t)from->origin[0] - run.first;
    const kwi_outline_patch *patch =
        offset < run.count ? &pass->atlas.patches.items[run.first + offset] : NULL;
    const kwi_segment_step at =
        patch ? kwi_patch_step(patch, from->origin[1]) : (kwi_segment_step){0};
    if (at.steps == 0) {
        return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver drew outline %d, which was not sent",
                        from->origin[0]);
    }
    const kwi_fill_shape *shape = &plan->shapes.list.items[patch->shape];
    const kwi_chain *chain = kwi_shape_chains(&plan->shapes, shape) + patch->chain;
    return kwi_capture_outline_chord(
               chords, tessellation->instances.items[shape->instance].placement->first[KW_FILL],
               shape, kwi_chain_segments(&plan->shapes, shape, chain) + at.segment, at.step,
               at.steps, from->position, to->position)
               ? KW_OK
               : KWI_NO_MEMORY(error);
}

kw_status kwi_fill_pass_capture(const kwi_fill_pass *pass, const kwi_curve_plan *plan,
                                const kwi_draw_context *context, kwi_captured_chords *chords,
                                kw_error *error) {
    kwi_index_range left = {0, pass->atlas.patches.count};
    if (left.end == 0) {
        return KW_OK;
    }
    GLuint program = 0;
    kwi_feedback feedback = {0};
    kw_status status = kwi_programs_use(&context->renderer->programs, KWI_PROGRAM_OUTLINE_CAPTURE,
                                        0, &program, error);
    glBindVertexArray(pass->vertex_arrays[0]);
    while (status == KW_OK && left.first < left.end) {
        size_t vertices = 0;
        const kwi_patch_run run = take_patches(&pass->atlas, context, 1, &left, &vertices);
        status = kwi_feedback_draw(&feedback, 2, run, 4 * vertices, error);
        for (size_t i = 0; status == KW_OK && i + 1 < feedback.vertices.count; i += 2) {
            status = keep_chord(pass, plan, context->tessellation, run, feedback.vertices.items + i,
                                chords, error);
        }
    }
    kwi_feedback_free(&feedback);
    return status;
}

void kwi_fill_pass_free(kwi_fill_pass *pass) {
    kwi_fill_atlas_free(&pass->atlas);
    kwi_gl_buffer_free(&pass->patches);
    kwi_gl_buffer_free(&pass->rectangles);
    glDeleteVertexArrays(2, pass->vertex_arrays);
}
