/* DIMENSION. Its picture is a block as a rule. One with no block is laid out here from its points
 * and its style, in the plane of its OCS. */
#include "cpu/base/vector.h"
#include "io/dxf/figures/dimension_style.h"
#include "io/dxf/figures/figures.h"
#include "io/dxf/figures/fills.h"

/* The low bits of group 70, and a flag. */
enum {
    ROTATED,
    ALIGNED,
    BETWEEN_LINES,
    DIAMETER,
    RADIUS,
    BETWEEN_POINTS,
    ORDINATE,
    KIND_BITS = 15,
    X_ORDINATE = 64,
};

typedef kwi_pair point;

typedef struct dimension {
    dxf_drawing *drawing;
    dxf_fields fields;
    dxf_dimension_style style;
    dxf_transform plane;
    double arrow, gap;
    dxf_typeset text;
    point text_middle, text_direction;
} dimension;

static double dot(point a, point b) {
    return a[0] * b[0] + a[1] * b[1];
}

static double length_of(point a) {
    return kwi_length2(a[0], a[1]);
}

static point left_of(point a) {
    return (point){-a[1], a[0]};
}

static point unit(point a) {
    return length_of(a) > 0 ? a / length_of(a) : (point){1, 0};
}

static point heading(double radians) {
    return (point){cos(radians), sin(radians)};
}

static double angle_of(point a) {
    return atan2(a[1], a[0]);
}

/* A point that the file has in the world's coordinates. */
static point point_of(const dimension *work, int code) {
    double world[3];
    kwi_dxf_point(work->fields, code, world);
    return (point){kwi_dot3(world, work->plane.m), kwi_dot3(world, work->plane.m + 4)};
}

/* One that it has in the OCS. */
static point own_point_of(const dimension *work, int code) {
    return (point){kwi_dxf_number(work->fields, code, 0),
                   kwi_dxf_number(work->fields, code + 10, 0)};
}

static dxf_transform frame_at(const dimension *work, point origin, point direction) {
    dxf_transform frame = work->plane;
    kwi_dxf_translate(&frame, origin[0], origin[1], 0);
    kwi_dxf_rotate(&frame, angle_of(direction) / KWI_PI * 180);
    return frame;
}

static void use_pen(dimension *work, dxf_dimension_variable color, dxf_dimension_variable weight) {
    kwi_dxf_use_dim_color(&work->style, color);
    work->drawing->entity.properties.weight = kwi_dxf_dim_integer(&work->style, weight);
}

static kw_status add_line(dimension *work, point from, point to) {
    return kwi_dxf_add_flat_line(work->drawing, (const double[2]){from[0], from[1]},
                                 (const double[2]){to[0], to[1]}, &work->plane);
}

/* From near a measured point to a little past the dimension line. */
static kw_status add_extension(dimension *work, point from, point to,
                               dxf_dimension_variable suppressed) {
    const dxf_dimension_style *style = &work->style;
    const double length = length_of(to - from);
    double start = kwi_dxf_dim_length(style, DIMEXO);
    if (kwi_dxf_dim(style, DIMFXLON) != 0) {
        start = kwi_max(start, length - kwi_dxf_dim_length(style, DIMFXL));
    }
    if (kwi_dxf_dim(style, suppressed) != 0 || !(length > start)) {
        return KW_OK;
    }
    const point way = unit(to - from);
    use_pen(work, DIMCLRE, DIMLWE);
    return add_line(work, from + start * way, to + kwi_dxf_dim_length(style, DIMEXE) * way);
}

