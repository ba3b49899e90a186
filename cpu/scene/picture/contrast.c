#include "cpu/scene/picture/contrast.h"

#include <math.h>

/* sRGB's transfer function, from IEC 61966-2-1. */
static double to_linear(uint8_t level) {
    const double value = level / 255.0;
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static uint8_t from_linear(double value) {
    return (uint8_t)lround(
        255 * (value <= 0.0031308 ? 12.92 * value : 1.055 * pow(value, 1 / 2.4) - 0.055));
}

static double luminance(kw_color color) {
    return 0.2126 * to_linear(color.r) + 0.7152 * to_linear(color.g) + 0.0722 * to_linear(color.b);
}

double kwi_contrast(kw_color a, kw_color b) {
    const double ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
    return ratio > 1 ? ratio : 1 / ratio;
}

kw_color kwi_grey_of(kw_color color) {
    const uint8_t level = from_linear(luminance(color));
    return (kw_color){level, level, level, color.a};
}

static uint8_t mix(int top, int below, int alpha) {
    return (uint8_t)((top * alpha + below * (255 - alpha) + 127) / 255);
}

kw_color kwi_color_over(kw_color top, kw_color below) {
    return (kw_color){mix(top.r, below.r, top.a), mix(top.g, below.g, top.a),
                      mix(top.b, below.b, top.a), 255};
}

/* The contrast may fall before it rises, but passes the least only once. */
kw_color kwi_mix_until_legible(kw_color color, kw_color ink, kw_color background) {
    int too_little = 0, enough = 255;
    while (enough - too_little > 1) {
        ink.a = (uint8_t)((too_little + enough) / 2);
        const bool shows =
            kwi_contrast(kwi_color_over(ink, color), background) >= KWI_LEAST_CONTRAST;
        *(shows ? &enough : &too_little) = ink.a;
    }
    ink.a = (uint8_t)enough;
    kw_color mixed = kwi_color_over(ink, color);
    mixed.a = color.a;
    return mixed;
}
