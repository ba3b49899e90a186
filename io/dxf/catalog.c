#include "io/dxf/catalog.h"

static dxf_record no_record(void) {
    return (dxf_record){kwi_dxf_no_fields(), kwi_dxf_no_fields()};
}

dxf_record_kind kwi_dxf_record_kind(dxf_fields record) {
    static const char *const types[DXF_RECORD_KINDS] = {
        [DXF_LAYER_RECORD] = "LAYER",
        [DXF_LINE_TYPE_RECORD] = "LTYPE",
        [DXF_TEXT_STYLE] = "STYLE",
        [DXF_DIMENSION_STYLE] = "DIMSTYLE",
        [DXF_BLOCK_RECORD] = "BLOCK_RECORD",
        [DXF_SAVED_VIEW] = "VPORT",
        [DXF_MLINE_STYLE] = "MLINESTYLE",
        [DXF_LAYOUT] = "LAYOUT",
        [DXF_SORT_TABLE] = "SORTENTSTABLE",
        [DXF_SPATIAL_FILTER] = "SPATIAL_FILTER",
        [DXF_DICTIONARY] = "DICTIONARY",
        [DXF_INVERTED_CLIP] = "XRECORD",
        [DXF_WIPEOUT_VARIABLES] = "WIPEOUTVARIABLES",
    };
    dxf_record_kind kind = DXF_HEADER;
    while (kind < DXF_RECORD_KINDS &&
           !(types[kind] && kwi_dxf_is(record.begin->text, types[kind]))) {
        kind++;
    }
    const bool is_other_xrecord =
        kind == DXF_INVERTED_CLIP &&
        kwi_dxf_section(record, 102, "ACAD_INVERTEDCLIP_ROUNDTRIP").begin == record.end;
    return is_other_xrecord ? DXF_RECORD_KINDS : kind;
}

static bool add_to_index(dxf_record_index *index, dxf_text key, const dxf_record *record) {
    size_t place = 0;
    /* NOLINTBEGIN(bugprone-sizeof-expression): the items are pointers */
    return key.length == 0 || (kwi_dxf_name_index(&index->keys, key, &place) &&
                               (place < index->records.count || KWI_PUSH(index->records, record)));
    /* NOLINTEND(bugprone-sizeof-expression) */
}

kw_status kwi_dxf_catalog_add(dxf_catalog *catalog, dxf_record_kind kind, dxf_record record,
                              kw_error *error) {
    dxf_record *copy = kwi_dxf_copy_record(record);
    if (!copy || !KWI_PUSH(catalog->records[kind], copy)) { /* NOLINT(*-sizeof-expression) */
        free(copy);
        return KWI_NO_MEMORY(error);
    }
    const int handle_code = kind == DXF_DIMENSION_STYLE ? 105 : 5;
    const bool added =
        add_to_index(&catalog->by_name[kind], kwi_dxf_text(copy->fields, 2, ""), copy) &&
        add_to_index(&catalog->by_handle[kind], kwi_dxf_text(copy->fields, handle_code, ""), copy);
    return added ? KW_OK : KWI_NO_MEMORY(error);
}

static void free_index(dxf_record_index *index) {
    kwi_dxf_names_free(&index->keys);
    free((void *)index->records.items);
}

void kwi_dxf_catalog_free(dxf_catalog *catalog) {
    for (int kind = 0; kind < DXF_RECORD_KINDS; kind++) {
        for (size_t i = 0; i < catalog->records[kind].count; i++) {
            free(catalog->records[kind].items[i]);
        }
        free((void *)catalog->records[kind].items);
        free_index(&catalog->by_name[kind]);
        free_index(&catalog->by_handle[kind]);
    }
}

static dxf_record look_up(const dxf_record_index *index, dxf_text key) {
    size_t place = 0;
    return kwi_dxf_find_name(&index->keys, key, &place) ? *index->records.items[place]
                                                        : no_record();
}

dxf_record kwi_dxf_by_name(const dxf_catalog *catalog, dxf_record_kind kind, dxf_text name) {
    return look_up(&catalog->by_name[kind], name);
}

dxf_record kwi_dxf_by_handle(const dxf_catalog *catalog, dxf_record_kind kind, dxf_text handle) {
    return look_up(&catalog->by_handle[kind], handle);
}

dxf_record kwi_dxf_first_of(const dxf_catalog *catalog, dxf_record_kind kind) {
    return catalog->records[kind].count > 0 ? *catalog->records[kind].items[0] : no_record();
}

dxf_record kwi_dxf_style_of(const dxf_catalog *catalog, dxf_record_kind kind, dxf_fields entity,
                            int name_code) {
    const dxf_record style = kwi_dxf_by_handle(catalog, kind, kwi_dxf_text(entity, 340, ""));
    return kwi_dxf_is_empty(style.fields)
               ? kwi_dxf_by_name(catalog, kind, kwi_dxf_text(entity, name_code, ""))
               : style;
}

dxf_fields kwi_dxf_variable(const dxf_catalog *catalog, const char *name) {
    return kwi_dxf_section(kwi_dxf_first_of(catalog, DXF_HEADER).fields, 9, name);
}

double kwi_dxf_variable_number(const dxf_catalog *catalog, const char *name, double otherwise) {
    const dxf_fields variable = kwi_dxf_variable(catalog, name);
    return kwi_dxf_is_empty(variable) ? otherwise : variable.begin->number;
}
