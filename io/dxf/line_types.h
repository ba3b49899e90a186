/* Line types, and their dashes in the form that the scene takes. */
#ifndef KNOTWORK_IO_DXF_LINE_TYPES_H
#define KNOTWORK_IO_DXF_LINE_TYPES_H

#include "io/dxf/names.h"
#include "io/dxf/record.h"

/* Lengths of ink and gap by turns. */
typedef struct dxf_dashes {
    double *lengths; /* to be freed */
    size_t count;    /* 0 for a solid line */
    double start;    /* how far into the file's own pattern the first ink is */
    bool is_blank;   /* the pattern is all gaps */
} dxf_dashes;

/* From the groups 49: ink above 0, a gap below it, and 0 for a dot. */
kw_status kwi_dxf_read_dashes(dxf_fields fields, dxf_dashes *dashes, kw_error *error);

typedef struct dxf_line_type {
    dxf_dashes dashes;
    bool is_defined, has_symbols; /* it has text or shapes between its dashes */
} dxf_line_type;

/* A zeroed table is empty. */
typedef struct dxf_line_types {
    dxf_names names;
    KWI_ARRAY(dxf_line_type) list;
} dxf_line_types;

/* A name's value for dxf_properties.line_type. */
kw_status kwi_dxf_line_type_index(dxf_line_types *types, dxf_text name, int *index,
                                  kw_error *error);
kw_status kwi_dxf_read_line_type(dxf_line_types *types, dxf_fields record, kw_error *error);
void kwi_dxf_line_types_free(dxf_line_types *types);

#endif
