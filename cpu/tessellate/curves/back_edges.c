/* Leaves out the stretches of a solid's edges at which both its faces turn away. */
#include "cpu/tessellate/curves/planner.h"

void kwi_planner_find_edges(kwi_curve_planner *planner) {
    const kwi_tessellation *tessellation = planner->tessellation;
    const kwi_placement *own = planner->instance->placement;
    kwi_facing *facing = &planner->plan->facing;
    planner->edges.count = 0;
    if (planner->limits.keeps_culled || !kwi_facing_applies(own->part, &own->map, planner->frame)) {
        return;
    }
    for (size_t i = 0; !planner->knows_solids && i < tessellation->instances.count; i++) {
        const kwi_placement *placement = tessellation->instances.items[i].placement;
        kwi_facing_add(facing, placement->part, &placement->map, placement->appearance);
    }
    planner->knows_solids = true;
    planner->edges = kwi_facing_view(facing, own->part, &own->map, planner->frame);
    planner->out_of_memory |= facing->out_of_memory;
}

/* Adds the segments that wait, up to before one that is not drawn whole. */
static void skip_segment(kwi_curve_planner *planner, size_t segment) {
    planner->segments.end = segment;
    kwi_planner_cull(planner);
    planner->segments.first = segment + 1;
}

static void add_stretch(kwi_curve_planner *planner, const kw_curve *curve, size_t segment,
                        const double part[2]) {
    if (planner->instance->inside ||
        kwi_frustum_meets_ball(&planner->frustum, kwi_planner_record(planner, segment))) {
        kwi_segment piece = planner->table->segments.items[segment];
        kwi_segment_net net;
        memcpy(piece.part, part, sizeof piece.part);
        kwi_planner_project(planner, curve, &piece, &net);
        kwi_planner_add_kept(planner, piece, &net, 0);
    }
}

static void plan_edge(kwi_curve_planner *planner, const kwi_guide_edge *edge, size_t slot) {
    const kw_curve *curve = &planner->instance->placement->part->curves.items[edge->curve].curve;
    const kwi_index_range segments = kwi_slot_segments(planner->table, slot, 1);
    kwi_stretches *shown = &planner->plan->stretches;
    shown->count = 0;
    planner->out_of_memory |= !kwi_edge_shown(&planner->edges, edge, shown);
    for (size_t i = segments.first, next = 0; i < segments.end; i++) {
        const double *whole = planner->table->segments.items[i].part;
        while (next < shown->count && shown->items[next + 1] <= whole[0]) {
            next += 2;
        }
        if (next < shown->count && shown->items[next] <= whole[0] &&
            shown->items[next + 1] >= whole[1]) {
            continue;
        }
        skip_segment(planner, i);
        for (size_t k = next; k < shown->count && shown->items[k] < whole[1]; k += 2) {
            const double part[2] = {kwi_max(shown->items[k], whole[0]),
                                    kwi_min(shown->items[k + 1], whole[1])};
            if (part[0] < part[1]) {
                add_stretch(planner, curve, i, part);
            }
        }
    }
}

void kwi_planner_add_curves(kwi_curve_planner *planner, size_t curve, size_t slot, size_t count) {
    const kwi_edge_view *view = &planner->edges;
    const kwi_index_range all = planner->segments = kwi_slot_segments(planner->table, slot, count);
    for (size_t i = kwi_edge_view_find(view, curve);
         i < view->count && view->edges[i].curve < curve + count; i++) {
        plan_edge(planner, &view->edges[i], slot + view->edges[i].curve - curve);
    }
    planner->segments.end = all.end;
    kwi_planner_cull(planner);
}