/* `end` is 0 or 1. With DIMTSZ it is a slanting tick. */
static kw_status add_arrow(dimension *work, point tip, point direction, int end) {
    const dxf_dimension_style *style = &work->style;
    const double tick = kwi_dxf_dim_length(style, DIMTSZ);
    const dxf_transform frame = frame_at(work, tip, direction);
    const dxf_dimension_variable own = end ? DIMBLK2 : DIMBLK1;
    const dxf_text name =
        tick > 0 ? kwi_dxf_text_of("Oblique")
                 : kwi_dxf_dim_arrow(style, kwi_dxf_dim(style, DIMSAH) != 0 ? own : DIMBLK);
    use_pen(work, DIMCLRD, DIMLWD);
    return kwi_dxf_add_arrowhead(work->drawing, name, tick > 0 ? 2 * tick : work->arrow, &frame);
}

/* A single space stands for no text. */
static kw_status set_text(dimension *work, const char *symbol, double value, bool is_angle) {
    kwi_buffer source = {0};
    const dxf_text given =
        kwi_dxf_has(work->fields, 1)
            ? kwi_dxf_untrimmed(&work->drawing->stream, kwi_dxf_find(work->fields, 1)->text)
            : kwi_dxf_text_of("");
    kwi_dxf_write_dimension(&work->style, given, symbol, value, is_angle, &source);
    kw_status status = kwi_buffer_status(&source, work->drawing->error);
    if (status == KW_OK) {
        const dxf_lettering lettering =
            kwi_dxf_dim_lettering(&work->style, (dxf_text){source.bytes, source.size});
        status = kwi_dxf_set_text(work->drawing, &lettering, &work->text);
    }
    kwi_buffer_free(&source);
    return status;
}

/* The direction, or its opposite, that reads from the bottom or from the right. */
static point readable(point direction) {
    const double upright = 1e-9;
    return direction[0] < -upright || (direction[0] <= upright && direction[1] < 0) ? -direction
                                                                                    : direction;
}

/* How far the text and its gap reach from its middle, along a unit vector. */
static double text_reach(const dimension *work, point way) {
    return fabs(dot(way, work->text_direction)) * (work->text.width / 2 + work->gap) +
           fabs(dot(way, left_of(work->text_direction))) * (work->text.depth / 2 + work->gap);
}

/* The file has the text's middle, unless it is left at the origin. It then goes on the dimension
 * line at `usual`, or with DIMTAD above it. */
static void place_text(dimension *work, point usual, point along, dxf_dimension_variable is_level) {
    const double angle = kwi_dxf_number(work->fields, 53, 0);
    const bool level = kwi_dxf_dim(&work->style, is_level) != 0;
    work->text_direction = level ? (point){1, 0} : readable(along);
    if (angle != 0) {
        work->text_direction = heading(angle * KWI_PI / 180);
    }
    work->text_middle = own_point_of(work, 11);
    if (length_of(work->text_middle) == 0) {
        const point above = left_of(readable(along));
        const bool is_above = kwi_dxf_dim(&work->style, DIMTAD) != 0;
        work->text_middle = usual + (is_above ? text_reach(work, above) : 0) * above;
    }
}

/* Where the line through `origin` runs into the text and out again, or false if it passes by. It
 * may come nearer than the gap, as other programs place the text. */
static bool crosses_text(const dimension *work, point origin, point way, double cut[2]) {
    const point axes[2] = {work->text_direction, left_of(work->text_direction)};
    const double halves[2] = {work->text.width / 2, work->text.depth / 2};
    const point offset = work->text_middle - origin;
    cut[0] = -INFINITY;
    cut[1] = INFINITY;
    for (int i = 0; i < 2; i++) {
        const double speed = dot(way, axes[i]), middle = dot(offset, axes[i]);
        if (fabs(speed) < 1e-6) {
            cut[1] = fabs(middle) < 0.9 * halves[i] ? cut[1] : -INFINITY;
            continue;
        }
        cut[0] = kwi_max(cut[0], middle / speed - (halves[i] + work->gap) / fabs(speed));
        cut[1] = kwi_min(cut[1], middle / speed + (halves[i] + work->gap) / fabs(speed));
    }
    return work->text.glyphs.count > 0 && cut[0] < cut[1];
}

