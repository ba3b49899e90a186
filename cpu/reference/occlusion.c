/* A stroke is drawn a little toward the eye, so that an edge does not fight with its own face. If
 * its centre line is in view, its flanks come further forward, or a steep face would cut them. */
#include "cpu/reference/occlusion.h"

/* Pixels of depth for each pixel from the centre line: enough for a face at 83 degrees to the
 * image. It is part of how strokes look, so every renderer has the same value. */
#define FLANK_SLOPE 8.0
/* In pixels: how far from the centre line the face under a flank is taken to start. */
#define CENTRE_REACH 1.5
/* Where the centre line is hidden, a flank shows only over what falls away more steeply than this.
 */
#define CLEAR_SLOPE 1.5

typedef enum bound_kind {
    ESTIMATE,
    LOWER_BOUND,
    UPPER_BOUND
} bound_kind;

/* Whether the surfaces leave `depth` in view at one sample of the pixels within `tolerance` pixels
 * of a place. */
static bool unoccluded_at(const kwi_canvas *canvas, const double place[2], int sample,
                          double tolerance, double depth, bound_kind kind) {
    const int sizes[2] = {canvas->frame->projection.width, canvas->frame->projection.height};
    int low[2], high[2];
    for (int axis = 0; axis < 2; axis++) {
        if (kind != ESTIMATE &&
            (place[axis] - tolerance < 0 || place[axis] + tolerance >= sizes[axis])) {
            return kind == UPPER_BOUND;
        }
        low[axis] = (int)kwi_clamp(place[axis] - tolerance, 0, sizes[axis] - 1);
        high[axis] = (int)kwi_clamp(place[axis] + tolerance, 0, sizes[axis] - 1);
    }
    for (int y = low[1]; y <= high[1]; y++) {
        for (int x = low[0]; x <= high[0]; x++) {
            const kwi_pixel_depths *depths = kwi_canvas_depths(canvas, x, y);
            if (kind == LOWER_BOUND ? depths->near[sample] < depth : depths->far[sample] >= depth) {
                return kind != LOWER_BOUND;
            }
        }
    }
    return kind == LOWER_BOUND;
}

static bool centre_is_visible(const kwi_canvas *canvas, const double centre[2], double tolerance,
                              double depth, bound_kind kind) {
    if (tolerance > 4) { /* too many pixels to ask */
        return kind == UPPER_BOUND;
    }
    for (int i = 0; i < KWI_SAMPLES; i++) { /* the pixel whose sample i is the nearest such */
        const double *within = canvas->frame->sample_grid.places[i];
        const double place[2] = {centre[0] + 0.5 - within[0], centre[1] + 0.5 - within[1]};
        if (unoccluded_at(canvas, place, i, tolerance, depth, kind)) {
            return true;
        }
    }
    return false;
}

static double fraction_behind(const double depths[KWI_SAMPLES], double depth) {
    int count = 0;
    for (int i = 0; i < KWI_SAMPLES; i++) {
        count += depths[i] >= depth;
    }
    return (double)count / KWI_SAMPLES;
}

/* A fill comes forward as a stroke does, and by what its depth changes across a pixel, so that it
 * shows on a face that it lies in. */
static kwi_visible_fraction fill_before_samples(const kwi_canvas *canvas,
                                                const kwi_fill_paint *paint, int x, int y) {
    const double own = kwi_dot3(paint->depths, (const double[3]){x + 0.5, y + 0.5, 1});
    const double slope = fabs(paint->depths[0]) + fabs(paint->depths[1]);
    const double unit = kwi_depth_of_pixel(canvas->frame, own);
    const double depth =
        own - unit * kwi_depth_bias(canvas->frame) - kwi_min(slope, FLANK_SLOPE * unit);
    const double error = kwi_depth_rounding(canvas, own) + 0.05 * slope;
    const kwi_pixel_depths *depths = kwi_canvas_depths(canvas, x, y);
    return (kwi_visible_fraction){fraction_behind(depths->far, depth),
                                  fraction_behind(depths->near, depth + error),
                                  fraction_behind(depths->far, depth - error)};
}

/* A chord's point, as one pixel has it. A correct drawing may take one that is up to `slide` pixels
 * along the curve from it. */
typedef struct chord_point {
    const kwi_chord *chord;
    int x, y;
    double along, distance, slide;
} chord_point;

