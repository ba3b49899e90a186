#include "cpu/pick/scene_index.h"

static kw_status update_part(void *user, size_t serial, const kw_scene *part, kwi_box *box,
                             kw_error *error) {
    kwi_scene_index *index = user;
    while (index->parts.count <= serial) {
        if (!KWI_PUSH(index->parts, (kwi_part_index){{{.kind = KW_CURVE}, {.kind = KW_SURFACE}}})) {
            return KWI_NO_MEMORY(error);
        }
    }
    kwi_span_index *kinds = index->parts.items[serial].kinds;
    if (!part) {
        kwi_span_index_free(&kinds[KW_CURVE]);
        kwi_span_index_free(&kinds[KW_SURFACE]);
        return KW_OK;
    }
    if (!kwi_span_index_follow(&kinds[KW_CURVE], part) ||
        !kwi_span_index_follow(&kinds[KW_SURFACE], part)) {
        return KWI_NO_MEMORY(error);
    }
    const kwi_box curves = kwi_box_index_bounds(&kinds[KW_CURVE].boxes);
    *box = kwi_box_index_bounds(&kinds[KW_SURFACE].boxes);
    kwi_box_absorb(box, curves.low, curves.high);
    return KW_OK;
}

kw_status kwi_scene_index_follow(kwi_scene_index *index, const kw_scene *scene, kw_error *error) {
    index->out_of_memory = false;
    const kw_status status =
        kwi_placements_follow(&index->placements, scene, update_part, index, error);
    if (status != KW_OK) {
        kwi_scene_index_free(index);
    }
    return status;
}

static void search_boxes(kwi_scene_index *index, const kwi_box_index *boxes,
                         const kwi_projection *projection, double margin, kwi_indexes *found) {
    const kwi_frustum frustum = kwi_projection_world_frustum(projection, margin);
    index->out_of_memory |= !kwi_box_index_search(boxes, &frustum, found);
}

void kwi_scene_index_search(kwi_scene_index *index, kw_spline_kind kind,
                            const kwi_projection *projection, double margin,
                            kwi_placed_span_fn *visit, void *user) {
    kwi_indexes *placements = &index->found_placements[kind], *items = &index->found_spans[kind];
    search_boxes(index, &index->placements.boxes, projection, margin, placements);
    for (size_t i = 0; i < placements->count; i++) {
        const kwi_placement *placement = &index->placements.list.items[placements->items[i]];
        const kwi_span_index *spans = &index->parts.items[placement->part->serial].kinds[kind];
        kwi_projection from_part = *projection;
        for (int row = 0; row < 4; row++) {
            kwi_affine_pull_back(&placement->map, projection->rows[row], from_part.rows[row]);
        }
        search_boxes(index, &spans->boxes, &from_part, margin, items);
        for (size_t k = 0; k < items->count; k++) {
            const size_t item = items->items[k];
            const kwi_placed_span span = {placement, kwi_span_index_spline(spans, item),
                                          spans->spans.items[item].span};
            if (!index->admits || index->admits(index->user, kind, &span)) {
                visit(user, &span, &from_part);
            }
        }
    }
}

void kwi_scene_index_free(kwi_scene_index *index) {
    kwi_placements_free(&index->placements);
    for (int kind = KW_CURVE; kind <= KW_SURFACE; kind++) {
        for (size_t i = 0; i < index->parts.count; i++) {
            kwi_span_index_free(&index->parts.items[i].kinds[kind]);
        }
        KWI_RELEASE(index->found_placements[kind]);
        KWI_RELEASE(index->found_spans[kind]);
    }
    KWI_RELEASE(index->parts);
}
