/* A polyline within a tolerance: pieces are halved until their control points are that near their
 * chords. */
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/measure/options.h"
#include "cpu/curve/measure/pieces.h"

typedef struct polyline_builder {
    const kw_curve *curve;
    double tolerance, rounding;
    kw_vertex_fn *on_vertex;
    void *user;
    bool begun;
    kw_vertex latest;
} polyline_builder;

static bool is_flat(const kwi_piece *piece, double tolerance) {
    for (int i = 1; i < piece->degree; i++) {
        double offset[3];
        kwi_piece_chord_offset(piece, piece->points[i], offset);
        if (kwi_length3(offset) > kwi_max(tolerance / piece->scale, piece->noise)) {
            return false;
        }
    }
    return true;
}

static kwi_walk_action emit_vertices(void *user, const kwi_piece *piece) {
    polyline_builder *state = user;
    if (!piece->final && !is_flat(piece, state->tolerance)) {
        return KWI_HALVE;
    }
    const double *knot = state->curve->data + piece->span;
    if (!state->begun || (piece->first && knot[-piece->degree] == *knot)) {
        kw_vertex start = {.u = piece->part[0], .starts = true};
        kwi_piece_end(state->curve, piece, 0, start.point);
        const bool joined =
            state->begun && kwi_safe_distance3(start.point, state->latest.point) <= state->rounding;
        if (!joined && !state->on_vertex(state->user, &start)) {
            return KWI_STOP;
        }
    }
    state->begun = true;
    state->latest.u = piece->part[1];
    kwi_piece_end(state->curve, piece, 1, state->latest.point);
    return state->on_vertex(state->user, &state->latest) ? KWI_NEXT : KWI_STOP;
}

kw_status kw_curve_polyline(const kw_curve *curve, const kw_measure_options *given,
                            kw_vertex_fn *on_vertex, void *user, kw_error *error) {
    kw_measure_options options;
    KWI_TRY(kwi_measure_options(curve, given, &options, error));
    const double largest = kwi_default_tolerance(curve, 1e-3, &options);
    KWI_TRY(kwi_check_tolerance(options.tolerance, largest, error));
    polyline_builder state = {.curve = curve,
                              .tolerance = options.tolerance,
                              .rounding = 1e-15 * largest,
                              .on_vertex = on_vertex,
                              .user = user};
    bool whole = kwi_walk_pieces(curve, options.range, emit_vertices, &state);
    if (whole && !state.begun) { /* the range is one parameter */
        kw_vertex only = {.u = options.range[0], .starts = true};
        KWI_TRY(kw_curve_evaluate(curve, only.u, only.point, error));
        whole = on_vertex(user, &only);
    }
    return whole ? KW_OK : KWI_FAIL(error, KW_ERROR_CANCELLED, "the polyline was cancelled");
}
