#include "gpu/passes/curves.h"

#include "cpu/base/image.h"
#include <string.h>

static kw_status send_table_entries(const kwi_curve_pass *pass, kw_counters *counters,
                                    kw_error *error) {
    kwi_curve_entry batch[2048];
    const size_t count = 2 * pass->table.segments.count;
    for (size_t first = 0; first < count; first += KWI_COUNT_OF(batch)) {
        const size_t size = kwi_min_size(count - first, KWI_COUNT_OF(batch));
        for (size_t i = 0; i < size; i++) {
            bool second_pass = false;
            const kwi_segment *segment = kwi_entry_segment(&pass->table, first + i, &second_pass);
            batch[i] = kwi_entry_of(&pass->table, segment, second_pass ? KWI_ENTRY_SECOND_PASS : 0);
        }
        KWI_TRY(kwi_gl_buffer_write(&pass->entries, first * sizeof *batch, batch,
                                    size * sizeof *batch, counters, error));
    }
    return KW_OK;
}

static kw_status send_entries(kwi_curve_pass *pass, kw_counters *counters, kw_error *error) {
    const size_t stored = 2 * pass->table.segments.count * sizeof(kwi_curve_entry);
    const size_t added = pass->plan.piece_entries.count * sizeof(kwi_curve_entry);
    KWI_TRY(kwi_gl_buffer_reserve(&pass->entries, stored + added,
                                  pass->table.entries_stale ? 0 : stored, error));
    if (pass->table.entries_stale) {
        KWI_TRY(send_table_entries(pass, counters, error));
        pass->table.entries_stale = false;
    }
    KWI_TRY(kwi_gl_buffer_write(&pass->entries, stored, pass->plan.piece_entries.items, added,
                                counters, error));
    const size_t listed = pass->plan.indexes.count * sizeof(uint32_t);
    KWI_TRY(kwi_gl_buffer_reserve(&pass->indexes, listed, 0, error));
    KWI_TRY(
        kwi_gl_buffer_write(&pass->indexes, 0, pass->plan.indexes.items, listed, counters, error));
    if (!pass->vertex_array) {
        glGenVertexArrays(1, &pass->vertex_array);
    }
    glBindVertexArray(pass->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, pass->entries.name);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, pass->indexes.name);
    glEnableVertexAttribArray(0);
    glVertexAttribIPointer(0, 4, GL_UNSIGNED_INT, sizeof(kwi_curve_entry), NULL);
    return KW_OK;
}

kw_status kwi_curve_pass_prepare(kwi_curve_pass *pass, const kwi_draw_context *context,
                                 kw_error *error) {
    KWI_TRY(kwi_curve_plan_make(&pass->plan, &pass->table, context->scene, context->frame,
                                &context->relative, context->renderer->limits, error));
    context->counters->segments = pass->table.segments.count;
    context->counters->segments_drawn += pass->plan.segments_drawn;
    context->counters->segments_split += pass->plan.segments_split;
    context->counters->pieces_drawn += pass->plan.pieces.count;
    KWI_TRY(kwi_records_send(&pass->records, &pass->table.store, &pass->plan.piece_texels,
                             &context->renderer->driver, context->counters, error));
    return send_entries(pass, context->counters, error);
}

kw_status kwi_curve_pass_use(const kwi_draw_context *context, kwi_program_kind kind,
                             unsigned variant, kw_error *error) {
    GLuint program = 0;
    KWI_TRY(kwi_programs_use(&context->renderer->programs, kind, variant, &program, error));
    kwi_set_projection(program, &context->relative);
    kwi_set_float(program, "chord_budget", kwi_chord_budget(context->frame->curve_tolerance));
    glUniform1i(glGetUniformLocation(program, "max_level"),
                context->renderer->driver.max_tessellation_level);
    kwi_set_float(program, "pixel_ratio", context->frame->pixel_ratio);
    GLuint packed;
    memcpy(&packed, &context->frame->stroke_color, 4);
    glUniform1ui(glGetUniformLocation(program, "default_color"), packed);
    if (variant & KWI_CURVE_OCCLUSION) {
        kwi_set_surface_depths(program, context);
    }
    return KW_OK;
}

