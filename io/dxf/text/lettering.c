#include "io/dxf/text/lettering.h"

#include "cpu/base/vector.h"
#include "io/dxf/figures/fills.h"

#define DEFAULT_HEIGHT 2.5 /* of a metric drawing's $TEXTSIZE */

dxf_record kwi_dxf_text_style(const dxf_drawing *drawing, dxf_text name) {
    const dxf_record style = kwi_dxf_by_name(&drawing->catalog, DXF_TEXT_STYLE, name);
    return kwi_dxf_is_empty(style.fields)
               ? kwi_dxf_by_name(&drawing->catalog, DXF_TEXT_STYLE, kwi_dxf_text_of("Standard"))
               : style;
}

static kw_status read_font_name(const dxf_drawing *drawing, dxf_text given,
                                char name[KWI_FONT_NAME_SIZE]) {
    char *decoded = NULL;
    KWI_TRY(kwi_dxf_decode_name(given, drawing->encoding, &decoded, drawing->error));
    kwi_dxf_name_font(name, decoded, strlen(decoded));
    free(decoded);
    return KW_OK;
}

/* A TrueType font's family and flags are in the extended data. */
static kw_status add_style_font(const dxf_drawing *drawing, dxf_record style, dxf_rich_text *text) {
    const unsigned italic = 1U << 24, bold = 1U << 25;
    const dxf_fields data = kwi_dxf_section(style.extras, 1001, "ACAD");
    const unsigned flags = (unsigned)kwi_dxf_integer(data, 1071, 0);
    kwi_font_request font = {.bold = flags & bold, .italic = flags & italic};
    KWI_TRY(read_font_name(drawing, kwi_dxf_text(style.fields, 3, ""), font.file));
    KWI_TRY(read_font_name(drawing, kwi_dxf_text(data, 1000, ""), font.family));
    return KWI_PUSH(text->fonts, font) ? KW_OK : KWI_NO_MEMORY(drawing->error);
}

static double first_positive(double a, double b, double otherwise) {
    if (a > 0) {
        return a;
    }
    return b > 0 ? b : otherwise;
}

static dxf_letter_style first_style(const dxf_drawing *drawing, const dxf_lettering *lettering) {
    const dxf_fields style = lettering->style.fields;
    const double steepest = 85;
    const double slant = lettering->has_slant ? lettering->slant : kwi_dxf_number(style, 50, 0);
    double height = first_positive(lettering->box.height, kwi_dxf_number(style, 40, 0), 0);
    if (height == 0) {
        height = first_positive(kwi_dxf_variable_number(&drawing->catalog, "$TEXTSIZE", 0), 0,
                                DEFAULT_HEIGHT);
    }
    return (dxf_letter_style){
        .height = height,
        .width = first_positive(lettering->width_factor, kwi_dxf_number(style, 41, 1), 1),
        .tracking = 1,
        .slant = tan(kwi_clamp(remainder(slant, 360), -steepest, steepest) * KWI_PI / 180),
        .color = DXF_BY_BLOCK};
}

static bool has_letters(const dxf_rich_text *text) {
    size_t i = 0;
    while (i < text->characters.count && text->characters.items[i] == ' ') {
        i++;
    }
    return i < text->characters.count;
}

static kw_status set_source(dxf_drawing *drawing, const dxf_lettering *lettering,
                            const char *source, dxf_rich_text *text, dxf_typeset *set) {
    const dxf_letter_style style = first_style(drawing, lettering);
    KWI_TRY(add_style_font(drawing, lettering->style, text));
    if (!kwi_dxf_parse_text(source, lettering->is_mtext, style, text)) {
        return KWI_NO_MEMORY(drawing->error);
    }
    if (!has_letters(text)) {
        return KW_OK;
    }
    KWI_TRY(kwi_fonts_start(&drawing->fonts));
    if (!kwi_fonts_can_draw(&drawing->fonts)) {
        return kwi_dxf_add_omission(drawing, DXF_NO_TEXT);
    }
    dxf_text_box box = lettering->box;
    box.height = style.height;
    box.width = kwi_max(box.width, 0);
    box.spacing = box.spacing > 0 ? kwi_clamp(box.spacing, 0.25, 4) : 1;
    box.columns += box.columns == 0;
    return kwi_dxf_typeset(&drawing->fonts, text, &box, set);
}

