/* Finds each batch's patches in view, and decides for each weld group whether it can be drawn as
 * stored. If one of its patches cannot, all go in pieces, so that both sides of every border take
 * the same path. */
#include "cpu/tessellate/surfaces/planner.h"

/* A box is quick to ask, but near the eye it is too loose: there, where it would cost a tenth more
 * steps, the control points are asked. */
static double least_w_of(const kwi_relative_projection *relative, const kwi_patch_grid *grid,
                         size_t patch) {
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

/* As kwi_rounding_error. Depth may be 64 times as far off as x and y, which is still well inside
 * the depth bias; its zero is yet to be chosen, so `base` does not count. */
double kwi_surface_planner_rounding(const kwi_surface_planner *planner, const kwi_box *box,
                                    int degree_sum) {
    const kwi_relative_projection *relative = planner->relative;
    double terms[4];
    for (int row = 0; row < 4; row++) {
        terms[row] = kwi_relative_term_size(relative, row, box->low, box->high);
    }
    const double size = kwi_length2(terms[0], terms[1]) +
                        (relative->stored.perspective ? planner->corner * terms[3]
                                                      : (terms[2] - fabs(relative->base[2])) / 64);
    return kwi_rounding_error(size, planner->magnification * kwi_distance3(box->low, box->high) / 2,
                              degree_sum);
}

/* Sets the patch's step scale. False if it cannot be drawn as stored, with floats that are off by
 * `rounding`. */
static bool scale_patch(const kwi_surface_planner *planner, kwi_patch_piece *whole,
                        double rounding) {
    if (planner->shared) {
        whole->step_scale = planner->plan->batches.items[planner->batch].step_scale;
        return true;
    }
    const double least_w = planner->relative->stored.perspective
                               ? least_w_of(planner->relative, whole->grid, whole->patch)
                               : 1;
    double steps[2];
    whole->step_scale = kwi_step_scale(planner, least_w);
    kwi_patch_steps(&whole->grid->patches[whole->patch].bound, whole->step_scale, steps);
    return steps[0] <= planner->limits.level && steps[1] <= planner->limits.level &&
           rounding <= planner->rounding * least_w;
}

static void cull_grid(kwi_surface_planner *planner, const kwi_frustum *frustum,
                      const kwi_patch_grid *grid) {
    kwi_surface_plan *plan = planner->plan;
    const bool inside = planner->instance->inside ||
                        kwi_frustum_test_box(frustum, grid->box.low, grid->box.high) == KWI_INSIDE;
    const double rounding =
        kwi_surface_planner_rounding(planner, &kwi_grid_group(planner->table, grid)->group_box,
                                     grid->degrees[0] + grid->degrees[1]);
    for (uint32_t i = 0; i < kwi_grid_patch_count(grid); i++) {
        const kwi_patch *patch = &grid->patches[i];
        if ((patch->state == KWI_CUT_AWAY && !patch->cell) ||
            kwi_sections_test_box(&planner->sections, &patch->bound.box) == KWI_OUTSIDE ||
            (!inside && kwi_frustum_test_box(frustum, patch->bound.box.low,
                                             patch->bound.box.high) == KWI_OUTSIDE)) {
            continue;
        }
        kwi_patch_piece whole = {.grid = grid, .patch = i};
        if (!scale_patch(planner, &whole, rounding)) {
            plan->split_rounds.items[grid->links.group] = plan->strips.round;
        }
        planner->out_of_memory |= !kwi_strips_root(&plan->strips, kwi_grid_interval(grid, i, KW_U),
                                                   &whole.strips[KW_U]) ||
                                  !kwi_strips_root(&plan->strips, kwi_grid_interval(grid, i, KW_V),
                                                   &whole.strips[KW_V]) ||
                                  !KWI_PUSH(plan->stored, whole);
    }
}

void kwi_surface_planner_ask(kwi_surface_planner *planner, const kwi_patch_piece *piece,
                             const double steps[2]) {
    for (int d = 0; d < 2; d++) {
        planner->out_of_memory |= !kwi_strips_ask(&planner->plan->strips, piece->strips[d],
                                                  kwi_grid_interval(piece->grid, piece->patch, d),
                                                  piece->dyadics[d], steps[d]);
    }
}

/* The depths that a box lies between. With perspective they are -k/W, and so below 0. */
static void box_depths(const kwi_relative_projection *relative, const kwi_box *box, double least_w,
                       double depths[2]) {
    depths[0] = kwi_box_least(box, relative->stored.rows[2]) / least_w;
    depths[1] = relative->stored.perspective ? 0 : kwi_box_most(box, relative->stored.rows[2]);
}

static void patch_depths(const kwi_relative_projection *relative, const kwi_patch_piece *whole,
                         double depths[2]) {
    const double least_w =
        relative->stored.perspective ? least_w_of(relative, whole->grid, whole->patch) : 1;
    box_depths(relative, &whole->grid->patches[whole->patch].bound.box, least_w, depths);
}

static void include_members(const kwi_surface_planner *planner, kwi_index_range members) {
    const kwi_box box = kwi_box_index_bounds(&planner->table->boxes);
    for (size_t i = members.first; i < members.end; i++) {
        const kwi_relative_projection *relative =
            &planner->tessellation->instances.items[planner->plan->instance_numbers.items[i]]
                 .relative;
        double depths[2];
        box_depths(relative, &box, kwi_box_least(&box, relative->stored.rows[3]), depths);
        kwi_plan_include_depths(planner->plan, depths[0], depths[1]);
    }
}

/* False if the patch is not to be drawn as stored. */
static bool ask_for_steps(kwi_surface_planner *planner, const kwi_patch_piece *whole) {
    kwi_surface_plan *plan = planner->plan;
    if (plan->split_rounds.items[whole->grid->links.group] == plan->strips.round) {
        kwi_surface_planner_find_leaves(planner, *whole);
        return false;
    }
    if (whole->grid->patches[whole->patch].state == KWI_CUT_AWAY) {
        return false;
    }
    double steps[2], depths[2];
    kwi_patch_steps(&whole->grid->patches[whole->patch].bound, whole->step_scale, steps);
    kwi_surface_planner_ask(planner, whole, steps);
    patch_depths(planner->relative, whole, depths);
    kwi_plan_include_depths(plan, depths[0], depths[1]);
    return true;
}

static kwi_patch_batch *take_batch(kwi_surface_planner *planner, size_t index) {
    kwi_patch_batch *batch = &planner->plan->batches.items[index];
    kwi_surface_planner_take(planner, planner->plan->instance_numbers.items[batch->members.first]);
    planner->batch = (uint32_t)index;
    planner->shared = batch->members.end - batch->members.first > 1;
    return batch;
}

static bool start_round(kwi_surface_plan *plan, const kwi_surface_table *table) {
    while (plan->split_rounds.count < table->grids.count) {
        if (!KWI_PUSH(plan->split_rounds, 0)) {
            return false;
        }
    }
    return kwi_strips_start_round(&plan->strips, table->strip_count);
}

/* The first half of the work, after which the range of depths is known. */
static void choose_steps(kwi_surface_planner *planner, kwi_patch_batch *batch) {
    kwi_surface_plan *plan = planner->plan;
    const kwi_surface_table *table = planner->table;
    const kwi_frustum frustum = planner->instance->inside
                                    ? (kwi_frustum){{{0}}}
                                    : kwi_relative_frustum(planner->relative, KWI_SURFACE_MARGIN);
    planner->out_of_memory |= !start_round(plan, table) ||
                              !kwi_box_index_search(&table->boxes, &frustum, &plan->grids_in_view);
    batch->stored.first = batch->stored.end = plan->stored.count;
    batch->leaves.first = plan->leaves.count;
    for (size_t i = 0; i < plan->grids_in_view.count && !planner->out_of_memory; i++) {
        cull_grid(planner, &frustum, &table->grids.items[plan->grids_in_view.items[i]]);
    }
    for (size_t i = batch->stored.first; i < plan->stored.count; i++) {
        if (ask_for_steps(planner, &plan->stored.items[i])) {
            plan->stored.items[batch->stored.end++] = plan->stored.items[i];
        }
    }
    plan->stored.count = batch->stored.end;
    batch->leaves.end = plan->leaves.count;
    kwi_surface_planner_settle_levels(planner, batch->stored);
    if (planner->shared) {
        include_members(planner, batch->members);
    }
}

static void add_stored(kwi_surface_planner *planner, const kwi_patch_batch *batch,
                       const kwi_patch_piece *whole) {
    const kwi_patch_grid *grid = whole->grid;
    const kwi_patch *patch = &grid->patches[whole->patch];
    const kwi_strip_node *nodes = planner->plan->strips.nodes.items;
    const bool culls = kwi_grid_culls(planner->table, grid, &batch->viewpoint);
    const bool faces_away =
        culls && kwi_patch_faces_away(&patch->bound, grid->links.reversed, &batch->viewpoint);
    if (faces_away && !planner->limits.keeps_culled) {
        return;
    }
    double depths[2];
    patch_depths(planner->relative, whole, depths);
    const bool flipped = culls && grid->links.reversed != batch->viewpoint.mirrored;
    const kwi_patch_entry entry = {.record = (uint32_t)kwi_grid_record(grid, whole->patch),
                                   .trim = (uint32_t)kwi_grid_first_texel(grid) + patch->trim,
                                   .bits = (uint32_t)patch->grid_power << 24 |
                                           (flipped ? KWI_ENTRY_FLIPPED : 0U)};
    const bool cut = kwi_sections_test_box(&planner->sections, &patch->bound.box) != KWI_INSIDE;
    kwi_surface_planner_add(
        planner,
        (kwi_planned_patch){*whole, entry, (float)depths[0],
                            culls ? KWI_PATCH_CULLS
                            : cut ? KWI_PATCH_CUT
                                  : 0,
                            .faces_away = faces_away},
        (const double[2]){nodes[whole->strips[0]].steps, nodes[whole->strips[1]].steps},
        patch->map);
    planner->plan->patches_drawn += batch->members.end - batch->members.first;
}

static bool is_past_limit(const kwi_surface_plan *plan) {
    return plan->leaves.count >= KW_MAX_SURFACE_PIECES ||
           plan->pieces_drawn >= KW_MAX_SURFACE_PIECES;
}

static void add_patches(kwi_surface_planner *planner, const kwi_patch_batch *batch) {
    kwi_surface_plan *plan = planner->plan;
    for (size_t i = batch->stored.first; i < batch->stored.end; i++) {
        add_stored(planner, batch, &plan->stored.items[i]);
    }
    for (size_t i = batch->leaves.first; i < batch->leaves.end && !is_past_limit(plan); i++) {
        kwi_surface_planner_cut_leaf(planner, &plan->leaves.items[i]);
    }
}

/* A piece takes hundreds of bytes. So a view with very many has them counted first, and one that is
 * past the limit never stores them. */
static void add_all_patches(kwi_surface_planner *planner) {
    kwi_surface_plan *plan = planner->plan;
    planner->most_pieces_stored = KW_MAX_SURFACE_PIECES / 16;
    for (;;) {
        plan->planned.count = plan->piece_texels.count = 0;
        plan->patches_drawn = plan->pieces_drawn = 0;
        for (size_t i = 0; i < plan->batches.count && !is_past_limit(plan); i++) {
            add_patches(planner, take_batch(planner, i));
        }
        if (plan->pieces_drawn <= planner->most_pieces_stored || is_past_limit(plan)) {
            return;
        }
        planner->most_pieces_stored = KW_MAX_SURFACE_PIECES;
    }
}

/* The range gets room at each end for rounding to floats: a thousandth of itself, and without
 * perspective a pixel. */
static void settle_depths(kwi_surface_plan *plan, kwi_tessellation *tessellation) {
    const kwi_projection *projection = &tessellation->projection;
    const double spare =
        projection->perspective ? -1e-3 * plan->nearest : 1 + 1e-6 * fabs(plan->nearest);
    plan->nearest = kwi_max(plan->nearest - spare, projection->nearest);
    plan->farthest = projection->perspective
                         ? 0
                         : plan->farthest + spare + 1e-3 * (plan->farthest - plan->nearest);
    plan->farthest = kwi_min(plan->farthest, projection->farthest);
    if (!projection->perspective && plan->nearest < plan->farthest) {
        kwi_tessellation_move_depth(tessellation, plan->nearest);
        plan->farthest -= plan->nearest;
        plan->nearest = 0;
    }
}

static void reset(kwi_surface_plan *plan) {
    plan->planned.count = plan->entries.count = plan->draws.count = plan->piece_texels.count = 0;
    plan->stored.count = plan->leaves.count = plan->strips.nodes.count = 0;
    plan->members.count = plan->batches.count = plan->instance_numbers.count = 0;
    plan->patches_drawn = plan->patches_split = plan->pieces_drawn = 0;
    plan->nearest = INFINITY;
    plan->farthest = -INFINITY;
    plan->trimmer.out_of_memory = false;
}

kw_status kwi_surface_plan_make(kwi_surface_plan *plan, kwi_tessellation *tessellation,
                                const kwi_frame *frame, kwi_plan_limits limits, kw_error *error) {
    kwi_surface_planner planner = {
        .plan = plan,
        .tessellation = tessellation,
        .frame = frame,
        .limits = limits,
        .pixel_frustum = kwi_projection_frustum(&tessellation->projection, KWI_SURFACE_MARGIN),
        .budget = kwi_chord_budget(frame->surface_tolerance),
        .rounding = kwi_rounding_budget(frame->surface_tolerance),
        .corner = kwi_length2(frame->projection.width, frame->projection.height) / 2 +
                  frame->surface_tolerance};
    reset(plan);
    planner.out_of_memory = !kwi_contours_find(tessellation, frame);
    KWI_TRY(kwi_caps_find(&plan->caps, tessellation, frame, error));
    for (size_t i = 0; i < plan->caps.list.count; i++) {
        const double depth = plan->caps.list.items[i].origin[2],
                     rise = plan->caps.list.items[i].sides[0][2];
        kwi_plan_include_depths(plan, depth + kwi_min(rise, 0), depth + kwi_max(rise, 0));
    }
    kwi_surface_planner_batch(&planner);
    for (size_t i = 0; i < plan->batches.count && !planner.out_of_memory; i++) {
        choose_steps(&planner, take_batch(&planner, i));
    }
    if (plan->nearest <= plan->farthest && !planner.out_of_memory) {
        const double zero_depth = tessellation->projection.rows[2][3];
        settle_depths(plan, tessellation);
        planner.pixel_frustum =
            kwi_projection_frustum(&tessellation->projection, KWI_SURFACE_MARGIN);
        add_all_patches(&planner);
        /* Caps have no parameters to be captured by. Validation holds their pixels. */
        for (size_t i = 0; i < plan->caps.list.count && !limits.keeps_culled; i++) {
            kwi_surface_planner_add_cap(&planner, &plan->caps.list.items[i],
                                        tessellation->projection.rows[2][3] - zero_depth);
        }
        kwi_surface_planner_order(&planner);
    }
    if (is_past_limit(plan)) {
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
    KWI_RELEASE(plan->instance_numbers);
    KWI_RELEASE(plan->draws);
    KWI_RELEASE(plan->piece_texels);
    KWI_RELEASE(plan->members);
    KWI_RELEASE(plan->batches);
    KWI_RELEASE(plan->strips.nodes);
    KWI_RELEASE(plan->strips.roots);
    KWI_RELEASE(plan->grids_in_view);
    KWI_RELEASE(plan->stored);
    KWI_RELEASE(plan->leaves);
    KWI_RELEASE(plan->split_rounds);
    KWI_RELEASE(plan->nets);
    kwi_trimmer_free(&plan->trimmer);
    kwi_caps_free(&plan->caps);
}
