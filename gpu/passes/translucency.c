#include "gpu/passes/translucency.h"

/* Only one query of samples can be active, and the host's comes first. */
static bool host_counts_samples(const kwi_gl_features *features) {
    GLint exact = 0, any = 0, conservative = 0;
    glGetQueryiv(GL_SAMPLES_PASSED, GL_CURRENT_QUERY, &exact);
    glGetQueryiv(GL_ANY_SAMPLES_PASSED, GL_CURRENT_QUERY, &any);
    if (features->conservative_query) {
        glGetQueryiv(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, GL_CURRENT_QUERY, &conservative);
    }
    return exact != 0 || any != 0 || conservative != 0;
}

static void bind_samples(GLenum unit, GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
}

/* Blends each sample under the target's. */
static kw_status blend_under(const kwi_draw_context *context, const kwi_multisample_target *source,
                             const kwi_multisample_target *target, kw_error *error) {
    GLuint program = 0;
    KWI_TRY(kwi_programs_use(&context->renderer->programs, KWI_PROGRAM_LAYER, 0, &program, error));
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    bind_samples(KWI_UNIT_LAYER_COLORS, source->color);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE_MINUS_DST_ALPHA, GL_ONE);
    kwi_cover_area(context, program);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    return KW_OK;
}

/* `query` is 0 for none. `*found` is false if it shows that no sample has such a layer. */
static kw_status peel(kwi_surface_pass *pass, kwi_draw_context *context, GLuint query,
                      kwi_multisample_target *target, bool *found, kw_error *error) {
    KWI_TRY(kwi_surface_pass_start(context, target, error));
    bind_samples(KWI_UNIT_DEPTHS, context->renderer->multisample.depths);
    if (query) {
        glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    }
    const kw_status status = kwi_surface_pass_submit(pass, context, true, error);
    GLuint passed = 1;
    if (query) {
        glEndQuery(GL_ANY_SAMPLES_PASSED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
    }
    *found = passed != 0;
    return status;
}

/* The first layer's target gathers the colours of all. The other two take turns. */
static kw_status draw_layers(kwi_surface_pass *pass, kwi_draw_context *context, GLuint query,
                             kw_error *error) {
    kwi_multisample_target *targets = context->renderer->layers,
                           *opaque = &context->renderer->multisample;
    bool found = true;
    bind_samples(KWI_UNIT_LAYER_DEPTHS, opaque->depths); /* the first layer does not read it */
    KWI_TRY(peel(pass, context, 0, targets, &found, error));
    bind_samples(KWI_UNIT_LAYER_DEPTHS, targets->depths);
    context->has_layers = true;
    for (int layer = 1; found && layer < KW_TRANSLUCENT_LAYERS; layer++) {
        kwi_multisample_target *target = &targets[2 - layer % 2];
        KWI_TRY(peel(pass, context, query, target, &found, error));
        KWI_TRY(found ? blend_under(context, target, targets, error) : KW_OK);
        bind_samples(KWI_UNIT_LAYER_DEPTHS, target->depths);
    }
    bind_samples(KWI_UNIT_LAYER_DEPTHS, targets->depths);
    bind_samples(KWI_UNIT_LAYER_COLORS, targets->color);
    return KW_OK;
}

kw_status kwi_draw_translucent(kwi_surface_pass *pass, kwi_draw_context *context, kw_error *error) {
    GLuint query = 0;
    if (!host_counts_samples(&context->renderer->features)) {
        glGenQueries(1, &query);
    }
    const kw_status status = draw_layers(pass, context, query, error);
    glDeleteQueries(1, &query);
    return status;
}
