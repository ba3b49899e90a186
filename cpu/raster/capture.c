#include "cpu/raster/capture.h"

bool kwi_raster_capture_chord(const kwi_raster_job *job, const kwi_curve_run *run,
                              const kwi_segment *segment, int step, int steps,
                              const kwi_raster_chord *chord) {
    if (run->has_own_style) {
        return true;
    }
    kwi_captured_chord captured = kwi_chord_of_segment(
        &job->tessellation->instances.items[run->instance], segment, step, step + 1, steps);
    for (int end = 0; end < 2; end++) {
        captured.ends[end][0] = chord->x[end] - (float)job->width / 2;
        captured.ends[end][1] = chord->y[end] - (float)job->height / 2;
    }
    return KWI_PUSH(job->capture->chords, captured);
}

bool kwi_raster_capture_meshlet(const kwi_raster_job *job, const kwi_meshlet *meshlet,
                                size_t instance, const float *x, const float *y,
                                const float *inverse_w) {
    /* Steps along u and v from a cell's first corner, as kernels/meshlets.h cuts it. */
    static const int halves[2][3][2] = {{{0, 0}, {1, 0}, {1, 1}}, {{0, 0}, {1, 1}, {0, 1}}};
    const kwi_surface_plan *plan = job->surfaces;
    const kwi_planned_patch *patch =
        &plan->planned.items[plan->origins.items[meshlet->entry - plan->entries.items]];
    const bool flipped = meshlet->entry->bits & KWI_ENTRY_FLIPPED;
    for (int n = 0; n < 2 * meshlet->counts[0] * meshlet->counts[1]; n++) {
        kwi_grid_vertex corners[3];
        for (int c = 0; c < 3; c++) {
            const int *corner = halves[n % 2][flipped ? 2 - c : c];
            const int i = n / 2 / meshlet->counts[1] + corner[0],
                      j = n / 2 % meshlet->counts[1] + corner[1];
            const int vertex = i * (meshlet->counts[1] + 1) + j;
            corners[c] = (kwi_grid_vertex){{meshlet->first[0] + i, meshlet->first[1] + j},
                                           {x[vertex], y[vertex]},
                                           1 / inverse_w[vertex]};
        }
        if (!KWI_PUSH(job->capture->triangles,
                      kwi_triangle_of_patch(&job->tessellation->instances.items[instance], patch,
                                            job->frame, corners))) {
            return false;
        }
    }
    return true;
}