kw_status kwi_dxf_set_text(dxf_drawing *drawing, const dxf_lettering *lettering, dxf_typeset *set) {
    char *source = NULL;
    KWI_TRY(kwi_dxf_decode_text(lettering->source, drawing->encoding, &source, drawing->error));
    dxf_rich_text text = {0};
    const kw_status status = set_source(drawing, lettering, source, &text, set);
    kwi_dxf_rich_text_free(&text);
    free(source);
    return status;
}

/* A code's BYLAYER is the figure's layer, for which layer 0 stands. */
static void set_color(dxf_drawing *drawing, dxf_properties own, int color) {
    drawing->entity.properties.color = color == DXF_BY_BLOCK ? own.color : color;
}

/* A rule is a fill, so that it keeps the weight of the letters at any zoom. */
static kw_status add_rule(dxf_drawing *drawing, const dxf_rule *rule, const dxf_transform *plane) {
    double across[3] = {rule->from[1] - rule->to[1], rule->to[0] - rule->from[0], 0}, corners[4][2];
    kwi_normalize3(across);
    for (int i = 0; i < 8; i++) {
        const int corner = i / 2, c = i % 2;
        corners[corner][c] = (corner == 1 || corner == 2 ? rule->to[c] : rule->from[c]) +
                             (corner < 2 ? -0.5 : 0.5) * rule->thickness * across[c];
    }
    return kwi_dxf_add_polygon(drawing, DXF_INK, corners[0], 4, plane);
}

static kw_status add_marks(dxf_drawing *drawing, const dxf_typeset *set, const dxf_transform *plane,
                           dxf_properties own) {
    const dxf_colored_glyph *all = set->glyphs.items;
    for (size_t first = 0, end = 0; first < set->glyphs.count; first = end) {
        while (end < set->glyphs.count && all[end].color == all[first].color) {
            end++;
        }
        dxf_glyphs *run = malloc(sizeof *run + (end - first) * sizeof *run->items);
        if (!run) {
            return KWI_NO_MEMORY(drawing->error);
        }
        run->plane = *plane;
        for (run->count = 0; run->count < end - first; run->count++) {
            run->items[run->count] = all[first + run->count].glyph;
        }
        set_color(drawing, own, all[first].color);
        KWI_TRY(kwi_dxf_add_item(drawing, DXF_GLYPHS, run));
    }
    for (size_t i = 0; i < set->rules.count; i++) {
        const dxf_rule *rule = &set->rules.items[i];
        set_color(drawing, own, rule->color);
        KWI_TRY(add_rule(drawing, rule, plane));
    }
    return KW_OK;
}

kw_status kwi_dxf_add_typeset(dxf_drawing *drawing, const dxf_typeset *set,
                              const dxf_transform *plane) {
    const dxf_properties own = drawing->entity.properties;
    const kw_status status = add_marks(drawing, set, plane, own);
    drawing->entity.properties = own;
    return status;
}

void kwi_dxf_attach(dxf_transform *plane, const dxf_typeset *set, int attachment) {
    const int column = (attachment - 1) % 3, row = (attachment - 1) / 3;
    kwi_dxf_translate(plane, -set->width * column / 2, set->depth * row / 2, 0);
}

static void find_border(const dxf_typeset *set, double margin, double corners[4][2]) {
    for (int i = 0; i < 4; i++) {
        corners[i][0] = i == 1 || i == 2 ? kwi_max(set->right, set->width) + margin
                                         : kwi_min(set->left, 0) - margin;
        corners[i][1] = i < 2 ? -set->depth - margin : margin;
    }
}

kw_status kwi_dxf_add_text_background(dxf_drawing *drawing, const dxf_typeset *set, double margin,
                                      int color, const dxf_transform *plane) {
    if (set->glyphs.count == 0) {
        return KW_OK;
    }
    const dxf_properties own = drawing->entity.properties;
    double corners[4][2];
    find_border(set, margin, corners);
    drawing->entity.properties.color = color;
    const kw_status status = kwi_dxf_add_polygon(
        drawing, color == DXF_DEFAULT ? DXF_MASK : DXF_AREA, corners[0], 4, plane);
    drawing->entity.properties = own;
    return status;
}

kw_status kwi_dxf_add_text_frame(dxf_drawing *drawing, const dxf_typeset *set, double margin,
                                 const dxf_transform *plane) {
    double corners[4][2];
    find_border(set, margin, corners);
    return set->glyphs.count > 0 ? kwi_dxf_add_flat_path(drawing, corners[0], NULL, 4, true, plane)
                                 : KW_OK;
}
