#include "cpu/pick/scene_index.h"

#define ROUGH_BOX 0.01 /* the precision of a fill's box, as a part of its size */

static bool follow_fills(kwi_part_index *index, const kw_scene *part) {
    const size_t count = part->fills.count, known = index->fill_stamps.count;
    if (index->fill_revision == part->journals[KW_FILL].revision) {
        return true;
    }
    bool made = KWI_RESERVE(index->fill_stamps, count);
    for (size_t i = 0; made && i < count; i++) {
        const kwi_fill_item *item = &part->fills.items[i];
        if (i < known && index->fill_stamps.items[i] == item->stamp) {
            continue;
        }
        kwi_extent extent = kwi_extent_start(ROUGH_BOX);
        kwi_extent_add_fill(&extent, item);
        const double margin = 2 * ROUGH_BOX * kwi_distance3(extent.low, extent.high);
        kwi_box box;
        for (int c = 0; c < 3; c++) {
            box.low[c] = extent.low[c] - margin;
            box.high[c] = extent.high[c] + margin;
        }
        index->fill_stamps.items[i] = item->stamp;
        made = kwi_box_index_set(&index->fills, i, &box);
    }
    for (size_t i = count; made && i < known; i++) {
        made = kwi_box_index_set(&index->fills, i, &KWI_EMPTY_BOX);
    }
    index->fill_stamps.count = count;
    index->fill_revision = part->journals[KW_FILL].revision;
    return made && kwi_box_index_settle(&index->fills);
}

static void free_part(kwi_part_index *index) {
    kwi_span_index_free(&index->kinds[KW_CURVE]);
    kwi_span_index_free(&index->kinds[KW_SURFACE]);
    kwi_box_index_free(&index->fills);
    KWI_RELEASE(index->fill_stamps);
    KWI_RELEASE(index->solids.faces);
    index->solids.revision = 0;
}

static kw_status update_part(void *user, size_t serial, const kw_scene *part, kwi_box *box,
                             kw_error *error) {
    kwi_scene_index *index = user;
    while (index->parts.count <= serial) {
        if (!KWI_PUSH(index->parts,
                      (kwi_part_index){.kinds = {{.kind = KW_CURVE}, {.kind = KW_SURFACE}}})) {
            return KWI_NO_MEMORY(error);
        }
    }
    kwi_span_index *kinds = index->parts.items[serial].kinds;
    if (!part) {
        free_part(&index->parts.items[serial]);
        return KW_OK;
    }
    if (!kwi_span_index_follow(&kinds[KW_CURVE], part) ||
        !kwi_span_index_follow(&kinds[KW_SURFACE], part) ||
        !follow_fills(&index->parts.items[serial], part)) {
        return KWI_NO_MEMORY(error);
    }
    const kwi_box curves = kwi_box_index_bounds(&kinds[KW_CURVE].boxes);
    *box = kwi_box_index_bounds(&kinds[KW_SURFACE].boxes);
    kwi_box_absorb(box, curves.low, curves.high);
    const kwi_box fills = kwi_box_index_bounds(&index->parts.items[serial].fills);
    kwi_box_absorb(box, fills.low, fills.high);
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
        const kwi_part_index *own = &index->parts.items[placement->part->serial];
        const kwi_span_index *spans = kind == KW_FILL ? NULL : &own->kinds[kind];
        kwi_projection from_part = *projection;
        for (int row = 0; row < 4; row++) {
            kwi_affine_pull_back(&placement->map, projection->rows[row], from_part.rows[row]);
        }
        search_boxes(index, spans ? &spans->boxes : &own->fills, &from_part, margin, items);
        for (size_t k = 0; k < items->count; k++) {
            const size_t item = items->items[k];
            const kwi_placed_span span = {placement,
                                          spans ? kwi_span_index_spline(spans, item) : item,
                                          spans ? spans->spans.items[item].span : 0};
            if (!index->admits || index->admits(index->user, kind, &span)) {
                visit(user, &span, &from_part);
            }
        }
    }
}

void kwi_scene_index_free(kwi_scene_index *index) {
    kwi_placements_free(&index->placements);
    for (size_t i = 0; i < index->parts.count; i++) {
        free_part(&index->parts.items[i]);
    }
    for (int kind = 0; kind < KWI_KINDS; kind++) {
        KWI_RELEASE(index->found_placements[kind]);
        KWI_RELEASE(index->found_spans[kind]);
    }
    KWI_RELEASE(index->parts);
}
