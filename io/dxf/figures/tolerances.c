/* TOLERANCE: a feature control frame. ^J parts its rows, and %%v the cells of a row. */
#include "io/dxf/figures/dimension_style.h"
#include "io/dxf/figures/figures.h"
#include "io/dxf/figures/fills.h"
#include "io/text/ascii.h"

#include "cpu/base/vector.h"

/* Adds a cell at the plane's origin, which is the middle of its left side, and moves the plane past
 * it. A cell is two letters high, and at least as wide. */
static kw_status add_cell(const dxf_dimension_style *style, dxf_text source, dxf_transform *plane) {
    const dxf_lettering lettering = kwi_dxf_dim_lettering(style, source);
    const double half = lettering.box.height;
    dxf_typeset set = {0};
    kw_status status = kwi_dxf_set_text(style->drawing, &lettering, &set);
    const double width = kwi_max(set.width + half, 2 * half);
    if (status == KW_OK && set.glyphs.count > 0) {
        dxf_transform middle = *plane;
        kwi_dxf_translate(&middle, width / 2, 0, 0);
        kwi_dxf_attach(&middle, &set, DXF_MIDDLE_CENTRE);
        kwi_dxf_use_dim_color(style, DIMCLRT);
        status = kwi_dxf_add_typeset(style->drawing, &set, &middle);
    }
    if (status == KW_OK && set.glyphs.count > 0) {
        kwi_dxf_use_dim_color(style, DIMCLRD);
        const double corners[] = {0, -half, width, -half, width, half, 0, half};
        status = kwi_dxf_add_flat_path(style->drawing, corners, NULL, 4, true, plane);
        kwi_dxf_translate(plane, width, 0, 0);
    }
    kwi_dxf_typeset_free(&set);
    return status;
}

kw_status kwi_dxf_build_tolerance(dxf_drawing *drawing, dxf_record entity) {
    const dxf_dimension_style style = kwi_dxf_dimension_style(drawing, entity);
    const dxf_text source = kwi_dxf_text(entity.fields, 1, "");
    const char *start = source.start, *end = start + source.length;
    double direction[3];
    kwi_dxf_point(entity.fields, 11, direction);
    dxf_transform row = kwi_dxf_ocs(entity.fields);
    (void)kwi_dxf_turn_to(&row, direction);
    kwi_dxf_point(entity.fields, 10, row.m + 12);
    dxf_transform cell = row;
    for (const char *at = start; at < end;) {
        const bool ends_row = kwi_starts_with(at, end, "^J");
        if (!ends_row && !kwi_starts_with(at, end, "%%v")) {
            at++;
            continue;
        }
        KWI_TRY(add_cell(&style, (dxf_text){start, (size_t)(at - start)}, &cell));
        start = at += strlen(ends_row ? "^J" : "%%v");
        if (ends_row) {
            kwi_dxf_translate(&row, 0, -2 * kwi_dxf_dim_lettering(&style, source).box.height, 0);
            cell = row;
        }
    }
    return add_cell(&style, (dxf_text){start, (size_t)(end - start)}, &cell);
}
