/* Finds the instances that can share one plan, so that planning an assembly costs about as much as
 * planning its parts. */
#include "cpu/tessellate/surfaces/planner.h"

/* The members' step scales are within 2^(1/8), so none gets over a fifth more triangles than it
 * needs. */
#define SIZES_AN_OCTAVE 8

/* What the instance in hand needs for all its patches, if they can all be drawn as stored. Else
 * infinite. */
static double whole_step_scale(const kwi_surface_planner *planner) {
    const kwi_surface_table *table = planner->table;
    kwi_box box = table->anchor_box;
    kwi_box_absorb(&box, planner->instance->tables->box.low, planner->instance->tables->box.high);
    const double least_w = kwi_box_least(&box, planner->relative->stored.rows[3]);
    const double scale = kwi_step_scale(planner, least_w);
    const bool drawable = planner->instance->inside &&
                          table->most_unit_steps * scale <= planner->limits.level &&
                          kwi_surface_planner_rounding(planner, &box, table->most_degree_sum) <=
                              planner->rounding * least_w;
    return drawable ? scale : INFINITY;
}

/* A cell of a cube map, 4 by 4 to a face. Finer cells would cull little more, in many more batches.
 */
static uint64_t direction_cell(const double direction[3]) {
    int axis = fabs(direction[1]) > fabs(direction[0]);
    axis = fabs(direction[2]) > fabs(direction[axis]) ? 2 : axis;
    uint64_t cell = 2 * (uint64_t)axis + (direction[axis] < 0);
    for (int other = 1; other < 3; other++) {
        cell = 4 * cell +
               (uint64_t)kwi_clamp(2 + 2 * direction[(axis + other) % 3] / direction[axis], 0, 3);
    }
    return cell;
}

/* What of an appearance goes into the entries and the draws. A colour is in the instance's record.
 */
static uint64_t look_of(kwi_appearance appearance) {
    const kw_material material = appearance.material;
    const uint64_t opacity = !kwi_appearance_recolors(appearance)        ? 0
                             : kwi_appearance_color(appearance).a == 255 ? 1
                                                                         : 2;
    return opacity << 40 | (uint64_t)appearance.transparency << 32 |
           (uint64_t)material.shininess << 24 | (uint64_t)material.specular.r << 16 |
           (uint64_t)material.specular.g << 8 | material.specular.b;
}

/* Instances that share nothing sort first, in their own order. */
static kwi_batch_member member_of(kwi_surface_planner *planner, uint32_t index) {
    kwi_surface_planner_take(planner, index);
    const kwi_placement *placement = planner->instance->placement;
    const bool is_alone =
        placement->next_of_part == 0 &&
        planner->tessellation->placements.parts.items[placement->part->serial].latest ==
            placement - planner->tessellation->placements.list.items;
    const double scale = is_alone || placement->part == planner->tessellation->scene
                             ? INFINITY
                             : whole_step_scale(planner);
    kwi_viewpoint viewpoint = planner->table->shell_gaps.count
                                  ? kwi_viewpoint_of(planner->instance, planner->frame)
                                  : (kwi_viewpoint){0};
    if (!isfinite(scale)) {
        return (kwi_batch_member){0, 0, index, 0, viewpoint};
    }
    uint64_t side = 0;
    if (viewpoint.culls) {
        viewpoint = kwi_viewpoint_direction(&viewpoint, &planner->instance->tables->box);
        side = 2 * (1 + direction_cell(viewpoint.eye)) + viewpoint.mirrored;
    }
    const uint64_t size = (uint64_t)kwi_clamp(512 + SIZES_AN_OCTAVE * log2(scale), 0, 1023);
    const bool plain =
        planner->table->has_attributes && kwi_appearance_recolors(placement->appearance);
    return (kwi_batch_member){(uint64_t)placement->part->serial << 19 | size << 9 | side << 1 |
                                  plain,
                              look_of(placement->appearance), index, scale, viewpoint};
}

static int compare_members(const void *one, const void *other) {
    const kwi_batch_member *a = one, *b = other;
    return a->key != b->key     ? (a->key > b->key) - (a->key < b->key)
           : a->look != b->look ? (a->look > b->look) - (a->look < b->look)
                                : (a->instance > b->instance) - (a->instance < b->instance);
}

void kwi_surface_planner_batch(kwi_surface_planner *planner) {
    kwi_surface_plan *plan = planner->plan;
    const size_t count = planner->tessellation->instances.count;
    if (!KWI_RESERVE(plan->members, count + 1) || !KWI_RESERVE(plan->instance_numbers, count + 1) ||
        !KWI_RESERVE(plan->batches, count + 1)) {
        planner->out_of_memory = true;
        return;
    }
    kwi_batch_member *members = plan->members.items;
    for (uint32_t i = 0; i < count; i++) {
        if (planner->tessellation->instances.items[i].tables->surfaces.patch_count) {
            members[plan->members.count++] = member_of(planner, i);
        }
    }
    qsort(members, plan->members.count, sizeof *members, compare_members);
    plan->instance_numbers.items[plan->instance_numbers.count++] = 0;
    for (size_t i = 0; i < plan->members.count; i++) {
        if (i == 0 || members[i].key == 0 || members[i].key != members[i - 1].key ||
            members[i].look != members[i - 1].look) {
            plan->batches.items[plan->batches.count++] =
                (kwi_patch_batch){.members.first = 1 + i, .viewpoint = members[i].viewpoint};
        }
        kwi_patch_batch *batch = &plan->batches.items[plan->batches.count - 1];
        plan->instance_numbers.items[plan->instance_numbers.count++] = members[i].instance;
        if (batch->members.first < 1 + i) {
            kwi_viewpoint_absorb(&batch->viewpoint, &members[i].viewpoint);
        }
        batch->members.end = plan->instance_numbers.count;
        batch->step_scale = kwi_max(batch->step_scale, members[i].step_scale);
    }
}
