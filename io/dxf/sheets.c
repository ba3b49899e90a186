#include "io/dxf/sheets.h"

#include "cpu/base/vector.h"
#include "io/text/ascii.h"
#include "io/text/buffer.h"

#define MM_PER_INCH 25.4
#define FITTED_SHARE 0.95 /* of the paper, which leaves a margin */

static kw_status add_sheet(const dxf_drawing *drawing, dxf_sheets *sheets, dxf_text name,
                           dxf_sheet sheet) {
    if (!KWI_PUSH(*sheets, sheet)) {
        return KWI_NO_MEMORY(drawing->error);
    }
    return kwi_dxf_decode_name(name, drawing->encoding, &sheets->items[sheets->count - 1].name,
                               drawing->error);
}

static int compare_tabs(const void *one, const void *other) {
    const dxf_sheet *a = one, *b = other;
    return a->tab != b->tab ? (a->tab > b->tab) - (a->tab < b->tab)
                            : (a->block > b->block) - (a->block < b->block);
}

kw_status kwi_dxf_list_sheets(const dxf_drawing *drawing, dxf_sheets *sheets) {
    for (size_t i = 0; i < drawing->catalog.records[DXF_LAYOUT].count; i++) {
        const dxf_fields record = drawing->catalog.records[DXF_LAYOUT].items[i]->fields;
        dxf_sheet sheet = {.plot = kwi_dxf_section(record, 100, "AcDbPlotSettings"),
                           .layout = kwi_dxf_section(record, 100, "AcDbLayout")};
        sheet.tab = kwi_dxf_integer(sheet.layout, 71, 0);
        if (kwi_dxf_block_of_handle(drawing, kwi_dxf_text(sheet.layout, 330, ""), &sheet.block) &&
            kwi_dxf_is_paper_space(drawing, sheet.block)) {
            KWI_TRY(add_sheet(drawing, sheets, kwi_dxf_text(sheet.layout, 1, "Layout"), sheet));
        }
    }
    if (sheets->count > 0) {
        qsort(sheets->items, sheets->count, sizeof *sheets->items, compare_tabs);
        return KW_OK;
    }
    /* Before R2000 there is one paper space, and AutoCAD gives it this name. */
    const dxf_block *only = &drawing->blocks.items[DXF_PAPER_SPACE];
    const dxf_fields empty = kwi_dxf_no_fields();
    return only->entity_count + kwi_dxf_count_viewports(only) == 0
               ? KW_OK
               : add_sheet(drawing, sheets, kwi_dxf_text_of("Layout1"),
                           (dxf_sheet){.block = DXF_PAPER_SPACE, .plot = empty, .layout = empty});
}

void kwi_dxf_sheets_free(dxf_sheets *sheets) {
    for (size_t i = 0; i < sheets->count; i++) {
        free(sheets->items[i].name);
    }
    KWI_RELEASE(*sheets);
}

kw_status kwi_dxf_find_sheet(const dxf_sheets *sheets, const char *name, size_t *block,
                             kw_error *error) {
    for (size_t i = 0; i < sheets->count; i++) {
        if (kwi_compare_any_case(sheets->items[i].name, name) == 0) {
            *block = sheets->items[i].block;
            return KW_OK;
        }
    }
    if (kwi_compare_any_case(name, "Model") == 0) {
        *block = DXF_MODEL_SPACE;
        return KW_OK;
    }
    kwi_buffer list = {0};
    kwi_buffer_add_text(&list, "\"Model\"");
    for (size_t i = 0; i < sheets->count; i++) {
        kwi_buffer_print(&list, ", \"%s\"", sheets->items[i].name);
    }
    const kw_status status =
        list.failed
            ? KWI_NO_MEMORY(error)
            : KWI_FAIL(error, KW_ERROR_FORMAT, "there is no layout \"%.255s\"; the drawing has %s",
                       name, list.bytes);
    kwi_buffer_free(&list);
    return status;
}

static int quarter_turns(const dxf_sheet *sheet) {
    return (int)((unsigned)kwi_dxf_integer(sheet->plot, 73, 0) % 4);
}

/* In millimetres, as the drawing lies on it. False, with zeros, if there is none: a sheet that is
 * plotted to an image has its size in pixels. */
static bool paper_size(const dxf_sheet *sheet, double size[2]) {
    const int in_pixels = 2, turned = quarter_turns(sheet) % 2;
    const double width = kwi_dxf_number(sheet->plot, 44 + turned, 0);
    const double height = kwi_dxf_number(sheet->plot, 45 - turned, 0);
    const bool has_size = kwi_min(width, height) >= 1 && kwi_max(width, height) <= 1e6 &&
                          kwi_dxf_integer(sheet->plot, 72, 0) != in_pixels;
    size[0] = has_size ? width : 0;
    size[1] = has_size ? height : 0;
    return has_size;
}

