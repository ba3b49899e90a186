/* The records that entities refer to, by name or by handle: styles, line types, layouts and the
 * like. Many stand after the entities in the file, so they are kept as they are and read at need.
 */
#ifndef KNOTWORK_IO_DXF_CATALOG_H
#define KNOTWORK_IO_DXF_CATALOG_H

#include "io/dxf/names.h"
#include "io/dxf/record.h"

typedef enum dxf_record_kind {
    DXF_HEADER,
    DXF_LAYER_RECORD,
    DXF_LINE_TYPE_RECORD,
    DXF_TEXT_STYLE,
    DXF_DIMENSION_STYLE,
    DXF_BLOCK_RECORD,
    DXF_SAVED_VIEW,
    DXF_MLINE_STYLE,
    DXF_LAYOUT,
    DXF_SORT_TABLE,
    DXF_SPATIAL_FILTER,
    DXF_DICTIONARY,
    DXF_INVERTED_CLIP,
    DXF_WIPEOUT_VARIABLES,
    DXF_ATTRIBUTE_DEFINITION,
    DXF_RECORD_KINDS,
} dxf_record_kind;

/* Records, found by a key in any letter case. Of two with one key the first counts. */
typedef struct dxf_record_index {
    dxf_names keys;
    KWI_ARRAY(const dxf_record *) records;
} dxf_record_index;

/* A zeroed catalog is empty. */
typedef struct dxf_catalog {
    KWI_ARRAY(dxf_record *) records[DXF_RECORD_KINDS]; /* in the file's order */
    dxf_record_index by_name[DXF_RECORD_KINDS], by_handle[DXF_RECORD_KINDS];
} dxf_catalog;

/* DXF_RECORD_KINDS for a record that nothing refers to. */
dxf_record_kind kwi_dxf_record_kind(dxf_fields record);

/* Keeps a copy. */
kw_status kwi_dxf_catalog_add(dxf_catalog *catalog, dxf_record_kind kind, dxf_record record,
                              kw_error *error);
void kwi_dxf_catalog_free(dxf_catalog *catalog);

/* These give a record with no groups if there is none, so that every value takes its default. */
dxf_record kwi_dxf_by_name(const dxf_catalog *catalog, dxf_record_kind kind, dxf_text name);
dxf_record kwi_dxf_by_handle(const dxf_catalog *catalog, dxf_record_kind kind, dxf_text handle);
dxf_record kwi_dxf_first_of(const dxf_catalog *catalog, dxf_record_kind kind);

/* The style that an entity names by a handle in group 340, or else by name in `name_code`. */
dxf_record kwi_dxf_style_of(const dxf_catalog *catalog, dxf_record_kind kind, dxf_fields entity,
                            int name_code);

/* The groups of a variable in the header, such as "$LTSCALE", after its name. */
dxf_fields kwi_dxf_variable(const dxf_catalog *catalog, const char *name);
double kwi_dxf_variable_number(const dxf_catalog *catalog, const char *name, double otherwise);

#endif
