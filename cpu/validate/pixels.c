/* Compares the renderer's image with the reference, and paints the heat map. */
#include "cpu/base/image.h"
#include "cpu/reference/render.h"
#include "cpu/validate/checks.h"

#include <limits.h>

enum {
    HALO = 2
}; /* a lone failed pixel must still catch the eye */

static kw_color heat_of(kw_color reference, kw_color background, int difference, int allowance) {
    if (difference > allowance) {
        return (kw_color){220, 0, 0, 255};
    }
    if (difference > 2) { /* more than rounding */
        const int fraction = 255 * difference / allowance;
        return (kw_color){(uint8_t)(60 + fraction * 190 / 255),
                          (uint8_t)(120 + fraction * 90 / 255),
                          (uint8_t)(230 - fraction * 200 / 255), 255};
    }
    const uint8_t grey = (uint8_t)(255 - kwi_color_distance(reference, background) / 4);
    return (kw_color){grey, grey, grey, 255};
}

static bool is_failure(const kw_color *heat) {
    return heat->g == 0;
}

static void add_halos(kw_image *map) {
    for (size_t i = 0; i < kwi_pixel_count(map); i++) {
        const int column = (int)(i % (size_t)map->width), row = (int)(i / (size_t)map->width);
        for (int near = 0; is_failure(&map->pixels[i]) && near < (2 * HALO + 1) * (2 * HALO + 1);
             near++) {
            const int x = column + near % (2 * HALO + 1) - HALO;
            const int y = row + near / (2 * HALO + 1) - HALO;
            if (x >= 0 && x < map->width && y >= 0 && y < map->height &&
                !is_failure(kwi_pixel(map, x, y))) {
                *kwi_pixel(map, x, y) = (kw_color){255, 170, 170, 255};
            }
        }
    }
}

static void compare(const kw_image *drawn, const kw_image *reference, const uint8_t *allowance,
                    kw_report *report) {
    int worst_excess = INT_MIN;
    for (size_t i = 0; i < kwi_pixel_count(drawn); i++) {
        const int difference = kwi_color_distance(drawn->pixels[i], reference->pixels[i]);
        const int excess = difference - allowance[i];
        report->pixels_differing += excess > 0;
        if (difference > 0 && excess > worst_excess) {
            worst_excess = excess;
            report->worst_pixel[0] = (int)(i % (size_t)drawn->width);
            report->worst_pixel[1] = (int)(i / (size_t)drawn->width);
            report->worst_pixel_difference = difference;
            report->worst_pixel_allowance = allowance[i];
        }
    }
}

kw_status kwi_check_pixels(const kwi_visible_scene *visible, const kwi_frame *frame, const kwi_facets *facets,
                           const kw_image *drawn, kw_image *reference, kw_image *heat_map,
                           kw_report *report, kw_error *error) {
    uint8_t *allowance = kwi_allocate(kwi_pixel_count(drawn), 1);
    if (!allowance) {
        return KWI_NO_MEMORY(error);
    }
    const kw_status status = kwi_reference_draw(visible, frame, frame->curve_tolerance, facets,
                                                reference, allowance, error);
    if (status == KW_OK) {
        compare(drawn, reference, allowance, report);
    }
    if (status == KW_OK && heat_map) {
        const kw_color background = kwi_premultiply(frame->background);
        for (size_t i = 0; i < kwi_pixel_count(drawn); i++) {
            const int difference = kwi_color_distance(drawn->pixels[i], reference->pixels[i]);
            heat_map->pixels[i] =
                heat_of(reference->pixels[i], background, difference, allowance[i]);
        }
        add_halos(heat_map);
    }
    free(allowance);
    return status;
}
