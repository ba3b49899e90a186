/* Finds the patches in sight, and decides for each shell whether it can be drawn as stored. If one
 * of its patches cannot, all go in pieces, so that both sides of every border take the same path.
 */
#include "cpu/tessellate/surfaces/planner.h"

#include <string.h>

#define MARGIN 1.0 /* pixels */

static kwi_visibility visibility_of(const kwi_frustum *frustum, const kwi_box *box) {
    return kwi_frustum_test_box(frustum, box->low, box->high);
}

bool kwi_surface_focus(const kwi_surface_table *table, const kwi_relative_projection *relative, double focus[3]) {
    const kwi_frustum frustum = kwi_relative_frustum(relative, MARGIN);
    for (size_t i = 0; i < table->grids.count; i++) {
        const kwi_patch_grid *grid = &table->grids.items[i];
        if (visibility_of(&frustum, &grid->box) != KWI_OUTSIDE) {
            memcpy(focus, table->weld_groups.items[grid->weld_group].anchor, sizeof(double[3]));
            return true;
        }
    }
    return false;
}

/* A box is quick to ask, but near the eye it is too loose. */
static double least_w_of(const kwi_relative_projection *relative, const kwi_patch_grid *grid, size_t patch) {
    const kwi_box *box = &grid->patches[patch].bound.box;
    const double *row = relative->stored.rows[3], *net = kwi_grid_net(grid, patch);
    double least = kwi_box_least(box, row);
    if (least < 0.8 * kwi_dot4(row, net) / net[3]) {
        least = INFINITY;
        for (size_t i = 0; i < kwi_patch_point_count(grid->degrees); i++, net += 4) {
            least = kwi_min(least, kwi_dot4(row, net) / net[3]);
        }
    }
    return least;
}

/* How far floats can move a vertex of the sheet, times W: as kwi_rounding_error. */
static double rounding_of(const kwi_surface_planner *planner, const kwi_patch_grid *grid) {
    const kwi_relative_projection *relative = planner->relative;
    const kwi_box *box = &planner->table->weld_groups.items[grid->weld_group].box;
    double terms[4];
    for (int row = 0; row < 4; row++) {
        terms[row] = kwi_relative_term_size(relative, row, box->low, box->high);
    }
    const double size = kwi_length2(terms[0], terms[1]) +
                        (relative->stored.perspective ? planner->corner * terms[3] : terms[2] / 64);
    const double radius = planner->magnification * kwi_distance3(box->low, box->high) / 2;
    return kwi_rounding_error(size, radius, grid->degrees[0] + grid->degrees[1]);
}

static bool stored_steps(const kwi_surface_planner *planner, const kwi_patch_grid *grid, size_t patch,
                         double rounding, double steps[2]) {
    const double least_w =
        planner->relative->stored.perspective ? least_w_of(planner->relative, grid, patch) : 1;
    const double factor = kwi_step_scale(planner, least_w);
    steps[0] = grid->patches[patch].bound.unit_steps[0] * factor;
    steps[1] = grid->patches[patch].bound.unit_steps[1] * factor;
    return steps[0] <= planner->limits.level && steps[1] <= planner->limits.level &&
           rounding <= planner->rounding * least_w;
}

static void cull_grid(kwi_surface_planner *planner, uint32_t index) {
    kwi_surface_plan *plan = planner->plan;
    const kwi_patch_grid *grid = &planner->table->grids.items[index];
    const kwi_visibility visibility = visibility_of(&planner->stored_frustum, &grid->box);
    const double rounding = visibility == KWI_OUTSIDE ? 0 : rounding_of(planner, grid);
    for (uint32_t i = 0; visibility != KWI_OUTSIDE && i < kwi_grid_patch_count(grid); i++) {
        const kwi_patch *patch = &grid->patches[i];
        double steps[2];
        if ((patch->state != KWI_CUT_AWAY || patch->cell) &&
            (visibility == KWI_INSIDE ||
             visibility_of(&planner->stored_frustum, &patch->bound.box) != KWI_OUTSIDE)) {
            plan->split_groups.items[grid->weld_group] |=
                !stored_steps(planner, grid, i, rounding, steps);
            planner->out_of_memory |=
                !KWI_PUSH(plan->seen, (kwi_patch_part){.grid = index, .patch = i});
        }
    }
}

