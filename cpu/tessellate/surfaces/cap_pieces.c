/* Draws each cap as one trimmed piece. */
#include "cpu/tessellate/surfaces/planner.h"

enum {
    NET_POINTS = 16 /* a bicubic, so that it needs no program of its own */
};

static void write_net(const double origin[3], const double *u, const double *v, kwi_texel *net) {
    for (int i = 0; i < NET_POINTS; i++) {
        const int steps[2] = {i / 4, i % 4};
        for (int c = 0; c < 3; c++) {
            net[i].v[c] = (float)(origin[c] + (steps[0] * u[c] + steps[1] * v[c]) / 3);
        }
        net[i].v[3] = 1;
    }
}

void kwi_surface_planner_add_cap(kwi_surface_planner *planner, const kwi_cap *cap,
                                 double depth_shift) {
    kwi_surface_plan *plan = planner->plan;
    kwi_texels *texels = &plan->piece_texels;
    const size_t first = texels->count,
                 stored = planner->tessellation->stores[KW_SURFACE].texels.count;
    if (!kwi_cap_trim_cell(&plan->caps, cap) || !KWI_RESERVE(*texels, first + 1 + 2 * NET_POINTS)) {
        planner->out_of_memory = true;
        return;
    }
    const kwi_trim_state state =
        kwi_trimmer_classify(&plan->trimmer, &plan->caps.cell, (kwi_region){{{0, 1}, {0, 1}}});
    if (state == KWI_CUT_AWAY) {
        return;
    }
    const double origin[3] = {cap->origin[0], cap->origin[1], cap->origin[2] + depth_shift};
    texels->items[first] = (kwi_texel){{0, 0, 1, 1}};
    write_net(origin, cap->sides[0], cap->sides[1], texels->items + first + 1);
    write_net((const double[3]){0}, cap->tangents[0], cap->tangents[1],
              texels->items + first + 1 + NET_POINTS);
    texels->count += 1 + 2 * NET_POINTS;

    kwi_surface_planner_take(planner, cap->instance);
    planner->batch = 0; /* those of one instance come first, and one that is cut is such */
    planner->shared = false;
    kwi_planned_patch planned = {
        .piece.grid = &planner->table->grids.items[planner->table->slots.items[cap->face]],
        .entry = {.record = (uint32_t)(stored + first), .trim = (uint32_t)(stored + texels->count)},
        .depth = (float)(origin[2] + kwi_min(cap->sides[0][2], 0)),
        .features = KWI_PATCH_PIECE,
        .is_cap = true};
    if (state == KWI_PARTLY_KEPT) {
        planned.features |= KWI_PATCH_TRIMMED;
        planned.entry.bits = kwi_trimmer_write(&plan->trimmer, 1e-6, texels) << 24;
    }
    kwi_surface_planner_add(planner, planned, (const double[2]){1, 1}, NULL);
}
