/* The warning that counts what is not drawn. */
#include "io/dxf/expand.h"
#include "io/text/buffer.h"

static const struct {
    const char *part, *owner, *owners;
} phrases[DXF_OMISSIONS] = {
    [DXF_NO_WIDTH] = {"width", "polyline", "polylines"},
    [DXF_NO_THICKNESS] = {"thickness", "curve", "curves"},
    [DXF_NO_CLIPPING] = {"clipping", "insert", "inserts"},
    [DXF_NO_GRADIENT] = {"gradient", "hatch (it has its mean colour)",
                         "hatches (they have their mean colours)"},
    [DXF_NO_PATTERN] = {"pattern", "hatch", "hatches"},
    [DXF_NO_LINE_TYPE] = {"line type", "curve", "curves"},
    [DXF_NO_LINE_SYMBOLS] = {"symbols in the line type", "curve", "curves"},
    [DXF_NO_PERSPECTIVE] = {"perspective", "viewport", "viewports"},
    [DXF_NO_TEXT] = {"text", "entity", "entities"},
};

kw_status kwi_dxf_report_omissions(const dxf_expansion *work) {
    const dxf_drawing *drawing = work->drawing;
    const dxf_names *types = &drawing->type_names;
    kwi_buffer list = {0};
    for (size_t i = 0; i < types->list.count; i++) {
        if (work->skipped[i] > 0) {
            kwi_buffer_print(&list, "%s%zu %.*s", list.size ? ", " : "", work->skipped[i],
                             DXF_SHOW(types->list.items[i]));
        }
    }
    for (int what = 0; what < DXF_OMISSIONS; what++) {
        const size_t count = work->omitted[what];
        if (count > 0) {
            kwi_buffer_print(&list, "%sthe %s of %zu %s", list.size ? ", " : "", phrases[what].part,
                             count, count == 1 ? phrases[what].owner : phrases[what].owners);
        }
    }
    const kw_status status = kwi_buffer_status(&list, drawing->error);
    if (status == KW_OK && list.size > 0) {
        kwi_warn(drawing->reader, "skipped what knotwork does not draw: %s", list.bytes);
    }
    if (work->omitted[DXF_NO_TEXT] > 0) {
        kwi_warn(drawing->reader, "text cannot be drawn: %s", drawing->fonts.lack.message);
    }
    kwi_buffer_free(&list);
    return status == KW_OK ? kwi_fonts_warn(&drawing->fonts) : status;
}
