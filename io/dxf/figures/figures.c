/* Which entities are figures, and the building of those that show. */
#include "io/dxf/figures/figures.h"

/* Group 70 of an attribute. */
enum {
    INVISIBLE = 1,
    CONSTANT = 2,
};

static const struct {
    const char *type;
    dxf_figure_fn *build;
} builders[] = {
    {"TEXT", kwi_dxf_build_text},
    {"MTEXT", kwi_dxf_build_mtext},
    {"ATTRIB", kwi_dxf_build_attribute},
    {"ATTDEF", kwi_dxf_build_attribute},
    {"HATCH", kwi_dxf_build_hatch},
    {"SOLID", kwi_dxf_build_solid},
    {"TRACE", kwi_dxf_build_solid},
    {"WIPEOUT", kwi_dxf_build_wipeout},
    {"RAY", kwi_dxf_build_ray},
    {"XLINE", kwi_dxf_build_ray},
    {"MLINE", kwi_dxf_build_mline},
    {"LEADER", kwi_dxf_build_leader},
    {"MULTILEADER", kwi_dxf_build_multileader},
    {"MLEADER", kwi_dxf_build_multileader},
    {"TOLERANCE", kwi_dxf_build_tolerance},
    {"DIMENSION", kwi_dxf_build_dimension},
    {"ARC_DIMENSION", kwi_dxf_build_dimension},
    {"LARGE_RADIAL_DIMENSION", kwi_dxf_build_dimension},
};

static dxf_figure_fn *builder_of(const dxf_item *entity, dxf_text type) {
    if (entity->omitted & 1U << DXF_NO_WIDTH) {
        return kwi_dxf_build_wide_polyline;
    }
    for (size_t i = 0; i < KWI_COUNT_OF(builders); i++) {
        if (kwi_dxf_is(type, builders[i].type)) {
            return builders[i].build;
        }
    }
    return NULL;
}

kw_status kwi_dxf_read_plainly(dxf_drawing *drawing, dxf_entity_fn *read, dxf_fields entity) {
    drawing->entity.plain_curves = 1;
    const kw_status status = read(drawing, entity);
    drawing->entity.plain_curves = 0;
    return status;
}

static bool shows_attribute(const dxf_drawing *drawing, dxf_fields attribute) {
    const int mode = drawing->settings.attribute_mode;
    return drawing->reader->options.all_layers || mode == 2 ||
           (mode != 0 && !(kwi_dxf_flags(attribute) & INVISIBLE));
}

/* The figure's own item has its layer and its properties, so its content takes those over. */
static dxf_item content_of(const dxf_item *entity) {
    dxf_item content = *entity;
    content.layer = DXF_LAYER_ZERO;
    content.properties = (dxf_properties){DXF_BY_BLOCK, DXF_BY_BLOCK, DXF_BY_BLOCK, DXF_BY_BLOCK};
    content.plain_curves = 0;
    content.omitted &= 1U << DXF_NO_THICKNESS;
    return content;
}

static kw_status add_figure(dxf_drawing *drawing, dxf_record entity, dxf_figure made) {
    dxf_figure *figure = malloc(sizeof *figure);
    made.record = figure ? kwi_dxf_copy_record(entity) : NULL;
    if (!made.record) {
        free(figure);
        return KWI_NO_MEMORY(drawing->error);
    }
    *figure = made;
    drawing->entity.omitted = 0;
    return kwi_dxf_add_item(drawing, DXF_FIGURE, figure);
}

/* An ATTRIB is not moved or clipped with its insert, but is hidden, coloured and ordered with it. A
 * definition shows its value only if that is constant, and outside a block it shows its tag. */
