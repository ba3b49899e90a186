/* The makings of fills, and the entities that are one polygon: SOLID, TRACE and WIPEOUT. */
#include "io/dxf/figures/fills.h"

#include "cpu/base/vector.h"
#include "io/dxf/figures/figures.h"

#include <knotwork/make.h>

#include <assert.h>

kw_status kwi_dxf_add_flat_line(dxf_drawing *drawing, const double from[2], const double to[2],
                                const dxf_transform *plane) {
    return kwi_dxf_add_line(drawing, (const double[3]){from[0], from[1], 0},
                            (const double[3]){to[0], to[1], 0}, plane);
}

kw_status kwi_dxf_add_flat_path(dxf_drawing *drawing, const double *points, const double *bulges,
                                size_t count, bool closed, const dxf_transform *plane) {
    const kw_polyline_desc desc = {sizeof desc, 2, count, points, bulges, closed};
    kw_curve *curve = NULL;
    KWI_TRY(kw_curve_make_polyline(&desc, &curve, drawing->error));
    return kwi_dxf_add_curve(drawing, curve, plane);
}

kw_status kwi_dxf_add_circle(dxf_drawing *drawing, double radius, const dxf_transform *plane) {
    return kwi_dxf_add_flat_path(drawing, (const double[]){radius, 0, -radius, 0},
                                 (const double[]){1, 1}, 2, true, plane);
}

kw_status kwi_dxf_start_fill(dxf_drawing *drawing, dxf_fill_kind kind, dxf_fill **fill) {
    *fill = calloc(1, sizeof **fill);
    if (!*fill) {
        return KWI_NO_MEMORY(drawing->error);
    }
    (*fill)->kind = kind;
    const int line_type = drawing->entity.properties.line_type;
    drawing->entity.properties.line_type = DXF_DEFAULT;
    const kw_status status = kwi_dxf_add_item(drawing, DXF_FILL, *fill);
    drawing->entity.properties.line_type = line_type;
    return status;
}

/* The index of the first curve after the open fill, whose count it adds to. */
static size_t count_loop(dxf_items *items) {
    size_t first = items->count;
    uint32_t plain_curves = 0;
    while (items->items[first - 1].kind == DXF_CURVE) {
        plain_curves += items->items[--first].plain_curves;
    }
    assert(items->items[first - 1].kind == DXF_FILL);
    items->items[first - 1].plain_curves += plain_curves;
    return first;
}

kw_status kwi_dxf_close_loop(dxf_drawing *drawing) {
    dxf_items *items = kwi_dxf_current_items(drawing);
    const size_t first = count_loop(items), count = items->count - first;
    dxf_fill *fill = items->items[first - 1].fill;
    if (!KWI_RESERVE(fill->curves, fill->curves.count + count) || /* NOLINT(*-sizeof-expression) */
        (count > 0 && !KWI_PUSH(fill->loop_sizes, count))) {
        return KWI_NO_MEMORY(drawing->error);
    }
    for (size_t i = first; i < items->count; i++) {
        fill->curves.items[fill->curves.count++] = items->items[i].curve;
    }
    items->count = first;
    return KW_OK;
}

void kwi_dxf_drop_loop(dxf_drawing *drawing) {
    dxf_items *items = kwi_dxf_current_items(drawing);
    kwi_dxf_drop_items(items, count_loop(items));
}

kw_status kwi_dxf_add_polygon(dxf_drawing *drawing, dxf_fill_kind kind, const double *points,
                              size_t count, const dxf_transform *plane) {
    dxf_fill *fill = NULL;
    KWI_TRY(kwi_dxf_start_fill(drawing, kind, &fill));
    KWI_TRY(kwi_dxf_add_flat_path(drawing, points, NULL, count, true, plane));
    return kwi_dxf_close_loop(drawing);
}

/* One with no area is a line, and stays one. */
kw_status kwi_dxf_build_solid(dxf_drawing *drawing, dxf_record entity) {
    double corners[4][3], flat[4][2], spread = 0;
    const size_t count = kwi_dxf_solid_corners(entity.fields, corners);
    for (size_t i = 0; i < count; i++) {
        const double *a = corners[i], *b = corners[(i + 1) % count], *first = corners[0];
        spread +=
            fabs((a[0] - first[0]) * (b[1] - first[1]) - (a[1] - first[1]) * (b[0] - first[0]));
        memcpy(flat[i], a, sizeof flat[i]);
    }
    if (spread == 0) {
        return kwi_dxf_read_plainly(drawing, kwi_dxf_read_solid, entity.fields);
    }
    dxf_transform plane = kwi_dxf_ocs(entity.fields);
    kwi_dxf_translate(&plane, 0, 0, corners[0][2]);
    const bool is_ink = kwi_dxf_is(entity.fields.begin->text, "TRACE");
    KWI_TRY(kwi_dxf_add_polygon(drawing, is_ink ? DXF_INK : DXF_SOLID, flat[0], count, &plane));
    kwi_dxf_current_items(drawing)->items[0].plain_curves = 1;
    return KW_OK;
}

/* Its corners count pixels of an image, from the middle of the top left one and with y downward. */
kw_status kwi_dxf_build_wipeout(dxf_drawing *drawing, dxf_record entity) {
    const dxf_fields fields = entity.fields;
    const double size[2] = {kwi_dxf_number(fields, 13, 1), kwi_dxf_number(fields, 23, 1)};
    dxf_transform plane = kwi_dxf_identity();
    kwi_dxf_point(fields, 11, plane.m);
    kwi_dxf_point(fields, 12, plane.m + 4);
    kwi_dxf_point(fields, 10, plane.m + 12);
    kwi_dxf_translate(&plane, 0.5, size[1] - 0.5, 0);
    kwi_dxf_scale(&plane, (const double[3]){1, -1, 0});

    dxf_numbers *corners = &drawing->points;
    KWI_TRY(kwi_dxf_gather_points(fields, 14, corners, drawing->error));
    if (corners->count == 0) {
        KWI_TRY(kwi_dxf_push_point(corners, (const double[3]){-0.5, -0.5, 0}, drawing->error));
        KWI_TRY(kwi_dxf_push_point(corners, (const double[3]){size[0] - 0.5, size[1] - 0.5, 0},
                                   drawing->error));
    }
    KWI_TRY(kwi_dxf_complete_rectangle(corners, drawing->error));
    dxf_fill *fill = NULL;
    KWI_TRY(kwi_dxf_start_fill(drawing, DXF_MASK, &fill));
    KWI_TRY(kwi_dxf_add_path(drawing, true, &plane));
    KWI_TRY(kwi_dxf_close_loop(drawing));
    const dxf_record variables = kwi_dxf_first_of(&drawing->catalog, DXF_WIPEOUT_VARIABLES);
    const bool has_frame = kwi_dxf_shows_frames(drawing, kwi_dxf_integer(variables.fields, 70, 0));
    return has_frame ? kwi_dxf_add_path(drawing, true, &plane) : KW_OK;
}
