#include "io/dxf/items.h"

#include <assert.h>

static void free_fill(dxf_fill *fill) {
    for (size_t i = 0; i < fill->curves.count; i++) {
        kw_curve_destroy(fill->curves.items[i]);
    }
    for (size_t i = 0; i < fill->hatches.count; i++) {
        free((void *)fill->hatches.items[i].dash);
    }
    free((void *)fill->curves.items);
    free(fill->loop_sizes.items);
    free(fill->hatches.items);
    free(fill);
}

static void free_figure(dxf_figure *figure) {
    kwi_dxf_drop_items(&figure->content, 0);
    free(figure->content.items);
    free(figure->record);
    free(figure);
}

void kwi_dxf_free_item(dxf_item *item) {
    switch (item->kind) {
    case DXF_UNDRAWN:
        break;
    case DXF_CURVE:
    case DXF_POINT:
        kw_curve_destroy(item->curve);
        break;
    case DXF_INSERT:
        free(item->insert);
        break;
    case DXF_FILL:
        free_fill(item->fill);
        break;
    case DXF_GLYPHS:
        free(item->glyphs);
        break;
    case DXF_FIGURE:
        free_figure(item->figure);
        break;
    }
    item->kind = DXF_UNDRAWN;
}

void kwi_dxf_drop_items(dxf_items *items, size_t first) {
    assert(first <= items->count);
    for (size_t i = first; i < items->count; i++) {
        kwi_dxf_free_item(&items->items[i]);
    }
    items->count = first;
}
