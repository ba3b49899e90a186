/* LINE, LWPOLYLINE, POLYLINE, and the outlines of SOLID and 3DFACE. */
#include "cpu/base/vector.h"
#include "io/dxf/entities.h"

#include <knotwork/make.h>

/* More of a polyline's group 70. */
enum {
    CLOSED = 1,
    SPLINE_FIT = 4,
};

kw_status kwi_dxf_add_line(dxf_drawing *drawing, const double start[3], const double end[3],
                           const dxf_transform *transform) {
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_make_line(start, end, &curve, drawing->error));
    return kwi_dxf_add_curve(drawing, curve, transform);
}

kw_status kwi_dxf_read_line(dxf_drawing *drawing, dxf_fields entity) {
    if (kwi_dxf_find(entity, 10) == entity.end || kwi_dxf_find(entity, 11) == entity.end) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "an end (group 10 or 11) is missing");
    }
    double start[3], end[3];
    kwi_dxf_point(entity, 10, start);
    kwi_dxf_point(entity, 11, end);
    return kwi_dxf_add_line(drawing, start, end, NULL);
}

static kw_status add_polyline(dxf_drawing *drawing, const double *bulges, bool closed,
                              const dxf_transform *transform) {
    if (drawing->as_drawn && drawing->points.count == 3) { /* a dot, which a plain reading skips */
        drawing->entity.plain_curves = 0;
        return kwi_dxf_add_line(drawing, drawing->points.items, drawing->points.items, transform);
    }
    const kw_polyline_desc desc = {.size = sizeof desc,
                                   .point_count = drawing->points.count / 3,
                                   .points = drawing->points.items,
                                   .bulges = bulges,
                                   .closed = closed};
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_make_polyline(&desc, &curve, drawing->error));
    return kwi_dxf_add_curve(drawing, curve, transform);
}

kw_status kwi_dxf_add_path(dxf_drawing *drawing, bool closed, const dxf_transform *transform) {
    return add_polyline(drawing, NULL, closed, transform);
}

static kw_status push_vertex(dxf_drawing *drawing, dxf_fields vertex) {
    double point[3];
    kwi_dxf_point(vertex, 10, point);
    if (!KWI_PUSH(drawing->bulges, kwi_dxf_number(vertex, 42, 0))) {
        return KWI_NO_MEMORY(drawing->error);
    }
    return kwi_dxf_push_point(&drawing->points, point, drawing->error);
}

kw_status kwi_dxf_add_outline(dxf_drawing *drawing, dxf_fields vertices, bool closed,
                              const dxf_transform *transform) {
    drawing->points.count = drawing->bulges.count = 0;
    for (dxf_fields vertex; kwi_dxf_next_part(&vertices, 10, &vertex);) {
        KWI_TRY(push_vertex(drawing, vertex));
    }
    return add_polyline(drawing, drawing->bulges.items, closed, transform);
}

kw_status kwi_dxf_read_lwpolyline(dxf_drawing *drawing, dxf_fields entity) {
    dxf_transform transform = kwi_dxf_ocs(entity);
    kwi_dxf_translate(&transform, 0, 0, kwi_dxf_number(entity, 38, 0));
    return kwi_dxf_add_outline(drawing, entity, kwi_dxf_flags(entity) & CLOSED, &transform);
}

void kwi_dxf_split_polyline(dxf_fields entity, dxf_fields *head, dxf_fields *vertices) {
    *head = *vertices = entity;
    (void)kwi_dxf_next_part(vertices, 0, head);
}

kw_status kwi_dxf_gather_vertices(dxf_drawing *drawing, dxf_fields vertices, unsigned mask,
                                  unsigned wanted) {
    drawing->points.count = drawing->bulges.count = 0;
    for (dxf_fields vertex; kwi_dxf_next_part(&vertices, 0, &vertex);) {
        if ((kwi_dxf_flags(vertex) & mask) == wanted) {
            KWI_TRY(push_vertex(drawing, vertex));
        }
    }
    return KW_OK;
}

/* A spline-fit polyline stores the control points of a uniform B-spline beside some chords of it.
 * This gathers those points, or gives the degree 0 and gathers the ordinary vertices. */