void kwi_planner_ask(kwi_surface_planner *planner, const kwi_patch_part *part,
                     const double steps[2]) {
    for (int d = 0; d < 2; d++) {
        const kwi_knot_interval *interval =
            kwi_grid_interval(&planner->table->grids.items[part->grid], part->patch, d);
        planner->out_of_memory |= !kwi_strips_ask(&planner->plan->strips, planner->table, interval,
                                                  part->dyadics[d], steps[d]);
    }
}

/* The depths that a stored patch lies between. With perspective they are -k/W, and so below 0. */
static void depths_of(const kwi_relative_projection *relative, const kwi_patch_grid *grid, size_t patch,
                      double depths[2]) {
    const kwi_box *box = &grid->patches[patch].bound.box;
    const double *z = relative->stored.rows[2];
    depths[0] = kwi_box_least(box, z);
    depths[1] = -kwi_box_least(box, (const double[4]){-z[0], -z[1], -z[2], -z[3]});
    if (relative->stored.perspective) {
        depths[0] /= least_w_of(relative, grid, patch);
        depths[1] = 0;
    }
}

static bool is_stored(const kwi_surface_planner *planner, const kwi_patch_part *part) {
    const kwi_patch_grid *grid = &planner->table->grids.items[part->grid];
    return !planner->plan->split_groups.items[grid->weld_group];
}

static void ask_for_steps(kwi_surface_planner *planner, const kwi_patch_part *part) {
    const kwi_patch_grid *grid = &planner->table->grids.items[part->grid];
    if (!is_stored(planner, part)) {
        kwi_planner_find_leaves(planner, *part);
    } else if (grid->patches[part->patch].state != KWI_CUT_AWAY) {
        double steps[2], depths[2];
        stored_steps(planner, grid, part->patch, 0, steps);
        kwi_planner_ask(planner, part, steps);
        depths_of(planner->relative, grid, part->patch, depths);
        kwi_plan_include_depths(planner->plan, depths[0], depths[1]);
    }
}

static void add_stored(kwi_surface_planner *planner, const kwi_patch_part *part) {
    const kwi_patch_grid *grid = &planner->table->grids.items[part->grid];
    const kwi_patch *patch = &grid->patches[part->patch];
    if (!is_stored(planner, part) || patch->state == KWI_CUT_AWAY) {
        return;
    }
    double steps[2], depths[2];
    for (int d = 0; d < 2; d++) {
        steps[d] = planner->plan->strips.items[kwi_grid_interval(grid, part->patch, d)->strip].steps;
    }
    depths_of(planner->relative, grid, part->patch, depths);
    const kwi_patch_entry entry = {.record = (uint32_t)kwi_grid_record(grid, part->patch),
                                   .trim = (uint32_t)grid->first_texel + patch->trim,
                                   .bits = (uint32_t)patch->grid_power << 24};
    kwi_planner_add(planner,
                    (kwi_planned_patch){*part, entry, (float)depths[0],
                                        patch->state == KWI_PARTLY_KEPT ? KWI_PATCH_TRIMMED : 0},
                    steps);
    planner->plan->patches_drawn++;
}

static void settle_depths(kwi_surface_plan *plan, kwi_relative_projection *relative) {
    const kwi_projection *projection = &relative->stored;
    const double spare =
        projection->perspective ? -1e-3 * plan->nearest : 1 + 1e-6 * fabs(plan->nearest);
    plan->nearest = kwi_max(plan->nearest - spare, projection->nearest);
    plan->farthest = projection->perspective
                         ? 0
                         : plan->farthest + spare + 1e-3 * (plan->farthest - plan->nearest);
    plan->farthest = kwi_min(plan->farthest, projection->farthest);
    if (!projection->perspective && plan->nearest < plan->farthest) {
        kwi_relative_move_depth(relative, plan->nearest);
        plan->farthest -= plan->nearest;
        plan->nearest = 0;
    }
}

