/* Wide polylines. The band is one fill by the non-zero rule: a clockwise loop for each side, and a
 * wedge outside each corner. The centre line is stroked too, so that no zoom loses a thin band. */
#include "cpu/base/vector.h"
#include "cpu/scene/dashes.h"
#include "io/dxf/figures/figures.h"
#include "io/dxf/figures/fills.h"

#define MITRE_LIMIT 10 /* in half widths; a sharper corner is bevelled */
#define MAX_DASHES                                                                                 \
    1e5 /* in a drawing's bands. A band that would pass it is solid, and is counted */
#define FLAT_BULGE 1e-9 /* an arc that is flatter is taken for its chord */

enum {
    SPIRAL_STEPS = 32 /* cubics in a whole turn, which are then within 4e-6 of the radius */
};

typedef struct side {
    double from[2], to[2];
    double turn;          /* in radians, anticlockwise */
    double halves[2];     /* of the width, at its two ends */
    double start, length; /* along the polyline */
} side;

typedef struct band {
    dxf_drawing *drawing;
    dxf_transform plane;
    KWI_ARRAY(side) sides;
    double length;
    bool closed;
    kwi_dash_pattern *pattern; /* NULL if it is solid */
} band;

/* A side's point and direction at t from 0 to 1. Working from the chord keeps a flat arc's digits.
 */
static void follow(const side *at, double t, double point[2], double direction[2]) {
    const double dx = at->to[0] - at->from[0], dy = at->to[1] - at->from[1];
    const double heading = atan2(dy, dx), half = at->turn / 2;
    const double reach = half != 0 ? sin(half * t) / sin(half) : t, swing = half * (t - 1);
    point[0] = at->from[0] + reach * (dx * cos(swing) - dy * sin(swing));
    point[1] = at->from[1] + reach * (dx * sin(swing) + dy * cos(swing));
    direction[0] = half != 0 ? cos(heading + half * (2 * t - 1)) : dx / at->length;
    direction[1] = half != 0 ? sin(heading + half * (2 * t - 1)) : dy / at->length;
}

/* How far an edge is to the left, where `sign` is 1 for the left edge. The inner edge of an arc
 * stops at its centre. */
static double edge_offset(const side *at, double t, int sign) {
    const double half = at->halves[0] + t * (at->halves[1] - at->halves[0]);
    return sign * (sign * at->turn > 0 ? kwi_min(half, at->length / fabs(at->turn)) : half);
}

static void edge_point(const side *at, double t, int sign, double point[2], double direction[2]) {
    follow(at, t, point, direction);
    point[0] -= edge_offset(at, t, sign) * direction[1];
    point[1] += edge_offset(at, t, sign) * direction[0];
}

/* The edge of an arc that tapers is a spiral. Each cubic has its ends and their derivatives. */
static kw_status add_spiral(band *work, const side *at, double from, double to, int sign) {
    double points[3 * SPIRAL_STEPS + 1][2];
    const size_t steps = (size_t)kwi_clamp(
        ceil(fabs(at->turn * (to - from)) / (2 * KWI_PI) * SPIRAL_STEPS), 1, SPIRAL_STEPS);
    const double step = (to - from) / (double)steps;
    for (size_t i = 0; i <= steps; i++) {
        const double t = from + step * (double)i, offset = edge_offset(at, t, sign);
        double direction[2], *point = points[3 * i];
        edge_point(at, t, sign, point, direction);
        const double along = at->length - offset * at->turn;
        const double across = along > 0 ? sign * (at->halves[1] - at->halves[0]) : 0;
        const double handle[2] = {step / 3 * (along * direction[0] - across * direction[1]),
                                  step / 3 * (along * direction[1] + across * direction[0])};
        for (int c = 0; c < 2; c++) {
            if (i > 0) {
                points[3 * i - 1][c] = point[c] - handle[c];
            }
            if (i < steps) {
                points[3 * i + 1][c] = point[c] + handle[c];
            }
        }
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .dimension = 2,
                                .point_count = 3 * steps + 1,
                                .points = points[0],
                                .knots.kind = KW_KNOTS_BEZIER};
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_create(&desc, &curve, work->drawing->error));
    return kwi_dxf_add_curve(work->drawing, curve, &work->plane);
}

/* The band of a side from t = `from` to `to`, cut square. */
static kw_status add_piece(band *work, const side *at, double from, double to) {
    if (at->halves[0] + at->halves[1] == 0 || !(to > from)) {
        return KW_OK;
    }
    if (at->turn != 0 && at->halves[0] != at->halves[1]) {
        KWI_TRY(add_spiral(work, at, from, to, 1));
        KWI_TRY(add_spiral(work, at, to, from, -1));
    } else {
        double corners[4][2], direction[2];
        for (int i = 0; i < 4; i++) {
            edge_point(at, i == 1 || i == 2 ? to : from, i < 2 ? 1 : -1, corners[i], direction);
        }
        const double bulge = tan(at->turn * (to - from) / 4);
        KWI_TRY(kwi_dxf_add_flat_path(work->drawing, corners[0],
                                      (const double[]){bulge, 0, -bulge, 0}, 4, true,
                                      &work->plane));
    }
    return kwi_dxf_close_loop(work->drawing);
}

