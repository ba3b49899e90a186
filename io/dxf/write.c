/* A scene as DXF: each curve's layer, colour, line weight and name. */
#include "io/dxf/write.h"

#include "io/dxf/properties.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_NAME = 255 /* in bytes */
};

typedef struct losses {
    size_t layers, names, widths;
} losses;

/* Makes `name` one line of valid UTF-8 without the forbidden characters. False if it changed. */
static bool clean_name(const char *text, const char *forbidden, kwi_buffer *name) {
    kwi_add_printable(name, text);
    if (name->failed) {
        return true;
    }
    if (name->size > LONGEST_NAME) {
        name->size = LONGEST_NAME;
        while (((unsigned char)name->bytes[name->size] & 0xc0U) == 0x80) {
            name->size--;
        }
        name->bytes[name->size] = 0;
    }
    for (size_t i = 0; i < name->size; i++) {
        char *at = name->bytes + i;
        if (strchr(forbidden, *at) || (*at == ' ' && (i == 0 || i + 1 == name->size))) {
            *at = '_';
        }
    }
    return strcmp(name->bytes, text) == 0;
}

/* False if memory runs out. */
static bool set_layer(dxf_output *output, const char *layer, losses *lost) {
    kwi_buffer name = {0};
    lost->layers += !clean_name(layer && *layer ? layer : "0", "<>/\\\":;?*|=,`^", &name);
    const size_t known = output->layers.list.count;
    size_t index = 0;
    const bool listed =
        !name.failed && KWI_RESERVE(output->owned, known + 1) &&
        kwi_dxf_name_index(&output->layers, (dxf_text){name.bytes, name.size}, &index);
    if (listed && index == known) {
        output->owned.items[output->owned.count++] = name.bytes;
    } else {
        kwi_buffer_free(&name);
    }
    if (listed) {
        kwi_buffer_print(&output->property_groups, "8\n%s\n", output->owned.items[index]);
    }
    return listed;
}

static double width_error(int weight, double width) {
    return fabs(kwi_dxf_style((dxf_properties){.color = DXF_DEFAULT, .weight = weight}).width -
                width);
}

/* DXF allows only these. */
static int nearest_weight(double width) {
    static const int weights[] = {15, 18, 20, 25,  30,  35,  40,  50,  53,  60,
                                  70, 80, 90, 100, 106, 120, 140, 158, 200, 211};
    int best = weights[0];
    for (size_t i = 1; i < KWI_COUNT_OF(weights); i++) {
        best = width_error(weights[i], width) < width_error(best, width) ? weights[i] : best;
    }
    return best;
}

static kw_status add_curve(dxf_output *output, size_t index, losses *lost) {
    const kw_curve_style style = kwi_resolved_style(output->writer->scene, index);
    const kw_color color = style.color;
    output->property_groups.size = output->name_groups.size = 0;
    bool fits = set_layer(output, style.layer, lost);
    if (style.width != KW_DEFAULT_WIDTH) {
        const int weight = nearest_weight(style.width);
        lost->widths += width_error(weight, style.width) > 1e-9;
        kwi_buffer_print(&output->property_groups, "370\n%d\n", weight);
    }
    if (style.has_color) {
        kwi_buffer_print(&output->property_groups, "420\n%d\n",
                         color.r << 16 | color.g << 8 | color.b);
    }
    if (style.has_color && color.a < 255) {
        kwi_buffer_print(&output->property_groups, "440\n%d\n", 0x02000000 | color.a);
    }
    if (style.name && *style.name) {
        kwi_buffer name = {0};
        lost->names += !clean_name(style.name, "\\^", &name); /* these start escapes */
        fits &= !name.failed;
        kwi_buffer_print(&output->name_groups, "1001\nKNOTWORK\n1000\n%s\n",
                         fits ? name.bytes : "");
        kwi_buffer_free(&name);
    }
    if (!fits || output->property_groups.failed || output->name_groups.failed) {
        return KWI_NO_MEMORY(output->writer->error);
    }
    return kwi_dxf_write_splines(output, kw_scene_curve(output->writer->scene, index), style.range);
}

static kw_status compose(dxf_output *output) {
    const kwi_writer *writer = output->writer;
    losses lost = {0};
    if (!set_layer(output, "0", &lost)) {
        return KWI_NO_MEMORY(writer->error);
    }
    for (size_t i = 0; i < kw_scene_curve_count(writer->scene); i++) {
        const kw_status status = add_curve(output, i, &lost);
        if (status != KW_OK) {
            kwi_error_prefix(writer->error, "curve %zu", i);
            return status;
        }
    }
    KWI_TRY(kwi_buffer_status(&output->entities, writer->error));
    kwi_dxf_write_sections(output);
    kwi_warn_of_curves(writer, lost.layers, "layer names are changed to ones that DXF allows");
    kwi_warn_of_curves(writer, lost.names, "curve names are changed to ones that DXF allows");
    kwi_warn_of_curves(writer, lost.widths, "widths are rounded to DXF's line weights");
    kwi_warn_of_point_colors(writer);
    if (kwi_has_view(writer->scene)) {
        kwi_writer_warn(writer, "the view and the background are left out");
    }
    return KW_OK;
}

kw_status kwi_write_dxf(kwi_writer *writer) {
    kwi_warn_of_surfaces(writer, "DXF");
    dxf_output output = {.writer = writer, .next_handle = DXF_FIRST_FREE_HANDLE};
    const kw_status status = compose(&output);
    for (size_t i = 0; i < output.owned.count; i++) {
        free(output.owned.items[i]);
    }
    KWI_RELEASE(output.owned);
    kwi_dxf_names_free(&output.layers);
    kwi_buffer_free(&output.entities);
    kwi_buffer_free(&output.property_groups);
    kwi_buffer_free(&output.name_groups);
    return status;
}