/* From one distance along a line to another, and on to any text beyond them. */
static kw_status add_dimension_line(dimension *work, point origin, point way, double from,
                                    double to) {
    const double middle = dot(work->text_middle - origin, way);
    double cut[2] = {0};
    const bool is_cut = crosses_text(work, origin, way, cut);
    if (work->text.glyphs.count > 0) {
        const double reach = is_cut ? 0 : text_reach(work, way);
        from = middle < from ? middle - reach : from;
        to = middle > to ? middle + reach : to;
    }
    use_pen(work, DIMCLRD, DIMLWD);
    const double stop = is_cut ? kwi_min(cut[0], to) : to, again = kwi_max(cut[1], from);
    KWI_TRY(stop > from ? add_line(work, origin + from * way, origin + stop * way) : KW_OK);
    return is_cut && again < to ? add_line(work, origin + again * way, origin + to * way) : KW_OK;
}

/* Arrowheads with no room between the ends point in from outside. */
static bool arrows_fit(const dimension *work, double length) {
    return length >= 2.5 * work->arrow || kwi_dxf_dim(&work->style, DIMTSZ) > 0;
}

static kw_status add_measure(dimension *work, point start, point end) {
    const double length = length_of(end - start);
    const point way = unit(end - start);
    const bool inside = arrows_fit(work, length);
    const double beyond = inside ? kwi_dxf_dim_length(&work->style, DIMDLE) : 2 * work->arrow;
    KWI_TRY(add_dimension_line(work, start, way, -beyond, length + beyond));
    KWI_TRY(add_arrow(work, start, inside ? -way : way, 0));
    return add_arrow(work, end, inside ? way : -way, 1);
}

/* Group 10 is on the dimension line, and 52 slants the extension lines. */
static kw_status lay_out_linear(dimension *work, bool is_aligned) {
    const point ends[2] = {point_of(work, 13), point_of(work, 14)}, on_line = point_of(work, 10);
    point way = unit(ends[1] - ends[0]);
    if (!is_aligned) {
        double sine = 0, cosine = 0;
        kwi_sincos_degrees(kwi_dxf_number(work->fields, 50, 0), &sine, &cosine);
        way = (point){cosine, sine};
    }
    const point across = left_of(way),
                slant = heading(kwi_dxf_number(work->fields, 52, 0) * KWI_PI / 180);
    const point outward = fabs(slant[1]) > 1e-3 ? slant[0] * way + slant[1] * across : across;
    point feet[2];
    for (int i = 0; i < 2; i++) {
        feet[i] = ends[i] + dot(on_line - ends[i], across) / dot(outward, across) * outward;
        KWI_TRY(add_extension(work, ends[i], feet[i], i ? DIMSE2 : DIMSE1));
    }
    KWI_TRY(set_text(work, "", fabs(dot(ends[1] - ends[0], way)), false));
    place_text(work, (feet[0] + feet[1]) / 2, way, DIMTIH);
    return add_measure(work, feet[0], feet[1]);
}

/* With text outside a circle, the line crosses the circle only with DIMTOFL. */
static bool stays_outside(const dimension *work, bool text_is_outside) {
    return text_is_outside && kwi_dxf_dim(&work->style, DIMTOFL) == 0;
}

/* A line from the circle to the text, with an arrowhead that points in. */
static kw_status add_outer_leader(dimension *work, point tip, point way) {
    KWI_TRY(add_dimension_line(work, tip, way, 0, 0));
    return add_arrow(work, tip, -way, 1);
}

/* Groups 10 and 15 are opposite points of the circle. */
static kw_status lay_out_diameter(dimension *work) {
    const point start = point_of(work, 10), end = point_of(work, 15);
    KWI_TRY(set_text(work, "%%c", length_of(end - start), false));
    const point center = (start + end) / 2, text = own_point_of(work, 11), way = unit(end - start);
    const bool is_outside =
        length_of(text) > 0 && length_of(text - center) > length_of(end - center);
    place_text(work, center, way, is_outside ? DIMTOH : DIMTIH);
    if (stays_outside(work, is_outside)) {
        return dot(text - center, way) > 0 ? add_outer_leader(work, end, way)
                                           : add_outer_leader(work, start, -way);
    }
    return add_measure(work, start, end);
}

