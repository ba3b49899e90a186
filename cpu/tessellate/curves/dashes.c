/* Dashes, for what is in view. A segment is halved until its dashes are few for its size on the
 * image, and each dash is then cut from it as a piece. So the work goes by the pixels that the
 * curve crosses, however fine the pattern and however long the curve. */
#include "cpu/spline/bezier.h"
#include "cpu/tessellate/curves/planner.h"

/* In pixels. */
#define LARGEST_RADIUS 512.0 /* of a piece whose dashes are all made, in view or not */
#define END_PRECISION 0.002  /* of a dash's end, along the curve */

typedef struct dasher {
    kwi_curve_planner *planner;
    kwi_arc_ruler ruler;
    kwi_dash_layout layout;
    double shortest_gap;
} dasher;

static void copy_net(kwi_segment_net *copy, const kwi_segment_net *net) {
    const size_t count = (size_t)net->degree + 1;
    copy->degree = net->degree;
    copy->colored = net->colored;
    memcpy(copy->points, net->points, count * sizeof(double[4]));
    if (net->colored) {
        memcpy(copy->colors, net->colors, count * sizeof(double[KWI_COLOR_DIMENSION]));
    }
}

static void add_dashes(const dasher *work, kwi_segment piece, const kwi_segment_net *net,
                       const double distances[2]) {
    kwi_dash_cursor cursor =
        kwi_dash_cursor_start(&work->layout, distances[0], distances[1], work->shortest_gap);
    const double from = piece.part[0], to = piece.part[1];
    double *part = piece.part;
    for (double dash[2]; !work->planner->out_of_memory && kwi_dash_next(&cursor, dash);) {
        part[0] = dash[0] > distances[0] ? kwi_parameter_at(&work->ruler, dash[0]) : from;
        part[0] = kwi_clamp(part[0], from, to);
        part[1] = dash[1] == dash[0]       ? part[0]
                  : dash[1] < distances[1] ? kwi_parameter_at(&work->ruler, dash[1])
                                           : to;
        part[1] = kwi_clamp(part[1], part[0], to);
        kwi_segment_net rest, left;
        copy_net(&rest, net);
        kwi_segment_net_split(&rest, (part[0] - from) / (to - from), &left);
        kwi_segment_net_split(&rest, part[0] < to ? (part[1] - part[0]) / (to - part[0]) : 0,
                              &left);
        kwi_planner_add_kept(work->planner, piece, &left, 0);
    }
}

static void dash_piece(const dasher *work, kwi_segment piece, kwi_segment_net *net, double from,
                       double to) {
    kwi_curve_planner *planner = work->planner;
    while (!planner->out_of_memory &&
           !kwi_frustum_rejects(&planner->pixel_frustum, net->points, (size_t)net->degree + 1)) {
        const double periods = (to - from) / work->layout.period;
        const double radius =
            periods > 2 ? kwi_segment_bound_of(net->degree, net->points, 2).radius : 0;
        const double affordable = 4 + 4 * radius / KWI_SHORTEST_GAP;
        if (!(periods > 2) || (2 * radius >= KWI_SHORTEST_GAP && radius <= LARGEST_RADIUS &&
                               periods * (double)work->layout.count / 2 <= affordable)) {
            add_dashes(work, piece, net, (const double[2]){from, to});
            return;
        }
        double middle, t;
        if (2 * radius < KWI_SHORTEST_GAP || !kwi_interval_middle(piece.part, &middle, &t) ||
            !isfinite(net->points[0])) {
            kwi_planner_add_kept(planner, piece, net, 0); /* every gap in it is too short to see */
            return;
        }
        const double half = kwi_clamp(kwi_distance_at(&work->ruler, middle), from, to);
        kwi_segment_net left;
        kwi_segment left_piece = piece;
        kwi_segment_net_split(net, t, &left);
        left_piece.part[1] = piece.part[0] = middle;
        dash_piece(work, left_piece, &left, from, half);
        from = half;
    }
}

/* At least the pixels for a unit of the scene, anywhere in view in a ball of record space. */
static double magnification_in(const kwi_curve_planner *planner, const kwi_texel *ball) {
    const double *w = planner->instance->relative.stored.rows[3];
    const double center[4] = {ball->v[0], ball->v[1], ball->v[2], 1};
    const double least = kwi_dot4(w, center) - ball->v[3] * kwi_length3(w);
    return least > 0 ? planner->scene_magnification / least : INFINITY;
}

void kwi_planner_dash(kwi_curve_planner *planner, size_t curve) {
    const kwi_curve_item *item = &planner->instance->placement->part->curves.items[curve];
    const kwi_index_range all = planner->segments;
    dasher work = {.planner = planner};
    if (!planner->tessellation->projection.perspective &&
        item->dash->longest_gap * planner->scene_magnification < KWI_SHORTEST_GAP) {
        kwi_planner_cull(planner);
        return;
    }
    for (size_t i = all.first; i < all.end && !planner->out_of_memory; i++) {
        const kwi_texel *ball = kwi_planner_record(planner, i);
        if (!planner->instance->inside && !kwi_frustum_meets_ball(&planner->frustum, ball)) {
            continue;
        }
        const double magnification = magnification_in(planner, ball);
        work.shortest_gap = KWI_SHORTEST_GAP / magnification;
        if (item->dash->longest_gap < work.shortest_gap) {
            planner->segments = (kwi_index_range){i, i + 1};
            kwi_planner_cull(planner);
            continue;
        }
        if (!work.ruler.arcs &&
            !kwi_arc_lengths_find(&planner->plan->arc_lengths, planner->instance->placement, curve,
                                  &work.ruler)) {
            planner->out_of_memory = true;
            return;
        }
        const kwi_segment *segment = &planner->table->segments.items[i];
        const kwi_arc *arc = kwi_arc_at(&work.ruler, segment->part[0]);
        work.ruler.precision = END_PRECISION / magnification;
        work.layout =
            item->dash_fitted
                ? kwi_dash_layout_fitted(item->dash, arc->stretch)
                : kwi_dash_layout_plain(item->dash->lengths, item->dash->count, item->dash_offset);
        kwi_segment_net net;
        kwi_planner_project(planner, &item->curve, segment, &net);
        planner->plan->segments_split++;
        dash_piece(&work, *segment, &net, kwi_distance_at(&work.ruler, segment->part[0]),
                   kwi_distance_at(&work.ruler, segment->part[1]));
    }
}