static bool is_behind_face(const kwi_canvas *canvas, const kwi_flat_face *face,
                           const chord_point *point, bound_kind kind) {
    const kwi_chord *chord = point->chord;
    double gaps[2];
    for (int end = 0; end < 2; end++) {
        gaps[end] = chord->depths[end] - face->depth -
                    face->slopes[0] * (chord->ends[end][0] - point->x - 0.5) -
                    face->slopes[1] * (chord->ends[end][1] - point->y - 0.5);
    }
    const double unit = kwi_depth_of_pixel(canvas->frame, face->depth), reach = 1 + point->distance;
    const double slope = fabsf(face->slopes[0]) + fabsf(face->slopes[1]);
    const double floats = 2e-6 * fabs(face->depth - canvas->front);
    const double bias = KWI_FLAT_BIAS * (unit + slope),
                 gap = gaps[0] + point->along * (gaps[1] - gaps[0]);
    if (kind == ESTIMATE) {
        return gap >= (bias + floats) * reach;
    }
    /* A curve that keeps its distance from the plane has chords that keep it too. */
    const double length =
        kwi_length2(chord->ends[1][0] - chord->ends[0][0], chord->ends[1][1] - chord->ends[0][1]);
    const double rise = fabs(gaps[1] - gaps[0]) / (length + 1e-9) + chord->depth_slope;
    const bool is_level = rise <= 1e-3 * (unit + slope);
    const double sag = unit * kwi_curve_depth_tolerance(canvas->frame) + slope * canvas->tolerance;
    const double error = (0.5 * bias + 0.002 * (unit + slope) / face->thickness) * reach +
                         (is_level && kind == LOWER_BOUND ? 0 : sag) + point->slide * rise;
    return kind == LOWER_BOUND ? gap + error >= bias * (reach - canvas->tolerance / 2)
                               : gap - error >= (bias + 8 * floats) * (reach + canvas->tolerance);
}

/* With few sub-pixel bits, two triangles of a steep face may not pass for one plane. */
static bool surely_covers(const kwi_canvas *canvas, const kwi_flat_face *face, int x, int y) {
    const kwi_pixel_faces *faces = kwi_canvas_faces(canvas, x, y);
    const double slope = fabsf(face->slopes[0]) + fabsf(face->slopes[1]);
    bool is_sure = !faces->others &&
                   ldexp(slope, -canvas->frame->sample_grid.subpixel_bits) <
                       KWI_FLAT_BIAS / 4 * (kwi_depth_of_pixel(canvas->frame, face->depth) + slope);
    for (size_t i = 0; i < KWI_COUNT_OF(faces->flat); i++) {
        is_sure &= &faces->flat[i] == face || !faces->flat[i].samples;
    }
    for (int i = 0; i < KWI_SAMPLES; i++) {
        is_sure &= kwi_canvas_depths(canvas, x, y)->far[i] < INFINITY;
    }
    return is_sure;
}

static bool is_behind_flat_face(const kwi_canvas *canvas, const chord_point *point,
                                bound_kind kind) {
    if (!canvas->faces) {
        return false;
    }
    const kwi_pixel_faces *faces = kwi_canvas_faces(canvas, point->x, point->y);
    bool behind = faces->overflows && kind == LOWER_BOUND;
    for (const kwi_flat_face *face = faces->flat; face < faces->flat + KWI_COUNT_OF(faces->flat);
         face++) {
        behind |= face->samples == (1U << KWI_SAMPLES) - 1 &&
                  (kind != UPPER_BOUND || surely_covers(canvas, face, point->x, point->y)) &&
                  is_behind_face(canvas, face, point, kind);
    }
    return behind;
}

/* A flank comes further forward beyond a joint than beside the chord. A correct drawing has its
 * joints elsewhere, so only this much of the distance is sure. */
static double distance_to_line(const kwi_chord *chord, int x, int y) {
    const double *a = chord->ends[0], *b = chord->ends[1];
    return fabs((b[0] - a[0]) * (y + 0.5 - a[1]) - (b[1] - a[1]) * (x + 0.5 - a[0])) /
           (kwi_length2(b[0] - a[0], b[1] - a[1]) + 1e-300);
}

/* For the chord's point at `along`, which is `distance` from the pixel. A correct drawing may take
 * one that is about `wander` pixels from it. */