/* Group 10 is the centre, and 15 is on the circle. */
static kw_status lay_out_radius(dimension *work) {
    const point center = point_of(work, 10), tip = point_of(work, 15), way = unit(tip - center);
    const double radius = length_of(tip - center);
    KWI_TRY(set_text(work, "R", radius, false));
    const bool is_outside =
        length_of(own_point_of(work, 11)) > 0 && dot(own_point_of(work, 11) - tip, way) > 0;
    place_text(work, (center + tip) / 2, way, is_outside ? DIMTOH : DIMTIH);
    if (stays_outside(work, is_outside)) {
        return add_outer_leader(work, tip, way);
    }
    KWI_TRY(add_dimension_line(work, center, way, 0, radius));
    return add_arrow(work, tip, is_outside ? -way : way, 1);
}

/* A jogged radius starts from a stand-in for its centre (13), and has its jog at 14. */
static kw_status lay_out_jogged_radius(dimension *work) {
    const point center = point_of(work, 10), tip = point_of(work, 15), way = unit(tip - center);
    const point start = point_of(work, 13), jog = point_of(work, 14);
    const double half_step = fabs(dot(start - tip, left_of(way))) / 2;
    const point inner = start + (dot(jog - start, way) + half_step) * way;
    const point outer = tip + (dot(jog - tip, way) - half_step) * way;
    KWI_TRY(set_text(work, "R", length_of(tip - center), false));
    place_text(work, (outer + tip) / 2, way, DIMTIH);
    KWI_TRY(add_dimension_line(work, outer, way, 0, dot(tip - outer, way)));
    KWI_TRY(add_line(work, start, inner));
    KWI_TRY(add_line(work, inner, outer));
    return add_arrow(work, tip, way, 1);
}

/* The anticlockwise turn from one direction to another, from 0 up to a whole one. */
static double turn_between(point from, point to) {
    const double turn = atan2(dot(left_of(from), to), dot(from, to));
    return turn < 0 ? turn + 2 * KWI_PI : turn;
}

static kw_status add_arc(dimension *work, point center, double radius, double from, double to) {
    const point start = center + radius * heading(from), end = center + radius * heading(to);
    return to > from ? kwi_dxf_add_flat_path(
                           work->drawing, (const double[]){start[0], start[1], end[0], end[1]},
                           (const double[]){tan((to - from) / 4), 0}, 2, false, &work->plane)
                     : KW_OK;
}

/* One side of an angle: its direction, and the stretch along it that the drawing has already. */
typedef struct leg {
    point way;
    double from, to;
} leg;

/* Of the two angles between the legs, that whose arc has `on_arc`. An arc's length is measured at
 * its first leg's point. */
