/* The header's variables, and the table of layers. */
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

kw_status kwi_dxf_read_header(dxf_drawing *drawing, dxf_fields header) {
    for (dxf_fields variable; kwi_dxf_next_part(&header, 9, &variable);) {
        if (kwi_dxf_is(variable.begin->text, "$DWGCODEPAGE")) {
            set_code_page(drawing, kwi_dxf_text(variable, 3, "ANSI_1252"));
        } else if (kwi_dxf_is(variable.begin->text, "$INSUNITS")) {
            KWI_TRY(set_units(drawing, kwi_dxf_integer(variable, 70, 0)));
        }
    }
    return KW_OK;
}

kw_status kwi_dxf_read_layer(dxf_drawing *drawing, dxf_fields record) {
    size_t index = 0;
    KWI_TRY(kwi_dxf_layer_index(drawing, kwi_dxf_text(record, 2, "0"), &index));
    dxf_layer *layer = &drawing->layers.items[index];
    const bool may_hide = !drawing->reader->options.all_layers;
    layer->properties = kwi_dxf_read_properties(record);
    layer->off = may_hide && kwi_dxf_integer(record, 62, 7) < 0;
    layer->frozen = may_hide && (kwi_dxf_flags(record) & 1U);
    return KW_OK;
}

kw_status kwi_dxf_choose_layers(dxf_drawing *drawing) {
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
