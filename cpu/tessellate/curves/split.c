/* Splitting and re-basing: what floats or the tessellator cannot do for a whole segment, they can
 * for its visible pieces, once those are measured in pixels from their own middles. */
#include "cpu/spline/bezier.h"
#include "cpu/tessellate/curves/planner.h"

static void add_piece(kwi_curve_planner *planner, kwi_segment piece, const kwi_segment_net *net,
                      const kwi_segment_bound *bound, double steps) {
    kwi_curve_plan *plan = planner->plan;
    const bool has_own_style = piece.slot >= KWI_OWN_STYLE;
    piece.slot %= KWI_OWN_STYLE;
    const kwi_curve_slot *slot =
        &(has_own_style ? &plan->styles : &planner->table->slots)->items[piece.slot];
    const size_t first = plan->piece_texels.count;
    piece.record = (uint32_t)(planner->texels->count + first);
    if (planner->texels->count + first > INT32_MAX ||
        !KWI_RESERVE(plan->piece_texels, first + slot->record_size) ||
        !KWI_PUSH(plan->pieces, piece)) {
        planner->out_of_memory = true;
        return;
    }
    kwi_texel *record = plan->piece_texels.items + first;
    double anchor[3];
    for (int c = 0; c < 3; c++) {
        anchor[c] = record->v[c] = (float)bound->middle[c];
    }
    record->v[3] = (float)bound->radius;
    kwi_record_write_net(net, anchor, 1, record);
    plan->piece_texels.count += slot->record_size;
    kwi_planner_add_run(planner, slot->label,
                        (kwi_curve_run){.first = (uint32_t)plan->pieces.count - 1,
                                        .count = 1,
                                        .most_degree = slot->degree,
                                        .colored = slot->colored,
                                        .of_pieces = true,
                                        .has_own_style = has_own_style},
                        steps);
}

/* Uneven weights only waste steps, so they pass where there are next to none, if floats hold their
 * ratio. A piece is measured from its middle, so its terms are within twice its radius; the other
 * half of the rounding is for placing that middle in the image. */
static bool is_drawable(const kwi_curve_planner *planner, const kwi_segment_bound *bound,
                        int degree, double steps) {
    const double evenness = steps <= 2 ? 1e6 : KWI_EVEN_WEIGHTS;
    return steps <= planner->limits.steps && bound->most_weight <= evenness * bound->least_weight &&
           kwi_rounding_error(2 * bound->radius, bound->radius, degree) <= planner->rounding / 2;
}

void kwi_planner_add_net(kwi_curve_planner *planner, kwi_segment piece, kwi_segment_net *net) {
    while (!planner->out_of_memory &&
           !kwi_frustum_rejects(&planner->pixel_frustum, net->points, (size_t)net->degree + 1)) {
        const kwi_segment_bound bound = kwi_segment_bound_of(net->degree, net->points, 2);
        const double steps = sqrt(bound.sag / planner->budget);
        double middle, t;
        /* Far past the promised zoom a piece can run out of doubles before it is drawable. */
        if (is_drawable(planner, &bound, net->degree, steps) ||
            !kwi_interval_middle(piece.part, &middle, &t) || !isfinite(net->points[0])) {
            if (steps <= planner->limits.steps) {
                add_piece(planner, piece, net, &bound,
                          kwi_planner_with_depth_steps(planner, steps));
            }
            return;
        }
        kwi_segment_net left;
        kwi_segment_net_split(net, t, &left);
        kwi_segment left_piece = piece;
        left_piece.part[1] = piece.part[0] = middle;
        kwi_planner_add_net(planner, left_piece, &left);
    }
}

/* A section's function along a piece, in Bezier form. */
typedef struct heights {
    int degree;
    double values[KWI_MAX_ORDER];
} heights;

static double height_at(const void *user, double t) {
    heights rest = *(const heights *)user;
    double first[KWI_MAX_ORDER];
    kwi_bezier_split(rest.degree, t, rest.values, first, 1);
    return rest.values[0];
}

