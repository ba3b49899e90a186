/* A face's isolines and borders: exact isocurves, cut where they leave what is kept. */
#include "cpu/base/vector.h"
#include "cpu/curve/spline_form.h"
#include "cpu/scene/guides/face.h"
#include "cpu/surface/spline_form.h"

enum {
    FEWEST_STRIPS = 6
};

/* A line of constant u or v, as seen from one span. `probe` is a hair inside that span, so that a
 * loop that runs along the line has a side. */
typedef struct isoline {
    int fixed;
    size_t span;
    double at, probe;
} isoline;

static isoline line_at(const kwi_face *face, int fixed, double at, bool from_left) {
    const kwi_basis basis = face->surface->bases[fixed];
    const double margin = kwi_face_margin(face, fixed);
    return from_left ? (isoline){fixed, kwi_find_span_left(basis, at), at, at - margin}
                     : (isoline){fixed, kwi_find_span(basis, at), at, at + margin};
}

static void line_point(const kwi_face *face, const isoline *line, size_t span, double along,
                       double point[3]) {
    const bool in_v = line->fixed == KW_U;
    kwi_surface_span_point(
        face->surface, (const size_t[2]){in_v ? line->span : span, in_v ? span : line->span},
        (const double[2]){in_v ? line->at : along, in_v ? along : line->at}, point, NULL);
}

/* Whether the line stays on the other one, or with no other, at one point. Two rational spans of
 * degree p that agree at 2p+1 parameters are the same. */
static bool coincides(const kwi_face *face, const isoline *line, const isoline *other) {
    const kwi_basis basis = face->surface->bases[!line->fixed];
    const double *range = face->range.sides[!line->fixed];
    double part[2], point[3], twin[3];
    line_point(face, line, kwi_find_span(basis, range[0]), range[0], twin);
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        for (int i = 0; i <= 2 * basis.degree && kwi_span_part(basis, span, range, part); i++) {
            const double along = part[0] + (part[1] - part[0]) * i / (2 * basis.degree);
            line_point(face, line, span, along, point);
            if (other) {
                line_point(face, other, span, along, twin);
            }
            if (kwi_distance3(point, twin) > face->merge_distance) {
                return false;
            }
        }
    }
    return true;
}

static bool is_kept(const kwi_face *face, const isoline *line, double along) {
    return line->fixed == KW_U ? kw_surface_keeps(face->surface, line->probe, along)
                               : kw_surface_keeps(face->surface, along, line->probe);
}

static kw_status cut_line(kwi_face *face, const isoline *line) {
    const double *range = face->range.sides[!line->fixed];
    for (size_t i = 0; i < face->outline.count; i++) {
        size_t next = face->cuts.count;
        KWI_TRY(kwi_face_cut_piece(face, &face->outline.items[i], line->fixed, line->probe));
        for (; next < face->cuts.count; next++) {
            double at[2];
            kwi_trim_piece_point(&face->outline.items[i], face->cuts.items[next], at);
            face->cuts.items[next] = kwi_clamp(at[!line->fixed], range[0], range[1]);
        }
    }
    return KW_OK;
}

static kw_status add_part(const kwi_face *face, const isoline *line, const double part[2]) {
    if (part[1] - part[0] <= kwi_face_margin(face, !line->fixed)) {
        return KW_OK;
    }
    kwi_spline net;
    kw_curve *curve = NULL;
    KWI_TRY(kwi_surface_iso_spline(face->surface, line->fixed, line->span, line->at, false, &net,
                                   face->error));
    KWI_TRY(kwi_curve_from_spline(kwi_spline_extract(&net, part, face->error), &net, &curve,
                                  face->error));
    return kwi_face_take(KW_OK, face, curve);
}

/* Adds the parts of the line that are kept, except where its twin across a seam is kept too. */
static kw_status add_line(kwi_face *face, const isoline *line, const isoline *twin) {
    if (coincides(face, line, NULL)) {
        return KW_OK;
    }
    const double *range = face->range.sides[!line->fixed];
    face->cuts.count = 0;
    if (!KWI_PUSH(face->cuts, range[0]) || !KWI_PUSH(face->cuts, range[1])) {
        return KWI_NO_MEMORY(face->error);
    }
    KWI_TRY(cut_line(face, line));
    KWI_TRY(twin ? cut_line(face, twin) : KW_OK);
    kwi_cuts_sort(&face->cuts);
    double run[2] = {range[0], range[0]};
    for (size_t i = 1; i < face->cuts.count; i++) {
        const double end = face->cuts.items[i], middle = run[1] + (end - run[1]) / 2;
        if (end > run[1] &&
            (!is_kept(face, line, middle) || (twin && is_kept(face, twin, middle)))) {
            KWI_TRY(add_part(face, line, run));
            run[0] = end;
        }
        run[1] = end;
    }
    return add_part(face, line, run);
}

/* The two sides of a gap, or the two ends of the range. They make a seam if they meet. */
static kw_status add_sides(kwi_face *face, int fixed, double start, double end) {
    const isoline first = line_at(face, fixed, start, false),
                  last = line_at(face, fixed, end, true);
    const bool seam = coincides(face, &first, &last);
    KWI_TRY(add_line(face, &first, seam ? &last : NULL));
    return add_line(face, &last, seam ? &first : NULL);
}

kw_status kwi_face_add_borders(kwi_face *face) {
    for (int d = 0; d < 2; d++) {
        const kwi_basis basis = face->surface->bases[d];
        const double *range = face->range.sides[d], *t = basis.knots;
        KWI_TRY(add_sides(face, d, range[0], range[1]));
        for (size_t i = 1; i < basis.count; i++) {
            if (t[i] > range[0] && t[i] < range[1] && t[i - 1] < t[i] &&
                t[i] == t[i + (size_t)basis.degree]) {
                KWI_TRY(add_sides(face, d, t[i], t[i]));
            }
        }
    }
    return KW_OK;
}

/* `shown` is the part of the range that the loops reach. */
static kw_status add_isolines(kwi_face *face, int fixed, const double shown[2]) {
    const kwi_basis basis = face->surface->bases[fixed];
    const double *range = face->range.sides[fixed];
    double part[2];
    size_t spans = 0;
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        spans += kwi_span_part(basis, span, shown, part);
    }
    const size_t strips = spans ? (FEWEST_STRIPS + spans - 1) / spans : 0;
    for (size_t span = (size_t)basis.degree; span < basis.count; span++) {
        for (size_t i = 0; i < strips && kwi_span_part(basis, span, shown, part); i++) {
            const double at = part[0] + (part[1] - part[0]) * (double)i / (double)strips;
            if (i > 0 || at == basis.knots[span] || at == range[0]) {
                const isoline line = line_at(face, fixed, at, false);
                KWI_TRY(add_line(face, &line, NULL));
            }
        }
    }
    const isoline first = line_at(face, fixed, range[0], false);
    const isoline last = line_at(face, fixed, range[1], true);
    return add_line(face, &last, coincides(face, &first, &last) ? &first : NULL);
}

kw_status kwi_face_add_isolines(kwi_face *face) {
    kwi_region shown = face->range;
    kwi_narrow_to_loops(face->surface, &shown);
    KWI_TRY(add_isolines(face, KW_U, shown.sides[KW_U]));
    return add_isolines(face, KW_V, shown.sides[KW_V]);
}