static kw_status take_attribute(dxf_drawing *drawing, dxf_record entity, dxf_figure made) {
    if (kwi_dxf_is(entity.fields.begin->text, "ATTDEF")) {
        KWI_TRY(kwi_dxf_catalog_add(&drawing->catalog, DXF_ATTRIBUTE_DEFINITION, entity,
                                    drawing->error));
        if (drawing->block == DXF_MODEL_SPACE || kwi_dxf_is_paper_space(drawing, drawing->block)) {
            made.build = kwi_dxf_build_attribute_tag;
            return add_figure(drawing, entity, made);
        }
        if (!(kwi_dxf_flags(entity.fields) & CONSTANT)) {
            return KW_OK;
        }
    } else if (drawing->has_owner) {
        made.entity = drawing->entity;
        made.entity.plain_curves = 0;
        made.has_layers = true;
        drawing->entity.layer = drawing->owner.layer;
        drawing->entity.properties = drawing->owner.properties;
        drawing->entity.handle = drawing->owner.handle;
    }
    return shows_attribute(drawing, entity.fields) ? add_figure(drawing, entity, made) : KW_OK;
}

kw_status kwi_dxf_take_figure(dxf_drawing *drawing, dxf_record entity, bool *is_taken) {
    const dxf_text type = entity.fields.begin->text;
    dxf_figure_fn *build = builder_of(&drawing->entity, type);
    *is_taken = build || kwi_dxf_is(type, "POINT");
    if (!*is_taken) {
        return KW_OK;
    }
    KWI_TRY(kwi_dxf_check_numbers(&drawing->stream, entity.fields, drawing->error));
    if (!build) {
        return kwi_dxf_read_point(drawing, entity.fields);
    }
    const dxf_figure made = {.build = build,
                             .entity = content_of(&drawing->entity),
                             .is_dimension = build == kwi_dxf_build_dimension,
                             .has_layers = build == kwi_dxf_build_dimension};
    return build == kwi_dxf_build_attribute ? take_attribute(drawing, entity, made)
                                            : add_figure(drawing, entity, made);
}

static kw_status build_figure(dxf_drawing *drawing, const dxf_item *item) {
    dxf_figure *figure = item->figure;
    drawing->figure = item;
    drawing->entity = figure->entity;
    const kw_status status = figure->build(drawing, *figure->record);
    drawing->figure = NULL;
    free(figure->record);
    figure->record = NULL;
    /* A font that the caller asked for and that is missing is no fault of the entity's. */
    if (status == KW_OK || status == KW_ERROR_MEMORY || status == KW_ERROR_FILE) {
        return status;
    }
    kwi_dxf_drop_items(&figure->content, 0);
    return kwi_dxf_tolerate_in(drawing, item, "it is skipped");
}

typedef KWI_ARRAY(size_t) block_list;

/* Layer 0 inside a block stands for the insert's layer, which is not known here. */
static kw_status build_items(dxf_drawing *drawing, dxf_items items, bool inherits,
                             block_list *waiting) {
    for (size_t i = 0; i < items.count; i++) {
        const dxf_item *item = &items.items[i];
        if ((item->kind != DXF_FIGURE && item->kind != DXF_INSERT) ||
            ((!inherits || item->layer != DXF_LAYER_ZERO) &&
             kwi_dxf_hides(&drawing->layers.items[item->layer], item))) {
            continue;
        }
        if (item->kind == DXF_FIGURE) {
            KWI_TRY(item->figure->record ? build_figure(drawing, item) : KW_OK);
            KWI_TRY(build_items(drawing, item->figure->content, true, waiting));
        } else if (!drawing->blocks.items[item->insert->block].is_built) {
            drawing->blocks.items[item->insert->block].is_built = true;
            if (!KWI_PUSH(*waiting, item->insert->block)) {
                return KWI_NO_MEMORY(drawing->error);
            }
        }
    }
    return KW_OK;
}

/* Blocks wait in a list, since their depth has not yet been checked. */
kw_status kwi_dxf_build_figures(dxf_drawing *drawing, size_t space) {
    block_list waiting = {0};
    kw_status status = build_items(drawing, drawing->blocks.items[space].items, false, &waiting);
    for (size_t i = 0; i < waiting.count && status == KW_OK; i++) {
        status =
            build_items(drawing, drawing->blocks.items[waiting.items[i]].items, true, &waiting);
    }
    KWI_RELEASE(waiting);
    return status;
}