static kw_status add_angle(dimension *work, point center, leg legs[2], point on_arc,
                           bool is_length) {
    const int first =
        turn_between(legs[0].way, on_arc - center) > turn_between(legs[0].way, legs[1].way);
    const double radius = length_of(on_arc - center), start = angle_of(legs[first].way);
    const double turn = turn_between(legs[first].way, legs[!first].way);
    if (!(radius > 0)) {
        return KWI_FAIL(work->drawing->error, KW_ERROR_FORMAT, "its arc has no radius");
    }
    KWI_TRY(set_text(work, is_length ? "\\U+2312" : "",
                     is_length ? turn * legs[0].to : turn / KWI_PI * 180, !is_length));
    const bool is_placed = length_of(own_point_of(work, 11)) > 0;
    const point to_text =
        is_placed ? unit(own_point_of(work, 11) - center) : heading(start + turn / 2);
    place_text(work, center + radius * to_text, left_of(to_text), DIMTIH);

    const bool inside = arrows_fit(work, turn * radius);
    const double beyond = inside ? 0 : kwi_min(2 * work->arrow / radius, (2 * KWI_PI - turn) / 3);
    const double at_text = start + turn_between(legs[first].way, to_text),
                 end = start + turn + beyond;
    double cut[2] = {0};
    use_pen(work, DIMCLRD, DIMLWD);
    if (at_text < end && crosses_text(work, center + radius * to_text, left_of(to_text), cut)) {
        KWI_TRY(
            add_arc(work, center, radius, start - beyond, kwi_min(at_text + cut[0] / radius, end)));
        KWI_TRY(add_arc(work, center, radius, kwi_max(at_text + cut[1] / radius, start), end));
    } else {
        KWI_TRY(add_arc(work, center, radius, start - beyond, end));
    }
    for (int i = 0; i < 2; i++) {
        const point tip = center + radius * legs[i].way;
        const double drawn = kwi_clamp(radius, legs[i].from, legs[i].to);
        /* An arrowhead lies along the chord that it covers. */
        const double sign = (i == first) == inside ? -1 : 1,
                     lean = kwi_min(work->arrow / radius, 1) / 2;
        KWI_TRY(add_extension(work, center + drawn * legs[i].way, tip, i ? DIMSE2 : DIMSE1));
        KWI_TRY(
            add_arrow(work, tip, sign * left_of(heading(angle_of(legs[i].way) - sign * lean)), i));
    }
    return KW_OK;
}

/* Group 15 is the vertex, 13 and 14 are on the legs, and 10 is on the arc. */
static kw_status lay_out_angle_of_points(dimension *work, bool is_length) {
    const point center = point_of(work, 15);
    leg legs[2];
    for (int i = 0; i < 2; i++) {
        const point offset = point_of(work, 13 + i) - center;
        legs[i] = (leg){unit(offset), length_of(offset), length_of(offset)};
    }
    return add_angle(work, center, legs, point_of(work, 10), is_length);
}

/* The lines run from 13 to 14 and from 15 to 10. Of their four angles, 16 is in the one meant. */
static kw_status lay_out_angle_of_lines(dimension *work) {
    const point ends[2][2] = {{point_of(work, 13), point_of(work, 14)},
                              {point_of(work, 15), point_of(work, 10)}};
    const point ways[2] = {unit(ends[0][1] - ends[0][0]), unit(ends[1][1] - ends[1][0])};
    const point on_arc = own_point_of(work, 16);
    const double sine = dot(ways[0], left_of(ways[1]));
    if (!(fabs(sine) > 1e-12)) {
        return KWI_FAIL(work->drawing->error, KW_ERROR_FORMAT, "its two lines are parallel");
    }
    const point center =
        ends[0][0] + dot(ends[1][0] - ends[0][0], left_of(ways[1])) / sine * ways[0];
    leg legs[2];
    for (int i = 0; i < 2; i++) {
        const point across = left_of(ways[!i]);
        const point way =
            dot(on_arc - center, across) * dot(ways[i], across) < 0 ? -ways[i] : ways[i];
        const double a = dot(ends[i][0] - center, way), b = dot(ends[i][1] - center, way);
        legs[i] = (leg){way, kwi_min(a, b), kwi_max(a, b)};
    }
    return add_angle(work, center, legs, on_arc, false);
}

