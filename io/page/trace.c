/* One Bezier piece: whether it is on the page, and its cubics there. */
#include "io/page/trace.h"

#include <knotwork/measure.h>

#include <assert.h>

kwi_tracer kwi_tracer_placed(const kwi_tracer *scene, const double matrix[16]) {
    kwi_tracer placed = *scene;
    placed.map = kwi_affine_of_matrix(matrix);
    for (int c = 0; c < 3; c++) {
        placed.map.rows[c][3] -= scene->center[c];
    }
    return placed;
}

void kwi_tracer_cut(kwi_tracer *tracer, const double plane[4]) {
    assert(tracer->cut_count < (int)KWI_COUNT_OF(tracer->cuts));
    double *cut = tracer->cuts[tracer->cut_count++];
    memcpy(cut, plane, sizeof tracer->cuts[0]);
    cut[3] += kwi_dot3(plane, tracer->center);
}

void kwi_piece_offset(const kwi_tracer *tracer, const kwi_piece *piece, const double local[3],
                      double offset[3]) {
    kwi_affine_apply(&tracer->map, piece->origin, offset);
    for (int c = 0; c < 3; c++) {
        offset[c] += piece->scale * kwi_dot3(tracer->map.rows[c], local);
    }
}

static bool is_out_of_view(const kwi_tracer *tracer, const kwi_traced_piece *traced,
                           double margin) {
    const double x = tracer->half_size[0] + margin, y = tracer->half_size[1] + margin;
    /* A constant z lets a plane bound w. */
    const kwi_frustum frustum = {
        {{1, 0, 0, x}, {-1, 0, 0, x}, {0, 1, 0, y}, {0, -1, 0, y}, {0, 0, -2 * KWI_NEAREST_W, 1}}};
    double points[KWI_MAX_ORDER][4];
    for (int i = 0; i <= traced->source->degree; i++) {
        const double *point = traced->projected[i];
        memcpy(points[i], (const double[4]){point[0], point[1], 1, point[2]}, sizeof points[i]);
    }
    return kwi_frustum_rejects(&frustum, (double *)points, (size_t)traced->source->degree + 1);
}

static kwi_visibility test_cuts(const kwi_tracer *tracer, const kwi_traced_piece *traced) {
    kwi_visibility visibility = KWI_INSIDE;
    for (int k = 0; k < tracer->cut_count; k++) {
        int kept = 0;
        for (int i = 0; i <= traced->source->degree; i++) {
            kept += kwi_dot3(tracer->cuts[k], traced->offsets[i]) + tracer->cuts[k][3] >= 0;
        }
        if (kept == 0) {
            return KWI_OUTSIDE;
        }
        visibility = kept > traced->source->degree ? visibility : KWI_PARTLY_INSIDE;
    }
    return visibility;
}

void kwi_place_piece(const kwi_tracer *tracer, const kwi_piece *piece, double margin,
                     kwi_traced_piece *traced) {
    bool is_near = true;
    traced->source = piece;
    traced->length = 0;
    for (int i = 0; i <= piece->degree; i++) {
        double *point = traced->projected[i];
        kwi_piece_offset(tracer, piece, piece->points[i], traced->offsets[i]);
        kwi_tracer_project(tracer, traced->offsets[i], point);
        is_near &= point[2] > KWI_NEAREST_W &&
                   kwi_max(fabs(point[0]), fabs(point[1])) <= tracer->guard * point[2];
        if (is_near && i > 0) {
            const double *last = traced->projected[i - 1];
            traced->length += kwi_length2(point[0] / point[2] - last[0] / last[2],
                                          point[1] / point[2] - last[1] / last[2]);
        }
    }
    const kwi_visibility cut = test_cuts(tracer, traced);
    if (cut == KWI_OUTSIDE ||
        (!(is_near && tracer->keeps_surroundings) && is_out_of_view(tracer, traced, margin))) {
        traced->place = KWI_PIECE_DROPPED;
    } else if (is_near && (cut == KWI_INSIDE || traced->length <= tracer->tolerance)) {
        traced->place = cut == KWI_INSIDE ? KWI_PIECE_KEPT : KWI_PIECE_AT_A_CUT;
    } else {
        const bool is_last = piece->final || !(piece->part[0] < piece->part[1]);
        traced->place = is_last ? KWI_PIECE_DROPPED : KWI_PIECE_UNSURE;
    }
}

static bool add_cubic(void *user, const kw_cubic *cubic) {
    kwi_path *path = user;
    const kwi_path_segment move = {0, {{cubic->points[0][0], cubic->points[0][1]}}};
    kwi_path_segment segment = {.degree = cubic->degree};
    for (int i = 0; i < cubic->degree; i++) {
        segment.points[i][0] = cubic->points[i + 1][0];
        segment.points[i][1] = cubic->points[i + 1][1];
    }
    return (!cubic->starts || KWI_PUSH(*path, move)) && KWI_PUSH(*path, segment);
}

kw_status kwi_trace_piece(const kwi_tracer *tracer, const kwi_traced_piece *traced, double from,
                          double to, kwi_path *path) {
    assert(from >= 0 && from <= to && to <= 1);
    const kwi_piece *piece = traced->source;
    const size_t order = (size_t)piece->degree + 1;
    double data[6 * KWI_MAX_ORDER]; /* two knots, three coordinates and a weight for each point */
    const kw_curve bezier = {data, order, piece->degree, .rational = true};
    for (size_t i = 0; i < order; i++) {
        const double *point = traced->projected[i];
        data[i] = 0;
        data[order + i] = 1;
        memcpy(kwi_curve_points(&bezier) + 3 * i,
               (const double[3]){point[0] / point[2], point[1] / point[2], 0}, sizeof(double[3]));
        data[5 * order + i] = piece->homogeneous[i][3] * point[2];
    }
    if (piece->degree == 1 || from == to) {
        kw_cubic line = {.degree = 1, .starts = true};
        kwi_curve_span_point(&bezier, order - 1, from, line.points[0]);
        kwi_curve_span_point(&bezier, order - 1, to, line.points[1]);
        return add_cubic(path, &line) ? KW_OK : KWI_NO_MEMORY(tracer->error);
    }
    const kw_measure_options options = {sizeof options, tracer->tolerance, true, {from, to}};
    const kw_status status = kw_curve_cubics(&bezier, &options, add_cubic, path, tracer->error);
    return status == KW_ERROR_CANCELLED ? KWI_NO_MEMORY(tracer->error) : status;
}
