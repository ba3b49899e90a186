/* Walks a file's sections, and hands each record to its reader. */
#include "io/dxf/batches.h"
#include "io/dxf/dxf.h"
#include "io/dxf/entities.h"

enum {
    BYTES_BETWEEN_REPORTS = 4 << 20
};

typedef enum section {
    NO_SECTION,
    OTHER_SECTION,
    TABLES,
    BLOCKS,
    ENTITIES,
} section;

typedef struct walk {
    dxf_drawing *drawing;
    section section;
    size_t reported; /* the bytes read at the last report of progress */
    bool in_block, has_entities;
} walk;

bool kwi_dxf_recognise(const char *bytes, size_t size) {
    dxf_stream stream = kwi_dxf_stream(bytes, size < KWI_SNIFF_SIZE ? size : KWI_SNIFF_SIZE);
    dxf_group first;
    return stream.binary || (kwi_dxf_next_group(&stream, &first, NULL) == KW_OK &&
                             first.code == 0 && kwi_dxf_is(first.text, "SECTION"));
}

static void end_section(walk *at) {
    at->has_entities |= at->section == ENTITIES;
    at->section = NO_SECTION;
}

static kw_status start_section(walk *at, dxf_record record) {
    static const char *const names[] = {
        [TABLES] = "TABLES", [BLOCKS] = "BLOCKS", [ENTITIES] = "ENTITIES"};
    const dxf_text name = kwi_dxf_text(record.fields, 2, "");
    at->section = OTHER_SECTION;
    for (section known = TABLES; known <= ENTITIES; known++) {
        at->section = kwi_dxf_is(name, names[known]) ? known : at->section;
    }
    return kwi_dxf_is(name, "HEADER") ? kwi_dxf_read_header(at->drawing, record) : KW_OK;
}

/* Of two blocks with one name, the later counts. */
static kw_status start_block(dxf_drawing *drawing, dxf_fields record) {
    const unsigned external = 4;
    KWI_TRY(kwi_dxf_block_index(drawing, kwi_dxf_text(record, 2, ""), &drawing->block));
    dxf_block *block = &drawing->blocks.items[drawing->block];
    if (drawing->block > DXF_PAPER_SPACE) {
        kwi_dxf_drop_items(&block->items, 0);
        block->entity_count = 0;
    }
    block->defined = true;
    block->external = kwi_dxf_flags(record) & external;
    kwi_dxf_point(record, 10, block->base);
    return KW_OK;
}

static kw_status use_record(walk *at, dxf_record whole) {
    dxf_drawing *drawing = at->drawing;
    const dxf_fields record = whole.fields;
    const dxf_text type = record.begin->text;
    if (kwi_dxf_is(type, "SECTION")) {
        return start_section(at, whole);
    }
    if (kwi_dxf_is(type, "ENDSEC")) {
        end_section(at);
    }
    if (drawing->has_catalog && (at->section == TABLES || at->section == OTHER_SECTION)) {
        KWI_TRY(kwi_dxf_keep_record(drawing, whole));
    }
    if (at->section == TABLES && kwi_dxf_is(type, "LAYER")) {
        return kwi_dxf_read_layer(drawing, whole);
    }
    if (at->section == OTHER_SECTION && kwi_dxf_is(type, "SPATIAL_FILTER")) {
        drawing->clip_count += kwi_dxf_integer(record, 71, 1) != 0; /* 0 turns it off */
    }
    if (at->section == BLOCKS && kwi_dxf_is(type, "BLOCK")) {
        at->in_block = true;
        return start_block(drawing, record);
    }
    if (kwi_dxf_is(type, "ENDBLK") || kwi_dxf_is(type, "ENDSEC")) {
        at->in_block = false;
        return KW_OK;
    }
    if (at->section == ENTITIES) {
        drawing->block = kwi_dxf_integer(record, 67, 0) == 1 ? DXF_PAPER_SPACE : DXF_MODEL_SPACE;
    }
    return at->section == ENTITIES || at->in_block ? kwi_dxf_read_entity(drawing, whole) : KW_OK;
}

static kw_status report_progress(walk *at, size_t done) {
    const kwi_reader *reader = at->drawing->reader;
    if (done - at->reported < BYTES_BETWEEN_REPORTS) {
        return KW_OK;
    }
    at->reported = done;
    return kwi_report_progress(reader, DXF_READING_SHARE * (double)done / (double)reader->size);
}

static kw_status use_batches(walk *at, dxf_batch_reader *batches) {
    const dxf_batch *batch = NULL;
    do {
        batch = kwi_dxf_next_batch(batches);
        for (size_t i = 0; i < batch->ends.count; i++) {
            KWI_TRY(use_record(at, kwi_dxf_batch_record(batch, i)));
        }
        KWI_TRY(report_progress(at, batch->bytes_read));
    } while (!batch->is_last);
    if (batch->fails_at_section_end) {
        end_section(at);
    }
    if (batch->status != KW_OK) {
        *at->drawing->error = batch->error;
    }
    return batch->status;
}

static kw_status read_records(walk *at) {
    dxf_drawing *drawing = at->drawing;
    dxf_stream stream = drawing->stream;
    dxf_group first;
    KWI_TRY(kwi_dxf_next_group(&stream, &first, drawing->error));
    if (first.code > 0) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT,
                        "a DXF file starts with group 0 and SECTION, not with group %d",
                        first.code);
    }
    dxf_batch_reader batches;
    kwi_dxf_batches_open(&batches, stream, first, drawing->has_catalog);
    const kw_status status = use_batches(at, &batches);
    kwi_dxf_batches_close(&batches);
    return status;
}

/* A fault after the entities loses no entity. */
static kw_status read_drawing(dxf_drawing *drawing) {
    walk at = {.drawing = drawing};
    const kw_status status = read_records(&at);
    const bool harmless = status == KW_ERROR_FORMAT && at.has_entities && at.section < TABLES;
    KWI_TRY(harmless ? kwi_dxf_tolerate(drawing, "the entities before that are whole") : status);
    KWI_TRY(kwi_dxf_choose_layers(drawing));
    return kwi_dxf_fill_scene(drawing);
}

kw_status kwi_dxf_read(kwi_reader *reader) {
    dxf_drawing drawing;
    kw_status status = kwi_dxf_drawing_start(&drawing, reader);
    if (status == KW_OK) {
        status = read_drawing(&drawing);
    }
    kwi_dxf_drawing_free(&drawing);
    return status;
}