/* From the origin (10) to a feature (13), with a leader to 14 that jogs if it must. */
static kw_status lay_out_ordinate(dimension *work) {
    const point feature = point_of(work, 13), end = point_of(work, 14);
    const point x_axis = heading(-kwi_dxf_number(work->fields, 51, 0) * KWI_PI / 180);
    const point measured = kwi_dxf_flags(work->fields) & X_ORDINATE ? x_axis : left_of(x_axis);
    const double reach = dot(end - feature, left_of(measured));
    const point way = reach < 0 ? -left_of(measured) : left_of(measured);
    KWI_TRY(set_text(work, "", fabs(dot(feature - point_of(work, 10), measured)), false));
    work->text_direction = readable(way);
    work->text_middle = own_point_of(work, 11);
    if (length_of(work->text_middle) == 0) {
        work->text_middle = end + text_reach(work, way) * way;
    }
    const double step = kwi_min(2 * work->arrow, fabs(reach) / 3);
    const point start = feature + kwi_min(kwi_dxf_dim_length(&work->style, DIMEXO), step) * way;
    const point bends[2] = {feature + (fabs(reach) - 2 * step) * way, end - step * way};
    const bool is_above = fabs(dot(work->text_middle - end, measured)) > work->text.depth / 2;
    const double under = dot(work->text_middle - end, way) + work->text.width / 2;
    const point last = is_above && under > 0 ? end + under * way : end;
    const double path[] = {start[0],    start[1],    bends[0][0], bends[0][1],
                           bends[1][0], bends[1][1], last[0],     last[1]};
    use_pen(work, DIMCLRE, DIMLWE);
    return kwi_dxf_add_flat_path(work->drawing, path, NULL, 4, false, &work->plane);
}

static kw_status lay_out(dimension *work) {
    const dxf_text type = work->fields.begin->text;
    const unsigned kind = kwi_dxf_flags(work->fields) & KIND_BITS;
    if (!kwi_dxf_is(type, "DIMENSION")) {
        return kwi_dxf_is(type, "ARC_DIMENSION") ? lay_out_angle_of_points(work, true)
                                                 : lay_out_jogged_radius(work);
    }
    switch (kind) {
    case ROTATED:
    case ALIGNED:
        return lay_out_linear(work, kind == ALIGNED);
    case BETWEEN_LINES:
        return lay_out_angle_of_lines(work);
    case DIAMETER:
        return lay_out_diameter(work);
    case RADIUS:
        return lay_out_radius(work);
    case BETWEEN_POINTS:
        return lay_out_angle_of_points(work, false);
    case ORDINATE:
        return lay_out_ordinate(work);
    default:
        return KWI_FAIL(work->drawing->error, KW_ERROR_FORMAT, "%u is no kind of dimension", kind);
    }
}

/* A DIMGAP below 0 frames the text, as a basic dimension. */
static kw_status add_text(dimension *work) {
    dxf_transform plane = frame_at(work, work->text_middle, work->text_direction);
    kwi_dxf_attach(&plane, &work->text, DXF_MIDDLE_CENTRE);
    use_pen(work, DIMCLRD, DIMLWD);
    if (kwi_dxf_dim(&work->style, DIMGAP) < 0) {
        KWI_TRY(kwi_dxf_add_text_frame(work->drawing, &work->text, work->gap, &plane));
    }
    kwi_dxf_use_dim_color(&work->style, DIMCLRT);
    return kwi_dxf_add_typeset(work->drawing, &work->text, &plane);
}

kw_status kwi_dxf_build_dimension(dxf_drawing *drawing, dxf_record entity) {
    size_t block = 0;
    if (kwi_dxf_find_drawn_block(drawing, kwi_dxf_text(entity.fields, 2, ""), &block)) {
        return kwi_dxf_read_dimension(drawing, entity.fields);
    }
    dimension work = {.drawing = drawing,
                      .fields = entity.fields,
                      .style = kwi_dxf_dimension_style(drawing, entity),
                      .plane = kwi_dxf_ocs(entity.fields)};
    double on_plane[3];
    kwi_dxf_point(entity.fields, 10, on_plane);
    kwi_dxf_translate(&work.plane, 0, 0, kwi_dot3(on_plane, work.plane.m + 8));
    work.arrow = fabs(kwi_dxf_dim_length(&work.style, DIMASZ));
    work.gap = fabs(kwi_dxf_dim_length(&work.style, DIMGAP));
    kw_status status = lay_out(&work);
    if (status == KW_OK) {
        status = add_text(&work);
    }
    kwi_dxf_typeset_free(&work.text);
    return status;
}
