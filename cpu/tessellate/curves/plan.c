/* Decides for each segment whether it is out of view, can be drawn as stored, or must be split. */
#include "cpu/base/box.h"
#include "cpu/base/error.h"
#include "cpu/tessellate/curves/planner.h"

static double margin_of(const kwi_curve_table *table, const kwi_frame *frame) {
    return kwi_stroke_radius(table->widest * frame->pixel_ratio) + 0.5;
}

static const kwi_texel *record_of(const kwi_curve_table *table, size_t segment) {
    return &table->store.texels.items[table->segments.items[segment].record];
}

static kwi_index_range members_of(size_t node, size_t member_count) {
    return (kwi_index_range){node * KWI_CULL_FAN_OUT,
                             kwi_min_size((node + 1) * KWI_CULL_FAN_OUT, member_count)};
}

/* Steps `leaf` to the first from there on that may be in view. KWI_OUTSIDE if there is none. */
static kwi_visibility next_leaf(const kwi_curve_table *table, const kwi_frustum *frustum,
                                size_t *leaf) {
    while (*leaf < table->leaves.count) {
        const kwi_cull_node *branch = &table->branches.items[*leaf / KWI_CULL_FAN_OUT];
        if (*leaf % KWI_CULL_FAN_OUT == 0 &&
            kwi_frustum_test_box(frustum, branch->low, branch->high) == KWI_OUTSIDE) {
            *leaf += KWI_CULL_FAN_OUT;
            continue;
        }
        const kwi_cull_node *node = &table->leaves.items[*leaf];
        const kwi_visibility visibility = kwi_frustum_test_box(frustum, node->low, node->high);
        if (visibility != KWI_OUTSIDE) {
            return visibility;
        }
        ++*leaf;
    }
    return KWI_OUTSIDE;
}

bool kwi_curve_focus(const kwi_curve_table *table, const kwi_frame *frame,
                     const kwi_relative_projection *relative, double focus[3]) {
    const kwi_frustum frustum = kwi_relative_frustum(relative, margin_of(table, frame));
    for (size_t leaf = 0; next_leaf(table, &frustum, &leaf) != KWI_OUTSIDE; leaf++) {
        const kwi_index_range members = members_of(leaf, table->segments.count);
        for (size_t i = members.first; i < members.end; i++) {
            if (kwi_frustum_meets_ball(&frustum, record_of(table, i))) {
                for (int c = 0; c < 3; c++) {
                    focus[c] = record_of(table, i)->v[c];
                }
                return true;
            }
        }
    }
    return false;
}

static double term_size(const kwi_relative_projection *relative, const double low[3],
                        const double high[3]) {
    return kwi_length2(kwi_relative_term_size(relative, 0, low, high),
                       kwi_relative_term_size(relative, 1, low, high));
}

/* What the unit steps of a leaf's segments are multiplied by, to bound their steps. Infinite if the
 * segments must be bounded one by one.
 *
 * In perspective a unit step moves a point at x pixels by at most (magnification + x |dW|) / W.
 * While W varies by no more than 2, the control shader's sag is at most 8 times the world's, so
 * scaled. */
static double step_scale_of(const kwi_curve_planner *planner, const kwi_cull_node *leaf) {
    const kwi_relative_projection *relative = planner->relative;
    double size = term_size(relative, leaf->low, leaf->high),
           magnification = relative->magnification;
    double factor = planner->step_scale;
    if (relative->stored.perspective) {
        const double *w = relative->stored.rows[3];
        kwi_box box = KWI_EMPTY_BOX;
        kwi_box_absorb(&box, leaf->low, leaf->high);
        const double least = kwi_box_least(&box, w), furthest = size / least;
        if (!(-kwi_box_least(&box, (const double[4]){-w[0], -w[1], -w[2], -w[3]}) < 2 * least)) {
            return INFINITY;
        }
        size =
            (size + furthest * kwi_relative_term_size(relative, 3, leaf->low, leaf->high)) / least;
        magnification = (magnification + furthest * kwi_length3(w)) / least;
        factor = sqrt(8 * magnification / planner->budget);
    }
    const double rounding =
        kwi_rounding_error(size, magnification * leaf->most_radius, leaf->most_degree);
    return leaf->most_unit_steps * factor <= planner->limits.steps && rounding <= planner->rounding
               ? factor
               : INFINITY;
}

/* The steps of a stored segment: infinite if floats cannot place it. */
static double stored_steps(const kwi_curve_planner *planner, size_t index) {
    const kwi_relative_projection *relative = planner->relative;
    const kwi_segment *segment = &planner->table->segments.items[index];
    const kwi_texel *record = record_of(planner->table, index);
    const int degree = planner->table->slots.items[segment->curve].degree;
    double anchor[4] = {record->v[0], record->v[1], record->v[2], 1}, low[3], high[3];
    for (int c = 0; c < 3; c++) {
        low[c] = anchor[c] - record->v[3];
        high[c] = anchor[c] + record->v[3];
    }
    double size = term_size(relative, low, high), radius = relative->magnification * record->v[3];
    double steps = segment->unit_steps * planner->step_scale;
    if (relative->stored.perspective) {
        double points[4 * KWI_MAX_ORDER], nearest = INFINITY;
        kwi_project(&relative->stored, anchor, anchor);
        for (size_t i = 0; i <= (size_t)degree; i++) {
            const float *v = record[1 + i].v;
            const double offset[3] = {v[0], v[1], v[2]};
            for (size_t row = 0; row < 4; row++) {
                points[4 * i + row] =
                    kwi_dot3(relative->stored.rows[row], offset) + v[3] * anchor[row];
            }
            nearest = kwi_min(nearest, points[4 * i + 3] / v[3]);
        }
        const kwi_segment_bound bound = kwi_segment_bound_of(degree, points, 2);
        /* x = X/W is off by (the error of X + x times the error of W) / W. */
        const double furthest = kwi_length2(bound.middle[0], bound.middle[1]) + bound.radius;
        size = (size + furthest * kwi_relative_term_size(relative, 3, low, high)) /
               kwi_max(nearest, 0);
        radius = bound.radius;
        steps = sqrt(bound.sag / planner->budget);
    }
    return kwi_rounding_error(size, radius, degree) <= planner->rounding ? steps : INFINITY;
}

