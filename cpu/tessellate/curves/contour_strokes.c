/* Draws outlines and the edges of cuts as pieces: all those of one colour as one stroke. */
#include "cpu/tessellate/curves/planner.h"

static bool same_color(kw_color a, kw_color b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

static void plan_contour(kwi_curve_planner *planner, const kwi_contour_cubic *contour) {
    kwi_segment_net net;
    net.degree = 3;
    net.colored = false;
    for (size_t i = 0; i < 4; i++) {
        const double *point = contour->points[i];
        kwi_project(&planner->instance->relative.stored,
                    (const double[4]){point[0], point[1], point[2], 1}, net.points + 4 * i);
    }
    /* A cut lies in its own plane, which rounding must not let take it away. */
    kwi_planner_add_kept(planner, (kwi_segment){{0, 1}, .slot = planner->own_slot}, &net,
                         contour->section == KWI_OUTLINE ? 0 : 1U << contour->section);
}

void kwi_planner_add_contours(kwi_curve_planner *planner, kw_color color) {
    double width = 0; /* of the style in hand */
    const kwi_tessellation *tessellation = planner->tessellation;
    const kwi_contours *contours = &tessellation->contours;
    planner->by_label = planner->recolored = false;
    for (size_t i = 0; i < contours->runs.count; i++) {
        const kwi_contour_run *run = &contours->runs.items[i];
        planner->instance = &tessellation->instances.items[run->instance];
        for (size_t k = run->contours.first; run->width > 0 && k < run->contours.end; k++) {
            const kwi_contour_cubic *contour = &contours->list.items[k];
            if (same_color(kwi_contour_color(planner->instance, contour), color)) {
                if (run->width != width) {
                    kwi_planner_start_style(planner, width = run->width, color);
                }
                if (!planner->out_of_memory) {
                    plan_contour(planner, contour);
                }
            }
        }
    }
}
