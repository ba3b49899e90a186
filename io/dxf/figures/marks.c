/* What has no size of its own: POINT, RAY and XLINE. */
#include "cpu/base/vector.h"
#include "io/dxf/figures/figures.h"
#include "io/dxf/figures/fills.h"

#include <knotwork/make.h>

#define RAY_REACH 1e3 /* in sizes of the drawing */

/* $PDMODE is one of the first five, plus either or both of the others. */
enum {
    DOT,
    NOTHING,
    PLUS,
    CROSS,
    TICK,
    CIRCLE = 32,
    SQUARE = 64,
};

kw_status kwi_dxf_read_point(dxf_drawing *drawing, dxf_fields entity) {
    double point[3];
    kw_curve *curve = NULL;
    kwi_dxf_point(entity, 10, point);
    KWI_TRY(kw_curve_make_line(point, point, &curve, drawing->error));
    drawing->has_points = true;
    return kwi_dxf_add_item(drawing, DXF_POINT, curve);
}

static void widen_to(double box[2][3], const double point[3]) {
    for (int c = 0; c < 3; c++) {
        box[0][c] = kwi_min(box[0][c], point[c]);
        box[1][c] = kwi_max(box[1][c], point[c]);
    }
}

/* Around the places of the entities of model space and the current sheet. */
static void find_extent(dxf_drawing *drawing) {
    double(*box)[3] = drawing->extent;
    if (drawing->has_extent) {
        return;
    }
    drawing->has_extent = true;
    for (int c = 0; c < 3; c++) {
        box[0][c] = INFINITY;
        box[1][c] = -INFINITY;
    }
    for (size_t space = DXF_MODEL_SPACE; space <= DXF_PAPER_SPACE; space++) {
        const dxf_items *items = &drawing->blocks.items[space].items;
        for (size_t i = 0; i < items->count; i++) {
            const dxf_item *item = &items->items[i];
            double ends[2][3];
            if (item->kind == DXF_CURVE || item->kind == DXF_POINT) {
                kw_curve_bounds(item->curve, ends[0], ends[1]);
                widen_to(box, ends[0]);
                widen_to(box, ends[1]);
            } else if (item->kind == DXF_INSERT) {
                widen_to(box, item->insert->transform.m + 12);
            }
        }
    }
}

/* The height of the saved view, unless that is far more than the drawing needs. */
static double view_height(dxf_drawing *drawing) {
    const dxf_record view =
        kwi_dxf_by_name(&drawing->catalog, DXF_SAVED_VIEW, kwi_dxf_text_of("*Active"));
    const double saved = kwi_dxf_number(view.fields, 40, 0);
    find_extent(drawing);
    const double size = kwi_max(drawing->extent[1][0] - drawing->extent[0][0],
                                drawing->extent[1][1] - drawing->extent[0][1]);
    if (saved > 0 && size > 0) {
        return kwi_min(saved, size);
    }
    return saved > 0 || size > 0 ? kwi_max(saved, size) : 1;
}

/* In AutoCAD's proportions: the circle and the square are the size across, and a cross is twice. */
static kw_status add_marker(dxf_drawing *drawing, unsigned mode, double size) {
    static const double strokes[][4] = {
        [DOT] = {0, 0, 0, 0},
        [PLUS] = {-1, 0, 1, 0},
        [CROSS] = {-0.7071, -0.7071, 0.7071, 0.7071},
        [TICK] = {0, 0, 0, 0.5},
    };
    const unsigned shape = mode % 32 <= TICK ? mode % 32 : DOT;
    dxf_transform plane = kwi_dxf_identity();
    kwi_dxf_scale(&plane, (const double[3]){size, size, 1});
    if (mode & CIRCLE) {
        KWI_TRY(kwi_dxf_add_circle(drawing, 0.5, &plane));
    }
    if (mode & SQUARE) {
        KWI_TRY(kwi_dxf_add_flat_path(drawing, (const double[]){-.5, -.5, .5, -.5, .5, .5, -.5, .5},
                                      NULL, 4, true, &plane));
    }
    const int count = shape == PLUS || shape == CROSS ? 2 : shape != NOTHING;
    for (int i = 0; i < count; i++) {
        KWI_TRY(kwi_dxf_add_flat_line(drawing, strokes[shape], strokes[shape] + 2, &plane));
        kwi_dxf_rotate(&plane, 90);
    }
    return KW_OK;
}

/* A $PDSIZE below 0 is in percent of the view's height, and 0 is 5 percent. */
kw_status kwi_dxf_build_point_marker(dxf_drawing *drawing) {
    if (!drawing->has_points) {
        return KW_OK;
    }
    const double mode = kwi_dxf_variable_number(&drawing->catalog, "$PDMODE", DOT);
    double size = kwi_dxf_variable_number(&drawing->catalog, "$PDSIZE", 0);
    if (size <= 0 && mode != DOT) {
        size = (size < 0 ? -size : 5) / 100 * view_height(drawing);
    }
    dxf_figure marker = {.build = NULL};
    drawing->figure = &(dxf_item){.figure = &marker};
    drawing->entity =
        (dxf_item){.properties = {DXF_BY_BLOCK, DXF_BY_BLOCK, DXF_BY_BLOCK, DXF_DEFAULT}};
    const kw_status status = add_marker(drawing, (unsigned)kwi_clamp(mode, 0, 127),
                                        kwi_min(size, KW_MAX_COORDINATE / 10));
    drawing->point_marker = marker.content;
    drawing->figure = NULL;
    return status;
}

/* A line that reaches far past the drawing, and that no fit takes account of. */
kw_status kwi_dxf_build_ray(dxf_drawing *drawing, dxf_record entity) {
    double box[2][3], base[3], direction[3], ends[2][3];
    kwi_dxf_point(entity.fields, 10, base);
    kwi_dxf_point(entity.fields, 11, direction);
    if (kwi_normalize3(direction) == 0) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "it has no direction (group 11)");
    }
    find_extent(drawing);
    memcpy(box, drawing->extent, sizeof box);
    widen_to(box, base);
    const double size = kwi_distance3(box[0], box[1]);
    const double reach = RAY_REACH * (size > 0 ? size : 1 + kwi_length3(base));
    const double behind = kwi_dxf_is(entity.fields.begin->text, "XLINE") ? reach : 0;
    for (int c = 0; c < 3; c++) {
        ends[0][c] = base[c] - behind * direction[c];
        ends[1][c] = base[c] + reach * direction[c];
    }
    drawing->entity.is_unbounded = drawing->entity.dashes_run_on = true;
    return kwi_dxf_add_line(drawing, ends[0], ends[1], NULL);
}