static void queue_stored(kwi_curve_planner *planner, kwi_index_range segments, double steps) {
    const size_t count = segments.end - segments.first;
    planner->plan->segments_drawn += count;
    kwi_planner_queue(planner, kwi_stroke_of(planner->table, segments.first),
                      (kwi_curve_draw){.first = (uint32_t)segments.first,
                                       .count = (uint32_t)count,
                                       .vertices = kwi_vertex_bound(steps, count)});
}

static void plan_drawable_leaf(kwi_curve_planner *planner, const kwi_cull_node *leaf,
                               kwi_index_range members, kwi_visibility visibility,
                               double step_scale) {
    const kwi_curve_table *table = planner->table;
    if (visibility == KWI_INSIDE &&
        kwi_stroke_of(table, members.first) == kwi_stroke_of(table, members.end - 1)) {
        queue_stored(planner, members, leaf->total_unit_steps * step_scale);
        return;
    }
    for (size_t i = members.first; i < members.end; i++) {
        if (visibility == KWI_INSIDE ||
            kwi_frustum_meets_ball(&planner->stored_frustum, record_of(table, i))) {
            queue_stored(planner, (kwi_index_range){i, i + 1},
                         table->segments.items[i].unit_steps * step_scale);
        }
    }
}

static void plan_each_segment(kwi_curve_planner *planner, kwi_index_range members) {
    for (size_t i = members.first; i < members.end; i++) {
        if (!kwi_frustum_meets_ball(&planner->stored_frustum, record_of(planner->table, i))) {
            continue;
        }
        const double steps = stored_steps(planner, i);
        if (steps <= planner->limits.steps) {
            queue_stored(planner, (kwi_index_range){i, i + 1}, steps);
        } else {
            kwi_planner_split(planner, i);
        }
    }
}

kw_status kwi_curve_plan_make(kwi_curve_plan *plan, const kwi_curve_table *table,
                              const kw_scene *scene, const kwi_frame *frame,
                              const kwi_relative_projection *relative, kwi_plan_limits limits,
                              kw_error *error) {
    plan->draws.count = plan->pieces.count = plan->piece_texels.count = 0;
    plan->piece_entries.count = plan->entry_pieces.count = plan->waiting.count = 0;
    plan->indexes.count = plan->segments_drawn = plan->segments_split = 0;
    const double margin = margin_of(table, frame);
    const double budget = kwi_chord_budget(frame->curve_tolerance);
    kwi_curve_planner planner = {.plan = plan,
                                 .table = table,
                                 .scene = scene,
                                 .relative = relative,
                                 .limits = limits,
                                 .stored_frustum = kwi_relative_frustum(relative, margin),
                                 .pixel_frustum = kwi_projection_frustum(&relative->world, margin),
                                 .coverage_vertices =
                                     table->strokes.count == 2 && !scene->surfaces.count
                                         ? 0
                                         : (size_t)frame->projection.width *
                                               (size_t)frame->projection.height / 64,
                                 .budget = budget,
                                 .rounding = kwi_rounding_budget(frame->curve_tolerance),
                                 .step_scale = sqrt(relative->magnification / budget)};
    kwi_visibility visibility = KWI_OUTSIDE;
    for (size_t i = 0; (visibility = next_leaf(table, &planner.stored_frustum, &i)) != KWI_OUTSIDE;
         i++) {
        const kwi_cull_node *leaf = &table->leaves.items[i];
        planner.features = (uint8_t)((leaf->most_degree > 3 ? KWI_CURVE_ANY_DEGREE : 0) |
                                     (leaf->colored ? KWI_CURVE_COLORS : 0));
        const double step_scale = step_scale_of(&planner, leaf);
        if (isfinite(step_scale)) {
            plan_drawable_leaf(&planner, leaf, members_of(i, table->segments.count), visibility,
                               step_scale);
        } else {
            plan_each_segment(&planner, members_of(i, table->segments.count));
        }
    }
    kwi_planner_flush(&planner);
    return planner.out_of_memory ? KWI_NO_MEMORY(error) : KW_OK;
}

void kwi_curve_plan_free(kwi_curve_plan *plan) {
    KWI_RELEASE(plan->draws);
    KWI_RELEASE(plan->indexes);
    KWI_RELEASE(plan->pieces);
    KWI_RELEASE(plan->piece_texels);
    KWI_RELEASE(plan->piece_entries);
    KWI_RELEASE(plan->entry_pieces);
    KWI_RELEASE(plan->waiting);
}
