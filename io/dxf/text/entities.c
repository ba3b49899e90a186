/* TEXT, ATTRIB, ATTDEF and MTEXT. */
#include "cpu/base/vector.h"
#include "io/dxf/figures/figures.h"
#include "io/dxf/text/lettering.h"
#include "io/text/buffer.h"

/* A TEXT's group 72, after left, centre and right. These count only on the baseline. */
enum {
    ALIGNED = 3,
    MIDDLE = 4,
    FIT = 5,
};

/* Its group 71. */
enum {
    BACKWARD = 2,
    UPSIDE_DOWN = 4,
};

/* An MTEXT's group 90. */
enum {
    OWN_BACKGROUND = 1,
    WINDOW_BACKGROUND = 2,
    FRAME = 16,
};

enum {
    MAX_COLUMNS = 1000 /* AutoCAD's is 100 */
};

static bool has_descender(dxf_text text) {
    size_t i = 0;
    while (i < text.length && !(text.start[i] && strchr("gjpqy", text.start[i]))) {
        i++;
    }
    return i < text.length;
}

/* From the box of a line that is set to the block. */
static dxf_transform place_line(dxf_fields head, int horizontal, int vertical, dxf_text value,
                                const dxf_typeset *set) {
    double start[3], anchor[3];
    kwi_dxf_point(head, 10, start);
    kwi_dxf_point(head, kwi_dxf_has(head, 11) && (horizontal || vertical) ? 11 : 10, anchor);
    anchor[2] = kwi_dxf_has(head, 31) ? anchor[2] : start[2];
    const double dx = anchor[0] - start[0], dy = anchor[1] - start[1];
    const double stretch = kwi_length2(dx, dy) / set->width;
    const bool spans = vertical == 0 && (horizontal == ALIGNED || horizontal == FIT);
    const bool stretches = spans && stretch > 0 && isfinite(stretch);
    const double *origin = spans ? start : anchor;
    const unsigned flips = (unsigned)kwi_dxf_integer(head, 71, 0);

    dxf_transform plane = kwi_dxf_ocs(head);
    kwi_dxf_translate(&plane, origin[0], origin[1], origin[2] + kwi_dxf_number(head, 38, 0));
    kwi_dxf_rotate(&plane, stretches ? atan2(dy, dx) / KWI_PI * 180 : kwi_dxf_number(head, 50, 0));
    kwi_dxf_scale(&plane,
                  (const double[3]){flips & BACKWARD ? -1 : 1, flips & UPSIDE_DOWN ? -1 : 1, 1});
    if (stretches) {
        kwi_dxf_scale(&plane, (const double[3]){stretch, horizontal == FIT ? 1 : stretch, 1});
    }
    /* How far the anchor is under the top: at the baseline, the bottom, the middle and the top. */
    const double drops[] = {set->depth, set->depth + set->descent, set->depth / 2, 0};
    double drop = drops[vertical], along = horizontal <= DXF_RIGHT ? horizontal / 2.0 : 0;
    if (horizontal == MIDDLE) { /* of the letters themselves */
        along = 0.5;
        drop = vertical ? drop : drops[has_descender(value)] / 2;
    }
    kwi_dxf_translate(&plane, -along * set->width, drop, 0);
    return plane;
}

static int choice(dxf_fields fields, int code, int last) {
    const int value = kwi_dxf_integer(fields, code, 0);
    return value >= 0 && value <= last ? value : 0;
}

/* An attribute's own groups follow its tag, and use the codes 71 and 72 again. */
kw_status kwi_dxf_add_text_entity(dxf_drawing *drawing, dxf_record entity, dxf_text value,
                                  const dxf_transform *outer) {
    const bool is_attribute = !kwi_dxf_is(entity.fields.begin->text, "TEXT");
    dxf_fields head = entity.fields;
    const dxf_fields own = kwi_dxf_section(head, 100, "AcDbAttribute");
    const dxf_fields defined = kwi_dxf_section(head, 100, "AcDbAttributeDefinition");
    head.end = own.begin < defined.begin ? own.begin : defined.begin;
    const dxf_lettering lettering = {.source = kwi_dxf_untrimmed(&drawing->stream, value),
                                     .style =
                                         kwi_dxf_text_style(drawing, kwi_dxf_text(head, 7, "")),
                                     .width_factor = kwi_dxf_number(head, 41, 1),
                                     .has_slant = true,
                                     .slant = kwi_dxf_number(head, 51, 0),
                                     .box.height = fabs(kwi_dxf_number(head, 40, 0))};
    dxf_typeset set = {0};
    kw_status status = kwi_dxf_set_text(drawing, &lettering, &set);
    if (status == KW_OK) {
        const int vertical = choice(entity.fields, is_attribute ? 74 : 73, 3);
        const dxf_transform own_plane =
            place_line(head, choice(head, 72, FIT), vertical, value, &set);
        const dxf_transform plane = outer ? kwi_dxf_compose(outer, &own_plane) : own_plane;
        status = kwi_dxf_add_typeset(drawing, &set, &plane);
    }
    kwi_dxf_typeset_free(&set);
    return status;
}

kw_status kwi_dxf_build_text(dxf_drawing *drawing, dxf_record entity) {
    return kwi_dxf_add_text_entity(drawing, entity, kwi_dxf_text(entity.fields, 1, ""), NULL);
}