static double cross(const double a[2], const double b[2]) {
    return a[0] * b[1] - a[1] * b[0];
}

/* Between two straight sides: out to where their outer edges meet. */
static kw_status add_wedge(band *work, const side *before, const side *after) {
    double corners[4][2], distant[2][2], in[2], out[2];
    if (before->turn != 0 || after->turn != 0 || before->halves[1] == 0 || after->halves[0] == 0) {
        return KW_OK;
    }
    follow(before, 1, corners[0], in);
    follow(after, 0, corners[0], out);
    if (cross(in, out) == 0) {
        return KW_OK;
    }
    const int outer = cross(in, out) < 0 ? 1 : -1;
    double *end = corners[2 - outer], *start = corners[2 + outer];
    edge_point(before, 1, outer, end, in);
    edge_point(before, 0, outer, distant[0], in);
    edge_point(after, 0, outer, start, out);
    edge_point(after, 1, outer, distant[1], out);
    const double ahead[2] = {end[0] - distant[0][0], end[1] - distant[0][1]};
    const double back[2] = {start[0] - distant[1][0], start[1] - distant[1][1]};
    const double gap[2] = {start[0] - end[0], start[1] - end[1]};
    const double along = cross(gap, back) / cross(ahead, back);
    const bool meets = along >= 0 && cross(gap, ahead) / cross(ahead, back) >= 0 &&
                       along * before->length <= MITRE_LIMIT * before->halves[1];
    for (int c = 0; c < 2; c++) {
        corners[2][c] = end[c] + (meets ? along * ahead[c] : gap[c] / 2);
    }
    KWI_TRY(kwi_dxf_add_flat_path(work->drawing, corners[0], NULL, 4, true, &work->plane));
    return kwi_dxf_close_loop(work->drawing);
}

static kw_status add_centre_line(band *work, const side *at, double from, double to) {
    double ends[2][2], direction[2];
    follow(at, from, ends[0], direction);
    follow(at, to, ends[1], direction);
    const double bulges[2] = {tan(at->turn * (to - from) / 4), 0};
    return kwi_dxf_add_flat_path(work->drawing, ends[0], bulges, 2, false, &work->plane);
}

typedef kw_status piece_fn(band *work, const side *at, double from, double to);

/* Gives each dash of each side to `add`, and with `joins` adds the wedges that have ink. */
static kw_status add_dashes(band *work, piece_fn *add, bool joins) {
    const size_t count = work->sides.count;
    const kwi_dash_pattern *pattern = work->pattern;
    for (size_t i = 0; i < count; i++) {
        const side *at = &work->sides.items[i];
        const double stretch[2] = {at->start, at->start + at->length};
        bool starts_in_ink = !pattern;
        if (pattern) {
            const kwi_dash_layout layout =
                work->drawing->entity.dashes_run_on
                    ? kwi_dash_layout_plain(pattern->lengths, pattern->count, 0)
                    : kwi_dash_layout_fitted(pattern, stretch);
            kwi_dash_cursor cursor = kwi_dash_cursor_start(&layout, stretch[0], stretch[1], 0);
            for (double dash[2]; kwi_dash_next(&cursor, dash);) {
                starts_in_ink |= dash[0] <= at->start;
                KWI_TRY(add(work, at, (dash[0] - at->start) / at->length,
                            (dash[1] - at->start) / at->length));
            }
        } else {
            KWI_TRY(add(work, at, 0, 1));
        }
        if (joins && starts_in_ink && (i > 0 || work->closed)) {
            KWI_TRY(add_wedge(work, &work->sides.items[(i + count - 1) % count], at));
        }
    }
    return KW_OK;
}

static bool add_side(band *work, dxf_fields vertex, dxf_fields next, const double usual[2],
                     double constant) {
    side made = {{kwi_dxf_number(vertex, 10, 0), kwi_dxf_number(vertex, 20, 0)},
                 {kwi_dxf_number(next, 10, 0), kwi_dxf_number(next, 20, 0)},
                 .turn = 4 * atan(kwi_dxf_number(vertex, 42, 0))};
    for (int end = 0; end < 2; end++) {
        made.halves[end] =
            fabs(constant != 0 ? constant : kwi_dxf_number(vertex, 40 + end, usual[end])) / 2;
    }
    made.turn = fabs(made.turn) < FLAT_BULGE ? 0 : made.turn;
    made.length = kwi_length2(made.to[0] - made.from[0], made.to[1] - made.from[1]);
    made.length *= made.turn != 0 ? made.turn / 2 / sin(made.turn / 2) : 1;
    made.start = work->length;
    work->length += made.length;
    return made.length == 0 || KWI_PUSH(work->sides, made);
}

