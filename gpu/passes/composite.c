#include "gpu/passes/composite.h"

#include "cpu/base/image.h"

static void bind_texture(const kwi_draw_context *context, kwi_offscreen_buffer buffer) {
    glActiveTexture(GL_TEXTURE0 + KWI_UNIT_OFFSCREEN);
    glBindTexture(GL_TEXTURE_2D, context->renderer->offscreen.textures[buffer]);
}

static void bind_offscreen(const kwi_draw_context *context) {
    glBindFramebuffer(GL_FRAMEBUFFER, context->renderer->offscreen.framebuffers[KWI_BUFFER_COLOR]);
}

/* Drivers have a fast way to clear a whole buffer, and draw a rectangle to clear a part. That is
 * the cheaper for up to about an eighth. */
void kwi_start_frame(kwi_draw_context *context) {
    const kwi_projection *image = &context->frame->projection;
    context->area = kwi_image_area_of(context->tessellation, context->frame);
    const kwi_image_rectangle hull = context->area.hull;
    const size_t all = (size_t)image->width * (size_t)image->height;
    glDisablei(GL_SCISSOR_TEST, 0);
    if (!context->host && context->area.pixels < all) {
        kwi_clear_color(context->frame->background); /* all of it will be read */
    }
    if ((size_t)hull.width * (size_t)hull.height < all / 8) {
        glScissorIndexed(0, hull.x, hull.y, hull.width, hull.height);
        glEnablei(GL_SCISSOR_TEST, 0);
    }
}

kw_status kwi_use_present(const kwi_draw_context *context, unsigned variant, GLuint *program,
                          kw_error *error) {
    if (variant & KWI_PRESENT_PICTURE) {
        bind_texture(context, KWI_BUFFER_COLOR);
    }
    return kwi_programs_use(&context->renderer->programs, KWI_PROGRAM_PRESENT, variant, program,
                            error);
}

/* The viewport clips the one triangle to the rectangle, which leaves the scissor test to the host.
 */
static void draw_rectangle(const kwi_draw_context *context, GLuint program,
                           kwi_image_rectangle area, bool to_host) {
    GLint origin[3] = {0, 0, 1}; /* as shaders/image_pixel.glsl has it */
    if (to_host) {
        const GLint *viewport = context->host->viewport;
        const bool top_first = context->host->clip_origin == GL_UPPER_LEFT;
        origin[0] = viewport[0];
        origin[1] = viewport[1] + (top_first ? 0 : viewport[3] - 1);
        origin[2] = top_first ? 1 : -1;
    }
    const int bottom = origin[1] + (origin[2] > 0 ? area.y : 1 - area.y - area.height);
    glUniform3iv(glGetUniformLocation(program, "target_origin"), 1, origin);
    glViewportIndexedf(0, (GLfloat)(origin[0] + area.x), (GLfloat)bottom, (GLfloat)area.width,
                       (GLfloat)area.height);
    glDrawArrays(GL_TRIANGLES, 0, area.width && area.height ? 3 : 0);
}

static void draw_area(const kwi_draw_context *context, GLuint program, kwi_image_area area,
                      bool to_host) {
    glBindVertexArray(context->renderer->no_vertices);
    for (kwi_image_rectangle next; kwi_image_area_take(&area, &next);) {
        draw_rectangle(context, program, next, to_host);
    }
    glViewportIndexedf(0, 0, 0, (GLfloat)context->frame->projection.width,
                       (GLfloat)context->frame->projection.height);
}

void kwi_cover_area(const kwi_draw_context *context, GLuint program) {
    draw_area(context, program, context->area, false);
}

static void target_host(const kwi_draw_context *context) {
    kwi_gl_state_target_host(context->host);
    (context->frame->background.a < 255 ? glEnable : glDisable)(GL_BLEND);
    (context->frame->depth_test ? glEnable : glDisable)(GL_DEPTH_TEST);
}

void kwi_composite(kwi_draw_context *context, GLuint program, kwi_composite_mode mode) {
    const bool to_host =
        context->host &&
        mode == (context->frame->depth_test ? KWI_AMONG_HOSTS_DEPTHS : KWI_WHOLE_PICTURE);
    if (to_host) {
        target_host(context);
    } else {
        bind_offscreen(context);
        (mode == KWI_OVER_OFFSCREEN ? glEnable : glDisable)(GL_BLEND);
        glDisable(GL_DEPTH_TEST);
    }
    if (context->stroke_waits) {
        bind_texture(context, KWI_BUFFER_COVERAGE);
        kwi_set_color(program, "stroke_color", context->stroke_color);
        context->stroke_waits = false;
    }
    draw_area(context, program, context->area, to_host);
    context->progress = to_host ? KWI_ON_HOST : KWI_IN_OFFSCREEN;
}

void kwi_enter_offscreen(kwi_draw_context *context) {
    bind_offscreen(context);
    if (context->progress == KWI_NOTHING_YET) {
        kwi_clear_color(context->frame->background);
        context->progress = KWI_IN_OFFSCREEN;
    }
}

/* The rest of the area's hull; and above, below, left and right of that. */
static kw_status fill_around(const kwi_draw_context *context, const kwi_image_area *area,
                             kw_error *error) {
    const int width = context->frame->projection.width, height = context->frame->projection.height;
    if (context->frame->background.a == 0 || area->pixels == (size_t)width * (size_t)height) {
        return KW_OK;
    }
    const kwi_image_rectangle hull = area->hull;
    const int right = hull.x + hull.width, bottom = hull.y + hull.height;
    const kwi_image_rectangle sides[] = {{0, 0, width, hull.y},
                                         {0, bottom, width, height - bottom},
                                         {0, hull.y, hull.x, hull.height},
                                         {right, hull.y, width - right, hull.height}};
    GLuint program = 0;
    KWI_TRY(kwi_use_present(context, 0, &program, error));
    kwi_set_color(program, "background", kwi_premultiply(context->frame->background));
    target_host(context);
    draw_area(context, program, kwi_image_area_inverse(area), true);
    for (size_t i = 0; i < KWI_COUNT_OF(sides); i++) {
        draw_rectangle(context, program, sides[i], true);
    }
    return KW_OK;
}

kw_status kwi_finish_frame(kwi_draw_context *context, kw_error *error) {
    if (!context->host) {
        kwi_enter_offscreen(context);
        return KW_OK;
    }
    if (context->progress == KWI_IN_OFFSCREEN && !context->frame->depth_test) {
        GLuint program = 0;
        KWI_TRY(kwi_use_present(context, KWI_PRESENT_PICTURE, &program, error));
        kwi_composite(context, program, KWI_WHOLE_PICTURE);
    }
    return fill_around(context,
                       context->progress == KWI_NOTHING_YET ? &(kwi_image_area){0} : &context->area,
                       error);
}
