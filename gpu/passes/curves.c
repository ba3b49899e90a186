#include "gpu/passes/curves.h"

#include "cpu/base/image.h"

/* The attributes of shaders/curve.vert. */
enum {
    ENTRY_ATTRIBUTE,
    SLOT_ATTRIBUTE,
    INSTANCE_ATTRIBUTE
};

/* Writes after the first `kept` bytes. */
static kw_status send(kwi_gl_buffer *buffer, size_t kept, const void *bytes, size_t size,
                      const kwi_draw_context *context, kw_error *error) {
    KWI_TRY(kwi_gl_buffer_reserve(buffer, kept + size, kept, error));
    return kwi_gl_buffer_write(buffer, kept, bytes, size, context->counters, error);
}

static kw_status send_draws(kwi_curve_pass *pass, const kwi_draw_context *context,
                            kw_error *error) {
    const kwi_curve_draws *draws = &pass->draws;
    KWI_TRY(send(&pass->entries.buffer, pass->entries.end * sizeof(kwi_curve_entry),
                 draws->piece_entries.items, draws->piece_entries.count * sizeof(kwi_curve_entry),
                 context, error));
    KWI_TRY(send(&pass->indexes, 0, draws->indexes.items, draws->indexes.count * sizeof(uint32_t),
                 context, error));
    KWI_TRY(send(&pass->instances, 0, draws->instances.items,
                 draws->instances.count * sizeof(kwi_draw_instance), context, error));
    if (!pass->vertex_array) {
        glGenVertexArrays(1, &pass->vertex_array);
    }
    glBindVertexArray(pass->vertex_array);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, pass->indexes.name);
    glBindBuffer(GL_ARRAY_BUFFER, pass->entries.buffer.name);
    for (GLuint attribute = ENTRY_ATTRIBUTE; attribute <= INSTANCE_ATTRIBUTE; attribute++) {
        glEnableVertexAttribArray(attribute);
    }
    glVertexAttribIPointer(ENTRY_ATTRIBUTE, 4, GL_UNSIGNED_INT, sizeof(kwi_curve_entry), NULL);
    glVertexAttribIPointer(SLOT_ATTRIBUTE, 1, GL_UNSIGNED_INT, sizeof(kwi_curve_entry),
                           kwi_gl_offset(offsetof(kwi_curve_entry, slot)));
    glVertexAttribDivisor(INSTANCE_ATTRIBUTE, 1);
    return KW_OK;
}

kw_status kwi_curve_pass_prepare(kwi_curve_pass *pass, kwi_draw_context *context, kw_error *error) {
    kwi_tessellation *tessellation = context->tessellation;
    const kwi_curve_plan *plan = &pass->plan;
    pass->draws.list.count = 0;
    kwi_plan_limits limits = kwi_curve_limits(context);
    limits.keeps_culled = context->captures;
    KWI_TRY(kwi_curve_plan_make(&pass->plan, tessellation, context->frame, limits, error));
    context->counters->segments = tessellation->segment_count;
    context->counters->segments_drawn += plan->segments_drawn;
    context->counters->segments_split += plan->segments_split;
    context->counters->pieces_drawn += plan->pieces.count;
    KWI_TRY(kwi_fill_pass_prepare(&pass->fills, &pass->plan, context, error));
    if (plan->runs.count == 0) {
        return KW_OK;
    }
    KWI_TRY(kwi_send_instances(context, error));
    KWI_TRY(kwi_records_send(&pass->records, &tessellation->stores[KW_CURVE], &plan->piece_texels,
                             &context->renderer->driver, context->counters, error));
    KWI_TRY(kwi_curve_entries_send(&pass->entries, plan, context, error));
    KWI_TRY(kwi_curve_draws_make(&pass->draws, plan, &pass->entries, &pass->fills.atlas, context,
                                 error));
    return send_draws(pass, context, error);
}

