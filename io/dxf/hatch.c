/* The boundaries of a HATCH. Each is a polyline, or a list of edges. */
#include "cpu/base/vector.h"
#include "io/dxf/entities.h"

#include <knotwork/make.h>

enum {
    POLYLINE_BOUNDARY = 2,
    PERIODIC_SPLINE = 2,
};

typedef enum edge_kind {
    LINE_EDGE = 1,
    ARC_EDGE,
    ELLIPSE_EDGE,
    SPLINE_EDGE,
} edge_kind;

/* Unlike an ELLIPSE, an edge gives the true angles of its ends. This is the parameter at one. It
 * is in the same quarter turn. */
static double parameter_at(double angle, double ratio) {
    double sine = 0, cosine = 0;
    kwi_sincos_degrees(angle, &sine, &cosine);
    const double ahead = atan2(sine * cosine * (1 - ratio), ratio * cosine * cosine + sine * sine);
    return angle + ahead / KWI_PI * 180;
}

/* A clockwise edge counts its angles clockwise too. */
static kw_status add_round_edge(dxf_drawing *drawing, dxf_fields edge, bool elliptic,
                                const dxf_transform *transform) {
    const double size = kwi_dxf_number(edge, 40, 1), ratio = elliptic ? fabs(size) : 1;
    double center[3], a[3] = {size, 0, 0};
    kwi_dxf_point(edge, 10, center);
    if (elliptic) {
        kwi_dxf_point(edge, 11, a);
    }
    const double side = kwi_dxf_integer(edge, 73, 1) ? ratio : -ratio;
    const double b[3] = {-side * a[1], side * a[0], 0};
    const double start = parameter_at(kwi_dxf_number(edge, 50, 0), ratio);
    const double end = parameter_at(kwi_dxf_number(edge, 51, 360), ratio);
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_make_elliptic_arc(center, a, b, start, kwi_dxf_sweep(start, end), &curve,
                                       drawing->error));
    return kwi_dxf_add_curve(drawing, curve, transform);
}

static kw_status add_edge(dxf_drawing *drawing, dxf_fields edge, const dxf_transform *transform) {
    const int kind = kwi_dxf_integer(edge, 72, 0);
    if (kind == LINE_EDGE) {
        double start[3], end[3];
        kwi_dxf_point(edge, 10, start);
        kwi_dxf_point(edge, 11, end);
        return kwi_dxf_add_line(drawing, start, end, transform);
    }
    if (kind == ARC_EDGE || kind == ELLIPSE_EDGE) {
        return add_round_edge(drawing, edge, kind == ELLIPSE_EDGE, transform);
    }
    if (kind == SPLINE_EDGE) {
        const dxf_spline_form form = {kwi_dxf_integer(edge, 94, 0), 42,
                                      kwi_dxf_integer(edge, 74, 0) ? PERIODIC_SPLINE : 0};
        return kwi_dxf_add_spline(drawing, edge, form, transform);
    }
    return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "%d is no kind of boundary edge", kind);
}

kw_status kwi_dxf_add_boundary(dxf_drawing *drawing, dxf_fields boundary,
                               const dxf_transform *transform) {
    if ((unsigned)kwi_dxf_integer(boundary, 92, 0) & POLYLINE_BOUNDARY) {
        return kwi_dxf_add_outline(drawing, boundary, true, transform);
    }
    for (dxf_fields edge; kwi_dxf_next_part(&boundary, 72, &edge);) {
        KWI_TRY(add_edge(drawing, edge, transform));
    }
    return KW_OK;
}

dxf_transform kwi_dxf_hatch_plane(dxf_fields entity) {
    dxf_transform transform = kwi_dxf_ocs(entity);
    kwi_dxf_translate(&transform, 0, 0, kwi_dxf_number(entity, 30, 0));
    return transform;
}

/* The pattern (75) and the seed points (98) follow the boundaries (91). */
dxf_fields kwi_dxf_hatch_boundaries(dxf_fields entity) {
    dxf_fields boundaries = {kwi_dxf_find(entity, 91), entity.end};
    boundaries.end = kwi_dxf_find(boundaries, 75);
    boundaries.end = kwi_dxf_find(boundaries, 98);
    return boundaries;
}

kw_status kwi_dxf_read_hatch(dxf_drawing *drawing, dxf_fields entity) {
    const dxf_transform transform = kwi_dxf_hatch_plane(entity);
    dxf_fields boundaries = kwi_dxf_hatch_boundaries(entity);
    for (dxf_fields boundary; kwi_dxf_next_part(&boundaries, 92, &boundary);) {
        KWI_TRY(kwi_dxf_add_boundary(drawing, boundary, &transform));
    }
    return KW_OK;
}
