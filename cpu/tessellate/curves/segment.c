#include "cpu/tessellate/curves/segment.h"

#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"

void kwi_segment_net_make(const kw_curve *curve, const kwi_segment *segment, double origin[3],
                          kwi_segment_net *net) {
    const double *knots = kwi_span_knots(kwi_curve_basis(curve), segment->span);
    net->colored = curve->colored;
    kwi_curve_span_origin(curve, segment->span, origin);
    kwi_curve_span_controls(curve, segment->span, origin, net->points);
    kwi_span_to_bezier(curve->degree, knots, segment->part, net->points, 4);
    if (net->colored) {
        kwi_curve_span_colors(curve, segment->span, net->colors);
        kwi_span_to_bezier(curve->degree, knots, segment->part, net->colors, KWI_COLOR_DIMENSION);
    }
    for (net->degree = curve->degree; net->degree < kwi_stored_degree(curve); net->degree++) {
        kwi_bezier_elevate(net->degree, net->points, 4);
        if (net->colored) {
            kwi_bezier_elevate(net->degree, net->colors, KWI_COLOR_DIMENSION);
        }
    }
}

void kwi_segment_net_split(kwi_segment_net *net, double t, kwi_segment_net *left) {
    left->degree = net->degree;
    left->colored = net->colored;
    kwi_bezier_split(net->degree, t, net->points, left->points, 4);
    if (net->colored) {
        kwi_bezier_split(net->degree, t, net->colors, left->colors, KWI_COLOR_DIMENSION);
    }
}

/* With the points measured from the middle and r their radius (docs/accuracy.md derives it):
 *     sag = p (p-1) max(|D2 (w P)| + r |D2 w|) / (8 min w). */
kwi_segment_bound kwi_segment_bound_of(int degree, const double *points, int axes) {
    const double *last = points + 4 * (size_t)degree;
    kwi_segment_bound bound = {.least_weight = INFINITY};
    for (const double *point = points; point <= last; point += 4) {
        bound.least_weight = kwi_min(bound.least_weight, point[3]);
        bound.most_weight = kwi_max(bound.most_weight, point[3]);
    }
    if (!(bound.least_weight > 0)) {
        bound.radius = bound.sag = INFINITY;
        return bound;
    }
    for (int c = 0; c < 3; c++) {
        bound.middle[c] = (points[c] / points[3] + last[c] / last[3]) / 2;
    }
    for (const double *point = points; point <= last; point += 4) {
        const double inverse = 1 / point[3];
        double offset[3] = {0};
        for (int c = 0; c < axes; c++) {
            offset[c] = point[c] * inverse - bound.middle[c];
        }
        bound.radius = kwi_max(bound.radius, kwi_dot3(offset, offset));
    }
    bound.radius = sqrt(bound.radius);
    const double inverse = 1 / bound.least_weight;
    for (const double *point = points; point + 8 <= last; point += 4) {
        const double weight = (point[3] - 2 * point[7] + point[11]) * inverse;
        double second[3] = {0};
        for (int c = 0; c < axes; c++) {
            second[c] =
                (point[c] - 2 * point[c + 4] + point[c + 8]) * inverse - weight * bound.middle[c];
        }
        bound.sag = kwi_max(bound.sag, kwi_length3(second) + bound.radius * fabs(weight));
    }
    bound.sag *= degree * (degree - 1) / 8.0;
    return bound;
}

void kwi_record_write_net(const kwi_segment_net *net, const double shift[3], double scale,
                          kwi_texel *record) {
    const size_t count = (size_t)net->degree + 1;
    const double unit = 1 / net->points[3], offset_unit = unit / scale; /* weights near 1 */
    for (size_t i = 0; i < count; i++) {
        const double *point = net->points + 4 * i;
        for (int c = 0; c < 3; c++) {
            record[1 + i].v[c] = (float)((point[c] - point[3] * shift[c]) * offset_unit);
        }
        record[1 + i].v[3] = (float)(point[3] * unit);
    }
    for (size_t i = 0; net->colored && i < count; i++) {
        const double *color = net->colors + KWI_COLOR_DIMENSION * i;
        kwi_texel *pair = record + 1 + count + 2 * i;
        for (int c = 0; c < 4; c++) {
            pair[0].v[c] = (float)(color[c] / net->colors[4]);
        }
        pair[1] = (kwi_texel){{(float)(color[4] / net->colors[4])}};
    }
}

void kwi_record_write(const kw_curve *curve, const kwi_record_space *space, kwi_segment *segment,
                      kwi_texel *record) {
    kwi_segment_net net;
    double origin[3], shift[3];
    kwi_segment_net_make(curve, segment, origin, &net);
    const kwi_segment_bound bound = kwi_segment_bound_of(net.degree, net.points, 3);
    /* The anchor is whatever float is nearest the middle; the offsets make up the difference. */
    for (int c = 0; c < 3; c++) {
        const double from = origin[c] - space->origin[c];
        record->v[c] = (float)kwi_clamp((from + bound.middle[c]) / space->scale, -1e30, 1e30);
        shift[c] = record->v[c] * space->scale - from;
    }
    const double radius = (bound.radius + kwi_distance3(shift, bound.middle)) / space->scale;
    record->v[3] = (float)(radius * (1 + 1e-6) + 1e-15);
    segment->unit_steps = (float)sqrt(bound.sag / space->scale);
    kwi_record_write_net(&net, shift, space->scale, record);
}