/* Returns how often they change sign. The piece crosses the plane no more often than that. */
static int measure_heights(const double plane[4], const kwi_segment_net *net, heights *found) {
    int changes = 0;
    found->degree = net->degree;
    for (int i = 0; i <= net->degree; i++) {
        found->values[i] = kwi_dot4(plane, net->points + 4 * i);
        changes += i > 0 && (found->values[i] > 0) != (found->values[i - 1] > 0);
    }
    return changes;
}

void kwi_planner_add_kept(kwi_curve_planner *planner, kwi_segment piece, kwi_segment_net *net,
                          unsigned ignored) {
    const int count = planner->instance->cut ? planner->sections.count : 0;
    for (int i = 0; i < count; i += (int)(ignored >> i & 1)) {
        heights along = {0};
        const int changes =
            ignored >> i & 1 ? -1 : measure_heights(planner->sections.planes[i], net, &along);
        const double ends[2] = {along.values[0], along.values[net->degree]};
        double middle = 0, t = 0;
        if (changes <= 0 || !kwi_interval_middle(piece.part, &middle, &t)) {
            if (changes >= 0 && !(ends[0] > 0)) {
                return;
            }
            ignored |= 1U << i;
            continue;
        }
        if (changes == 1) {
            const double length = piece.part[1] - piece.part[0];
            t = kwi_bracketed_root(height_at, &along, (const double[2]){0, 1}, ends);
            middle = kwi_clamp(piece.part[0] + t * length, piece.part[0], piece.part[1]);
            t = (middle - piece.part[0]) / length;
            ignored |= 1U << i;
        }
        kwi_segment_net first;
        kwi_segment_net_split(net, t, &first);
        kwi_segment first_piece = piece;
        first_piece.part[1] = piece.part[0] = middle;
        if (changes > 1 || (ends[0] > 0 && t > 0)) {
            kwi_planner_add_kept(planner, first_piece, &first, ignored);
        }
        if (changes == 1 && (ends[0] > 0 || t == 1)) {
            return;
        }
    }
    kwi_planner_add_net(planner, piece, net);
}

void kwi_planner_start_style(kwi_curve_planner *planner, double width, kw_color color) {
    const kwi_curve_slot style = {
        .width = (float)width, .color = color, .degree = 3, .record_size = 5, .has_color = true};
    planner->own_slot = KWI_OWN_STYLE + (uint32_t)planner->plan->styles.count;
    planner->out_of_memory |= !KWI_PUSH(planner->plan->styles, style);
}

void kwi_planner_project(const kwi_curve_planner *planner, const kw_curve *curve,
                         const kwi_segment *segment, kwi_segment_net *net) {
    const kwi_projection *projection = &planner->instance->relative.world;
    double origin[4] = {0, 0, 0, 1};
    kwi_segment_net_make(curve, segment, origin, net);
    kwi_project(projection, origin, origin);
    for (size_t i = 0; i <= (size_t)net->degree; i++) {
        double *point = net->points + 4 * i;
        const double given[4] = {point[0], point[1], point[2], point[3]};
        for (int row = 0; row < 4; row++) {
            point[row] = kwi_dot3(projection->rows[row], given) + given[3] * origin[row];
        }
    }
}

void kwi_planner_split(kwi_curve_planner *planner, size_t segment) {
    const kwi_segment *whole = &planner->table->segments.items[segment];
    const size_t curve = kwi_curve_of_slot(planner->table, whole->slot);
    kwi_segment_net net;
    kwi_planner_project(planner, &planner->instance->placement->part->curves.items[curve].curve,
                        whole, &net);
    const size_t before = planner->plan->pieces.count;
    kwi_planner_add_kept(planner, *whole, &net, 0);
    planner->plan->segments_split += planner->plan->pieces.count > before;
}