/* From R2018 an embedded object has the columns. Before that, each is an MTEXT of its own. */
static kw_status read_columns(dxf_drawing *drawing, dxf_fields columns, dxf_text_box *box) {
    const int count = kwi_dxf_integer(columns, 72, 0);
    const double width = kwi_dxf_number(columns, 44, 0), gutter = kwi_dxf_number(columns, 45, 0);
    if (kwi_dxf_integer(columns, 71, 0) == 0 || !(width > 0)) {
        return KW_OK;
    }
    const double fitting = round((kwi_dxf_number(columns, 42, 0) + gutter) / (width + gutter));
    box->columns = (size_t)kwi_clamp(count > 0 ? count : fitting, 1, MAX_COLUMNS);
    box->width = width;
    box->gutter = gutter;
    const int height_code = kwi_dxf_has(columns, 46) ? 46 : 41;
    KWI_TRY(kwi_dxf_gather_numbers(columns, height_code, &drawing->knots, drawing->error));
    box->column_heights = drawing->knots.items;
    box->height_count = drawing->knots.count;
    return KW_OK;
}

/* Its point is the world's. A direction wins over an angle, which is in degrees. */
static dxf_transform mtext_plane(dxf_fields fields) {
    dxf_transform plane = kwi_dxf_ocs(fields);
    double direction[3];
    kwi_dxf_point(fields, 11, direction);
    if (!kwi_dxf_turn_to(&plane, direction)) {
        kwi_dxf_rotate(&plane, kwi_dxf_number(fields, 50, 0));
    }
    kwi_dxf_point(fields, 10, plane.m + 12);
    return plane;
}

static kw_status add_border(dxf_drawing *drawing, dxf_fields fields, const dxf_typeset *set,
                            const dxf_transform *plane) {
    const unsigned flags = (unsigned)kwi_dxf_integer(fields, 90, 0);
    const double margin = (kwi_dxf_number(fields, 45, 1.5) - 1) * kwi_dxf_number(fields, 40, 0);
    if (flags & (OWN_BACKGROUND | WINDOW_BACKGROUND)) {
        const int color = flags & WINDOW_BACKGROUND ? DXF_DEFAULT : kwi_dxf_color(fields, 63, 421);
        KWI_TRY(kwi_dxf_add_text_background(drawing, set, margin, color, plane));
    }
    return flags & FRAME ? kwi_dxf_add_text_frame(drawing, set, margin, plane) : KW_OK;
}

/* The pieces of its text are cut by length, even inside a code or a character. */
static kw_status add_mtext(dxf_drawing *drawing, dxf_fields fields, dxf_fields columns,
                           dxf_text style, kwi_buffer *source, dxf_typeset *set) {
    for (int code = 3; code >= 1; code -= 2) {
        dxf_fields rest = fields;
        for (dxf_fields part; kwi_dxf_next_part(&rest, code, &part);) {
            const dxf_text piece = kwi_dxf_untrimmed(&drawing->stream, part.begin->text);
            kwi_buffer_add(source, piece.start, piece.length);
        }
    }
    KWI_TRY(kwi_buffer_status(source, drawing->error));
    const int given = choice(fields, 71, 9), attachment = given ? given : DXF_TOP_LEFT;
    dxf_lettering lettering = {.source = {source->size ? source->bytes : "", source->size},
                               .is_mtext = true,
                               .style = kwi_dxf_text_style(drawing, style),
                               .box = {.height = fabs(kwi_dxf_number(fields, 40, 0)),
                                       .width = kwi_dxf_number(fields, 41, 0),
                                       .spacing = kwi_dxf_number(fields, 44, 1),
                                       .exact_spacing = kwi_dxf_integer(fields, 73, 1) == 2,
                                       .justification = kwi_dxf_justification_of(attachment)}};
    KWI_TRY(read_columns(drawing, columns, &lettering.box));
    KWI_TRY(kwi_dxf_set_text(drawing, &lettering, set));
    dxf_transform plane = mtext_plane(fields);
    kwi_dxf_attach(&plane, set, attachment);
    KWI_TRY(add_border(drawing, fields, set, &plane));
    return kwi_dxf_add_typeset(drawing, set, &plane);
}

static kw_status build_paragraphs(dxf_drawing *drawing, dxf_fields fields, dxf_fields columns,
                                  dxf_text style) {
    kwi_buffer source = {0};
    dxf_typeset set = {0};
    const kw_status status = add_mtext(drawing, fields, columns, style, &source, &set);
    kwi_dxf_typeset_free(&set);
    kwi_buffer_free(&source);
    return status;
}

static dxf_fields embedded_object(dxf_record entity) {
    const dxf_fields object = kwi_dxf_section(entity.extras, 101, "Embedded Object");
    return (dxf_fields){object.begin, kwi_dxf_find(object, 1001)};
}

kw_status kwi_dxf_build_mtext(dxf_drawing *drawing, dxf_record entity) {
    return build_paragraphs(drawing, entity.fields, embedded_object(entity),
                            kwi_dxf_text(entity.fields, 7, ""));
}

/* From R2018 an attribute of several lines holds a whole MTEXT. */
kw_status kwi_dxf_build_attribute(dxf_drawing *drawing, dxf_record entity) {
    const dxf_fields mtext = embedded_object(entity);
    const dxf_fields styled = kwi_dxf_has(mtext, 7) ? mtext : entity.fields;
    return kwi_dxf_is_empty(mtext)
               ? kwi_dxf_build_text(drawing, entity)
               : build_paragraphs(drawing, mtext, kwi_dxf_no_fields(), kwi_dxf_text(styled, 7, ""));
}

kw_status kwi_dxf_build_attribute_tag(dxf_drawing *drawing, dxf_record entity) {
    return kwi_dxf_add_text_entity(drawing, entity, kwi_dxf_text(entity.fields, 2, ""), NULL);
}
