#include "io/dxf/drawing.h"

#include <assert.h>
#include <string.h>

static dxf_text text_of(const char *word) {
    return (dxf_text){word, strlen(word)};
}

kw_status kwi_dxf_drawing_start(dxf_drawing *drawing, kwi_reader *reader) {
    *drawing = (dxf_drawing){.reader = reader,
                             .error = reader->error,
                             .stream = kwi_dxf_stream(reader->bytes, reader->size),
                             .encoding = "CP1252"};
    size_t index = 0;
    KWI_TRY(kwi_dxf_layer_index(drawing, text_of("0"), &index));
    KWI_TRY(kwi_dxf_block_index(drawing, text_of("*Model_Space"), &index));
    return kwi_dxf_block_index(drawing, text_of("*Paper_Space"), &index);
}

void kwi_dxf_drawing_free(dxf_drawing *drawing) {
    for (size_t i = 0; i < drawing->layers.count; i++) {
        free(drawing->layers.items[i].name);
    }
    for (size_t i = 0; i < drawing->blocks.count; i++) {
        dxf_block *block = &drawing->blocks.items[i];
        kwi_dxf_drop_items(block, 0);
        KWI_RELEASE(block->items);
        free(block->name);
    }
    kwi_dxf_names_free(&drawing->layer_names);
    kwi_dxf_names_free(&drawing->block_names);
    kwi_dxf_names_free(&drawing->type_names);
    free(drawing->layers.items);
    free(drawing->blocks.items);
    free(drawing->points.items);
    free(drawing->weights.items);
    free(drawing->knots.items);
    free(drawing->bulges.items);
}

kw_status kwi_dxf_layer_index(dxf_drawing *drawing, dxf_text name, size_t *index) {
    if (!kwi_dxf_name_index(&drawing->layer_names, name, index)) {
        return KWI_NO_MEMORY(drawing->error);
    }
    if (*index < drawing->layers.count) {
        return KW_OK;
    }
    if (!KWI_PUSH(drawing->layers, (dxf_layer){.properties = DXF_DEFAULT_PROPERTIES})) {
        return KWI_NO_MEMORY(drawing->error);
    }
    return kwi_dxf_decode_name(name, drawing->encoding, &drawing->layers.items[*index].name,
                               drawing->error);
}

kw_status kwi_dxf_block_index(dxf_drawing *drawing, dxf_text name, size_t *index) {
    if (!kwi_dxf_name_index(&drawing->block_names, name, index)) {
        return KWI_NO_MEMORY(drawing->error);
    }
    if (*index < drawing->blocks.count) {
        return KW_OK;
    }
    if (!KWI_PUSH(drawing->blocks, (dxf_block){.name = NULL})) {
        return KWI_NO_MEMORY(drawing->error);
    }
    return kwi_dxf_decode_name(name, drawing->encoding, &drawing->blocks.items[*index].name,
                               drawing->error);
}

kw_status kwi_dxf_add_item(dxf_drawing *drawing, kw_curve *curve, dxf_insert *insert) {
    assert(!(curve && insert) && drawing->block < drawing->blocks.count);
    dxf_item item = drawing->entity;
    item.curve = curve;
    item.insert = insert;
    dxf_block *block = &drawing->blocks.items[drawing->block];
    if (!KWI_PUSH(block->items, item)) {
        kw_curve_destroy(curve);
        free(insert);
        return KWI_NO_MEMORY(drawing->error);
    }
    return KW_OK;
}

void kwi_dxf_drop_items(dxf_block *block, size_t first) {
    assert(first <= block->items.count);
    for (size_t i = first; i < block->items.count; i++) {
        kw_curve_destroy(block->items.items[i].curve);
        free(block->items.items[i].insert);
    }
    block->items.count = first;
}

kw_status kwi_dxf_tolerate(dxf_drawing *drawing, const char *outcome) {
    if (drawing->reader->options.strict) {
        return KW_ERROR_FORMAT;
    }
    if (drawing->fault_count == 0) {
        drawing->first_fault = *drawing->error;
    }
    if (++drawing->fault_count <= KWI_MAX_WARNINGS) {
        kwi_warn(drawing->reader, "%s; %s", drawing->error->message, outcome);
    }
    return KW_OK;
}

kw_status kwi_dxf_tolerate_in(dxf_drawing *drawing, const dxf_item *entity, const char *outcome) {
    kwi_error_prefix(drawing->error, "%s %zu: %.*s", kwi_dxf_place_unit(&drawing->stream),
                     entity->place, DXF_SHOW(drawing->type_names.list.items[entity->type]));
    return kwi_dxf_tolerate(drawing, outcome);
}

kw_status kwi_dxf_sum_up_faults(const dxf_drawing *drawing) {
    if (drawing->fault_count > 0 && kw_scene_curve_count(drawing->reader->scene) == 0) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "no curve could be read: %s",
                        drawing->first_fault.message);
    }
    if (drawing->fault_count > KWI_MAX_WARNINGS) {
        kwi_warn(drawing->reader, "only the first %d of %zu faults are listed", KWI_MAX_WARNINGS,
                 drawing->fault_count);
    }
    return KW_OK;
}
