/* LEADER: its path, its arrowhead, and the line under its text. The text is an entity of its own.
 */
#include "cpu/base/vector.h"
#include "io/dxf/figures/dimension_style.h"
#include "io/dxf/figures/figures.h"

/* With DIMTAD, the path goes on under the text, the way that its last side leans. */
static kw_status add_underline(const dxf_dimension_style *style, dxf_fields entity) {
    const int has_text = 0;
    dxf_drawing *drawing = style->drawing;
    const double width = kwi_dxf_number(entity, 41, 0);
    if (kwi_dxf_integer(entity, 73, 3) != has_text || !(width > 0) ||
        kwi_dxf_dim(style, DIMTAD) == 0) {
        return KW_OK;
    }
    const double *last = drawing->points.items + drawing->points.count - 3;
    double across[3], side[3], end[3];
    kwi_dxf_point(entity, 211, across);
    if (kwi_normalize3(across) == 0) {
        across[0] = 1;
    }
    kwi_subtract3(last, last - 3, side);
    const double length = width + fabs(kwi_dxf_dim_length(style, DIMGAP));
    for (int c = 0; c < 3; c++) {
        end[c] = last[c] + (kwi_dot3(side, across) < 0 ? -length : length) * across[c];
    }
    return kwi_dxf_add_line(drawing, last, end, NULL);
}

kw_status kwi_dxf_build_leader(dxf_drawing *drawing, dxf_record entity) {
    const dxf_dimension_style style = kwi_dxf_dimension_style(drawing, entity);
    kwi_dxf_use_dim_color(&style, DIMCLRD);
    KWI_TRY(kwi_dxf_read_plainly(drawing, kwi_dxf_read_leader, entity.fields));
    if (drawing->points.count < 6) {
        return KW_OK;
    }
    const kw_curve *path = kwi_dxf_current_items(drawing)->items[0].curve;
    const double *points = drawing->points.items, size = kwi_dxf_dim_length(&style, DIMASZ);
    /* AutoCAD leaves out an arrowhead that would take over half of the first side. */
    const bool has_room = kwi_distance3(points, points + 3) >= 2 * size;
    KWI_TRY(add_underline(&style, entity.fields));
    if (kwi_dxf_integer(entity.fields, 71, 1) == 0 || !has_room) {
        return KW_OK;
    }
    const dxf_transform plane = kwi_dxf_ocs(entity.fields);
    return kwi_dxf_add_arrowhead_at(drawing, kwi_dxf_dim_arrow(&style, DIMLDRBLK), size, &plane,
                                    path);
}
