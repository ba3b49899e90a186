/* From the vertices that the GPU made to triangles on the original knots. */
#include "gpu/gl/feedback.h"
#include "gpu/passes/surfaces.h"

static kw_status keep_triangles(const kwi_surface_pass *pass, const kwi_feedback *feedback,
                                kwi_captured_triangles *triangles, kw_error *error) {
    const kwi_surface_plan *plan = &pass->plan;
    for (size_t i = 0; i + 2 < feedback->vertices.count; i += 3) {
        const kwi_fed_vertex *corners = feedback->vertices.items + i;
        if ((uint32_t)corners->origin[0] >= plan->entries.count) {
            return KWI_FAIL(error, KW_ERROR_OPENGL, "the driver drew patch %d, which was not sent",
                            corners->origin[0]);
        }
        const kwi_planned_patch *patch =
            &plan->planned.items[plan->origins.items[corners->origin[0]]];
        kwi_captured_triangle triangle = {.surface = patch->part.grid};
        for (int d = 0; d < 2; d++) {
            const kwi_knot_interval *interval =
                kwi_grid_interval(&pass->table.grids.items[patch->part.grid], patch->part.patch, d);
            triangle.spans[d] = interval->span;
            for (int c = 0; c < 3; c++) {
                const double t =
                    corners[c].origin[1 + d] / (2.0 * kwi_entry_level(&patch->entry, d));
                triangle.corners[c].at[d] =
                    kwi_interval_parameter(interval, kwi_dyadic_place(patch->part.dyadics[d], t));
                triangle.corners[c].pixel[d] = corners[c].position[d];
                triangle.corners[c].w = corners[c].position[3];
            }
        }
        if (!KWI_PUSH(*triangles, triangle)) {
            return KWI_NO_MEMORY(error);
        }
    }
    return KW_OK;
}

static int compare_triangles(const void *one, const void *other) {
    const kwi_captured_triangle *a = one, *b = other;
    if (a->surface != b->surface) {
        return a->surface < b->surface ? -1 : 1;
    }
    const int d = a->spans[0] == b->spans[0];
    return (a->spans[d] > b->spans[d]) - (a->spans[d] < b->spans[d]);
}

static kw_status capture_draw(const kwi_draw_context *context, const kwi_patch_draw *draw,
                              kwi_feedback *feedback, kw_error *error) {
    KWI_TRY(kwi_surface_pass_use(context, KWI_PROGRAM_SURFACE_CAPTURE,
                                 draw->features & (KWI_PATCH_ANY_DEGREE | KWI_PATCH_PIECE), error));
    return kwi_feedback_draw(feedback, 3, (kwi_patch_run){draw->first, draw->count, false},
                             2 * draw->vertices, error);
}

kw_status kwi_surface_pass_capture(const kwi_surface_pass *pass, const kwi_draw_context *context,
                                   kwi_captured_triangles *triangles, kw_error *error) {
    kwi_feedback feedback = {0};
    kw_status status = KW_OK;
    for (size_t i = 0; status == KW_OK && i < pass->plan.draws.count; i++) {
        status = capture_draw(context, &pass->plan.draws.items[i], &feedback, error);
        status = status == KW_OK ? keep_triangles(pass, &feedback, triangles, error) : status;
    }
    kwi_feedback_free(&feedback);
    if (triangles->count) {
        qsort(triangles->items, triangles->count, sizeof *triangles->items, compare_triangles);
    }
    return status;
}
