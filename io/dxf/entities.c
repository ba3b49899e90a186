/* What all entities share, and the table of their readers. */
#include "io/dxf/entities.h"

#include "io/dxf/figures/figures.h"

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
    return kwi_dxf_add_item(drawing, DXF_CURVE, curve);
}

static bool is_invisible(const dxf_drawing *drawing, dxf_fields head) {
    return kwi_dxf_integer(head, 60, 0) == 1 && !drawing->reader->options.all_layers;
}

/* What a CAD program would not print either, so that leaving it out loses nothing. */
static bool is_never_plotted(const dxf_drawing *drawing, dxf_text type, dxf_fields head) {
    return is_invisible(drawing, head) || kwi_dxf_is(type, "SEQEND") ||
           (kwi_dxf_is(type, "VIEWPORT") &&
            !(drawing->has_catalog && kwi_dxf_is_paper_space(drawing, drawing->block))) ||
           (kwi_dxf_is(type, "ATTDEF") && drawing->block > DXF_PAPER_SPACE && !drawing->as_drawn) ||
           (kwi_dxf_is(type, "ATTRIB") && drawing->owner_is_invisible && drawing->as_drawn) ||
           (kwi_dxf_is(type, "POINT") && kwi_dxf_is(kwi_dxf_text(head, 8, ""), "Defpoints"));
}

static bool is_polyline(dxf_text type) {
    return kwi_dxf_is(type, "LWPOLYLINE") || kwi_dxf_is(type, "POLYLINE");
}

/* A polyline's widths stand in its head, or with its vertices. */
static bool has_width(dxf_fields records) {
    for (const dxf_group *group = records.begin; group < records.end; group++) {
        if ((group->code == 40 || group->code == 41 || group->code == 43) && group->number > 0) {
            return true;
        }
    }
    return false;
}

/* Only a flat polyline can be drawn wide. */
static kw_status read_drawn_properties(dxf_drawing *drawing, dxf_fields head) {
    dxf_item *entity = &drawing->entity;
    const unsigned flags = is_polyline(head.begin->text) ? kwi_dxf_flags(head) : 0;
    const double dash_scale = kwi_dxf_number(head, 48, 1);
    if (flags & (DXF_SPATIAL_POLYLINE | DXF_POLYGON_MESH | DXF_POLYFACE_MESH)) {
        entity->omitted &= (uint16_t) ~(1U << DXF_NO_WIDTH);
    }
    entity->handle = kwi_dxf_handle(head, 5);
    entity->dash_scale = dash_scale > 0 ? dash_scale : 1;
    entity->dashes_run_on = flags & DXF_CONTINUOUS_DASHES;
    return kwi_dxf_line_type_index(&drawing->line_types, kwi_dxf_text(head, 6, ""),
                                   &entity->properties.line_type, drawing->error);
}

static kw_status start_entity(dxf_drawing *drawing, dxf_fields records, dxf_fields head) {
    dxf_item *entity = &drawing->entity;
    *entity = (dxf_item){.place = head.begin->place,
                         .properties = kwi_dxf_read_properties(head),
                         .name = kwi_dxf_text(head, DXF_NAME_GROUP, ""),
                         .plain_curves = 1};
    if (is_polyline(head.begin->text) && has_width(records)) {
        kwi_dxf_omit(entity, DXF_NO_WIDTH);
    }
    if (kwi_dxf_number(head, 39, 0) != 0) {
        kwi_dxf_omit(entity, DXF_NO_THICKNESS);
    }
    KWI_TRY(kwi_dxf_layer_index(drawing, kwi_dxf_text(head, 8, "0"), &entity->layer));
    if (!kwi_dxf_name_index(&drawing->type_names, head.begin->text, &entity->type)) {
        return KWI_NO_MEMORY(drawing->error);
    }
    return drawing->as_drawn ? read_drawn_properties(drawing, head) : KW_OK;
}

static kw_status add_viewport(dxf_drawing *drawing, dxf_record entity) {
    const dxf_viewport viewport = {kwi_dxf_copy_record(entity), drawing->entity};
    if (!viewport.record || !KWI_PUSH(drawing->blocks.items[drawing->block].viewports, viewport)) {
        free(viewport.record);
        return KWI_NO_MEMORY(drawing->error);
    }
    return KW_OK;
}

static kw_status read_shape(dxf_drawing *drawing, dxf_record entity) {
    const dxf_fields records = entity.fields;
    if (kwi_dxf_is(records.begin->text, "VIEWPORT")) {
        KWI_TRY(drawing->as_drawn ? kwi_dxf_check_numbers(&drawing->stream, records, drawing->error)
                                  : KW_OK);
        return add_viewport(drawing, entity);
    }
    drawing->blocks.items[drawing->block].entity_count++;
    bool is_taken = false;
    KWI_TRY(drawing->as_drawn ? kwi_dxf_take_figure(drawing, entity, &is_taken) : KW_OK);
    for (size_t i = 0; !is_taken && i < KWI_COUNT_OF(readers); i++) {
        if (kwi_dxf_is(records.begin->text, readers[i].type)) {
            KWI_TRY(kwi_dxf_check_numbers(&drawing->stream, records, drawing->error));
            return readers[i].read(drawing, records);
        }
    }
    return is_taken ? KW_OK : kwi_dxf_add_item(drawing, DXF_UNDRAWN, NULL);
}

kw_status kwi_dxf_read_entity(dxf_drawing *drawing, dxf_record entity) {
    const dxf_text type = entity.fields.begin->text;
    dxf_fields head, vertices;
    kwi_dxf_split_polyline(entity.fields, &head, &vertices);
    const bool is_insert = kwi_dxf_is(type, "INSERT");
    if (!kwi_dxf_is(type, "ATTRIB")) {
        drawing->has_owner = is_insert;
        drawing->owner_is_invisible = is_insert && is_invisible(drawing, head);
    }
    if (is_never_plotted(drawing, type, head)) {
        return KW_OK;
    }
    KWI_TRY(start_entity(drawing, entity.fields, head));
    if (is_insert) {
        drawing->owner = drawing->entity;
    }
    const size_t before = kwi_dxf_current_items(drawing)->count;
    const kw_status status = read_shape(drawing, entity);
    if (status == KW_OK || status == KW_ERROR_MEMORY) {
        return status;
    }
    kwi_dxf_drop_items(kwi_dxf_current_items(drawing), before);
    return kwi_dxf_tolerate_in(drawing, &drawing->entity, "it is skipped");
}
