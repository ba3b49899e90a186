/* The header's variables, the table of layers, and the records that are kept for later. */
#include "io/dxf/drawing.h"
#include "io/layers.h"
#include "io/text/ascii.h"
#include "io/text/buffer.h"
#include "io/units.h"

#include <stdio.h>

/* ANSI_1251 is what iconv calls CP1251, and DOS850 is CP850. It knows ISO8859-2 and BIG5 as they
 * are. */
static void set_code_page(dxf_drawing *drawing, dxf_text name) {
    const bool numbered = name.length > 3 && (kwi_dxf_is((dxf_text){name.start, 3}, "ANS") ||
                                              kwi_dxf_is((dxf_text){name.start, 3}, "DOS"));
    while (numbered && name.length > 0 && !kwi_is_digit(*name.start)) {
        name = (dxf_text){name.start + 1, name.length - 1};
    }
    (void)snprintf(drawing->encoding, sizeof drawing->encoding, "%s%.*s", numbered ? "CP" : "",
                   DXF_SHOW(name));
}

static kw_status set_units(dxf_drawing *drawing, int code) {
    kw_scene_settings settings = KW_SCENE_SETTINGS_INIT;
    settings.units = kwi_unit_coded(code).name;
    return kw_scene_set_settings(drawing->reader->scene, &settings, drawing->error);
}

static kw_status keep_header(dxf_drawing *drawing, dxf_record header) {
    KWI_TRY(kwi_dxf_catalog_add(&drawing->catalog, DXF_HEADER, header, drawing->error));
    const double dash_scale = kwi_dxf_variable_number(&drawing->catalog, "$LTSCALE", 1);
    drawing->settings.dash_scale = dash_scale > 0 ? dash_scale : 1;
    drawing->settings.attribute_mode =
        kwi_dxf_integer(kwi_dxf_variable(&drawing->catalog, "$ATTMODE"), 70, 1);
    return KW_OK;
}

kw_status kwi_dxf_read_header(dxf_drawing *drawing, dxf_record header) {
    KWI_TRY(drawing->as_drawn ? keep_header(drawing, header) : KW_OK);
    for (dxf_fields variable; kwi_dxf_next_part(&header.fields, 9, &variable);) {
        if (kwi_dxf_is(variable.begin->text, "$DWGCODEPAGE")) {
            set_code_page(drawing, kwi_dxf_text(variable, 3, "ANSI_1252"));
        } else if (kwi_dxf_is(variable.begin->text, "$INSUNITS")) {
            KWI_TRY(set_units(drawing, kwi_dxf_integer(variable, 70, 0)));
        }
    }
    return KW_OK;
}

kw_status kwi_dxf_read_layer(dxf_drawing *drawing, dxf_record record) {
    const dxf_fields fields = record.fields;
    size_t index = 0;
    KWI_TRY(kwi_dxf_layer_index(drawing, kwi_dxf_text(fields, 2, "0"), &index));
    dxf_layer *layer = &drawing->layers.items[index];
    const bool may_hide = !drawing->reader->options.all_layers;
    layer->properties = kwi_dxf_read_properties(fields);
    layer->off = may_hide && kwi_dxf_integer(fields, 62, 7) < 0;
    layer->frozen = may_hide && (kwi_dxf_flags(fields) & 1U);
    layer->unplotted = kwi_dxf_integer(fields, 290, 1) == 0;
    if (!drawing->as_drawn) {
        return KW_OK;
    }
    const dxf_fields transparency = kwi_dxf_section(record.extras, 1001, "AcCmTransparency");
    if (!kwi_dxf_is_empty(transparency)) {
        layer->properties.alpha = kwi_dxf_alpha(transparency, 1071);
    }
    return kwi_dxf_line_type_index(&drawing->line_types, kwi_dxf_text(fields, 6, ""),
                                   &layer->properties.line_type, drawing->error);
}

/* A plain reading needs only what lists the sheets, and finds no fault with that. */
kw_status kwi_dxf_keep_record(dxf_drawing *drawing, dxf_record record) {
    const dxf_record_kind kind = kwi_dxf_record_kind(record.fields);
    if (kind == DXF_RECORD_KINDS ||
        (!drawing->as_drawn && kind != DXF_LAYOUT && kind != DXF_BLOCK_RECORD)) {
        return KW_OK;
    }
    KWI_TRY(kwi_dxf_catalog_add(&drawing->catalog, kind, record, drawing->error));
    if (!drawing->as_drawn || kind == DXF_LAYER_RECORD) {
        return KW_OK;
    }
    const char *outcome = "it takes its default";
    kw_status status = kwi_dxf_check_numbers(&drawing->stream, record.fields, drawing->error);
    if (kind == DXF_LINE_TYPE_RECORD) {
        outcome = "its lines are solid";
        status = status == KW_OK
                     ? kwi_dxf_read_line_type(&drawing->line_types, record.fields, drawing->error)
                     : status;
    }
    if (status != KW_ERROR_FORMAT) {
        return status;
    }
    kwi_error_prefix(drawing->error, "%s %zu: %.*s", kwi_dxf_place_unit(&drawing->stream),
                     record.fields.begin->place, DXF_SHOW(record.fields.begin->text));
    return kwi_dxf_tolerate(drawing, outcome);
}

/* Defpoints never plots, whatever its flag says. */
static void choose_plotted_layers(dxf_drawing *drawing) {
    const kw_load_options *options = &drawing->reader->options;
    const bool leaves_out =
        options->plotted_only && !options->all_layers && options->layer_count == 0;
    for (size_t i = 0; i < drawing->layers.count; i++) {
        dxf_layer *layer = &drawing->layers.items[i];
        layer->unplotted =
            leaves_out && (layer->unplotted || kwi_compare_any_case(layer->name, "Defpoints") == 0);
    }
}

kw_status kwi_dxf_choose_layers(dxf_drawing *drawing) {
    choose_plotted_layers(drawing);
    if (drawing->reader->options.layer_count == 0) {
        return KW_OK;
    }
    kwi_layer_choice choice;
    kw_status status = kwi_layer_choice_start(&choice, drawing->reader);
    if (status == KW_OK) {
        for (size_t i = 0; i < drawing->layers.count; i++) {
            dxf_layer *layer = &drawing->layers.items[i];
            layer->off = !kwi_layer_choose(&choice, layer->name);
            layer->frozen = layer->frozen && layer->off;
        }
        status = kwi_layer_choice_check(&choice, "drawing");
    }
    kwi_layer_choice_free(&choice);
    return status;
}