static bool reset(kwi_surface_plan *plan, const kwi_surface_table *table) {
    plan->planned.count = plan->entries.count = plan->draws.count = plan->piece_texels.count = 0;
    plan->seen.count = plan->leaves.count = 0;
    plan->patches_drawn = plan->patches_split = plan->pieces_drawn = 0;
    plan->nearest = INFINITY;
    plan->farthest = -INFINITY;
    plan->trimmer.out_of_memory = false;
    if (!kwi_strips_reset(&plan->strips, table) ||
        !KWI_RESERVE(plan->split_groups, table->grids.count + 1)) {
        return false;
    }
    memset(plan->split_groups.items, 0, table->grids.count * sizeof(bool));
    return true;
}

kw_status kwi_surface_plan_make(kwi_surface_plan *plan, const kwi_surface_table *table,
                                const kw_scene *scene, const kwi_frame *frame, kwi_relative_projection *relative,
                                kwi_plan_limits limits, kw_error *error) {
    const double corner = kwi_length2(frame->projection.width, frame->projection.height) / 2 +
                          frame->surface_tolerance;
    kwi_surface_planner planner = {.plan = plan,
                                   .table = table,
                                   .scene = scene,
                                   .relative = relative,
                                   .limits = limits,
                                   .stored_frustum = kwi_relative_frustum(relative, MARGIN),
                                   .pixel_frustum = kwi_projection_frustum(&relative->stored, MARGIN),
                                   .budget = kwi_chord_budget(frame->surface_tolerance),
                                   .rounding = kwi_rounding_budget(frame->surface_tolerance),
                                   .corner = corner,
                                   .magnification = relative->magnification +
                                                    corner * kwi_length3(relative->stored.rows[3]),
                                   .out_of_memory = !reset(plan, table)};
    for (uint32_t i = 0; i < table->grids.count && !planner.out_of_memory; i++) {
        cull_grid(&planner, i);
    }
    for (size_t i = 0; i < plan->seen.count; i++) {
        ask_for_steps(&planner, &plan->seen.items[i]);
    }
    if (plan->nearest <= plan->farthest) {
        settle_depths(plan, relative);
        planner.pixel_frustum = kwi_projection_frustum(&relative->stored, MARGIN);
        for (size_t i = 0; i < plan->seen.count; i++) {
            add_stored(&planner, &plan->seen.items[i]);
        }
        for (size_t i = 0; i < plan->leaves.count; i++) {
            kwi_planner_cut_leaf(&planner, &plan->leaves.items[i]);
        }
        kwi_planner_order(&planner);
    }
    if (plan->leaves.count >= KW_MAX_SURFACE_PIECES ||
        plan->pieces_drawn >= KW_MAX_SURFACE_PIECES) {
        return KWI_FAIL(
            error, KW_ERROR_LIMIT,
            "this view cuts the surfaces into over %d pieces: raise the tolerance, or turn "
            "a face that is seen almost edge on",
            KW_MAX_SURFACE_PIECES);
    }
    return planner.out_of_memory || plan->trimmer.out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}

void kwi_surface_plan_free(kwi_surface_plan *plan) {
    KWI_RELEASE(plan->planned);
    KWI_RELEASE(plan->entries);
    KWI_RELEASE(plan->origins);
    KWI_RELEASE(plan->draws);
    KWI_RELEASE(plan->piece_texels);
    KWI_RELEASE(plan->strips);
    KWI_RELEASE(plan->seen);
    KWI_RELEASE(plan->leaves);
    KWI_RELEASE(plan->split_groups);
    KWI_RELEASE(plan->nets);
    kwi_trimmer_free(&plan->trimmer);
}
