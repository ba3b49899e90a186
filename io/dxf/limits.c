/* Finds what blocks would expand to without expanding them. Each block is visited once. */
#include "io/dxf/drawing.h"

static kw_status measure_block(dxf_drawing *drawing, dxf_block *block, int depth);

static kw_status refuse(const dxf_drawing *drawing, const dxf_item *item, kw_status status) {
    kwi_error_prefix(drawing->error, "%s %zu: block \"%s\"", kwi_dxf_place_unit(&drawing->stream),
                     item->place, drawing->blocks.items[item->insert->block].name);
    return status;
}

static kw_status check_count(double count, int most, const char *things, kw_error *error) {
    return count <= most ? KW_OK
                         : KWI_FAIL(error, KW_ERROR_LIMIT,
                                    "expanding it would make %s %s, past the limit of %d",
                                    KWI_NUMBER(count), things, most);
}

static kw_status check_size(dxf_expanded_size size, kw_error *error) {
    KWI_TRY(check_count(size.segments, KW_MAX_EXPANDED_SEGMENTS, "segments", error));
    KWI_TRY(check_count(size.points, KW_MAX_EXPANDED_POINTS, "control points", error));
    KWI_TRY(check_count(size.glyphs, KW_MAX_PLACEMENTS, "letters", error));
    /* Inserts and text add no segment, but take time to expand too. */
    return check_count(size.items, KW_MAX_EXPANDED_ENTITIES, "entities", error);
}

static void add_copies(dxf_expanded_size *total, double copies, dxf_expanded_size each) {
    total->segments += copies * each.segments;
    total->points += copies * each.points;
    total->glyphs += copies * each.glyphs;
    total->items += copies * (each.items + 1);
    total->depth = total->depth > each.depth ? total->depth : each.depth + 1;
}

/* Adds an insert that is `depth` blocks deep to `total`. */
static kw_status measure_insert(dxf_drawing *drawing, dxf_item *item, int depth,
                                dxf_expanded_size *total) {
    dxf_block *inner = &drawing->blocks.items[item->insert->block];
    if (item->insert->is_reported) {
        return KW_OK;
    }
    if (!inner->defined || inner->external) {
        item->insert->is_reported = true;
        kwi_error_set(drawing->error, KW_ERROR_FORMAT, "block \"%s\" is %s", inner->name,
                      inner->external ? "in another file" : "not defined");
        return kwi_dxf_tolerate_in(drawing, item, "it is skipped");
    }
    if (inner->measuring) {
        return refuse(drawing, item,
                      KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "it contains itself"));
    }
    if (depth + inner->size.depth >= KW_MAX_BLOCK_DEPTH) {
        return refuse(drawing, item,
                      KWI_FAIL(drawing->error, KW_ERROR_LIMIT,
                               "blocks are nested past the limit of %d deep", KW_MAX_BLOCK_DEPTH));
    }
    KWI_TRY(measure_block(drawing, inner, depth + 1));
    add_copies(total, (double)item->insert->rows * item->insert->columns, inner->size);
    return check_size(*total, drawing->error) == KW_OK ? KW_OK
                                                       : refuse(drawing, item, KW_ERROR_LIMIT);
}

static void add_curve(dxf_expanded_size *size, const kw_curve *curve) {
    size->points += (double)kw_curve_point_count(curve);
    size->segments += (double)kw_curve_segment_count(curve);
}

/* A hatch's numbers count as control points do, three to a point. */
static void add_content(const dxf_drawing *drawing, dxf_expanded_size *size, const dxf_item *item) {
    if (item->kind == DXF_CURVE) {
        add_curve(size, item->curve);
    } else if (item->kind == DXF_GLYPHS) {
        size->glyphs += (double)item->glyphs->count;
    } else if (item->kind == DXF_POINT) {
        for (size_t i = 0; i < drawing->point_marker.count; i++) {
            add_curve(size, drawing->point_marker.items[i].curve);
        }
    } else if (item->kind == DXF_FILL) {
        for (size_t i = 0; i < item->fill->curves.count; i++) {
            add_curve(size, item->fill->curves.items[i]);
        }
        for (size_t i = 0; i < item->fill->hatches.count; i++) {
            size->points += 3 + (double)item->fill->hatches.items[i].dash_count / 3;
        }
    }
}

/* Layer 0 inside a block stands for the insert's layer, which is not known here. */
static kw_status measure_items(dxf_drawing *drawing, dxf_items *items, int depth, bool inherits,
                               dxf_expanded_size *size) {
    for (size_t i = 0; i < items->count; i++) {
        dxf_item *item = &items->items[i];
        const dxf_layer *layer = &drawing->layers.items[item->layer];
        const bool hidden =
            (!inherits || item->layer != DXF_LAYER_ZERO) && kwi_dxf_hides(layer, item);
        if (item->kind == DXF_INSERT && !hidden) {
            KWI_TRY(measure_insert(drawing, item, depth, size));
            continue;
        }
        if (item->kind == DXF_FIGURE && !hidden) {
            KWI_TRY(measure_items(drawing, &item->figure->content, depth, true, size));
        }
        if (depth > 0) { /* what is in no block is paid for by the file's own size */
            if (!hidden) {
                add_content(drawing, size, item);
            }
            size->items++;
        }
    }
    return KW_OK;
}

static kw_status measure_block(dxf_drawing *drawing, dxf_block *block, int depth) {
    if (block->measured) {
        return KW_OK;
    }
    block->measuring = true;
    dxf_expanded_size size = {0};
    KWI_TRY(measure_items(drawing, &block->items, depth, depth > 0, &size));
    block->size = size;
    block->measuring = false;
    block->measured = depth > 0;
    return KW_OK;
}

kw_status kwi_dxf_check_limits(dxf_drawing *drawing, size_t space, size_t viewports) {
    dxf_block *block = &drawing->blocks.items[space];
    KWI_TRY(measure_block(drawing, block, 0));
    if (viewports == 0) {
        return KW_OK;
    }
    dxf_expanded_size model = {0}, total = block->size;
    KWI_TRY(
        measure_items(drawing, &drawing->blocks.items[DXF_MODEL_SPACE].items, 1, false, &model));
    add_copies(&total, (double)viewports, model);
    block->size.items = total.items;
    const kw_status status = check_size(total, drawing->error);
    if (status != KW_OK) {
        kwi_error_prefix(drawing->error, "the model in %zu viewports", viewports);
    }
    return status;
}