static kw_status gather_frame_or_vertices(dxf_drawing *drawing, dxf_fields head,
                                          dxf_fields vertices, int *degree) {
    const int kind = kwi_dxf_integer(head, 75, 0);
    *degree = (kwi_dxf_flags(head) & SPLINE_FIT) && (kind == 5 || kind == 6) ? kind - 3 : 0;
    if (*degree > 0) {
        KWI_TRY(kwi_dxf_gather_vertices(drawing, vertices, DXF_CONTROL_VERTEX, DXF_CONTROL_VERTEX));
        if (drawing->points.count / 3 > (size_t)*degree) {
            return KW_OK;
        }
    }
    *degree = 0;
    return kwi_dxf_gather_vertices(drawing, vertices, DXF_CONTROL_VERTEX, 0);
}

/* A flat polyline lies at its own elevation. Some writers give that only with each vertex. */
static void flatten(dxf_numbers *points, dxf_fields head) {
    const double elevation = kwi_dxf_number(head, 30, kwi_dxf_number(head, 38, 0));
    for (size_t i = 2; i < points->count; i += 3) {
        points->items[i] = elevation != 0 ? elevation : points->items[2];
    }
}

kw_status kwi_dxf_read_polyline(dxf_drawing *drawing, dxf_fields entity) {
    dxf_fields head, vertices;
    kwi_dxf_split_polyline(entity, &head, &vertices);
    const unsigned flags = kwi_dxf_flags(head);
    if (flags & (DXF_POLYGON_MESH | DXF_POLYFACE_MESH)) {
        return (flags & DXF_POLYFACE_MESH ? kwi_dxf_read_polyface : kwi_dxf_read_grid)(drawing,
                                                                                       entity);
    }
    int degree = 0;
    KWI_TRY(gather_frame_or_vertices(drawing, head, vertices, &degree));
    const bool flat = !(flags & DXF_SPATIAL_POLYLINE), closed = flags & CLOSED;
    const dxf_transform transform = flat ? kwi_dxf_ocs(head) : kwi_dxf_identity();
    if (flat) {
        flatten(&drawing->points, head);
    }
    if (degree == 0) {
        return add_polyline(drawing, flat ? drawing->bulges.items : NULL, closed, &transform);
    }
    const kw_curve_desc desc = {.size = sizeof desc,
                                .degree = degree,
                                .point_count = drawing->points.count / 3,
                                .points = drawing->points.items,
                                .knots.kind = closed ? KW_KNOTS_PERIODIC : KW_KNOTS_CLAMPED};
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_create(&desc, &curve, drawing->error));
    return kwi_dxf_add_curve(drawing, curve, &transform);
}

/* A triangle leaves out its fourth corner, or repeats its third. */
static void read_corners(dxf_fields entity, double corners[4][3]) {
    for (int i = 0; i < 4; i++) {
        const bool missing = i == 3 && kwi_dxf_find(entity, 13) == entity.end;
        kwi_dxf_point(entity, missing ? 12 : 10 + i, corners[i]);
    }
}

/* Its corners are stored in a zigzag. */
size_t kwi_dxf_solid_corners(dxf_fields entity, double corners[4][3]) {
    double stored[4][3];
    read_corners(entity, stored);
    for (size_t i = 0; i < 4; i++) {
        memcpy(corners[i], stored[i < 2 ? i : 5 - i], sizeof corners[i]);
    }
    return kwi_distance3(stored[2], stored[3]) > 0 ? 4 : 3;
}

kw_status kwi_dxf_read_solid(dxf_drawing *drawing, dxf_fields entity) {
    double corners[4][3];
    const size_t count = kwi_dxf_solid_corners(entity, corners);
    drawing->points.count = 0;
    for (size_t i = 0; i < count; i++) {
        KWI_TRY(kwi_dxf_push_point(&drawing->points, corners[i], drawing->error));
    }
    const dxf_transform transform = kwi_dxf_ocs(entity);
    return kwi_dxf_add_path(drawing, true, &transform);
}

/* Each of its flags hides an edge. */
kw_status kwi_dxf_read_face(dxf_drawing *drawing, dxf_fields entity) {
    double corners[4][3];
    read_corners(entity, corners);
    for (unsigned edge = 0; edge < 4; edge++) {
        const double *from = corners[edge], *to = corners[(edge + 1) % 4];
        if (!(kwi_dxf_flags(entity) >> edge & 1U) && kwi_distance3(from, to) > 0) {
            KWI_TRY(kwi_dxf_add_line(drawing, from, to, NULL));
        }
    }
    return KW_OK;
}
