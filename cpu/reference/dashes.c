/* Dashes. The distance along a curve is the integral of de Boor's first derivative, taken from each
 * of the sampler's chords to the next. A chord is straight, so the dashes on it are in proportion.
 */
#include "cpu/reference/marks.h"

enum {
    DEEPEST_HALVING = 40 /* a cusp in an interval of 2^-40 leaves out 2^-80 of a span's length */
};

static kwi_sample sample_at(const kwi_sample ends[2], double share) {
    return kwi_sample_between(&ends[0], &ends[1], kwi_clamp(share, 0, 1));
}

void kwi_marks_add_dashes(kwi_marks *marks, const kwi_sample ends[2], const double distances[2],
                          const kwi_dash_layout *layout) {
    const double *a = ends[0].point, *b = ends[1].point, length = distances[1] - distances[0];
    if (!(a[3] > 0 && b[3] > 0 && length >= 0)) {
        return;
    }
    const double pixels = kwi_length2(b[0] / b[3] - a[0] / a[3], b[1] / b[3] - a[1] / a[3]);
    if (pixels > 0.1 && kwi_max(a[3], b[3]) > 1.1 * kwi_min(a[3], b[3])) {
        /* Until perspective changes the scale along it by under a tenth each way. */
        const kwi_sample middle = sample_at(ends, 0.5);
        const double half = distances[0] + length / 2;
        kwi_marks_add_dashes(marks, (const kwi_sample[2]){ends[0], middle},
                             (const double[2]){distances[0], half}, layout);
        kwi_marks_add_dashes(marks, (const kwi_sample[2]){middle, ends[1]},
                             (const double[2]){half, distances[1]}, layout);
        return;
    }
    const kwi_chord_role role = marks->style.role;
    const double slack = marks->style.slack;
    const double shortest = pixels > 0 ? KWI_SHORTEST_GAP * length / pixels : INFINITY;
    const double inked = role == KWI_CHORD_POSSIBLE ? 1.15 * shortest : shortest;
    /* A chord that lies in one gap is not short of pixels just because it points at the eye. */
    if (kwi_dash_longest_gap(layout) <= inked && length > 2 * layout->period) {
        marks->style.slack += role == KWI_CHORD_SURE ? KWI_SHORTEST_GAP : 0;
        kwi_marks_add_chord(marks, &ends[0], &ends[1]);
        marks->style.slack = slack;
        return;
    }
    kwi_dash_cursor cursor = kwi_dash_cursor_start(
        layout, distances[0], distances[1], role == KWI_CHORD_SURE || pixels == 0 ? 0 : inked);
    marks->style.depth_slope = fabs(b[2] / b[3] - a[2] / a[3]) / (pixels + 1e-9);
    for (double dash[2]; kwi_dash_next(&cursor, dash);) {
        const kwi_sample start = sample_at(ends, (dash[0] - distances[0]) / length);
        const kwi_sample end = sample_at(ends, (dash[1] - distances[0]) / length);
        kwi_marks_add_chord(marks, &start, &end);
    }
    marks->style.depth_slope = 0;
}

static double speed_at(const kw_curve *curve, size_t span, double u, double unit) {
    double values[6];
    kwi_curve_span_derivatives(curve, span, u, unit, 1, values);
    return hypot(hypot(values[3], values[4]), values[5]);
}

/* The five-point Gauss-Lobatto rule, which has the ends among its nodes and so sees every cusp. */
static double lobatto(const kw_curve *curve, size_t span, double from, double to) {
    const double node = sqrt(3.0 / 7) / 2, step = to - from;
    if (!(step > 0)) {
        return 0;
    }
    return (speed_at(curve, span, from, step) + speed_at(curve, span, to, step)) / 20 +
           (speed_at(curve, span, from + (0.5 - node) * step, step) +
            speed_at(curve, span, from + (0.5 + node) * step, step)) *
               (49.0 / 180) +
           speed_at(curve, span, from + step / 2, step) * (16.0 / 45);
}

/* The rule is of order 8, so the halves' error is a 255th of their difference from the whole. */
static double refine(const kw_curve *curve, size_t span, const double part[2], double whole,
                     double allowed, int depth) {
    const double middle = part[0] + (part[1] - part[0]) / 2;
    const double left = lobatto(curve, span, part[0], middle);
    const double right = lobatto(curve, span, middle, part[1]), change = left + right - whole;
    if (!(fabs(change) > allowed) || depth == DEEPEST_HALVING) {
        return left + right + change / 255;
    }
    return refine(curve, span, (const double[2]){part[0], middle}, left, allowed, depth + 1) +
           refine(curve, span, (const double[2]){middle, part[1]}, right, allowed, depth + 1);
}

typedef struct dashed_curve {
    kwi_marks *marks;
    const kw_curve *curve;
    double *starts; /* the distance at each knot */
    kwi_dash_layout layout;
    double rounding;    /* of a distance */
    double u, distance; /* reached in the span in hand */
} dashed_curve;

