#include "cpu/curve/measure/pieces.h"

#include "cpu/base/vector.h"
#include "cpu/spline/bezier.h"

#include <float.h>
#include <string.h>

enum {
    DEEPEST_HALVING = 400
}; /* weights 1e100 apart crowd a segment into 2^-333 of its span */

double kwi_safe_length3(const double a[3]) {
    const double length = kwi_length3(a);
    return length > 1e-150 && length < 1e150 ? length : hypot(hypot(a[0], a[1]), a[2]);
}

double kwi_safe_distance3(const double a[3], const double b[3]) {
    double difference[3];
    kwi_subtract3(a, b, difference);
    return kwi_safe_length3(difference);
}

bool kwi_piece_of_span(const kw_curve *curve, size_t span, const double range[2],
                       kwi_piece *piece) {
    const kwi_basis basis = kwi_curve_basis(curve);
    if (!kwi_span_part(basis, span, range, piece->part)) {
        return false;
    }
    const int p = piece->degree = curve->degree;
    piece->span = span;
    piece->first = piece->last = true;
    kwi_curve_span_origin(curve, span, piece->origin);
    kwi_curve_span_controls(curve, span, piece->origin, (double *)piece->homogeneous);
    kwi_span_to_bezier(p, kwi_span_knots(basis, span), piece->part, (double *)piece->homogeneous,
                       4);
    double heaviest = 0, scale = DBL_MIN;
    for (int i = 0; i <= p; i++) {
        heaviest = kwi_max(heaviest, piece->homogeneous[i][3]);
    }
    for (int i = 0; i <= p; i++) {
        const double *point = piece->homogeneous[i], weight = point[3] > 0 ? point[3] : heaviest;
        scale = kwi_max(scale, (fabs(point[0]) + fabs(point[1]) + fabs(point[2])) / weight);
    }
    piece->scale = scale;
    for (int i = 0; i <= p; i++) {
        for (int c = 0; c < 4; c++) {
            piece->homogeneous[i][c] = piece->homogeneous[i][c] / heaviest / (c < 3 ? scale : 1);
        }
    }
    return true;
}

/* False unless every weight is positive. */
static bool project(kwi_piece *piece) {
    double largest = 0;
    for (int i = 0; i <= piece->degree; i++) {
        if (!(piece->homogeneous[i][3] > 0)) {
            return false;
        }
        for (int c = 0; c < 3; c++) {
            piece->points[i][c] = piece->homogeneous[i][c] / piece->homogeneous[i][3];
            largest = kwi_max(largest, fabs(piece->points[i][c]));
        }
    }
    piece->noise = 4 * DBL_EPSILON * (piece->degree + 1) * largest;
    return true;
}

/* The right half waits on the stack, and the left takes the piece's place. */
static bool walk(kwi_piece *piece, int depth, kwi_piece_fn *visit, void *user) {
    const size_t bytes = (size_t)(piece->degree + 1) * sizeof *piece->homogeneous;
    for (;; depth++) {
        piece->final = depth >= DEEPEST_HALVING;
        const kwi_walk_action verdict = project(piece) ? visit(user, piece) : KWI_HALVE;
        if (verdict != KWI_HALVE || piece->final) {
            return verdict != KWI_STOP;
        }
        const double end = piece->part[1];
        const bool last = piece->last;
        double right[4 * KWI_MAX_ORDER], middle = 0, t = 0;
        /* Between neighbouring doubles the shape can still be halved, though u cannot. */
        t = kwi_interval_middle(piece->part, &middle, &t) ? t : 0.5;
        memcpy(right, piece->homogeneous, bytes);
        kwi_bezier_split(piece->degree, t, right, (double *)piece->homogeneous, 4);
        piece->part[1] = middle;
        piece->last = false;
        if (!walk(piece, depth + 1, visit, user)) {
            return false;
        }
        memcpy(piece->homogeneous, right, bytes);
        piece->part[0] = middle;
        piece->part[1] = end;
        piece->first = false;
        piece->last = last;
    }
}

bool kwi_walk_pieces(const kw_curve *curve, const double range[2], kwi_piece_fn *visit,
                     void *user) {
    const kwi_basis basis = kwi_curve_basis(curve);
    const size_t last = kwi_find_span_left(basis, range[1]);
    kwi_piece piece;
    for (size_t span = kwi_find_span(basis, range[0]); span <= last; span++) {
        if (kwi_piece_of_span(curve, span, range, &piece) && !walk(&piece, 0, visit, user)) {
            return false;
        }
    }
    return true;
}

void kwi_piece_end(const kw_curve *curve, const kwi_piece *piece, int end, double point[3]) {
    if (end ? piece->last : piece->first) { /* de Boor gives a clamped end with every digit */
        kwi_curve_span_point(curve, piece->span, piece->part[end], point);
        return;
    }
    for (int c = 0; c < 3; c++) {
        point[c] = piece->origin[c] + piece->scale * piece->points[end ? piece->degree : 0][c];
    }
}

void kwi_piece_chord_offset(const kwi_piece *piece, const double point[3], double offset[3]) {
    double chord[3];
    kwi_subtract3(piece->points[piece->degree], piece->points[0], chord);
    kwi_subtract3(point, piece->points[0], offset);
    const double along =
        kwi_clamp(kwi_dot3(offset, chord) / kwi_max(kwi_dot3(chord, chord), DBL_MIN), 0, 1);
    for (int c = 0; c < 3; c++) {
        offset[c] -= along * chord[c];
    }
}
