/* What all entities share, and the table of their readers. */
#include "io/dxf/entities.h"

#include <knotwork/reshape.h>

static const struct {
    const char *type;
    dxf_entity_fn *read;
} readers[] = {
    {"LINE", kwi_dxf_read_line},
    {"SPLINE", kwi_dxf_read_spline},
    {"ARC", kwi_dxf_read_arc},
    {"CIRCLE", kwi_dxf_read_circle},
    {"ELLIPSE", kwi_dxf_read_ellipse},
    {"LWPOLYLINE", kwi_dxf_read_lwpolyline},
    {"POLYLINE", kwi_dxf_read_polyline},
    {"INSERT", kwi_dxf_read_insert},
    {"HATCH", kwi_dxf_read_hatch},
    {"SOLID", kwi_dxf_read_solid},
    {"TRACE", kwi_dxf_read_solid},
    {"3DFACE", kwi_dxf_read_face},
    {"3DLINE", kwi_dxf_read_line},
    {"MESH", kwi_dxf_read_mesh},
    {"HELIX", kwi_dxf_read_helix},
    {"LEADER", kwi_dxf_read_leader},
    {"DIMENSION", kwi_dxf_read_dimension},
    {"ARC_DIMENSION", kwi_dxf_read_dimension},
    {"LARGE_RADIAL_DIMENSION", kwi_dxf_read_dimension},
    {"ACAD_TABLE", kwi_dxf_read_table},
};

kw_status kwi_dxf_add_curve(dxf_drawing *drawing, kw_curve *curve, const dxf_transform *transform) {
    const kw_status status =
        transform ? kw_curve_transform(curve, transform->m, drawing->error) : KW_OK;
    if (status != KW_OK) {
        kw_curve_destroy(curve);
        return status;
    }
    return kwi_dxf_add_item(drawing, curve, NULL);
}

/* What a CAD program would not print either, so that leaving it out loses nothing. */
static bool is_never_plotted(const dxf_drawing *drawing, dxf_text type, dxf_fields head) {
    if (kwi_dxf_integer(head, 60, 0) == 1 && !drawing->reader->options.all_layers) {
        return true;
    }
    return kwi_dxf_is(type, "SEQEND") || kwi_dxf_is(type, "VIEWPORT") ||
           (kwi_dxf_is(type, "ATTDEF") && drawing->block > DXF_PAPER_SPACE) ||
           (kwi_dxf_is(type, "POINT") && kwi_dxf_is(kwi_dxf_text(head, 8, ""), "Defpoints"));
}

/* A polyline's widths stand in its head, or with its vertices. */
static bool has_width(dxf_fields records) {
    const dxf_text type = records.begin->text;
    if (!kwi_dxf_is(type, "LWPOLYLINE") && !kwi_dxf_is(type, "POLYLINE")) {
        return false;
    }
    for (const dxf_group *group = records.begin; group < records.end; group++) {
        if ((group->code == 40 || group->code == 41 || group->code == 43) && group->number > 0) {
            return true;
        }
    }
    return false;
}

static kw_status read_shape(dxf_drawing *drawing, dxf_fields records) {
    for (size_t i = 0; i < KWI_COUNT_OF(readers); i++) {
        if (kwi_dxf_is(records.begin->text, readers[i].type)) {
            KWI_TRY(kwi_dxf_check_numbers(&drawing->stream, records, drawing->error));
            return readers[i].read(drawing, records);
        }
    }
    return kwi_dxf_add_item(drawing, NULL, NULL);
}

kw_status kwi_dxf_read_entity(dxf_drawing *drawing, dxf_fields records) {
    const dxf_text type = records.begin->text;
    dxf_fields head, vertices;
    kwi_dxf_split_polyline(records, &head, &vertices);
    if (is_never_plotted(drawing, type, head)) {
        return KW_OK;
    }
    dxf_item *entity = &drawing->entity;
    *entity = (dxf_item){.place = head.begin->place,
                         .properties = kwi_dxf_read_properties(head),
                         .name = kwi_dxf_text(head, DXF_NAME_GROUP, ""),
                         .wide = has_width(records),
                         .thick = kwi_dxf_number(head, 39, 0) != 0};
    KWI_TRY(kwi_dxf_layer_index(drawing, kwi_dxf_text(head, 8, "0"), &entity->layer));
    if (!kwi_dxf_name_index(&drawing->type_names, type, &entity->type)) {
        return KWI_NO_MEMORY(drawing->error);
    }
    const size_t before = drawing->blocks.items[drawing->block].items.count;
    const kw_status status = read_shape(drawing, records);
    if (status == KW_OK || status == KW_ERROR_MEMORY) {
        return status;
    }
    kwi_dxf_drop_items(&drawing->blocks.items[drawing->block], before);
    return kwi_dxf_tolerate_in(drawing, entity, "it is skipped");
}