static double measure(const dashed_curve *work, size_t span, double from, double to) {
    const double rough = lobatto(work->curve, span, from, to);
    const double *knots = work->curve->data, size = work->starts[span + 1] - work->starts[span];
    /* Knots that are large for their spacing round the parameters, and with them the speeds. */
    const double noise = 1e-14 * (1 + fabs(knots[span]) / (knots[span + 1] - knots[span]));
    return refine(work->curve, span, (const double[2]){from, to}, rough,
                  noise * kwi_max(size, rough), 0);
}

static double advance(dashed_curve *work, double u) {
    const size_t span = work->marks->style.span;
    work->distance += u > work->u ? measure(work, span, work->u, u) : 0;
    work->u = u;
    return u == work->curve->data[span + 1] ? kwi_max(work->starts[span + 1], work->distance)
                                            : work->distance;
}

static void dash_chord(void *user, const kwi_sample *start, const kwi_sample *end) {
    dashed_curve *work = user;
    kwi_marks *marks = work->marks;
    const kwi_frame *frame = marks->canvas->frame;
    const double *range = marks->style.item->range, *rows = frame->projection.rows[3];
    const double from = advance(work, start->u), to = advance(work, end->u);
    /* Without the curve's weight, W is linear along the chord, as the distance is. */
    kwi_sample ends[2] = {*start, *end};
    for (int i = 0; i < 2; i++) {
        double point[4] = {0, 0, 0, 1};
        kwi_curve_span_point(work->curve, marks->style.span, ends[i].u, point);
        const double scale = kwi_dot4(rows, point) / ends[i].point[3];
        for (int c = 0; c < 4; c++) {
            ends[i].point[c] *= scale;
        }
    }
    const double magnification = kwi_length3(frame->projection.rows[0]) / ends[0].point[3];
    marks->style.slack =
        marks->canvas->tolerance > 0 ? kwi_min(work->rounding * magnification, 2) : 0;
    for (kwi_chord_role role = KWI_CHORD_DRAWN; role <= kwi_last_role(marks->canvas); role++) {
        /* Rounding decides whether a dash that starts where the curve ends leaves a dot. */
        const double more = work->rounding * (role == KWI_CHORD_POSSIBLE ? 1
                                              : role == KWI_CHORD_SURE   ? -1
                                                                         : 0);
        const double distances[2] = {from - (start->u == range[0] ? more : 0),
                                     to + (end->u == range[1] ? more : 0)};
        marks->style.role = role;
        kwi_marks_add_dashes(marks, ends, distances, &work->layout);
    }
}

/* The spans from `first` to before `end` are one stretch of the layout. */
static void dash_spans(dashed_curve *work, size_t first, size_t end) {
    kwi_marks *marks = work->marks;
    const kwi_curve_item *item = marks->style.item;
    kwi_sampler sampler = kwi_marks_sampler(marks);
    sampler.depth_frame = marks->canvas->frame; /* the chords must be straight in space */
    sampler.on_chord = dash_chord;
    sampler.user = work;
    work->layout =
        item->dash_fitted
            ? kwi_dash_layout_fitted(item->dash,
                                     (const double[2]){work->starts[first], work->starts[end]})
            : kwi_dash_layout_plain(item->dash->lengths, item->dash->count, item->dash_offset);
    for (size_t span = first; span < end; span++) {
        double part[2];
        if (kwi_span_part(kwi_curve_basis(work->curve), span, item->range, part)) {
            kwi_projected_span projected;
            kwi_project_span(&marks->canvas->frame->projection, work->curve, span, &projected);
            marks->style.span = (uint32_t)span;
            work->u = work->curve->data[span];
            work->distance = work->starts[span];
            kwi_sample_span(&sampler, &projected, part);
        }
    }
}

void kwi_marks_add_dashed_curve(kwi_marks *marks) {
    const kwi_curve_item *item = marks->style.item;
    const kw_curve *curve = &item->curve;
    const double *knots = curve->data;
    dashed_curve work = {marks, curve, .starts = calloc(curve->count + 1, sizeof(double))};
    if (!work.starts) {
        marks->out_of_memory = true;
        return;
    }
    size_t first = (size_t)curve->degree;
    for (size_t span = first; span < curve->count; span++) {
        work.starts[span + 1] = work.starts[span];
        if (knots[span] < knots[span + 1]) {
            work.starts[span + 1] += measure(&work, span, knots[span], knots[span + 1]);
        }
    }
    /* Lengths are good to some hundred ulps, and control points to a few, which add up by chance.
     */
    work.rounding = 3e-14 * work.starts[curve->count] +
                    1e-15 * kwi_length3(kwi_curve_points(curve)) * sqrt((double)curve->count);
    for (size_t span = first + 1; span <= curve->count; span++) {
        if (span == curve->count || (item->dash_fitted && knots[span] < knots[span + 1] &&
                                     kwi_dash_restarts(curve, span))) {
            dash_spans(&work, first, span);
            first = span;
        }
    }
    free(work.starts);
}
