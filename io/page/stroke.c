/* A curve's stroke: each piece that is on the page is cut to its dashes, and each of those to what
 * no surface hides. */
#include "cpu/curve/measure/piece_length.h"
#include "cpu/spline/bezier.h"
#include "io/page/trace.h"

#include <knotwork/measure.h>
#include <knotwork/reshape.h>

/* In pixels: how well the place is found at which a curve goes behind a surface. */
#define OCCLUSION_PRECISION 0.1

typedef struct stroker {
    const kwi_tracer *tracer;
    const kw_curve *curve;
    double width;
    kwi_path *path;
    kw_status status;

    /* Where the pen is, unless `pen_span` is 0, which no span is. */
    size_t pen_span;
    double pen_u;

    const kwi_dash_pattern *dash; /* or NULL */
    kwi_dash_layout layout;
    double distance;  /* along the curve, to the start of the next piece */
    double precision; /* of lengths, as a part of them */
} stroker;

static double parameter_at(const kwi_piece *piece, double t) {
    return t < 1 ? piece->part[0] + t * (piece->part[1] - piece->part[0]) : piece->part[1];
}

/* Where the pen is there already, the move goes, and a straight span stays one line. */
static kw_status add_part(stroker *work, const kwi_traced_piece *traced, double from, double to) {
    const kwi_piece *piece = traced->source;
    kwi_path *path = work->path;
    const size_t start = path->count;
    KWI_TRY(kwi_check_page_size(work->tracer, start));
    KWI_TRY(kwi_trace_piece(work->tracer, traced, from, to, path));
    if (work->pen_span > 0 && work->pen_u == parameter_at(piece, from)) {
        const double *pen = kwi_path_segment_end(&path->items[start - 1]);
        const double *move = path->items[start].points[0];
        if (kwi_length2(pen[0] - move[0], pen[1] - move[1]) <= KWI_JOINED) {
            const size_t kept = start - (piece->degree == 1 && piece->span == work->pen_span);
            memmove(path->items + kept, path->items + start + 1,
                    (path->count - start - 1) * sizeof *path->items);
            path->count -= start + 1 - kept;
        }
    }
    work->pen_span = piece->span;
    work->pen_u = parameter_at(piece, to);
    return KW_OK;
}

static kw_status find_hidden(const stroker *work, const kwi_piece *piece, double t, bool *hidden) {
    const kwi_tracer *tracer = work->tracer;
    double rest[KWI_MAX_ORDER][4], passed[KWI_MAX_ORDER][4], point[3];
    memcpy(rest, piece->homogeneous, (size_t)(piece->degree + 1) * sizeof *rest);
    kwi_bezier_split(piece->degree, t, (double *)rest, (double *)passed, 4);
    const double local[3] = {rest[0][0] / rest[0][3], rest[0][1] / rest[0][3],
                             rest[0][2] / rest[0][3]};
    kwi_piece_offset(tracer, piece, local, point);
    for (int c = 0; c < 3; c++) {
        point[c] += tracer->center[c];
    }
    return kw_picker_is_hidden(tracer->occluder, tracer->view, point, hidden, tracer->error);
}

static kw_status add_visible_parts(stroker *work, const kwi_traced_piece *traced, double from,
                                   double to) {
    if (!work->tracer->occluder) {
        return add_part(work, traced, from, to);
    }
    const int steps = 1 + (int)((to - from) * traced->length / KWI_OCCLUSION_STEP);
    double start = from, last = from;
    bool was_hidden = false;
    KWI_TRY(find_hidden(work, traced->source, from, &was_hidden));
    for (int i = 1; i <= steps; i++) {
        const double t = i < steps ? from + (to - from) * i / steps : to;
        bool is_hidden = false;
        KWI_TRY(find_hidden(work, traced->source, t, &is_hidden));
        if (is_hidden != was_hidden) {
            double change[2] = {last, t};
            while ((change[1] - change[0]) * traced->length > OCCLUSION_PRECISION) {
                const double middle = (change[0] + change[1]) / 2;
                bool hidden = false;
                KWI_TRY(find_hidden(work, traced->source, middle, &hidden));
                change[hidden == is_hidden] = middle;
            }
            KWI_TRY(is_hidden ? add_part(work, traced, start, change[0]) : KW_OK);
            start = change[1];
        }
        was_hidden = is_hidden;
        last = t;
    }
    return was_hidden ? KW_OK : add_part(work, traced, start, to);
}

static kw_status add_dashes(stroker *work, const kwi_traced_piece *traced,
                            kwi_piece_length length) {
    const kwi_piece *piece = traced->source;
    const double start = work->distance, whole = length.value * piece->scale;
    const double shortest_gap = KWI_SHORTEST_GAP * whole / traced->length;
    if (!(work->dash->longest_gap > shortest_gap)) {
        return add_visible_parts(work, traced, 0, 1);
    }
    kwi_dash_cursor cursor =
        kwi_dash_cursor_start(&work->layout, start, start + whole, shortest_gap);
    for (double dash[2]; kwi_dash_next(&cursor, dash);) {
        double t[2];
        for (int end = 0; end < 2; end++) {
            t[end] = dash[end] >= start + whole
                         ? 1
                         : kwi_piece_parameter_at_length(piece, length,
                                                         (dash[end] - start) / piece->scale);
        }
        KWI_TRY(add_visible_parts(work, traced, t[0], kwi_max(t[0], t[1])));
    }
    return KW_OK;
}

