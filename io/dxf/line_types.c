#include "io/dxf/line_types.h"

#include "io/dxf/properties.h"

#include <limits.h>
#include <string.h>

/* Neighbours of one kind join, and gaps at the start go to the end. */
kw_status kwi_dxf_read_dashes(dxf_fields fields, dxf_dashes *dashes, kw_error *error) {
    double lengths[KW_MAX_DASH_LENGTHS + 1] = {0}, gaps = 0;
    size_t count = 0;
    *dashes = (dxf_dashes){0};
    for (dxf_fields element; kwi_dxf_next_part(&fields, 49, &element);) {
        const double length = element.begin->number;
        const bool is_gap = length < 0;
        gaps -= is_gap ? length : 0;
        if (is_gap && count == 0) {
            dashes->start -= length;
            continue;
        }
        count += is_gap == (count % 2 == 1);
        if (count > KW_MAX_DASH_LENGTHS) {
            return KWI_FAIL(error, KW_ERROR_FORMAT, "a pattern has over %d dashes and gaps",
                            KW_MAX_DASH_LENGTHS);
        }
        lengths[count - 1] += is_gap ? -length : length;
    }
    dashes->is_blank = count == 0 && gaps > 0;
    if (count == 0 || gaps == 0) {
        return KW_OK;
    }
    count += count % 2;
    lengths[count - 1] += dashes->start;
    dashes->lengths = kwi_allocate(count, sizeof *lengths);
    if (!dashes->lengths) {
        return KWI_NO_MEMORY(error);
    }
    memcpy(dashes->lengths, lengths, count * sizeof *lengths);
    dashes->count = count;
    return KW_OK;
}

kw_status kwi_dxf_line_type_index(dxf_line_types *types, dxf_text name, int *index,
                                  kw_error *error) {
    size_t place = 0;
    if (name.length == 0 || kwi_dxf_is(name, "ByLayer")) {
        *index = DXF_BY_LAYER;
    } else if (kwi_dxf_is(name, "ByBlock")) {
        *index = DXF_BY_BLOCK;
    } else if (kwi_dxf_is(name, "Continuous")) {
        *index = DXF_DEFAULT;
    } else if (kwi_dxf_name_index(&types->names, name, &place) && place < INT_MAX &&
               (place < types->list.count ||
                KWI_PUSH(types->list, (dxf_line_type){.is_defined = false}))) {
        *index = (int)place;
    } else {
        return KWI_NO_MEMORY(error);
    }
    return KW_OK;
}

/* A zigzag or a line of insulation is all symbols, and would vanish without them. */
static bool is_mostly_gaps(const dxf_dashes *dashes) {
    double sums[2] = {0};
    for (size_t i = 0; i < dashes->count; i++) {
        sums[i % 2] += dashes->lengths[i];
    }
    return sums[0] < sums[1] / 10;
}

kw_status kwi_dxf_read_line_type(dxf_line_types *types, dxf_fields record, kw_error *error) {
    int index = 0;
    KWI_TRY(kwi_dxf_line_type_index(types, kwi_dxf_text(record, 2, ""), &index, error));
    if (index < 0 || types->list.items[index].is_defined) {
        return KW_OK;
    }
    dxf_line_type *type = &types->list.items[index];
    KWI_TRY(kwi_dxf_read_dashes(record, &type->dashes, error));
    type->is_defined = true;
    for (dxf_fields element; kwi_dxf_next_part(&record, 74, &element);) {
        type->has_symbols |= element.begin->number != 0;
    }
    if (type->has_symbols && is_mostly_gaps(&type->dashes)) {
        type->dashes.count = 0;
    }
    return KW_OK;
}

void kwi_dxf_line_types_free(dxf_line_types *types) {
    for (size_t i = 0; i < types->list.count; i++) {
        free(types->list.items[i].dashes.lengths);
    }
    free(types->list.items);
    kwi_dxf_names_free(&types->names);
}
