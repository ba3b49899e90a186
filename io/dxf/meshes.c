/* The edges of polygon meshes, polyface meshes and MESH. */
#include "io/dxf/entities.h"

#include <knotwork/make.h>

enum {
    ROWS_CLOSED = 1,
    SMOOTHED = 4,
    COLUMNS_CLOSED = 32,
    VERTEX_KIND = 64 + 128,
    FACE = 128,
};

/* A polyline through `count` of the drawing's points, `step` apart. */
static kw_status add_mesh_line(dxf_drawing *drawing, size_t first, size_t step, size_t count,
                               bool closed) {
    dxf_numbers row_points = {0};
    kw_status status = KW_OK;
    for (size_t i = 0; status == KW_OK && i < count; i++) {
        const double *point = drawing->points.items + 3 * (first + i * step);
        status = kwi_dxf_push_point(&row_points, point, drawing->error);
    }
    const kw_polyline_desc desc = {
        .size = sizeof desc, .point_count = count, .points = row_points.items, .closed = closed};
    kw_curve *curve = NULL;
    if (status == KW_OK) {
        status = kw_curve_make_polyline(&desc, &curve, drawing->error);
    }
    KWI_RELEASE(row_points);
    return status == KW_OK ? kwi_dxf_add_curve(drawing, curve, NULL) : status;
}

kw_status kwi_dxf_read_grid(dxf_drawing *drawing, dxf_fields entity) {
    dxf_fields head, vertices;
    kwi_dxf_split_polyline(entity, &head, &vertices);
    KWI_TRY(kwi_dxf_gather_vertices(drawing, vertices, DXF_CONTROL_VERTEX, 0));
    const unsigned flags = kwi_dxf_flags(head);
    const int rows = kwi_dxf_integer(head, flags & SMOOTHED ? 73 : 71, 0);
    const int columns = kwi_dxf_integer(head, flags & SMOOTHED ? 74 : 72, 0);
    const size_t m = (size_t)rows, n = (size_t)columns, count = drawing->points.count / 3;
    if (rows < 2 || columns < 2 || count % m != 0 || count / m != n) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "%zu vertices for a mesh of %d by %d",
                        count, rows, columns);
    }
    for (size_t row = 0; row < m; row++) {
        KWI_TRY(add_mesh_line(drawing, row * n, 1, n, flags & COLUMNS_CLOSED));
    }
    for (size_t column = 0; column < n; column++) {
        KWI_TRY(add_mesh_line(drawing, column, n, m, flags & ROWS_CLOSED));
    }
    return KW_OK;
}

/* The line between two of the drawing's points, which the file counts from `base`. */
static kw_status add_edge(dxf_drawing *drawing, int from, int to, int base) {
    const size_t count = drawing->points.count / 3;
    const size_t a = (size_t)from - (size_t)base, b = (size_t)to - (size_t)base;
    if (a >= count || b >= count) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "there is no vertex %d among %zu",
                        a >= count ? from : to, count);
    }
    const double *points = drawing->points.items;
    return a == b ? KW_OK : kwi_dxf_add_line(drawing, points + 3 * a, points + 3 * b, NULL);
}

/* A negative corner hides the edge that leaves it. */
static kw_status add_face(dxf_drawing *drawing, dxf_fields face) {
    int corners[4], count = 0;
    for (int code = 71; code <= 74; code++) {
        corners[count] = kwi_dxf_integer(face, code, 0);
        count += corners[count] != 0;
    }
    for (int i = 0; i < count; i++) {
        if (corners[i] > 0) {
            KWI_TRY(add_edge(drawing, corners[i], abs(corners[(i + 1) % count]), 1));
        }
    }
    return KW_OK;
}

kw_status kwi_dxf_read_polyface(dxf_drawing *drawing, dxf_fields entity) {
    dxf_fields head, vertices;
    kwi_dxf_split_polyline(entity, &head, &vertices);
    KWI_TRY(kwi_dxf_gather_vertices(drawing, vertices, VERTEX_KIND, VERTEX_KIND));
    for (dxf_fields vertex; kwi_dxf_next_part(&vertices, 0, &vertex);) {
        if ((kwi_dxf_flags(vertex) & VERTEX_KIND) == FACE) {
            KWI_TRY(add_face(drawing, vertex));
        }
    }
    return KW_OK;
}

static int integer_at(const dxf_group *group) {
    return kwi_dxf_integer((dxf_fields){group, group + 1}, 90, -1);
}

/* The mesh before any smoothing. Between groups 93 and 94, each face is a count and its corners. */
kw_status kwi_dxf_read_mesh(dxf_drawing *drawing, dxf_fields entity) {
    const dxf_group *at = kwi_dxf_find(entity, 93);
    const dxf_group *end = kwi_dxf_find((dxf_fields){at, entity.end}, 94);
    KWI_TRY(kwi_dxf_gather_points((dxf_fields){entity.begin, at}, 10, &drawing->points,
                                  drawing->error));
    while (end - at > 1 && at[1].code == 90) {
        const int count = integer_at(++at);
        if (count < 0 || count >= end - at) {
            return KWI_FAIL(drawing->error, KW_ERROR_FORMAT,
                            "a face of %d corners does not fit in the list of faces", count);
        }
        for (int i = 1; i <= count; i++) {
            KWI_TRY(add_edge(drawing, integer_at(at + i), integer_at(at + i % count + 1), 0));
        }
        at += count;
    }
    return KW_OK;
}
