/* From the vertices that the GPU made to triangles on the original knots. */
#include "gpu/gl/feedback.h"
#include "gpu/passes/surfaces.h"

/* One of those that shaders/surface.tese folds flat onto a side of its block. */
static bool is_collapsed(const kwi_fed_vertex corners[3]) {
    const int32_t *a = corners[0].origin + 1, *b = corners[1].origin + 1,
                  *c = corners[2].origin + 1;
    return (b[0] - a[0]) * (c[1] - a[1]) == (b[1] - a[1]) * (c[0] - a[0]);
}

static kw_status keep_triangles(const kwi_surface_pass *pass, const kwi_frame *frame,
                                const kwi_tessellation *tessellation, const kwi_feedback *feedback,
                                kwi_captured_triangles *triangles, kw_error *error) {
    const kwi_surface_plan *plan = &pass->plan;
    for (size_t i = 0; i + 2 < feedback->vertices.count; i += 3) {
        const kwi_fed_vertex *corners = feedback->vertices.items + i;
        if ((uint32_t)corners->origin[0] >= plan->entries.count ||
            (uint32_t)corners->origin[3] >= tessellation->instances.count) {
            return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver drew patch %d, which was not sent",
                            corners->origin[0]);
        }
        const kwi_planned_patch *patch =
            &plan->planned.items[plan->origins.items[corners->origin[0]]];
        kwi_grid_vertex vertices[3];
        for (int c = 0; c < 3; c++) {
            const kwi_fed_vertex *fed = &corners[c];
            vertices[c] = (kwi_grid_vertex){{fed->origin[1], fed->origin[2]},
                                            {fed->position[0], fed->position[1]},
                                            fed->position[3]};
        }
        const kwi_captured_triangle triangle = kwi_triangle_of_patch(
            &tessellation->instances.items[corners->origin[3]], patch, frame, vertices);
        if (!is_collapsed(corners) && !KWI_PUSH(*triangles, triangle)) {
            return KWI_NO_MEMORY(error);
        }
    }
    return KW_OK;
}

static kw_status capture_draw(const kwi_surface_pass *pass, const kwi_draw_context *context,
                              const kwi_patch_draw *draw, kwi_feedback *feedback,
                              kwi_captured_triangles *triangles, kw_error *error) {
    KWI_TRY(kwi_surface_pass_use(context, KWI_PROGRAM_SURFACE_CAPTURE,
                                 draw->features & (KWI_PATCH_ANY_DEGREE | KWI_PATCH_PIECE), error));
    kwi_patch_run run;
    for (size_t done = 0; kwi_surface_pass_next_run(pass, context, draw, &done, &run);) {
        KWI_TRY(kwi_feedback_draw(feedback, 3, run, 2 * draw->vertices * run.instances, error));
        KWI_TRY(keep_triangles(pass, context->frame, context->tessellation, feedback, triangles,
                               error));
    }
    return KW_OK;
}

kw_status kwi_surface_pass_capture(const kwi_surface_pass *pass, const kwi_draw_context *context,
                                   kwi_captured_triangles *triangles, kw_error *error) {
    kwi_feedback feedback = {0};
    kw_status status = KW_OK;
    kwi_placements_number(&context->tessellation->placements);
    for (size_t i = 0; status == KW_OK && i < pass->plan.draws.count; i++) {
        status =
            capture_draw(pass, context, &pass->plan.draws.items[i], &feedback, triangles, error);
    }
    kwi_feedback_free(&feedback);
    return status;
}
