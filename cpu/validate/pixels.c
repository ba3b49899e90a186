/* Compares the renderer's image with the reference, and paints the heat map. */
#include "cpu/base/box_index.h"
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

static bool differs(const kw_image *drawn, const kw_image *reference, const uint8_t *allowance,
                    size_t pixel) {
    return kwi_color_distance(drawn->pixels[pixel], reference->pixels[pixel]) > allowance[pixel];
}

/* Lists the pixels that differ and that have one above, below or beside them that does not. */
static bool list_thin_differences(const kw_image *drawn, const kw_image *reference,
                                  const uint8_t *allowance, kwi_indexes *thin) {
    const size_t width = (size_t)drawn->width, count = kwi_pixel_count(drawn);
    bool listed = true;
    for (size_t i = 0; listed && i < count; i++) {
        const size_t around[4] = {i % width ? i - 1 : i, (i + 1) % width ? i + 1 : i,
                                  i >= width ? i - width : i, i + width < count ? i + width : i};
        bool enclosed = true;
        for (int k = 0; k < 4 && differs(drawn, reference, allowance, i); k++) {
            enclosed &= differs(drawn, reference, allowance, around[k]);
        }
        listed = enclosed || KWI_PUSH(*thin, (uint32_t)i);
    }
    return listed;
}

/* The reference has the facets that the renderer culled, so culling what should show is caught. But
 * through the crack between two faces of a solid one sees its back in the reference, and what is
 * behind it in the picture. So where a difference is as thin as a crack, the picture is held to the
 * facets that it did draw. */
static kw_status review_cracks(const kwi_visible_scene *visible, const kwi_frame *frame,
                               const kwi_facets *facets, const kw_image *drawn, kw_image *reference,
                               uint8_t *allowance, kw_error *error) {
    kwi_indexes thin = {0};
    kwi_facets shown = {0};
    bool made = list_thin_differences(drawn, reference, allowance, &thin);
    for (size_t i = 0; made && thin.count && i < facets->count; i++) {
        made = facets->items[i].culled || KWI_PUSH(shown, facets->items[i]);
    }
    kw_status status = made ? KW_OK : KWI_NO_MEMORY(error);
    if (made && thin.count && shown.count < facets->count) {
        kw_image other = {drawn->width, drawn->height,
                          kwi_allocate(kwi_pixel_count(drawn), sizeof(kw_color) + 1)};
        uint8_t *other_allowance =
            other.pixels ? (uint8_t *)(other.pixels + kwi_pixel_count(drawn)) : NULL;
        status = other.pixels ? kwi_reference_draw(visible, frame, frame->curve_tolerance, &shown,
                                                   &other, other_allowance, error)
                              : KWI_NO_MEMORY(error);
        for (size_t i = 0; status == KW_OK && i < thin.count; i++) {
            reference->pixels[thin.items[i]] = other.pixels[thin.items[i]];
            allowance[thin.items[i]] = other_allowance[thin.items[i]];
        }
        free(other.pixels);
    }
    KWI_RELEASE(thin);
    KWI_RELEASE(shown);
    return status;
}

kw_status kwi_check_pixels(const kwi_visible_scene *visible, const kwi_frame *frame,
                           const kwi_facets *facets, const kw_image *drawn, kw_image *reference,
                           kw_image *heat_map, kw_report *report, kw_error *error) {
    uint8_t *allowance = kwi_allocate(kwi_pixel_count(drawn), 1);
    if (!allowance) {
        return KWI_NO_MEMORY(error);
    }
    kw_status status = kwi_reference_draw(visible, frame, frame->curve_tolerance, facets, reference,
                                          allowance, error);
    if (status == KW_OK && facets) {
        status = review_cracks(visible, frame, facets, drawn, reference, allowance, error);
    }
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
