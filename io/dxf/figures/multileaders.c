/* MULTILEADER. Its "context data" has the places and sizes of all that it draws, already scaled:
 * the text or the block, and then each leader with its lines. The groups after that have its style.
 * All of these use the same codes for different things. */
#include "cpu/base/vector.h"
#include "io/dxf/figures/dimension_style.h"
#include "io/dxf/figures/figures.h"

#include <knotwork/make.h>

/* The style's group 170. */
enum {
    NO_LINES = 0,
    SPLINES = 2,
};

/* Of the ways in which a leader meets its text, those that underline it. */
enum {
    UNDER_LAST_LINE = 5,
    UNDER_FIRST_LINE = 6,
    UNDER_EACH_LINE = 8,
};

typedef struct multileader {
    dxf_drawing *drawing;
    dxf_fields content, leaders, style;
    dxf_transform plane;
    dxf_typeset text;
} multileader;

static void use_color(dxf_drawing *drawing, dxf_fields fields, int code) {
    drawing->entity.properties.color = kwi_dxf_packed_color(fields, code, DXF_BY_BLOCK);
}

static kw_status add_text(multileader *work) {
    dxf_drawing *drawing = work->drawing;
    const dxf_fields content = work->content;
    const dxf_fields text = {kwi_dxf_find(content, 304), content.end};
    const int attachment = (int)kwi_clamp(kwi_dxf_integer(text, 171, 1), 1, 3);
    const dxf_lettering lettering = {
        .source = kwi_dxf_text(text, 304, ""),
        .is_mtext = true,
        .style = kwi_dxf_by_handle(&drawing->catalog, DXF_TEXT_STYLE, kwi_dxf_text(text, 340, "")),
        .box = {.height = kwi_dxf_number(content, 41, 0),
                .width = kwi_dxf_number(text, 43, 0),
                .spacing = kwi_dxf_number(text, 45, 1),
                .exact_spacing = kwi_dxf_integer(text, 170, 1) == 2,
                .justification = kwi_dxf_justification_of(attachment)}};
    KWI_TRY(kwi_dxf_set_text(drawing, &lettering, &work->text));
    double normal[3], direction[3];
    kwi_dxf_point(text, 11, normal);
    kwi_dxf_point(text, 13, direction);
    dxf_transform plane = kwi_dxf_plane_of(normal);
    (void)kwi_dxf_turn_to(&plane, direction);
    kwi_dxf_point(text, 12, plane.m + 12);
    kwi_dxf_attach(&plane, &work->text, attachment);
    if (kwi_dxf_integer(text, 291, 0)) {
        const int color = kwi_dxf_integer(text, 292, 0)
                              ? DXF_DEFAULT
                              : kwi_dxf_packed_color(text, 91, DXF_DEFAULT);
        const double margin = kwi_max(kwi_dxf_number(text, 141, 1.5) - 1, 0) * lettering.box.height;
        KWI_TRY(kwi_dxf_add_text_background(drawing, &work->text, margin,
                                            color < 0 ? DXF_DEFAULT : color, &plane));
    }
    if (kwi_dxf_integer(work->style, 292, 0)) {
        use_color(drawing, work->style, 91);
        KWI_TRY(
            kwi_dxf_add_text_frame(drawing, &work->text, kwi_dxf_number(content, 145, 0), &plane));
    }
    use_color(drawing, text, 90);
    return kwi_dxf_add_typeset(drawing, &work->text, &plane);
}

/* The values of its attributes stand with the style, each after the handle of its definition. */
static kw_status add_block(multileader *work) {
    dxf_drawing *drawing = work->drawing;
    const dxf_fields label = {kwi_dxf_find(work->content, 341), work->content.end};
    size_t block = 0;
    if (!kwi_dxf_block_of_handle(drawing, kwi_dxf_text(label, 341, ""), &block)) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "its block is not defined");
    }
    double normal[3], scale[3];
    kwi_dxf_point(label, 14, normal);
    for (int c = 0; c < 3; c++) {
        scale[c] = kwi_dxf_number(label, 16 + 10 * c, 1);
    }
    dxf_transform placed = kwi_dxf_plane_of(normal);
    kwi_dxf_point(label, 15, placed.m + 12);
    kwi_dxf_rotate(&placed, kwi_dxf_number(label, 46, 0) / KWI_PI * 180);
    kwi_dxf_scale(&placed, scale);
    use_color(drawing, label, 93);
    KWI_TRY(kwi_dxf_add_symbol(drawing, block, &placed));
    const double *base = drawing->blocks.items[block].base;
    kwi_dxf_translate(&placed, -base[0], -base[1], -base[2]);
    dxf_fields values = work->style;
    for (dxf_fields value; kwi_dxf_next_part(&values, 330, &value);) {
        const dxf_record definition =
            kwi_dxf_by_handle(&drawing->catalog, DXF_ATTRIBUTE_DEFINITION, value.begin->text);
        if (!kwi_dxf_is_empty(definition.fields)) {
            KWI_TRY(kwi_dxf_add_text_entity(drawing, definition, kwi_dxf_text(value, 302, ""),
                                            &placed));
        }
    }
    return KW_OK;
}

