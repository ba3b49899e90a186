/* A face's trim loops as Bezier segments, and where they cross lines of constant u or v. */
#include "cpu/base/vector.h"
#include "cpu/scene/guides/face.h"
#include "cpu/spline/bezier.h"

#include <string.h>

enum {
    DEEPEST_HALVING = 48
};

void kwi_trim_piece_point(const kwi_trim_piece *piece, double t, double at[2]) {
    double points[4 * KWI_MAX_ORDER], first[4 * KWI_MAX_ORDER];
    memcpy(points, piece->points, 4 * ((size_t)piece->degree + 1) * sizeof *points);
    kwi_bezier_split(piece->degree, t, points, first, 4);
    at[0] = points[0] / points[3];
    at[1] = points[1] / points[3];
}

/* Closes the gap, if there is one, from the outline's last piece to the start of another. */
static bool bridge(kwi_face *face, const kwi_trim_piece *next) {
    kwi_trim_piece line = {1, {[3] = 1, [7] = 1}};
    kwi_trim_piece_point(&face->outline.items[face->outline.count - 1], 1, line.points);
    kwi_trim_piece_point(next, 0, line.points + 4);
    return (fabs(line.points[4] - line.points[0]) <= 1e-4 * kwi_face_margin(face, KW_U) &&
            fabs(line.points[5] - line.points[1]) <= 1e-4 * kwi_face_margin(face, KW_V)) ||
           KWI_PUSH(face->outline, line);
}

static bool trace_curve(kwi_face *face, const kw_curve *curve, size_t loop_start) {
    const kwi_basis basis = kwi_curve_basis(curve);
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        if (basis.knots[span] < basis.knots[span + 1]) {
            kwi_trim_piece piece = {.degree = basis.degree};
            kwi_curve_span_controls(curve, span, (const double[3]){0}, piece.points);
            kwi_span_to_bezier(basis.degree, kwi_span_knots(basis, span), basis.knots + span,
                               piece.points, 4);
            if ((face->outline.count > loop_start && !bridge(face, &piece)) ||
                !KWI_PUSH(face->outline, piece)) {
                return false;
            }
        }
    }
    return true;
}

kw_status kwi_face_trace(kwi_face *face) {
    bool traced = true;
    for (size_t loop = 0; traced && loop < kw_surface_loop_count(face->surface); loop++) {
        const size_t start = face->outline.count;
        for (size_t i = 0; traced && i < kw_surface_loop_size(face->surface, loop); i++) {
            traced = trace_curve(face, kw_surface_loop_curve(face->surface, loop, i), start);
        }
        traced =
            traced && (face->outline.count == start || bridge(face, &face->outline.items[start]));
    }
    return traced ? KW_OK : KWI_NO_MEMORY(face->error);
}

/* A polynomial has no more roots than its Bezier values change sign, and halving adds no change. */
static bool find_roots(int degree, double *values, double start, int depth, kwi_cuts *roots) {
    bool changes = false;
    for (int i = 0; i < degree; i++) {
        changes |= (values[i] > 0) != (values[i + 1] > 0);
    }
    const double middle = start + ldexp(0.5, -depth);
    if (!changes || depth == DEEPEST_HALVING) {
        return !changes || KWI_PUSH(*roots, middle);
    }
    double first[KWI_MAX_ORDER];
    kwi_bezier_split(degree, 0.5, values, first, 1);
    return find_roots(degree, first, start, depth + 1, roots) &&
           find_roots(degree, values, middle, depth + 1, roots);
}

kw_status kwi_face_cut_piece(kwi_face *face, const kwi_trim_piece *piece, int direction,
                             double value) {
    double values[KWI_MAX_ORDER];
    for (size_t i = 0; i <= (size_t)piece->degree; i++) {
        values[i] = piece->points[4 * i + (size_t)direction] - value * piece->points[4 * i + 3];
    }
    return find_roots(piece->degree, values, 0, 0, &face->cuts) ? KW_OK
                                                                : KWI_NO_MEMORY(face->error);
}

void kwi_cuts_sort(kwi_cuts *cuts) {
    qsort(cuts->items, cuts->count, sizeof *cuts->items, kwi_compare_doubles);
}