/* Runs the draws from `next` on that are of the same epoch and kind as it. */
static kw_status draw_run(const kwi_curve_pass *pass, const kwi_draw_context *context,
                          const kwi_curve_draw **next, kw_error *error) {
    const unsigned occlusion = context->has_surfaces ? KWI_CURVE_OCCLUSION : 0;
    const kwi_curve_draw *first = *next, *end = pass->plan.draws.items + pass->plan.draws.count,
                         *draw = first;
    glEnable(GL_BLEND);
    glBindVertexArray(pass->vertex_array);
    for (; draw < end && draw->epoch == first->epoch &&
           !((draw->features ^ first->features) & KWI_CURVE_COVERAGE);
         draw++) {
        if (draw == first || draw->features != draw[-1].features) {
            KWI_TRY(
                kwi_curve_pass_use(context, KWI_PROGRAM_CURVE, draw->features | occlusion, error));
        }
        kwi_submit_patches(context, (kwi_patch_run){draw->first, draw->count, draw->listed},
                           draw->vertices);
    }
    *next = draw;
    return KW_OK;
}

static kw_status draw_in_two_passes(const kwi_curve_pass *pass, kwi_draw_context *context,
                                    const kwi_curve_draw **next, kw_error *error) {
    kwi_enter_offscreen(context);
    glClearBufferfv(GL_DEPTH, 0, (const GLfloat[]){0});
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    return draw_run(pass, context, next, error);
}

static kw_status draw_as_coverage(const kwi_curve_pass *pass, kwi_draw_context *context,
                                  const kwi_curve_draw **next, kw_error *error) {
    const kwi_curve_table *table = &pass->table;
    const kwi_curve_slot *slot =
        &table->slots.items[table->segments.items[table->strokes.items[(*next)->epoch]].curve];
    const kwi_offscreen_target *offscreen = &context->renderer->offscreen;
    glBindFramebuffer(GL_FRAMEBUFFER, offscreen->coverage_framebuffer);
    kwi_clear_color((kw_color){0});
    glDisable(GL_DEPTH_TEST);
    glBlendEquation(GL_MAX);
    KWI_TRY(draw_run(pass, context, next, error));
    glBlendEquation(GL_FUNC_ADD);

    GLuint program = 0;
    KWI_TRY(kwi_use_present(context, KWI_PRESENT_COVERAGE, offscreen->coverage, &program, error));
    const bool first = context->progress == KWI_NOTHING_YET,
               last = *next == pass->plan.draws.items + pass->plan.draws.count;
    kwi_set_color(program, "background",
                  first ? kwi_premultiply(context->frame->background) : (kw_color){0});
    kwi_set_color(program, "stroke_color",
                  slot->has_color ? slot->color : context->frame->stroke_color);
    kwi_composite(context, program,
                  !first ? KWI_OVER_OFFSCREEN
                  : last ? KWI_WHOLE_PICTURE
                         : KWI_FILL_OFFSCREEN);
    return KW_OK;
}

kw_status kwi_curve_pass_draw(const kwi_curve_pass *pass, kwi_draw_context *context,
                              kw_error *error) {
    const kwi_curve_draw *next = pass->plan.draws.items;
    while (pass->plan.draws.count && next < pass->plan.draws.items + pass->plan.draws.count) {
        KWI_TRY(next->features & KWI_CURVE_COVERAGE
                    ? draw_as_coverage(pass, context, &next, error)
                    : draw_in_two_passes(pass, context, &next, error));
    }
    context->counters->draws += pass->plan.draws.count;
    return KW_OK;
}

void kwi_curve_pass_free(kwi_curve_pass *pass) {
    kwi_curve_table_free(&pass->table);
    kwi_curve_plan_free(&pass->plan);
    kwi_records_free(&pass->records);
    kwi_gl_buffer_free(&pass->entries);
    kwi_gl_buffer_free(&pass->indexes);
    glDeleteVertexArrays(1, &pass->vertex_array);
}