/* From its arrowhead to the leader's last point, if `last` gives one. */
static kw_status add_line(multileader *work, dxf_fields line, const double *last,
                          const double landing[3]) {
    dxf_drawing *drawing = work->drawing;
    dxf_numbers *points = &drawing->points;
    KWI_TRY(kwi_dxf_gather_points(line, 10, points, drawing->error));
    KWI_TRY(last ? kwi_dxf_push_point(points, last, drawing->error) : KW_OK);
    if (points->count < 6 ||
        (points->count == 6 && kwi_distance3(points->items, points->items + 3) == 0)) {
        return KW_OK;
    }
    if (kwi_dxf_integer(work->style, 170, 1) == SPLINES) {
        kw_fit_desc desc = {
            .size = sizeof desc, .point_count = points->count / 3, .points = points->items};
        kw_curve *curve = NULL;
        memcpy(desc.end_tangent, landing, sizeof desc.end_tangent);
        KWI_TRY(kw_curve_fit(&desc, &curve, drawing->error));
        KWI_TRY(kwi_dxf_add_curve(drawing, curve, NULL));
    } else {
        KWI_TRY(kwi_dxf_add_path(drawing, false, NULL));
    }
    const dxf_items *items = kwi_dxf_current_items(drawing);
    const dxf_record arrow =
        kwi_dxf_by_handle(&drawing->catalog, DXF_BLOCK_RECORD, kwi_dxf_text(work->style, 342, ""));
    return kwi_dxf_add_arrowhead_at(drawing, kwi_dxf_text(arrow.fields, 2, ""),
                                    kwi_dxf_number(work->content, 140, 0), &work->plane,
                                    items->items[items->count - 1].curve);
}

/* The landing runs from the last point toward the text, and may go on under it. */
static kw_status add_leader(multileader *work, dxf_fields leader) {
    const dxf_fields head = {leader.begin, kwi_dxf_find(leader, 304)};
    double last[3], direction[3], end[3];
    kwi_dxf_point(head, 10, last);
    kwi_dxf_point(head, 11, direction);
    const bool has_last = kwi_dxf_has(head, 10), is_sideways = kwi_dxf_integer(leader, 271, 0) == 0;
    const int meeting =
        kwi_dxf_integer(work->content, kwi_dot3(direction, work->plane.m) < 0 ? 175 : 174, 0);
    double length = kwi_dxf_integer(work->style, 291, 1) ? kwi_dxf_number(head, 40, 0) : 0;
    if (meeting == UNDER_LAST_LINE || meeting == UNDER_FIRST_LINE || meeting == UNDER_EACH_LINE) {
        length += work->text.glyphs.count
                      ? work->text.right - work->text.left + kwi_dxf_number(work->content, 145, 0)
                      : 0;
    }
    for (int c = 0; c < 3; c++) {
        end[c] = last[c] + length * direction[c];
    }
    for (dxf_fields line; kwi_dxf_next_part(&leader, 304, &line);) {
        KWI_TRY(add_line(work, line, has_last ? last : NULL, direction));
    }
    return has_last && is_sideways && length != 0 ? kwi_dxf_add_line(work->drawing, last, end, NULL)
                                                  : KW_OK;
}

static kw_status add_parts(multileader *work) {
    dxf_drawing *drawing = work->drawing;
    if (kwi_dxf_has(work->content, 304)) {
        KWI_TRY(add_text(work));
    } else if (kwi_dxf_has(work->content, 341)) {
        KWI_TRY(add_block(work));
    }
    if (kwi_dxf_integer(work->style, 170, 1) == NO_LINES) {
        return KW_OK;
    }
    dxf_properties *properties = &drawing->entity.properties;
    const dxf_record line_type = kwi_dxf_by_handle(&drawing->catalog, DXF_LINE_TYPE_RECORD,
                                                   kwi_dxf_text(work->style, 341, ""));
    KWI_TRY(kwi_dxf_line_type_index(&drawing->line_types,
                                    kwi_dxf_text(line_type.fields, 2, "ByBlock"),
                                    &properties->line_type, drawing->error));
    properties->weight = kwi_dxf_integer(work->style, 171, DXF_BY_BLOCK);
    use_color(drawing, work->style, 91);
    for (dxf_fields leader; kwi_dxf_next_part(&work->leaders, 302, &leader);) {
        KWI_TRY(add_leader(work, leader));
    }
    return KW_OK;
}

kw_status kwi_dxf_build_multileader(dxf_drawing *drawing, dxf_record entity) {
    dxf_fields context = {kwi_dxf_find(entity.fields, 300), entity.fields.end};
    context.end = kwi_dxf_find(context, 301);
    if (kwi_dxf_is_empty(context)) {
        return KWI_FAIL(drawing->error, KW_ERROR_FORMAT, "it has no context data (group 300)");
    }
    multileader work = {.drawing = drawing,
                        .content = {context.begin, kwi_dxf_find(context, 302)},
                        .leaders = context,
                        .style = {context.end, entity.fields.end}};
    double across[3], up[3], normal[3];
    kwi_dxf_point(work.content, 111, across);
    kwi_dxf_point(work.content, 112, up);
    kwi_cross3(across, up, normal);
    work.plane = kwi_dxf_plane_of(normal);
    (void)kwi_dxf_turn_to(&work.plane, across);
    const kw_status status = add_parts(&work);
    kwi_dxf_typeset_free(&work.text);
    return status;
}
