#include "io/dxf/figures/dimension_style.h"

#include "cpu/base/vector.h"

/* AutoCAD's defaults are those of its imperial style. */
// clang-format off
#define VARIABLE(name, otherwise) {name, "$" #name, otherwise}
static const struct {
    dxf_dimension_variable code;
    const char *name;
    double otherwise;
} variables[] = {
    VARIABLE(DIMPOST, 0),     VARIABLE(DIMAPOST, 0),   VARIABLE(DIMSCALE, 1),   VARIABLE(DIMASZ, 0.18),
    VARIABLE(DIMEXO, 0.0625), VARIABLE(DIMEXE, 0.18),  VARIABLE(DIMRND, 0),     VARIABLE(DIMDLE, 0),
    VARIABLE(DIMTP, 0),       VARIABLE(DIMTM, 0),      VARIABLE(DIMFXL, 1),     VARIABLE(DIMTOL, 0),
    VARIABLE(DIMLIM, 0),      VARIABLE(DIMTIH, 1),     VARIABLE(DIMTOH, 1),     VARIABLE(DIMSE1, 0),
    VARIABLE(DIMSE2, 0),      VARIABLE(DIMTAD, 0),     VARIABLE(DIMZIN, 0),     VARIABLE(DIMAZIN, 0),
    VARIABLE(DIMTXT, 0.18),   VARIABLE(DIMTSZ, 0),     VARIABLE(DIMALTF, 25.4), VARIABLE(DIMLFAC, 1),
    VARIABLE(DIMTFAC, 1),     VARIABLE(DIMGAP, 0.09),  VARIABLE(DIMALT, 0),     VARIABLE(DIMALTD, 2),
    VARIABLE(DIMSAH, 0),      VARIABLE(DIMCLRD, 0),    VARIABLE(DIMCLRE, 0),    VARIABLE(DIMCLRT, 0),
    VARIABLE(DIMADEC, 0),     VARIABLE(DIMDEC, 4),     VARIABLE(DIMTDEC, 4),    VARIABLE(DIMAUNIT, 0),
    VARIABLE(DIMLUNIT, 2),    VARIABLE(DIMDSEP, '.'),  VARIABLE(DIMFXLON, 0),   VARIABLE(DIMTXSTY, 0),
    VARIABLE(DIMLDRBLK, 0),   VARIABLE(DIMBLK, 0),     VARIABLE(DIMBLK1, 0),    VARIABLE(DIMBLK2, 0),
    VARIABLE(DIMLWD, -2),     VARIABLE(DIMLWE, -2),  VARIABLE(DIMTOFL, 0),    VARIABLE(DIMFRAC, 0),
};
// clang-format on

static size_t index_of(dxf_dimension_variable variable) {
    size_t i = 0;
    while (variables[i].code != variable) {
        i++;
    }
    return i;
}

dxf_dimension_style kwi_dxf_dimension_style(dxf_drawing *drawing, dxf_record entity) {
    const dxf_fields data = kwi_dxf_section(entity.extras, 1001, "ACAD");
    const dxf_fields named = {kwi_dxf_section(data, 1000, "DSTYLE").begin, data.end};
    const dxf_text name = kwi_dxf_text(entity.fields, 3, "Standard");
    return (dxf_dimension_style){
        drawing,
        {kwi_dxf_find(named, 1070), data.end},
        kwi_dxf_by_name(&drawing->catalog, DXF_DIMENSION_STYLE, name).fields};
}

/* The overrides are pairs: a group 1070 with the variable's code, and its value. */
static const dxf_group *find_value(const dxf_dimension_style *style, int variable) {
    const dxf_fields pairs = style->overrides;
    for (const dxf_group *at = pairs.begin; pairs.end - at > 1 && at->code == 1070; at += 2) {
        if (at->number == variable) {
            return at + 1;
        }
    }
    return kwi_dxf_has(style->record, variable) ? kwi_dxf_find(style->record, variable) : NULL;
}

static const dxf_group *value_of(const dxf_dimension_style *style,
                                 dxf_dimension_variable variable) {
    const dxf_group *value = find_value(style, (int)variable);
    if (value || !kwi_dxf_is_empty(style->record)) {
        return value;
    }
    const dxf_fields header =
        kwi_dxf_variable(&style->drawing->catalog, variables[index_of(variable)].name);
    return kwi_dxf_is_empty(header) ? NULL : header.begin;
}

double kwi_dxf_dim(const dxf_dimension_style *style, dxf_dimension_variable variable) {
    const dxf_group *value = value_of(style, variable);
    return value ? value->number : variables[index_of(variable)].otherwise;
}

int kwi_dxf_dim_integer(const dxf_dimension_style *style, dxf_dimension_variable variable) {
    return (int)kwi_clamp(kwi_dxf_dim(style, variable), INT16_MIN, INT16_MAX);
}

dxf_text kwi_dxf_dim_text(const dxf_dimension_style *style, dxf_dimension_variable variable) {
    const dxf_group *value = value_of(style, variable);
    return value ? value->text : kwi_dxf_text_of("");
}

/* A scale of 0 is left to the viewport or the annotation scale, and counts as 1. */
double kwi_dxf_dim_length(const dxf_dimension_style *style, dxf_dimension_variable variable) {
    const double scale = kwi_dxf_dim(style, DIMSCALE);
    return kwi_dxf_dim(style, variable) * (scale > 0 ? scale : 1);
}

void kwi_dxf_use_dim_color(const dxf_dimension_style *style, dxf_dimension_variable variable) {
    style->drawing->entity.properties.color =
        kwi_dxf_indexed_color(abs(kwi_dxf_dim_integer(style, variable)));
}

/* A DIMSTYLE has a handle where the header has a name. A text style's own height wins. */
dxf_lettering kwi_dxf_dim_lettering(const dxf_dimension_style *style, dxf_text source) {
    const dxf_text key = kwi_dxf_dim_text(style, DIMTXSTY);
    dxf_record font = kwi_dxf_by_handle(&style->drawing->catalog, DXF_TEXT_STYLE, key);
    font = kwi_dxf_is_empty(font.fields) ? kwi_dxf_text_style(style->drawing, key) : font;
    const double fixed = kwi_dxf_number(font.fields, 40, 0);
    return (dxf_lettering){
        .source = source,
        .is_mtext = true,
        .style = font,
        .box = {.height = fixed > 0 ? fixed : fabs(kwi_dxf_dim_length(style, DIMTXT)),
                .justification = DXF_CENTRED}};
}

/* Before R2000 a DIMSTYLE has the names, in groups 5 to 7. */
dxf_text kwi_dxf_dim_arrow(const dxf_dimension_style *style, dxf_dimension_variable variable) {
    const dxf_text key = kwi_dxf_dim_text(style, variable);
    const dxf_group *old =
        variable == DIMLDRBLK ? NULL : find_value(style, (int)variable - DIMBLK + 5);
    if (key.length == 0 && old) {
        return old->text;
    }
    const dxf_record block = kwi_dxf_by_handle(&style->drawing->catalog, DXF_BLOCK_RECORD, key);
    return kwi_dxf_is_empty(block.fields) ? key : kwi_dxf_text(block.fields, 2, "");
}
