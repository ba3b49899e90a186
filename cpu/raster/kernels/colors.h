/* Colours of 8 bits a channel, a pixel to a lane. */
#ifndef KNOTWORK_RASTER_KERNELS_COLORS_H
#define KNOTWORK_RASTER_KERNELS_COLORS_H

#include "cpu/raster/kernels/lanes.h"

/* Of red, green, blue and alpha, which are 0 to 3. */
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define CHANNEL_SHIFT(channel) (24 - 8 * (channel))
#else
#define CHANNEL_SHIFT(channel) (8 * (channel))
#endif
#define CHANNEL_BITS(channel) (255U << CHANNEL_SHIFT(channel))

INLINE pixels splat_color(kw_color color) {
    uint32_t bits = 0;
    memcpy(&bits, &color, sizeof bits);
    return bits + (pixels){0};
}

/* The channels are from 0 to 255. */
INLINE pixels pack_channels(const floats channels[4]) {
    pixels packed = {0};
    UNROLL
    for (int c = 0; c < 4; c++) {
        packed |= (pixels)to_ints(channels[c] + 0.5F) << CHANNEL_SHIFT(c);
    }
    return packed;
}

INLINE floats alpha_of(pixels colors) {
    return to_floats((ints)(colors >> CHANNEL_SHIFT(3) & 255));
}

/* Every other channel, with 16 bits for each to be multiplied or added in. */
INLINE halves even_channels(pixels colors) {
    return (halves)colors & 255;
}

INLINE halves odd_channels(pixels colors) {
    return (halves)colors >> 8;
}

/* Their high bytes are the result. */
INLINE pixels join_channels(halves even, halves odd) {
    return (pixels)(even >> 8 | (odd & 0xff00));
}

/* `share` of `over` is from 0 to 256. */
INLINE pixels mix_pixels(pixels under, pixels over, floats share) {
    const pixels rounded = (pixels)to_ints(share + 0.5F);
    const halves upper = (halves)(rounded | rounded << 16);
    const halves even = even_channels(under), odd = odd_channels(under);
    /* The differences may wrap around, but the sums do not. */
    return join_channels((even << 8 | 128) + (even_channels(over) - even) * upper,
                         (odd << 8 | 128) + (odd_channels(over) - odd) * upper);
}

INLINE pixels mean_of_four(const pixels colors[4]) {
    halves even = 2 + (halves){0}, odd = even;
    UNROLL
    for (int i = 0; i < 4; i++) {
        even += even_channels(colors[i]);
        odd += odd_channels(colors[i]);
    }
    return join_channels(even << 6, odd << 6);
}

/* Porter and Duff's operator, on premultiplied colours. With y = x + 128, (y + y / 256) / 256 is
 * x / 255, rounded (Blinn, "Three wrongs make a right", 1995). */
INLINE pixels pixels_over(pixels over, pixels under) {
    const pixels clear = ~over >> CHANNEL_SHIFT(3) & 255;
    const halves factor = (halves)(clear | clear << 16);
    const halves even = even_channels(under) * factor + 128,
                 odd = odd_channels(under) * factor + 128;
    return over + join_channels(even + (even >> 8), odd + (odd >> 8));
}

INLINE pixels swap_red_and_blue(pixels colors) {
    const pixels both = colors & (CHANNEL_BITS(0) | CHANNEL_BITS(2));
    return (colors ^ both) | both << 16 | both >> 16;
}

/* The Bezier whose control points are every `stride`th texel, at t. Horner's rule on the Bernstein
 * form, as in shaders/bernstein.glsl. */
INLINE void bezier_of_texels(const kwi_texel *texels, int stride, int degree, floats t,
                             floats sums[4]) {
    floats factor = splat(1);
    for (int c = 0; c < 4; c++) {
        sums[c] = splat(texels->v[c]);
    }
    for (int i = 1; i <= degree; i++) {
        texels += stride;
        factor *= t * ((float)(degree - i + 1) / (float)i);
        for (int c = 0; c < 4; c++) {
            sums[c] = multiply_add(sums[c], 1 - t, factor * texels->v[c]);
        }
    }
}

#endif