kw_status kwi_curve_pass_use(const kwi_draw_context *context, kwi_program_kind kind,
                             unsigned variant, kw_error *error) {
    const kwi_projection *projection = &context->tessellation->projection;
    const kw_color color = context->frame->stroke_color;
    GLuint program = 0;
    KWI_TRY(kwi_programs_use(&context->renderer->programs, kind, variant, &program, error));
    glUniform2f(glGetUniformLocation(program, "half_size"), (GLfloat)projection->width / 2,
                (GLfloat)projection->height / 2);
    glUniform2f(glGetUniformLocation(program, "depth_range"), kwi_to_float(projection->nearest),
                kwi_to_float(projection->farthest));
    glUniform1i(glGetUniformLocation(program, "max_level"),
                context->renderer->driver.max_tessellation_level);
    glUniform1ui(glGetUniformLocation(program, "default_color"),
                 color.r | (GLuint)color.g << 8 | (GLuint)color.b << 16 | (GLuint)color.a << 24);
    kwi_set_float(program, "chord_budget", kwi_chord_budget(context->frame->curve_tolerance));
    glUniform2f(glGetUniformLocation(program, "depth_sag_terms"),
                (GLfloat)kwi_depth_sag_share(context->tessellation, context->frame),
                (GLfloat)context->frame->focal_length);
    kwi_set_float(program, "pixel_ratio", context->frame->pixel_ratio);
    if (variant & KWI_CURVE_OCCLUSION) {
        kwi_set_surface_depths(program, context);
        kwi_multisample_bind_textures(&context->renderer->multisample);
    }
    return KW_OK;
}

/* OpenGL 4.1 has no base instance, so the attribute's pointer moves instead. */
void kwi_curve_pass_bind(const kwi_curve_pass *pass, const kwi_curve_draw *draw) {
    glBindVertexArray(pass->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, pass->instances.name);
    glVertexAttribIPointer(INSTANCE_ATTRIBUTE, 3, GL_UNSIGNED_INT, sizeof(kwi_draw_instance),
                           kwi_gl_offset(draw->first_instance * sizeof(kwi_draw_instance)));
}

/* The end of the draws from `first` on that have its epoch, its method and its page. */
static size_t end_of_epoch(const kwi_curve_pass *pass, size_t first) {
    const kwi_curve_draw *draws = pass->draws.list.items;
    size_t end = first;
    while (end < pass->draws.list.count && draws[end].epoch == draws[first].epoch &&
           draws[end].page == draws[first].page &&
           !((draws[end].variant ^ draws[first].variant) & KWI_CURVE_COVERAGE)) {
        end++;
    }
    return end;
}

static kw_status submit(const kwi_curve_pass *pass, const kwi_draw_context *context,
                        kwi_index_range range, kw_error *error) {
    const unsigned occlusion = (context->has_surfaces ? KWI_CURVE_OCCLUSION : 0U) |
                               (context->has_layers ? KWI_CURVE_VEILED : 0U);
    for (size_t i = range.first; i < range.end; i++) {
        const kwi_curve_draw *draw = &pass->draws.list.items[i];
        if (i == range.first || draw->variant != draw[-1].variant) {
            KWI_TRY(
                kwi_curve_pass_use(context, KWI_PROGRAM_CURVE, draw->variant | occlusion, error));
        }
        kwi_curve_pass_bind(pass, draw);
        kwi_submit_patches(context, draw->entries, draw->vertices,
                           draw->vertices * kwi_curve_vertex_work(context));
        if (draw->variant & KWI_CURVE_FETCH && context->renderer->programs.interlocks) {
            glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT |
                            GL_TEXTURE_FETCH_BARRIER_BIT);
        }
    }
    context->counters->draws += range.end - range.first;
    return KW_OK;
}

/* The framebuffer only gives the rasteriser its size. It is one that has neither image attached. */
static kw_status draw_through_images(const kwi_curve_pass *pass, const kwi_draw_context *context,
                                     kwi_index_range range, kw_error *error) {
    kwi_offscreen_target *offscreen = &context->renderer->offscreen;
    KWI_TRY(kwi_offscreen_bind_buffer(offscreen, KWI_BUFFER_COVERAGE, error));
    glBindImageTexture(KWI_IMAGE_COLOR, offscreen->textures[KWI_BUFFER_COLOR], 0, GL_FALSE, 0,
                       GL_READ_WRITE, GL_RGBA8);
    glBindImageTexture(KWI_IMAGE_TOP_STROKE, offscreen->textures[KWI_BUFFER_TOP_STROKE], 0,
                       GL_FALSE, 0, GL_READ_WRITE, GL_RG32UI);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    const kw_status status = submit(pass, context, range, error);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    return status;
}

