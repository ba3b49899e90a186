#include "cpu/scene/guides/face.h"

#include "cpu/base/vector.h"

#include <knotwork/guides.h>

static void set_style(kwi_face *face, kw_color color, double width) {
    face->style = (kw_curve_style){.size = sizeof face->style,
                                   .layer = KWI_GUIDE_LAYER,
                                   .has_color = true,
                                   .color = color,
                                   .width = width};
}

static void measure(kwi_face *face) {
    kwi_extent extent = kwi_extent_start(0.05);
    kwi_extent_add_surface(&extent, face->surface, face->range);
    double largest = 0;
    for (int c = 0; c < 3 && extent.low[c] <= extent.high[c]; c++) {
        face->size = kwi_max(face->size, extent.high[c] - extent.low[c]);
        largest = kwi_max(largest, kwi_max(-extent.low[c], extent.high[c]));
    }
    face->merge_distance = 1e-9 * face->size + 1e-13 * largest;
}

/* Stored edges are those of the whole face, so a range puts them out of use. */
static bool has_stored_edges(const kwi_face *face) {
    const kwi_region domain = kwi_surface_domain(face->surface);
    bool whole = true;
    for (int i = 0; i < 4; i++) {
        whole &= face->range.sides[i / 2][i % 2] == domain.sides[i / 2][i % 2];
    }
    return whole && face->surface->edges.count > 0;
}

static kw_status add_guides(kwi_face *face, unsigned guides, kw_color edge_color) {
    const bool stored =
        (guides & (KW_GUIDE_EDGES | KW_GUIDE_STORED_EDGES)) && has_stored_edges(face);
    const bool derived = (guides & KW_GUIDE_EDGES) && !stored;
    if (derived || (guides & KW_GUIDE_ISOLINES)) {
        measure(face);
        KWI_TRY(kwi_face_trace(face));
    }
    if (guides & KW_GUIDE_ISOLINES) {
        set_style(face, (kw_color){84, 98, 122, 255}, 0.7);
        KWI_TRY(kwi_face_add_isolines(face));
    }
    set_style(face, edge_color, KW_DEFAULT_EDGE_WIDTH);
    for (size_t i = 0; stored && i < face->surface->edges.count; i++) {
        KWI_TRY(kw_scene_add_curve(face->target, &face->surface->edges.items[i], &face->style,
                                   face->error));
    }
    if (derived) {
        KWI_TRY(kwi_face_add_borders(face));
        KWI_TRY(kwi_face_add_loops(face));
    }
    return KW_OK;
}

kw_status kwi_add_face_guides(kw_scene *target, const kwi_surface_item *item, unsigned guides,
                              kw_error *error) {
    kwi_face face = {
        .surface = &item->surface, .range = kwi_item_range(item), .target = target, .error = error};
    const kw_status status = add_guides(&face, guides, kwi_edge_color(kwi_item_base_color(item)));
    KWI_RELEASE(face.outline);
    KWI_RELEASE(face.cuts);
    return status;
}