/* A pixel must stand for about one length all along the piece. */
static bool has_one_scale(const kwi_traced_piece *traced) {
    double least = INFINITY, most = 0;
    for (int i = 0; i <= traced->source->degree; i++) {
        least = kwi_min(least, traced->projected[i][2]);
        most = kwi_max(most, traced->projected[i][2]);
    }
    return most <= 1.25 * least;
}

static kwi_walk_action stroke_piece(void *user, const kwi_piece *piece) {
    stroker *work = user;
    kwi_traced_piece traced;
    kwi_place_piece(work->tracer, piece, work->width, &traced);
    const bool is_kept = traced.place != KWI_PIECE_DROPPED;
    if (traced.place == KWI_PIECE_UNSURE) {
        return KWI_HALVE;
    }
    if (!work->dash) {
        work->status = is_kept ? add_visible_parts(work, &traced, 0, 1) : KW_OK;
        return work->status == KW_OK ? KWI_NEXT : KWI_STOP;
    }
    kwi_piece_length length;
    if ((is_kept && !piece->final &&
         !(kwi_piece_has_even_weights(piece) && has_one_scale(&traced))) ||
        !kwi_measure_piece(piece, work->precision, &length)) {
        return KWI_HALVE;
    }
    work->status = is_kept ? add_dashes(work, &traced, length) : KW_OK;
    work->distance += length.value * piece->scale;
    return work->status == KW_OK ? KWI_NEXT : KWI_STOP;
}

static double length_between(const kw_curve *curve, double from, double to, double tolerance) {
    const kw_measure_options options = {sizeof options, tolerance, true, {from, to}};
    double length = 0;
    return from < to && kw_curve_length(curve, &options, &length, NULL) == KW_OK ? length : 0;
}

/* Strokes what `range` has of a stretch, along which the pattern runs on without a new start. */
static void stroke_stretch(stroker *work, const kwi_curve_item *item, const double stretch[2],
                           const double range[2]) {
    const double part[2] = {kwi_max(stretch[0], range[0]), kwi_min(stretch[1], range[1])};
    if (!(part[0] < part[1])) {
        return;
    }
    const double tolerance = work->tracer->tolerance / kwi_length3(work->tracer->rows[0]) / 4;
    const double length = length_between(work->curve, stretch[0], stretch[1], tolerance);
    work->layout =
        item->dash_fitted
            ? kwi_dash_layout_fitted(item->dash, (const double[2]){0, length})
            : kwi_dash_layout_plain(item->dash->lengths, item->dash->count, item->dash_offset);
    work->distance = length_between(work->curve, stretch[0], part[0], tolerance);
    work->precision = kwi_clamp(tolerance / length, 1e-15, 1e-4);
    kwi_walk_pieces(work->curve, part, stroke_piece, work);
}

static void stroke_dashed(stroker *work, const kwi_curve_item *item, const double range[2]) {
    const kwi_basis basis = kwi_curve_basis(work->curve);
    double stretch[2] = {basis.knots[basis.degree]};
    for (size_t span = (size_t)basis.degree + 1; span <= basis.count && work->status == KW_OK;
         span++) {
        if (span == basis.count ||
            (item->dash_fitted && basis.knots[span] < basis.knots[span + 1] &&
             kwi_dash_restarts(&item->curve, span))) {
            stretch[1] = basis.knots[span];
            stroke_stretch(work, item, stretch, range);
            stretch[0] = stretch[1];
        }
    }
}

kw_status kwi_trace_stroke(const kwi_tracer *tracer, const kwi_curve_item *item,
                           const double range[2], double width, kwi_path *path) {
    stroker work = {tracer, &item->curve, width, path, .dash = item->dash};
    if (!item->dash) {
        kwi_walk_pieces(work.curve, range, stroke_piece, &work);
        return work.status;
    }
    /* Dashes are measured in the scene, so the curve is moved there first. */
    kwi_tracer in_scene = *tracer;
    double matrix[16];
    kw_curve *moved = NULL;
    kwi_affine_to_matrix(&tracer->map, matrix);
    in_scene.map = KWI_IDENTITY;
    work.status = kw_curve_copy(&item->curve, &moved, tracer->error);
    if (work.status == KW_OK) {
        work.status = kw_curve_transform(moved, matrix, tracer->error);
    }
    if (work.status == KW_OK) {
        work.tracer = &in_scene;
        work.curve = moved;
        stroke_dashed(&work, item, range);
    }
    kw_curve_destroy(moved);
    return work.status;
}