/* Strokes of one epoch only rise, so the keys outlast a stroke of coverage between them. */
static kw_status draw_with_keys(const kwi_curve_pass *pass, kwi_draw_context *context,
                                kwi_index_range range, bool clear, kw_error *error) {
    const bool fetches = pass->entries.passes == 1;
    kwi_enter_offscreen(context);
    KWI_TRY(kwi_offscreen_bind_buffer(&context->renderer->offscreen,
                                      fetches ? KWI_BUFFER_TOP_STROKE : KWI_BUFFER_DEPTH_KEYS,
                                      error));
    if (clear && fetches) {
        glClearBufferuiv(GL_COLOR, 1, (const GLuint[4]){0});
    } else if (clear) {
        glClearBufferfv(GL_DEPTH, 0, (const GLfloat[]){0});
    }
    (fetches ? glDisable : glEnable)(GL_BLEND);
    (fetches ? glDisable : glEnable)(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    if (fetches && context->renderer->programs.interlocks) {
        return draw_through_images(pass, context, range, error);
    }
    if (!fetches && pass->fills.atlas.covers.count) {
        glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC1_ALPHA); /* a mask takes away more than it adds */
    }
    const kw_status status = submit(pass, context, range, error);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    return status;
}

static kw_status draw_coverage(const kwi_curve_pass *pass, kwi_draw_context *context,
                               kwi_index_range range, kw_error *error) {
    KWI_TRY(kwi_offscreen_bind_buffer(&context->renderer->offscreen, KWI_BUFFER_COVERAGE, error));
    kwi_clear_color((kw_color){0});
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MAX);
    KWI_TRY(submit(pass, context, range, error));
    glBlendEquation(GL_FUNC_ADD);
    context->stroke_waits = true;
    context->stroke_color = pass->draws.list.items[range.first].color;
    return KW_OK;
}

static kw_status composite_coverage(kwi_draw_context *context, bool is_last, kw_error *error) {
    const bool is_first = context->progress == KWI_NOTHING_YET;
    GLuint program = 0;
    KWI_TRY(kwi_use_present(context, KWI_PRESENT_STROKE, &program, error));
    kwi_set_color(program, "background",
                  is_first ? kwi_premultiply(context->frame->background) : (kw_color){0});
    kwi_composite(context, program,
                  !is_first ? KWI_OVER_OFFSCREEN
                  : is_last ? KWI_WHOLE_PICTURE
                            : KWI_FILL_OFFSCREEN);
    return KW_OK;
}

bool kwi_curve_pass_is_one_stroke(const kwi_curve_pass *pass) {
    const size_t count = pass->draws.list.count;
    return count && pass->draws.list.items->variant & KWI_CURVE_COVERAGE &&
           end_of_epoch(pass, 0) == count;
}

kw_status kwi_curve_pass_cover(const kwi_curve_pass *pass, kwi_draw_context *context,
                               kw_error *error) {
    return draw_coverage(pass, context, (kwi_index_range){0, pass->draws.list.count}, error);
}

kw_status kwi_curve_pass_draw(const kwi_curve_pass *pass, kwi_draw_context *context,
                              kw_error *error) {
    uint32_t keyed_epoch = UINT32_MAX, page = UINT32_MAX;
    for (kwi_index_range range = {0, 0}; range.first < pass->draws.list.count;
         range.first = range.end) {
        const kwi_curve_draw *draw = &pass->draws.list.items[range.first];
        range.end = end_of_epoch(pass, range.first);
        if (pass->fills.atlas.covers.count && draw->page != page) {
            page = draw->page;
            KWI_TRY(kwi_fill_pass_draw_page(&pass->fills, context, page, error));
        }
        if (draw->variant & KWI_CURVE_COVERAGE) {
            KWI_TRY(draw_coverage(pass, context, range, error));
            KWI_TRY(composite_coverage(context, range.end == pass->draws.list.count, error));
        } else {
            KWI_TRY(draw_with_keys(pass, context, range, draw->epoch != keyed_epoch, error));
            keyed_epoch = draw->epoch;
        }
    }
    return KW_OK;
}

void kwi_curve_pass_free(kwi_curve_pass *pass) {
    kwi_curve_plan_free(&pass->plan);
    kwi_curve_draws_free(&pass->draws);
    kwi_fill_pass_free(&pass->fills);
    kwi_records_free(&pass->records);
    kwi_curve_entries_free(&pass->entries);
    kwi_gl_buffer_free(&pass->indexes);
    kwi_gl_buffer_free(&pass->instances);
    glDeleteVertexArrays(1, &pass->vertex_array);
}
