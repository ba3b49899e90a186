#include "io/dxf/properties.h"

#include "cpu/base/vector.h"

/* In the AutoCAD Color Index, 10 to 249 are 24 hues in five shades, each pure and then half white.
 */
static int hue_color(int index) {
    static const double shades[] = {255, 204, 153, 127, 76};
    const int hue = index / 10 - 1;
    const double shade = shades[index % 10 / 2];
    int color = 0;
    for (int peak = 0; peak < 24; peak += 8) {
        const int away = abs((hue - peak + 36) % 24 - 12);
        const double pure = kwi_clamp(2 - away / 4.0, 0, 1);
        color = color * 256 + (int)(shade * (index % 2 ? (1 + pure) / 2 : pure));
    }
    return color;
}

/* Index 7 is black or white, whichever shows on the background. */
int kwi_dxf_indexed_color(int index) {
    static const int first[] = {DXF_BY_BLOCK, 0xff0000, 0xffff00,    0x00ff00, 0x00ffff,
                                0x0000ff,     0xff00ff, DXF_DEFAULT, 0x808080, 0xc0c0c0};
    static const int greys[] = {0x333333, 0x5b5b5b, 0x848484, 0xadadad, 0xd6d6d6, 0xffffff};
    if (index < 10) {
        return first[index];
    }
    if (index < 250) {
        return hue_color(index);
    }
    return index < 256 ? greys[index - 250] : DXF_BY_LAYER;
}

int kwi_dxf_color(dxf_fields fields, int index_code, int true_code) {
    const int color = kwi_dxf_integer(fields, true_code, -1);
    const int index =
        abs(kwi_dxf_integer(fields, index_code, 256)); /* negative on a layer that is off */
    return color == -1 ? kwi_dxf_indexed_color(index) : (int)((unsigned)color & 0xffffffU);
}

/* Writers differ on whether its 32 bits have a sign. */
int kwi_dxf_packed_color(dxf_fields fields, int code, int otherwise) {
    const uint32_t bits =
        (uint32_t)(int64_t)kwi_clamp(kwi_dxf_number(fields, code, 0), INT32_MIN, UINT32_MAX);
    switch (bits >> 24) {
    case 0xc0:
        return DXF_BY_LAYER;
    case 0xc1:
        return DXF_BY_BLOCK;
    case 0xc2:
        return (int)(bits & 0xffffffU);
    case 0xc3:
        return kwi_dxf_indexed_color((int)(bits & 0xffU));
    default:
        return otherwise;
    }
}

/* The high byte is 1 for the block's alpha, and 2 for the one in the low byte. */
int kwi_dxf_alpha(dxf_fields fields, int code) {
    const unsigned bits = (unsigned)kwi_dxf_integer(fields, code, 0);
    if (bits >> 24 == 2) {
        return (int)(bits & 255U);
    }
    return bits >> 24 == 1 ? DXF_BY_BLOCK : DXF_BY_LAYER;
}

dxf_properties kwi_dxf_read_properties(dxf_fields fields) {
    return (dxf_properties){kwi_dxf_color(fields, 62, 420),
                            kwi_dxf_integer(fields, 370, DXF_BY_LAYER), kwi_dxf_alpha(fields, 440),
                            DXF_DEFAULT};
}

static int inherit(int own, int layer, int block) {
    if (own == DXF_BY_LAYER) {
        return layer < 0 ? DXF_DEFAULT : layer;
    }
    return own == DXF_BY_BLOCK ? block : own;
}

dxf_properties kwi_dxf_inherit(dxf_properties own, dxf_properties layer, dxf_properties block) {
    return (dxf_properties){inherit(own.color, layer.color, block.color),
                            inherit(own.weight, layer.weight, block.weight),
                            inherit(own.alpha, layer.alpha, block.alpha),
                            inherit(own.line_type, layer.line_type, block.line_type)};
}

/* The usual weight, 0.25 mm, gets the usual width, and the finest still get a whole pixel. */
kw_curve_style kwi_dxf_style(dxf_properties properties) {
    const double heaviest = 211; /* of DXF's standard line weights */
    kw_curve_style style = KW_CURVE_STYLE_INIT;
    /* Like index 7, pure white is meant as the opposite of the background. */
    if (properties.color >= 0 && properties.color != 0xffffff) {
        const unsigned rgb = (unsigned)properties.color;
        style.has_color = true;
        style.color = (kw_color){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb,
                                 properties.alpha >= 0 ? (uint8_t)properties.alpha : 255};
    }
    if (properties.weight >= 0) {
        style.width = kwi_max(kwi_min(properties.weight, heaviest) * KW_DEFAULT_WIDTH / 25, 1);
    }
    return style;
}
