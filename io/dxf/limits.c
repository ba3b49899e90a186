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
    /* Inserts and text add no segment, but take time to expand too. */
    return check_count(size.items, KW_MAX_EXPANDED_ENTITIES, "entities", error);
}

/* Adds an insert that is `depth` blocks deep to `total`. */
static kw_status measure_insert(dxf_drawing *drawing, const dxf_item *item, int depth,
                                dxf_expanded_size *total) {
    dxf_block *inner = &drawing->blocks.items[item->insert->block];
    if (!inner->defined || inner->external) {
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
    const double copies = (double)item->insert->rows * item->insert->columns;
    total->segments += copies * inner->size.segments;
    total->points += copies * inner->size.points;
    total->items += copies * (inner->size.items + 1);
    total->depth = total->depth > inner->size.depth ? total->depth : inner->size.depth + 1;
    return check_size(*total, drawing->error) == KW_OK ? KW_OK
                                                       : refuse(drawing, item, KW_ERROR_LIMIT);
}

/* Layer 0 inside a block stands for the insert's layer, which is not known here. */
static kw_status measure_block(dxf_drawing *drawing, dxf_block *block, int depth) {
    if (block->measured) {
        return KW_OK;
    }
    block->measuring = true;
    dxf_expanded_size size = {0};
    for (size_t i = 0; i < block->items.count; i++) {
        const dxf_item *item = &block->items.items[i];
        const dxf_layer *layer = &drawing->layers.items[item->layer];
        const bool hidden =
            (depth == 0 || item->layer != DXF_LAYER_ZERO) && kwi_dxf_hides(layer, item);
        if (item->insert && !hidden) {
            KWI_TRY(measure_insert(drawing, item, depth, &size));
        } else if (depth > 0) { /* what is in no block is paid for by the file's own size */
            if (item->curve && !hidden) {
                kw_curve_desc desc = KW_CURVE_DESC_INIT;
                kw_curve_describe(item->curve, &desc);
                size.points += (double)desc.point_count;
                size.segments += (double)kw_curve_segment_count(item->curve);
            }
            size.items++;
        }
    }
    block->size = size;
    block->measuring = false;
    block->measured = depth > 0;
    return KW_OK;
}

kw_status kwi_dxf_check_limits(dxf_drawing *drawing, size_t space) {
    return measure_block(drawing, &drawing->blocks.items[space], 0);
}