/* A constant width wins over the vertices' own. A POLYLINE's widths serve where a vertex has none,
 * and its band follows the stored chords of a spline. */
static kw_status read_sides(band *work, dxf_fields entity, bool is_light) {
    dxf_fields head = entity, vertices = entity;
    if (!is_light) {
        kwi_dxf_split_polyline(entity, &head, &vertices);
    }
    const double constant = is_light ? kwi_dxf_number(head, 43, 0) : 0;
    const double usual[2] = {is_light ? 0 : kwi_dxf_number(head, 40, 0),
                             is_light ? 0 : kwi_dxf_number(head, 41, 0)};
    work->closed = kwi_dxf_flags(head) & 1U;
    dxf_fields first = kwi_dxf_no_fields(), last = first;
    bool has_memory = true;
    for (dxf_fields vertex; kwi_dxf_next_part(&vertices, is_light ? 10 : 0, &vertex);) {
        if (!is_light && (kwi_dxf_flags(vertex) & DXF_CONTROL_VERTEX)) {
            continue;
        }
        has_memory &= kwi_dxf_is_empty(last) || add_side(work, last, vertex, usual, constant);
        first = kwi_dxf_is_empty(first) ? vertex : first;
        last = vertex;
    }
    has_memory &= !work->closed || add_side(work, last, first, usual, constant);
    const double elevation = kwi_dxf_number(head, is_light ? 38 : 30, kwi_dxf_number(head, 38, 0));
    work->plane = kwi_dxf_ocs(head);
    kwi_dxf_translate(&work->plane, 0, 0,
                      elevation != 0 ? elevation : kwi_dxf_number(first, 30, 0));
    return has_memory ? KW_OK : KWI_NO_MEMORY(work->drawing->error);
}

/* The line type that the polyline has of its own or from its layer. */
static kw_status choose_pattern(band *work) {
    dxf_drawing *drawing = work->drawing;
    const dxf_item *entity = drawing->figure;
    const int index =
        kwi_dxf_inherit(entity->properties, drawing->layers.items[entity->layer].properties,
                        DXF_DEFAULT_PROPERTIES)
            .line_type;
    if (index < 0 || work->sides.count == 0) {
        return KW_OK;
    }
    const dxf_dashes *dashes = &drawing->line_types.list.items[index].dashes;
    kwi_dash_pattern *pattern = calloc(1, sizeof *pattern + dashes->count * sizeof(double));
    if (!pattern) {
        return KWI_NO_MEMORY(drawing->error);
    }
    for (; pattern->count < dashes->count; pattern->count++) {
        pattern->period += pattern->lengths[pattern->count] =
            dashes->lengths[pattern->count] * drawing->settings.dash_scale * entity->dash_scale;
    }
    const double count = work->length / pattern->period * (double)pattern->count / 2;
    if (isfinite(pattern->period) && pattern->count > 0 &&
        drawing->band_dashes + count <= MAX_DASHES) {
        drawing->band_dashes += count;
        work->pattern = pattern;
    } else {
        free(pattern);
    }
    return KW_OK;
}

static kw_status add_band(band *work, dxf_fields entity) {
    dxf_drawing *drawing = work->drawing;
    const bool is_light = kwi_dxf_is(entity.begin->text, "LWPOLYLINE");
    KWI_TRY(read_sides(work, entity, is_light));
    KWI_TRY(choose_pattern(work));
    dxf_fill *fill = NULL;
    KWI_TRY(kwi_dxf_start_fill(drawing, DXF_INK, &fill));
    fill->rule = KW_NONZERO;
    KWI_TRY(add_dashes(work, add_piece, true));
    dxf_item *item = &kwi_dxf_current_items(drawing)->items[0];
    drawing->entity.omitted = 0;
    drawing->entity.properties.weight = 0;
    if (work->pattern) {
        item->plain_curves = 1;
        drawing->entity.properties.line_type = DXF_DEFAULT;
        return add_dashes(work, add_centre_line, false);
    }
    item->properties.line_type = DXF_BY_BLOCK; /* so that dashes which it lacks are counted */
    return kwi_dxf_read_plainly(drawing, is_light ? kwi_dxf_read_lwpolyline : kwi_dxf_read_polyline,
                                entity);
}

kw_status kwi_dxf_build_wide_polyline(dxf_drawing *drawing, dxf_record entity) {
    band work = {.drawing = drawing};
    const kw_status status = add_band(&work, entity.fields);
    free(work.sides.items);
    free(work.pattern);
    return status;
}
