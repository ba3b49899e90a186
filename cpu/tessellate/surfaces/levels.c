/* Chooses the tessellation levels of stored patches. Each strip starts at the most that any of its
 * patches asked for, rounded up. That leaves most patches some tolerance to spare, which is then
 * spent on lowering one direction and then the other. Every patch keeps to its bound at each step.
 */
#include "cpu/tessellate/surfaces/planner.h"

/* In pixels. Smaller cells spare a trimmed patch few more tests than their triangles cost. */
#define TRIMMED_CELL 32.0
/* A patch that is under this many such cells long is tested whole. */
#define FEWEST_TRIMMED_CELLS 3

static void lower_levels(const kwi_surface_plan *plan, kwi_index_range stored, int direction) {
    kwi_strip_node *nodes = plan->strips.nodes.items;
    const kwi_patch_piece *first = plan->stored.items + stored.first,
                          *end = plan->stored.items + stored.end;
    for (const kwi_patch_piece *whole = first; whole < end; whole++) {
        kwi_strip_node *own = &nodes[whole->strips[direction]],
                       *other = &nodes[whole->strips[!direction]];
        const double steps = kwi_patch_steps_beside(&whole->grid->patches[whole->patch].bound,
                                                    whole->step_scale, direction, other->steps);
        own->needed = (float)kwi_max(own->needed, ceil(kwi_clamp(steps, 1, own->steps)));
        other->needed = other->steps; /* it may be another patch's own, and this one counts on it */
    }
    for (const kwi_patch_piece *whole = first; whole < end; whole++) {
        kwi_strip_node *own = &nodes[whole->strips[direction]];
        own->steps = own->needed > 0 ? own->needed : own->steps;
        own->needed = 0;
    }
    for (const kwi_patch_piece *whole = first; whole < end; whole++) {
        nodes[whole->strips[!direction]].needed = 0;
    }
}

/* A flat face needs no steps for its shape, but without them all of it would be tested for
 * trimming. */
static void raise_for_trimming(const kwi_surface_planner *planner, const kwi_patch_piece *whole) {
    const kwi_patch *patch = &whole->grid->patches[whole->patch];
    const double cells_a_unit =
        whole->step_scale * whole->step_scale * planner->budget / TRIMMED_CELL;
    for (int d = 0; d < 2 && patch->map; d++) {
        kwi_strip_node *node = &planner->plan->strips.nodes.items[whole->strips[d]];
        const double cells =
            kwi_min(floor(patch->bound.lengths[d] * cells_a_unit), planner->limits.level);
        node->steps =
            cells >= FEWEST_TRIMMED_CELLS ? (float)kwi_max(node->steps, cells) : node->steps;
    }
}

void kwi_surface_planner_settle_levels(kwi_surface_planner *planner, kwi_index_range stored) {
    const kwi_surface_plan *plan = planner->plan;
    for (size_t i = 2 * stored.first; i < 2 * stored.end; i++) {
        kwi_strip_node *node = &plan->strips.nodes.items[plan->stored.items[i / 2].strips[i % 2]];
        node->steps = (float)kwi_max(ceilf(node->steps), 1);
    }
    if (stored.first < stored.end) {
        lower_levels(plan, stored, KW_U);
        lower_levels(plan, stored, KW_V);
    }
    for (size_t i = stored.first; i < stored.end; i++) {
        raise_for_trimming(planner, &plan->stored.items[i]);
    }
}