static kwi_visible_fraction point_before_samples(const kwi_canvas *canvas, const kwi_chord *chord,
                                                 int x, int y, double along, double distance,
                                                 double wander) {
    const double *a = chord->ends[0], *b = chord->ends[1];
    const double centre[2] = {a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1])};
    const double rise = chord->depths[1] - chord->depths[0], own = chord->depths[0] + along * rise;
    const double unit = kwi_depth_of_pixel(canvas->frame, own), tolerance = canvas->tolerance;
    const double bias = unit * kwi_stroke_bias(canvas->frame) +
                        (tolerance > 0 ? 0 : kwi_depth_rounding(canvas, own));
    const double slide = 2 * (wander + tolerance);
    const double slope = fabs(rise) / (kwi_length2(b[0] - a[0], b[1] - a[1]) + 1e-9);
    const double depth_error = slide * kwi_max(slope, chord->depth_slope) +
                               unit * (kwi_curve_depth_tolerance(canvas->frame) + tolerance / 2) +
                               kwi_depth_rounding(canvas, own);
    const kwi_pixel_depths *depths = kwi_canvas_depths(canvas, x, y);
    double fractions[3];
    for (int kind = ESTIMATE; kind <= (tolerance > 0 ? UPPER_BOUND : ESTIMATE); kind++) {
        if (is_behind_flat_face(canvas, &(chord_point){chord, x, y, along, distance, slide},
                                (bound_kind)kind)) {
            fractions[kind] = 0;
            continue;
        }
        const double sign = kind == ESTIMATE ? 0 : kind == LOWER_BOUND ? 1 : -1;
        const double depth = own - bias + sign * depth_error;
        const double aside = kind == LOWER_BOUND ? distance_to_line(chord, x, y) : distance;
        const double flank = FLANK_SLOPE * unit * (aside + CENTRE_REACH - sign * tolerance);
        const double *surfaces = kind == LOWER_BOUND ? depths->near : depths->far;
        const double forward = fraction_behind(surfaces, depth - flank);
        const double clearance = CLEAR_SLOPE * unit * kwi_max(distance + sign * tolerance, 0);
        fractions[kind] = fraction_behind(surfaces, depth + clearance);
        fractions[kind] *= fractions[kind] > 1.0 / KWI_SAMPLES; /* one may show through a crack */
        if (forward > fractions[kind] &&
            centre_is_visible(canvas, centre, fabs(sign) * (wander + tolerance), depth,
                              (bound_kind)kind)) {
            fractions[kind] = forward;
        }
    }
    return (kwi_visible_fraction){fractions[ESTIMATE],
                                  fractions[tolerance > 0 ? LOWER_BOUND : ESTIMATE],
                                  fractions[tolerance > 0 ? UPPER_BOUND : ESTIMATE]};
}

/* Another chord of a correct drawing has its nearest point up to `distance` along the curve. And a
 * joint, with its round end, may be at any point that reaches the pixel: where the curve goes into
 * a surface, such a point is in view although the nearest is not. */
static kwi_visible_fraction stroke_before_samples(const kwi_canvas *canvas, const kwi_chord *chord,
                                                  int x, int y, double along, double distance) {
    enum {
        JOINTS = 8
    }; /* each way */
    kwi_visible_fraction shown =
        point_before_samples(canvas, chord, x, y, along, distance, distance);
    const double *a = chord->ends[0], *b = chord->ends[1],
                 length = kwi_length2(b[0] - a[0], b[1] - a[1]);
    const double reach =
        kwi_stroke_radius(kwi_item_width(chord->item) * canvas->frame->pixel_ratio);
    if (canvas->tolerance == 0 || shown.most == 1 || length == 0 ||
        point_before_samples(canvas, chord, x, y, along, reach, reach).most == 0) {
        return shown;
    }
    for (int i = -JOINTS; i <= JOINTS; i++) {
        const double at = kwi_clamp(along + i * reach / JOINTS / length, 0, 1);
        const double away =
            kwi_length2(a[0] + at * (b[0] - a[0]) - x - 0.5, a[1] + at * (b[1] - a[1]) - y - 0.5);
        if (away < reach + reach / JOINTS) {
            shown.most =
                kwi_max(shown.most,
                        point_before_samples(canvas, chord, x, y, at, away, reach / JOINTS).most);
        }
    }
    return shown;
}

/* Behind the nearest translucent surface, ink is dimmed by the opacity of them all. */
static void dim(kwi_visible_fraction *shown, const float opacities[2],
                kwi_visible_fraction before) {
    shown->estimate *= 1 - (opacities[0] + opacities[1]) / 2 * (1 - before.estimate);
    shown->least *= 1 - opacities[1] * (1 - before.least);
    shown->most *= 1 - opacities[0] * (1 - before.most);
}

kwi_visible_fraction kwi_stroke_visibility(const kwi_canvas *canvas, const kwi_chord *chord, int x,
                                           int y, double along, double distance) {
    kwi_visible_fraction shown = stroke_before_samples(canvas, chord, x, y, along, distance);
    const float *opacities = canvas->veil ? kwi_veil_opacities(canvas->veil, x, y) : NULL;
    if (opacities && opacities[1] > 0 && shown.most > 0) {
        dim(&shown, opacities, stroke_before_samples(canvas->veil, chord, x, y, along, distance));
    }
    return shown;
}

kwi_visible_fraction kwi_fill_visibility(const kwi_canvas *canvas, const kwi_fill_paint *paint,
                                         int x, int y) {
    kwi_visible_fraction shown = fill_before_samples(canvas, paint, x, y);
    if (canvas->veil) {
        dim(&shown, kwi_veil_opacities(canvas->veil, x, y),
            fill_before_samples(canvas->veil, paint, x, y));
    }
    return shown;
}
