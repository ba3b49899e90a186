/* Walks a file's sections, and hands each record to its reader. */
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
    dxf_group next;
    dxf_groups groups, extras;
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

static bool next_is(const walk *at, const char *type) {
    return at->next.code == 0 && kwi_dxf_is(at->next.text, type);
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

static dxf_fields fields_of(const dxf_groups *groups) {
    return groups->count ? (dxf_fields){groups->items, groups->items + groups->count}
                         : kwi_dxf_no_fields();
}

/* A POLYLINE takes its vertices along. A record that the file's end may have cut is not used. */
static kw_status step(walk *at) {
    dxf_drawing *drawing = at->drawing;
    const bool has_vertices = next_is(at, "POLYLINE");
    if (next_is(at, "ENDSEC")) {
        at->has_entities |= at->section == ENTITIES;
        at->section = NO_SECTION;
    }
    at->groups.count = at->extras.count = 0;
    do {
        KWI_TRY(kwi_dxf_read_record(&drawing->stream, &at->next, &at->groups,
                                    drawing->has_catalog ? &at->extras : NULL, drawing->error));
    } while (has_vertices && next_is(at, "VERTEX"));
    if (at->next.code == DXF_END) {
        return KW_OK;
    }
    return use_record(at, (dxf_record){fields_of(&at->groups), fields_of(&at->extras)});
}

static kw_status report_progress(walk *at) {
    const kwi_reader *reader = at->drawing->reader;
    const size_t done = (size_t)(at->drawing->stream.at - reader->bytes);
    if (done - at->reported < BYTES_BETWEEN_REPORTS) {
        return KW_OK;
    }
    at->reported = done;
    return kwi_report_progress(reader, DXF_READING_SHARE * (double)done / (double)reader->size);
}

static kw_status read_records(walk *at) {
    dxf_drawing *drawing = at->drawing;
    KWI_TRY(kwi_dxf_next_group(&drawing->stream, &at->next, drawing->error));
    if (at->next.code > 0) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT,
                        "a DXF file starts with group 0 and SECTION, not with group %d",
                        at->next.code);
    }
    while (!next_is(at, "EOF")) {
        if (at->next.code == DXF_END) {
            return KWI_FAIL(drawing->error, KW_ERROR_FORMAT,
                            "the file is truncated: it ends near %s %zu, with no EOF mark",
                            kwi_dxf_place_unit(&drawing->stream), at->next.place);
        }
        KWI_TRY(step(at));
        KWI_TRY(report_progress(at));
    }
    return KW_OK;
}

/* A fault after the entities loses no entity. */
static kw_status read_drawing(dxf_drawing *drawing) {
    walk at = {.drawing = drawing};
    const kw_status status = read_records(&at);
    KWI_RELEASE(at.groups);
    KWI_RELEASE(at.extras);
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
