#include "io/dxf/drawing.h"

#include <assert.h>
#include <string.h>

kw_status kwi_dxf_drawing_start(dxf_drawing *drawing, kwi_reader *reader) {
    const kw_load_options *options = &reader->options;
    const bool as_drawn = options->as_drawn && !options->bare_drawings;
    *drawing = (dxf_drawing){.reader = reader,
                             .error = reader->error,
                             .stream = kwi_dxf_stream(reader->bytes, reader->size),
                             .as_drawn = as_drawn,
                             .has_catalog = as_drawn || options->layout || options->on_sheet,
                             .encoding = "CP1252",
                             .settings = {.dash_scale = 1, .attribute_mode = 1},
                             .fonts.reader = reader};
    size_t index = 0;
    KWI_TRY(kwi_dxf_layer_index(drawing, kwi_dxf_text_of("0"), &index));
    KWI_TRY(kwi_dxf_block_index(drawing, kwi_dxf_text_of("*Model_Space"), &index));
    return kwi_dxf_block_index(drawing, kwi_dxf_text_of("*Paper_Space"), &index);
}

void kwi_dxf_drawing_free(dxf_drawing *drawing) {
    for (size_t i = 0; i < drawing->layers.count; i++) {
        free(drawing->layers.items[i].name);
    }
    for (size_t i = 0; i < drawing->blocks.count; i++) {
        dxf_block *block = &drawing->blocks.items[i];
        kwi_dxf_drop_items(&block->items, 0);
        for (size_t j = 0; j < block->viewports.count; j++) {
            free(block->viewports.items[j].record);
        }
        free(block->items.items);
        free(block->viewports.items);
        free(block->order);
        free(block->name);
    }
    kwi_dxf_drop_items(&drawing->point_marker, 0);
    free(drawing->point_marker.items);
    kwi_dxf_catalog_free(&drawing->catalog);
    kwi_dxf_line_types_free(&drawing->line_types);
    kwi_fonts_free(&drawing->fonts);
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

bool kwi_dxf_block_of_handle(const dxf_drawing *drawing, dxf_text handle, size_t *index) {
    const dxf_record record = kwi_dxf_by_handle(&drawing->catalog, DXF_BLOCK_RECORD, handle);
    return !kwi_dxf_is_empty(record.fields) &&
           kwi_dxf_find_name(&drawing->block_names, kwi_dxf_text(record.fields, 2, ""), index);
}

bool kwi_dxf_find_drawn_block(const dxf_drawing *drawing, dxf_text name, size_t *index) {
    return name.length > 0 && kwi_dxf_find_name(&drawing->block_names, name, index) &&
           drawing->blocks.items[*index].entity_count > 0;
}

/* Further layouts are *Paper_Space0, *Paper_Space1 and so on. */
bool kwi_dxf_is_paper_space(const dxf_drawing *drawing, size_t block) {
    const dxf_text name = drawing->block_names.list.items[block];
    const size_t length = strlen("*Paper_Space");
    return name.length >= length && kwi_dxf_is((dxf_text){name.start, length}, "*Paper_Space");
}

dxf_items *kwi_dxf_current_items(dxf_drawing *drawing) {
    assert(drawing->block < drawing->blocks.count);
    return drawing->figure ? &drawing->figure->figure->content
                           : &drawing->blocks.items[drawing->block].items;
}

kw_status kwi_dxf_add_item(dxf_drawing *drawing, dxf_item_kind kind, void *content) {
    dxf_item item = drawing->entity;
    item.kind = kind;
    item.content = content;
    if (kind != DXF_CURVE) {
        item.plain_curves = 0;
        item.omitted &=
            (uint16_t) ~(1U << DXF_NO_WIDTH | (kind == DXF_FILL ? 0 : 1U << DXF_NO_THICKNESS));
    }
    dxf_items *items = kwi_dxf_current_items(drawing);
    if (!KWI_PUSH(*items, item)) {
        kwi_dxf_free_item(&item);
        return KWI_NO_MEMORY(drawing->error);
    }
    return KW_OK;
}

kw_status kwi_dxf_add_omission(dxf_drawing *drawing, dxf_omission what) {
    KWI_TRY(kwi_dxf_add_item(drawing, DXF_UNDRAWN, NULL));
    dxf_items *items = kwi_dxf_current_items(drawing);
    kwi_dxf_omit(&items->items[items->count - 1], what);
    return KW_OK;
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
    if (drawing->fault_count > 0 && !kwi_dxf_has_drawn(drawing)) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "no curve could be read: %s",
                        drawing->first_fault.message);
    }
    if (drawing->fault_count > KWI_MAX_WARNINGS) {
        kwi_warn(drawing->reader, "only the first %d of %zu faults are listed", KWI_MAX_WARNINGS,
                 drawing->fault_count);
    }
    return KW_OK;
}
