/* Numbers the names of layers, blocks and entity types in the order met, in any letter case. */
#ifndef KNOTWORK_IO_DXF_NAMES_H
#define KNOTWORK_IO_DXF_NAMES_H

#include "cpu/base/array.h"
#include "io/dxf/groups.h"

/* A zeroed table is empty. */
typedef struct dxf_names {
    KWI_ARRAY(dxf_text) list;
    size_t *slots;     /* a hash table of indexes plus 1 */
    size_t slot_count; /* 0, or a power of two that is at least twice the count */
} dxf_names;

/* Adds the name if it is new. False if memory runs out. */
bool kwi_dxf_name_index(dxf_names *names, dxf_text name, size_t *index);
bool kwi_dxf_find_name(const dxf_names *names, dxf_text name, size_t *index); /* adds nothing */
void kwi_dxf_names_free(dxf_names *names);

/* The name as UTF-8, to be freed. `encoding` serves if it is not UTF-8 already. */
kw_status kwi_dxf_decode_name(dxf_text name, const char *encoding, char **decoded, kw_error *error);

/* The same, but escapes such as \U+00B0 are left as they are. */
kw_status kwi_dxf_decode_text(dxf_text given, const char *encoding, char **decoded,
                              kw_error *error);

#endif
