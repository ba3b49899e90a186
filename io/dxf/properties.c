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
static int indexed_color(int index) {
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

/* The high byte of group 440 is 1 for the block's alpha, and 2 for the one in the low byte. */
static int read_alpha(dxf_fields fields) {
    const unsigned code = (unsigned)kwi_dxf_integer(fields, 440, 0);
    if (code >> 24 == 2) {
        return (int)(code & 255U);
    }
    return code >> 24 == 1 ? DXF_BY_BLOCK : DXF_BY_LAYER;
}

dxf_properties kwi_dxf_read_properties(dxf_fields fields) {
    const int color = kwi_dxf_integer(fields, 420, -1);
    const int index = abs(kwi_dxf_integer(fields, 62, 256)); /* negative on a layer that is off */
    return (dxf_properties){color == -1 ? indexed_color(index) : (int)((unsigned)color & 0xffffffU),
                            kwi_dxf_integer(fields, 370, DXF_BY_LAYER), read_alpha(fields)};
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
                            inherit(own.alpha, layer.alpha, block.alpha)};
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