void kwi_dxf_report_sheets(const dxf_drawing *drawing, const dxf_sheets *sheets, size_t space) {
    const kw_load_options *options = &drawing->reader->options;
    for (size_t i = 0; options->on_sheet && i < sheets->count; i++) {
        const dxf_sheet *sheet = &sheets->items[i];
        const dxf_block *block = &drawing->blocks.items[sheet->block];
        kw_sheet told = {.size = sizeof told,
                         .name = sheet->name,
                         .entities = block->entity_count,
                         .viewports = kwi_dxf_count_viewports(block),
                         .is_read = sheet->block == space};
        paper_size(sheet, told.paper_size);
        options->on_sheet(options->user, &told);
    }
}

/* AutoCAD keeps the layout's limits on the paper's edges. Other programs may leave them stale. */
static bool place_by_limits(const dxf_sheet *sheet, kw_scene_settings *paper) {
    double low[3], high[3];
    kwi_dxf_point(sheet->layout, 10, low);
    kwi_dxf_point(sheet->layout, 11, high);
    memcpy(paper->paper_corner, low, sizeof paper->paper_corner);
    paper->paper_scale = paper->paper_size[0] / (high[0] - low[0]);
    return paper->paper_scale > 0 &&
           fabs(paper->paper_scale * (high[1] - low[1]) / paper->paper_size[1] - 1) < 1e-3;
}

/* The origin is at the corner of the printable area, moved by the plot's offset. */
static void place_by_margins(const dxf_sheet *sheet, kw_scene_settings *paper) {
    const dxf_fields plot = sheet->plot;
    const double unit = kwi_dxf_integer(plot, 72, 0) == 0 ? MM_PER_INCH : 1;
    const double ratio = kwi_dxf_number(plot, 142, 1) / kwi_dxf_number(plot, 143, 1);
    paper->paper_scale = unit * (ratio > 1e-12 && ratio < 1e12 ? ratio : 1);
    for (int c = 0; c < 2; c++) { /* the margins run left, bottom, right, top */
        const double margin = kwi_dxf_number(plot, 40 + (c + quarter_turns(sheet)) % 4, 0);
        paper->paper_corner[c] = -(margin + kwi_dxf_number(plot, 46 + c, 0)) / paper->paper_scale;
    }
}

/* A sheet that is plotted by its extents or by a window may lie anywhere, at any size. If that is
 * not on the paper it goes to the middle, and shrinks if it must. */
static void place_plotted_area(const kw_scene *scene, const dxf_sheet *sheet,
                               kw_scene_settings *paper) {
    const int by_window = 4, by_layout = 5, kind = kwi_dxf_integer(sheet->plot, 74, by_layout);
    double low[3], high[3];
    if (kind == by_layout || !kw_scene_bounds(scene, low, high)) {
        return;
    }
    bool is_on_paper = true;
    double scale = paper->paper_scale;
    for (int c = 0; c < 2; c++) {
        const double window[2] = {kwi_dxf_number(sheet->plot, 48 + c, 0),
                                  kwi_dxf_number(sheet->plot, 140 + c, 0)};
        if (kind == by_window && window[0] < window[1]) {
            low[c] = window[0];
            high[c] = window[1];
        }
        is_on_paper &=
            low[c] >= paper->paper_corner[c] &&
            (high[c] - paper->paper_corner[c]) * paper->paper_scale <= paper->paper_size[c];
        if ((high[c] - low[c]) * scale > paper->paper_size[c] * (1 + 1e-6)) {
            scale = FITTED_SHARE * paper->paper_size[c] / (high[c] - low[c]);
        }
    }
    for (int c = 0; c < 2 && !is_on_paper; c++) {
        paper->paper_scale = scale;
        paper->paper_corner[c] = (low[c] + high[c] - paper->paper_size[c] / scale) / 2;
    }
}

kw_status kwi_dxf_set_paper(const dxf_drawing *drawing, const dxf_sheet *sheet) {
    kw_scene *scene = drawing->reader->scene;
    kw_scene_settings paper = KW_SCENE_SETTINGS_INIT;
    if (!paper_size(sheet, paper.paper_size)) {
        return KW_OK;
    }
    if (!place_by_limits(sheet, &paper)) {
        place_by_margins(sheet, &paper);
    }
    place_plotted_area(scene, sheet, &paper);
    if (!(kwi_length2(paper.paper_corner[0], paper.paper_corner[1]) < KW_MAX_COORDINATE &&
          paper.paper_scale > 1e-12 && paper.paper_scale < 1e12)) {
        return KW_OK;
    }
    if (fabs(paper.paper_scale - 1) < 1e-4) { /* $INSUNITS is the model's */
        paper.units = "mm";
    } else if (fabs(paper.paper_scale / MM_PER_INCH - 1) < 1e-4) {
        paper.units = "in";
    }
    return kw_scene_set_settings(scene, &paper, drawing->error);
}
